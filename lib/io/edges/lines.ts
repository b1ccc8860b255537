// The first lines of an edge list, their separator and their cells, as native/templates/split/edge_line.h sees them.
import { isComment, isNumber, type Separator } from "../table/cells.js";
import type { Line } from "../table/sample.js";
import { Comments } from "../text/comments.js";
import type { TextReader } from "../text/reader.js";

const SAMPLE_LINES = 200;
const SAMPLE_CHARACTERS = 1 << 20;
/** A longer line may overflow the stack of a regular expression. */
export const LONGEST_LINE = 1 << 20;
/** In the order that they are preferred. A label is likelier to hold a later one. */
const SEPARATORS: readonly Separator[] = ["\t", ";", ",", "|"];
/** The dictionary that ends each line of NetworkX's `write_edgelist`. */
const ATTRIBUTES = /(?<=[\s,;|])\{(?:['"].*)?\}\s*$/s;

export function hasAttributes({ text }: Line): boolean {
  return text.trimEnd().endsWith("}") && ATTRIBUTES.test(text);
}

export function withoutAttributes(line: string): string {
  return line.trimEnd().endsWith("}") ? line.replace(ATTRIBUTES, "") : line;
}

/** Unlike a table's comment, `"#a"` in quotes is a label. */
function isNote(line: string): boolean {
  return isComment(line) && !/^\s*"(?![#%] )/.test(line);
}

/** `comments` are those above the first line that is none. */
export function sampleEdges(text: TextReader): { lines: Line[]; comments: Line[] } {
  const lines: Line[] = [];
  const comments: Line[] = [];
  const kept = new Comments();
  let characters = 0;

  while (lines.length < SAMPLE_LINES && characters < SAMPLE_CHARACTERS) {
    const line = text.nextFilledLine()?.replaceAll("\x1a", " ");
    if (line === undefined) break;

    if (isNote(line)) {
      kept.add(line);
      if (kept.isFull) text.skipLines("#%");
      else if (lines.length < 2) comments.push({ line: text.line, text: line });
    } else if (/[^\s,;|"]/.test(line)) {
      characters += line.length;
      lines.push({ line: text.line, text: line });
    }
  }
  return { lines, comments };
}

/** Every cell, the empty ones at the end too, without quotes and spaces. Only blanks separate a comment from a label. */
export function cellsOf(line: string, separator: Separator): string[] {
  const cell =
    separator === " "
      ? /\s*(?:"((?:[^"]|"")*)"(?!\S)|([^\s#%]\S*))/y
      : new RegExp(`[^\\S${separator}]*"((?:[^"]|"")*)"[^\\S${separator}]*(?![^${separator}])|([^${separator}]*)`, "y");

  const cells: string[] = [];
  const text = line.slice(0, LONGEST_LINE);
  for (let found = cell.exec(text); found; found = cell.exec(text)) {
    cells.push((found[1]?.replaceAll('""', '"') ?? found[2]).trim());
    if (separator !== " ") cell.lastIndex++;
  }
  return cells;
}

/** Whether blanks separate the cells, though the lines have this separator too. */
function yieldsToBlanks(separator: Separator, lines: readonly string[]): boolean {
  const words = lines.map((line) => cellsOf(line, " "));
  if (!words.every(({ length }) => length > 1 && length === words[0].length)) return false;

  // The commas may be decimal marks, tabs may only line the cells up, and bars may be parts of labels.
  const rows = lines.map((line) => cellsOf(line, separator));
  const isRagged = rows.some(({ length }) => length !== rows[0].length);
  if (separator === ",")
    return words.every((cells) => cells.every((cell, k) => !cell.includes(",") || (k > 1 && isNumber(cell))));
  if (separator === "\t") return isRagged || words.slice(-2).every((cells) => cells.every(isNumber));
  return separator === "|" && (isRagged || words.every(([a, b]) => a.includes("|") && b.includes("|")));
}

export function chooseEdgeSeparator(sample: readonly Line[]): Separator {
  const lines = sample.map(({ text }) => withoutAttributes(text));
  const counts = SEPARATORS.map((each) => lines.filter((line) => cellsOf(line.trim(), each).length > 1).length);
  const most = Math.max(...counts);
  const best = SEPARATORS[counts.indexOf(most)];

  // Titles have no separator, but most lines must.
  return most === 0 || 2 * most < lines.length || yieldsToBlanks(best, lines) ? " " : best;
}
