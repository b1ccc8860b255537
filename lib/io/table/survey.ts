// Looks at the top of a table for its separator, its comments, titles and header row, and its first line of numbers.
import { describe } from "../../arguments.js";
import { formatError } from "../format-error.js";
import type { ReadSettings } from "../options.js";
import { Comments } from "../text/comments.js";
import type { TextReader } from "../text/reader.js";
import { isComment, isLikeNumber, isNumber, type Separator, splitCells } from "./cells.js";
import { type Declaration, parseDeclaration } from "./declaration.js";
import { isLabelName, namedColumns } from "./names.js";

export interface Survey {
  readonly separator: Separator;
  readonly comments: string[];
  readonly declaration?: Declaration;
  /** The cells of the header row. */
  readonly names?: readonly string[];
  /** The first line of numbers; a table with no entries has none. */
  readonly first?: Row;
}

interface Line {
  readonly line: number;
  readonly text: string;
}

interface Row extends Line {
  readonly cells: readonly string[];
}

/** In the order that they are preferred. A comma is late, since it may be a decimal mark. */
const SEPARATORS: readonly Separator[] = [";", "\t", "|", ",", " "];
const SAMPLE_LINES = 100;
const SAMPLE_CHARACTERS = 1 << 20;
/** Names, and perhaps units. More lines that are as wide as the table are entries that cannot be read. */
const MOST_HEADER_ROWS = 2;

