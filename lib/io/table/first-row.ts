// Where the numbers of a table begin, and whether the lines above them can be skipped without losing any.
import { describe } from "../../arguments.js";
import { formatError } from "../format-error.js";
import type { TableColumns } from "../options.js";
import { LABELS_ADVICE, MISSING_VALUE } from "./advice.js";
import { countsFrom, isLikeNumber, isNumber, isWord, type Separator } from "./cells.js";
import { hasChosenNames, isLabelName, namedColumns } from "./names.js";
import { endsWithQuote, isIndented, type Row, startsWithQuote } from "./sample.js";

/** Names, and perhaps units. More lines that are as wide as the table are entries that cannot be read. */
export const MOST_HEADER_ROWS = 2;

/** A faulty line of numbers seldom counts this far by chance. */
const LONG_COUNT = 3;

/**
 * Whether the row numbers the columns, as pandas does from 0 and R from 1 if they have no names. A line of numbers can
 * count too, so something else must set the row apart: the cell above the row labels, its quotes or its indent.
 */
export function isCountingHeader(rows: readonly Row[], at: number): boolean {
  const header = rows[at];
  const next = rows[at + 1] as Row | undefined;
  if (!next?.cells[0]) return false;

  const [corner] = header.cells;
  const names = header.cells.slice(isLikeNumber(corner) ? 0 : 1);
  const labels = rows.slice(at + 1).map(({ cells }) => cells[0]);

  // An adjacency matrix has the same numbers above its columns as before its rows.
  const repeatsLabels = labels.length > 1 && labels.every((label, k) => label === names[k] && isNumber(label));
  if (corner === "" && repeatsLabels) return true;

  const start = names[0] === "1" ? 1 : 0;
  if (names.length === 0 || !countsFrom(start, names)) return false;

  const hasCountingLabels = countsFrom(start, labels);
  const isQuotedAlone = endsWithQuote(header) && !endsWithQuote(next);
  const isLong = names.length >= LONG_COUNT && labels.length > 1;
  if (corner === "") return start === 0 || isQuotedAlone || (hasCountingLabels && labels.length > 1);
  if (isWord(corner)) return isLong && hasCountingLabels && header.cells.length === next.cells.length;
  if (names.length === next.cells.length)
    return isQuotedAlone && startsWithQuote(header) && !startsWithQuote(next) && names.length > 1;

  const isShort = names.length === next.cells.length - 1;
  return isShort && hasCountingLabels && (isLong || isQuotedAlone || isIndented(header, next));
}

/** Such a line, if it is as wide as the table, is a faulty entry, and must not be dropped as a title. */
function isLikeEntry(cells: readonly string[], separator: Separator): boolean {
  if (cells.length === 1 && /^[-?]$/.test(cells[0])) return true;
  return isLikeNumber(cells[0]) || (separator !== " " && cells.some(isNumber));
}

function isMostlyNumbers({ cells }: Row): boolean {
  return 2 * cells.filter(isNumber).length > cells.filter(Boolean).length;
}

function isLabelledNumber({ cells }: Row): boolean {
  return cells.length === 2 && isWord(cells[0]) && isNumber(cells[1]);
}

/** The cells that must be numbers, if there are others that need not: those the caller chose, or all but a label. */
function numberCells({ cells }: Row, positions: readonly number[]): readonly number[] {
  if (positions.length > 0) return positions;
  return isWord(cells[0]) ? cells.map((_, k) => k).slice(1) : [];
}

/** Lines that start with a word look like titles if their values are missing. This goes up over them. */
function includeGaps(rows: readonly Row[], first: number, numbers: readonly number[], separator: Separator): number {
  const hasGaps = ({ cells, text }: Row): boolean =>
    (cells.length > 1 || (separator !== " " && text.includes(separator))) &&
    !numbers.some((k) => isWord(cells[k] ?? ""));

  let at = first;
  while (numbers.length > 0 && at > 0 && hasGaps(rows[at - 1]) && !isCountingHeader(rows, at - 1)) at--;
  return at;
}

