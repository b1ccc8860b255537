// The cells of one line, as native/templates/text/cells.h splits them.

/** With a space, any run of spaces and tabs separates. */
export type Separator = "," | ";" | "\t" | "|" | " ";

/** The separator as the kernels take it: its byte, or 0 for blanks. */
export function separatorCode(separator: Separator): number {
  return separator === " " ? 0 : separator.charCodeAt(0);
}

const NUMBER = /^[-+−]?(?:(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[ed][-+−]?\d+)?|inf|infinity|nan)$/i;
const COMMENT = /^(?!#(?:N\/A|DIV\/0!|VALUE!|REF!|NUM!|NAME\?|NULL!))[#%]/;
/** What programs print where a number is missing. */
const NO_NUMBER = /^(?:#.*|n\/?a|null|none|missing)$/i;

export function isNumber(cell: string): boolean {
  return NUMBER.test(cell);
}

/** Whether the cell was meant to be a number, and not a name. */
export function isLikeNumber(cell: string): boolean {
  return /^[-+−(]?[.,]?\p{Nd}/u.test(cell) || isNumber(cell) || NO_NUMBER.test(cell);
}

export function isWholeNumber(cell: string): boolean {
  return /^\d+$/.test(cell);
}

/** Whether the cell is a name or a label. */
export function isWord(cell: string): boolean {
  return cell !== "" && !isLikeNumber(cell);
}

/** Whether the cells are `start`, `start + 1` and so on. */
export function countsFrom(start: number, cells: readonly string[]): boolean {
  return cells.every((cell, k) => cell === String(start + k));
}

/** Whether the line is a missing value in a table of one column, as CSV writers mark it. */
export function isQuotedEmpty(line: string): boolean {
  return line.trim() === '""';
}

/** A spreadsheet may have put the comment in quotes. */
export function isComment(line: string): boolean {
  return COMMENT.test(line.replace(/^\s*"?/, ""));
}

function unquoted(cell: string): string {
  const inner = /^"(.*)"$/s.exec(cell)?.[1].replaceAll('""', '"');
  return (inner ?? (COMMENT.test(cell) ? cell : cell.replace(/\s[#%].*/s, ""))).trim();
}

function splitOutsideQuotes(line: string, separator: Separator): string[] {
  const cells: string[] = [];
  let isOpen = false;
  for (const part of separator === " " ? line.trim().split(/\s+/) : line.split(separator)) {
    if (isOpen) cells[cells.length - 1] += separator + part;
    else cells.push(part);
    if ((isOpen || part.trimStart().startsWith('"')) && part.split('"').length % 2 === 0) isOpen = !isOpen;
  }
  return cells.map((cell) => cell.trim());
}

/** Without quotes and spaces, a comment at the end, and the empty cells there. */
export function splitCells(line: string, separator: Separator): string[] {
  const cells = splitOutsideQuotes(line.replaceAll("\x1a", " "), separator).map(unquoted);
  const comment = cells.findIndex(
    (cell, k) => k > 0 && COMMENT.test(cell) && (separator === " " || k === cells.length - 1),
  );
  if (comment > 0) cells.length = comment;
  return cells.slice(0, cells.findLastIndex(Boolean) + 1);
}
