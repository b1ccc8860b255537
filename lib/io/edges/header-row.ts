// Whether a line of an edge list names the columns. Labels are words too, so this takes more than it does in a table.
import type { ReadSettings } from "../options.js";
import { isLikeNumber, isNumber, isWord } from "../table/cells.js";
import { hasChosenNames, meaningOf, namedColumns } from "../table/names.js";
import type { Row } from "../table/sample.js";

/** A header row may follow so many lines of titles. */
const MOST_TITLES = 10;

/** Two of these side by side name the ends of an edge. */
const ROLES = new Set(
  `id name node vertex neighbor neighbour start end left right parent child subject object ego alter person user friend
  item product customer buyer seller sender receiver recipient follower followee followed following citing cited caller
  callee employee manager winner loser author coauthor paper actor movie page link package module dependency regulator
  tf gene protein drug disease bait prey predator source target`.split(/\s+/),
);
const END_PAIRS = [
  /^u v$/,
  /^(?:source|src|from|start|origin|parent)(\w*) (?:target|tgt|dst|dest|destination|to|end|child)\1$/,
  /^(\w+)(?:source|src|from|start) \1(?:target|tgt|dst|to|end)$/,
];
/** A stem with 1 and 2, 0 and 1, or A and B. */
const NUMBERED_ENDS = /^(v|id|[a-z]{4,})(?:1 \1[2]|0 \1[1]|a \1b)$/;

function plain(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, "");
}

/** Whether the two cells are a pair of names such as `parent, child` or `gene1, gene2`, judged by any rows `below`. */
export function namesEnds(first = "", second = "", below?: readonly Row[]): boolean {
  const isRole = (name: string): boolean => ROLES.has(plain(name).replace(/(?<=.)(id|name)$/, ""));
  if (isRole(first) && isRole(second)) return true;

  const pair = `${plain(first)} ${plain(second)}`;
  const stem = NUMBERED_ENDS.exec(pair)?.[1];
  if (stem === undefined) return END_PAIRS.some((pattern) => pattern.test(pair));

  // Above node3 and node4, node1 and node2 are labels.
  const isAlike = (cell: string): boolean => new RegExp(`^${stem}(\\d+|[a-z])$`).test(plain(cell));
  return !below || (below.length > 0 && !below.some(({ cells }) => cells.some(isAlike)));
}

function standsOverNumbers(name: string, k: number, below: readonly Row[]): boolean {
  const cells = below.map((row) => row.cells[k] ?? "");
  return isWord(name) && cells.some(isNumber) && cells.every((cell) => cell === "" || isLikeNumber(cell));
}

function recursIn(below: readonly Row[], names: readonly string[]): boolean {
  return below.some(({ cells }) => names.some((name) => name !== "" && cells.includes(name)));
}

/** "i j" names columns, but not in a graph whose vertices are letters. */
function isEdgeOfLetters(ends: readonly string[], below: readonly Row[]): boolean {
  const isLetter = (cell: string): boolean => /^\p{L}$/u.test(cell);
  return ends.every(isLetter) && (below.length === 0 || below.some(({ cells }) => cells.some(isLetter)));
}

/** Whether the row's words are known as names of columns. */
function hasKnownNames({ cells }: Row, below: readonly Row[]): boolean {
  const filled = cells.filter(Boolean);
  const ends = filled.slice(0, 2);
  if (filled.some(isNumber) || isEdgeOfLetters(ends, below)) return false;

  // With a digit, as in "r1 c1", such a word is a label.
  const words = filled.map((cell) => (/\d/.test(cell) ? "" : cell));
  const isWeightName = (name: string): boolean => name.length > 1 && meaningOf(name) === "value";
  if (namedColumns(words)) return true;
  return (words.slice(2).some(isWeightName) || namesEnds(ends[0], ends[1], below)) && !recursIn(below, ends);
}

/** Whether the row is words above numbers. pandas numbers columns that have no names, after an empty cell. */
function differsFromEdges({ cells }: Row, below: readonly Row[]): boolean {
  if (cells[0] === "" && below.length > 0 && below.every((row) => row.cells[0])) return true;
  if (cells.some(isNumber) || cells.length !== below[0]?.cells.length) return false;
  return !recursIn(below, cells.slice(0, 2)) && cells.some((name, k) => standsOverNumbers(name, k, below));
}

/** The position of the header row, or −1. `first` is that of the first row that is no title. */
export function findEdgeHeader(rows: readonly Row[], first: number, { columns, header }: ReadSettings): number {
  if (header === false) return -1;

  const top = rows.slice(0, MOST_TITLES + 1);
  const chosen = top.findIndex(({ cells }) => hasChosenNames(cells, columns));
  if (chosen >= 0) return chosen;

  // A title may have as many cells as an edge, but only if the names below it leave no doubt.
  const isNamed = ({ cells }: Row): boolean => cells.every(({ length }) => length !== 1) && !!namedColumns(cells);
  const named = top.findIndex((row, k) => (k === first || isNamed(row)) && hasKnownNames(row, rows.slice(k + 1)));
  const isBelowEdges =
    named > first &&
    rows.slice(first, named).every(({ cells }) => cells.length === rows[named].cells.length && cells.every(Boolean));
  if (named >= 0 && !isBelowEdges) return named;

  if (first >= rows.length) return -1;
  return header || differsFromEdges(rows[first], rows.slice(first + 1)) ? first : -1;
}
