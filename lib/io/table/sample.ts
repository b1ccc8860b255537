// The first lines of a table, from which all is decided that the file does not say.
import { Comments } from "../text/comments.js";
import type { TextReader } from "../text/reader.js";
import { isComment, isQuotedEmpty } from "./cells.js";

export interface Line {
  readonly line: number;
  readonly text: string;
  /** The number of a line that holds just `""`, between the last line with content and this one. */
  readonly quotedEmptyAbove?: number;
}

export interface Row extends Line {
  readonly cells: readonly string[];
}

const SAMPLE_LINES = 100;
const SAMPLE_CHARACTERS = 1 << 20;
/** Enough for a title, a header row and two lines of numbers, however long they are. */
const LEAST_LINES = 4;

export function startsWithQuote({ text }: Line): boolean {
  return text.trimStart().startsWith('"');
}

export function endsWithQuote({ text }: Line): boolean {
  return text.trimEnd().endsWith('"');
}

/** R and pandas print the names of the columns to the right of the row labels. */
export function isIndented(header: Line, first: Line): boolean {
  return header.text.search(/\S/) > first.text.search(/\S/);
}

/** Blank lines and rows of empty cells are left out. */
export function readSample(text: TextReader): { lines: Line[]; comments: Line[] } {
  const lines: Line[] = [];
  const comments: Line[] = [];
  const kept = new Comments();
  let characters = 0;
  let quotedEmptyAbove: number | undefined;

  while (lines.length < SAMPLE_LINES && (characters < SAMPLE_CHARACTERS || lines.length < LEAST_LINES)) {
    const line = text.nextFilledLine();
    if (line === undefined) break;

    if (isComment(line)) {
      kept.add(line);
      if (kept.isFull) text.skipLines("#%");
      else comments.push({ line: text.line, text: line });
    } else if (isQuotedEmpty(line)) {
      quotedEmptyAbove ??= text.line;
    } else if (/[^\s,;|"]/.test(line)) {
      characters += line.length;
      lines.push({ line: text.line, text: line, quotedEmptyAbove });
      quotedEmptyAbove = undefined;
    }
  }
  return { lines, comments };
}