function readSample(text: TextReader): { lines: Line[]; comments: Line[] } {
  const [lines, comments, kept] = [[] as Line[], [] as Line[], new Comments()];
  for (let characters = 0; lines.length < SAMPLE_LINES && (characters < SAMPLE_CHARACTERS || lines.length < 4); ) {
    const line = text.nextFilledLine();
    if (line === undefined) break;
    if (isComment(line)) {
      kept.add(line);
      if (kept.isFull) text.skipLines("#%");
      else comments.push({ line: text.line, text: line });
    } else if (/[^\s,;|"]/.test(line)) {
      characters += line.length;
      lines.push({ line: text.line, text: line });
    }
  }
  return { lines, comments };
}

/** Two numbers, or nothing but numbers, weigh for a separator; a cell that it leaves half split weighs against it. */
function fitOf(cells: readonly string[]): number {
  const numbers = cells.filter(isNumber).length;
  const garbled = cells.filter(isLikeNumber).length - numbers;
  return numbers >= 2 || numbers === cells.length ? Math.max(numbers - garbled, 0.5) : 0;
}

function chooseSeparator(lines: readonly Line[], { decimal, wanted }: ReadSettings): Separator {
  const numbers = lines.map(({ text }) => text.trim()).filter(isLikeNumber);
  // One column with decimal commas looks like two, but for its whole numbers.
  if (wanted === "vector" && numbers.every(isNumber) && numbers.some((number) => !number.includes(","))) return " ";
  const occurs = (separator: Separator): boolean =>
    separator === " " || lines.some(({ text }) => text.includes(separator));
  const isQuoted = lines.some(({ text }) => /"\s*,|,\s*"/.test(text));
  const candidates = SEPARATORS.filter(
    (separator) => occurs(separator) && (separator !== "," || decimal !== "," || isQuoted),
  );
  const fits = candidates.map((separator) =>
    lines.reduce((total, { text }) => total + fitOf(splitCells(text, separator)), 0),
  );
  const best = candidates[fits.indexOf(Math.max(...fits))];
  // Tabs may only be lining the numbers up. They matter just where a cell is a name, which may be empty or hold spaces.
  const hasNames = lines.some(({ text }) => text.includes("\t") && !splitCells(text, " ").every(isNumber));
  return best === "\t" && !hasNames ? " " : best;
}

/** pandas names its columns 0, 1, 2 …, behind the empty name of the labels. */
function isCountingHeader({ cells }: Row, next?: Row): boolean {
  return cells.length > 1 && cells.every((cell, k) => cell === (k ? String(k - 1) : "")) && Boolean(next?.cells[0]);
}

/** Such a line, if it is as wide as the table, is a faulty entry, and must not be dropped as a title. */
function isLikeEntry(cells: readonly string[], separator: Separator): boolean {
  if (cells.length === 1 && /^[-?]$/.test(cells[0])) return true;
  return isLikeNumber(cells[0]) || (separator !== " " && cells.some(isNumber));
}

function findFirstRow(rows: readonly Row[], separator: Separator): number {
  const isNumbers = ({ cells }: Row): boolean => 2 * cells.filter(isNumber).length > cells.filter(Boolean).length;
  const header = rows.findIndex(({ cells }) => namedColumns(cells) && !cells.some(isLikeNumber));
  const numbers = rows.findIndex((row, k) => isNumbers(row) && !isCountingHeader(row, rows[k + 1]));
  if (header >= 0 && (numbers < 0 || header < numbers)) {
    const first = rows.findIndex(({ cells }, k) => k > header && cells.some(isLikeNumber));
    return first < 0 ? header + 1 : first;
  }
  if (numbers < 0) return rows.findIndex(({ cells }) => cells.every(isLikeNumber));
  const isFaulty = (row: Row, k: number): boolean =>
    row.cells.length === rows[numbers].cells.length &&
    !isCountingHeader(row, rows[k + 1]) &&
    isLikeEntry(row.cells, separator);
  return rows.findIndex((row, k) => k === numbers || isFaulty(row, k));
}

function namesAbove(
  rows: readonly Row[],
  first: Row | undefined,
  comment: Line | undefined,
  separator: Separator,
): readonly string[] | undefined {
  const named = rows.findLast(({ cells }) => namedColumns(cells))?.cells;
  if (named) return named;
  // A row of units may follow the names, and is told by its gaps.
  const last = rows
    .slice(-MOST_HEADER_ROWS)
    .findLast(({ cells }) => cells.slice(Math.max(first?.cells.findIndex(Boolean) ?? 0, 1)).every(Boolean))?.cells;
  const lacksLabelName = first?.text.trimStart().startsWith('"') && rows.at(-1)?.text.trimStart().startsWith('"');
  if (last && first && [0, Number(lacksLabelName)].includes(first.cells.length - last.length)) return last;
  const hasEmptyEnd =
    last &&
    first &&
    separator !== " " &&
    last.length > first.cells.length &&
    first.text.split(separator).length === last.length;
  if (hasEmptyEnd) return last;
  // numpy.savetxt puts the names in a comment.
  const commented = comment && splitCells(comment.text.replace(/^\s*[#%]+/, ""), separator);
  return commented && commented.length === first?.cells.length && namedColumns(commented) ? commented : undefined;
}

export function surveyTable(text: TextReader, settings: ReadSettings): Survey {
  const sample = readSample(text);
  const separator = chooseSeparator(sample.lines, settings);
  const rows = sample.lines.map((line) => ({ ...line, cells: splitCells(line.text, separator) }));
  const at = findFirstRow(rows, separator);
  const [above, first] = [at < 0 ? rows : rows.slice(0, at), rows[at] as Row | undefined];
  const width = (first ?? above.at(-1))?.cells.length;
  const wide = above.filter(
    ({ cells }) => cells.length === width && cells.every((cell, k) => cell || (k === 0 && isLabelName(cell))),
  );
  if ((at < 0 && rows.length > 0) || (wide.length > MOST_HEADER_ROWS && width !== 1 && separator !== " ")) {
    const { line, text: found } = at < 0 ? rows[0] : wide[1];
    throw formatError(
      text.name,
      line,
      `it has ${describe(found)} where a Matrix Market banner or a line of numbers should be`,
    );
  }
  const lone = above.at(-1);
  if (width === 1 && above.length > 1 && lone && /\d[.,]\d/.test(lone.text))
    throw formatError(text.name, lone.line, `${describe(lone.text)} is neither a number nor a name`);
  const commentLines = sample.comments.filter(({ line }) => line < (first?.line ?? Infinity));
  const declaration = commentLines.map(({ text }) => parseDeclaration(text)).find(Boolean);
  const comments = new Comments();
  for (const { text } of commentLines) if (!parseDeclaration(text)) comments.add(text);
  const names = namesAbove(above, first, declaration ? undefined : commentLines.at(-1), separator);
  return { separator, comments: comments.lines, declaration, names, first };
}