/** The position of the first line of numbers among the rows, or −1. It is their count if only a header is there. */
export function findFirstRow(rows: readonly Row[], separator: Separator, columns: TableColumns | undefined): number {
  const find = (test: (row: Row) => boolean): number =>
    rows.findIndex((row, k) => test(row) && !isCountingHeader(rows, k));
  const positions = Object.values(columns ?? {}).filter((column) => typeof column === "number");
  const hasChosenNumbers = ({ cells }: Row): boolean =>
    positions.length > 0 && positions.every((k) => isNumber(cells[k] ?? ""));
  let numbers = find((row) => isMostlyNumbers(row) || hasChosenNumbers(row));

  // Below a header row that is known by its names, other cells may hold any text.
  const chosen = rows.findIndex(({ cells }) => hasChosenNames(cells, columns));
  const named = rows.findIndex(({ cells }) => namedColumns(cells) && !cells.some(isLikeNumber));
  const header = chosen >= 0 ? chosen : named;
  if (header >= 0 && (numbers < 0 || header <= numbers)) {
    const first = rows.findIndex(({ cells }, k) => k > header && cells.some(isLikeNumber));
    if (first < 0) return header + 1;
    return Math.max(includeGaps(rows, first, numberCells(rows[first], []), separator), header + 1);
  }

  if (numbers < 0) numbers = find(({ cells }) => cells.every(isLikeNumber));
  if (numbers < 0 && rows.length > 1 && isLabelledNumber(rows[rows.length - 1])) numbers = find(isLabelledNumber);
  if (numbers < 0) numbers = find(({ cells }) => (columns ? cells.some(isNumber) : isNumber(cells[0])));
  if (numbers < 0) return -1;

  const width = rows[numbers].cells.length;
  const first = find(
    (row) => row === rows[numbers] || (row.cells.length === width && isLikeEntry(row.cells, separator)),
  );
  return includeGaps(rows, first, numberCells(rows[first], positions), separator);
}

export function noNumbersError(file: string, row: Row, next: Row | undefined): Error {
  const reason = `it has ${describe(row.text)} where a Matrix Market banner or a line of numbers should be`;
  const isLikeEdges = row.cells.length > 1 && row.cells.length === next?.cells.length;
  return formatError(file, row.line, isLikeEdges ? `${reason}; ${LABELS_ADVICE}` : reason);
}

/** The edges of a graph share their vertices, whereas a title and a header row seldom share a cell. */
function checkNoLabelRecurs(file: string, rows: readonly Row[]): void {
  const lineOfWord = new Map<string, number>();
  for (const { cells, line } of rows) {
    for (const word of cells.filter((cell) => isWord(cell) && /\p{L}/u.test(cell))) {
      const earlier = lineOfWord.get(word) ?? line;
      if (earlier < line) {
        const reason = `${describe(word)} is on line ${line} too, so these lines look like entries with labels, not titles`;
        throw formatError(file, earlier, `${reason} (put # before a title); ${LABELS_ADVICE}`);
      }
      lineOfWord.set(word, line);
    }
  }
}

/** Refuses lines above the first line of numbers that are data which cannot be read. */
export function checkSkippable(
  file: string,
  above: readonly Row[],
  first: Row | undefined,
  separator: Separator,
): void {
  const last = above.at(-1);
  const width = (first ?? last)?.cells.length;
  if (width === 1) {
    if (above.length > 1 && last && /\d[.,]\d/.test(last.text))
      throw formatError(file, last.line, `${describe(last.text)} is neither a number nor a name`);
    if (first?.quotedEmptyAbove) throw formatError(file, first.quotedEmptyAbove, MISSING_VALUE);
    return;
  }

  const wide = above.filter(
    ({ cells }) => cells.length === width && cells.every((cell, k) => cell || (k === 0 && isLabelName(cell))),
  );
  if (wide.length > MOST_HEADER_ROWS && separator !== " ") throw noNumbersError(file, wide[1], wide[2]);

  // Whatever stands above a header row is a title.
  const header = wide.findLastIndex(({ cells }) => namedColumns(cells));
  checkNoLabelRecurs(file, wide.slice(header + 1));
}
