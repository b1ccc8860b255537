// Whether a line of an edge list names the columns. Labels are words too, so this takes more than it does in a table.
import type { ReadSettings } from "../options.js";
import { isLikeNumber, isNumber, isWord } from "../table/cells.js";
import { hasChosenNames, meaningOf, namedColumns } from "../table/names.js";
import type { Row } from "../table/sample.js";

/** A header row may follow so many lines of titles. */
const MOST_TITLES = 10;

const END_PAIRS = [
  /^(u v|start end|parent child|sender (receiver|recipient)|follower follow(ee|ed|ing)|citing cited|caller callee)$/,
  /^(left right|subject object|ego alter|winner loser|regulator target|tf (target|gene)|bait prey|user (item|friend))$/,
  /^(source|src|from|start|origin|parent)\w* (target|tgt|dst|dest|to|end|child)\w*$/,
];
const NUMBERED_END =
  /^(node|vertex|v|id|name|label|gene|protein|interactor|user|person|author|actor|character|hero|city|word|item|entity)(?:id|name)?(?:1 \1(?:id|name)?2|a \1(?:id|name)?b|0 \1(?:id|name)?1)$/;

function plain(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, "");
}

/** Whether the two cells are a pair of names such as `parent, child` or `gene1, gene2`. */
export function namesEnds(first = "", second = "", below: readonly Row[] = []): boolean {
  const pair = `${plain(first)} ${plain(second)}`;
  const stem = NUMBERED_END.exec(pair)?.[1];
  if (stem === undefined) return END_PAIRS.some((pattern) => pattern.test(pair));

  // Above node3 and node4, node1 and node2 are labels.
  const isAlike = (cell: string): boolean => new RegExp(`^${stem}(\\d+|[a-z])$`).test(plain(cell));
  return !below.some(({ cells }) => cells.some(isAlike));
}

function standsOverNumbers(name: string, k: number, below: readonly Row[]): boolean {
  const cells = below.map((row) => row.cells[k] ?? "");
  return isWord(name) && cells.some(isNumber) && cells.every((cell) => cell === "" || isLikeNumber(cell));
}

/** Whether the row's words are known as names of columns. */
function hasKnownNames({ cells }: Row, below: readonly Row[]): boolean {
  const filled = cells.filter(Boolean);
  const recurs = (name: string): boolean => below.some((row) => row.cells.includes(name));
  if (filled.some(isNumber) && cells[0] !== "") return false;

  // "source" may be a vertex too, as in a flow network, but then it is not beside "target" or over numbers.
  const isShort = (names: readonly string[]): boolean => names.every(({ length }) => length <= 1);
  const isAmongLetters =
    isShort(filled.slice(0, 2)) &&
    below.some((row) => isShort(row.cells.slice(0, 2).filter(isWord)) && isWord(row.cells[0]));
  if (isAmongLetters || (isShort(filled) && filled.some(recurs))) return false;

  const hasWeightName = filled.slice(2).some((name) => name.length > 1 && meaningOf(name) === "value" && !recurs(name));
  if (namedColumns(cells) || hasWeightName) return true;
  return namesEnds(filled[0], filled[1], below) && !filled.slice(0, 2).some(recurs);
}

/** Whether the row is words above numbers. pandas numbers columns that have no names, after an empty cell. */
function differsFromEdges({ cells }: Row, below: readonly Row[]): boolean {
  if (cells[0] === "" && below.length > 0 && below.every((row) => row.cells[0])) return true;
  if (cells.some(isNumber) || cells.length !== below[0]?.cells.length) return false;
  if (cells.some((name, k) => k > 1 && standsOverNumbers(name, k, below))) return true;

  const recurs = cells.slice(0, 2).some((name) => below.some((row) => row.cells.includes(name)));
  return !recurs && cells.some((name, k) => standsOverNumbers(name, k, below));
}

/** The position of the header row, or −1. `first` is that of the first row that is no title. */
export function findEdgeHeader(rows: readonly Row[], first: number, { columns, graph }: ReadSettings): number {
  if (graph?.header === false) return -1;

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
  return graph?.header || differsFromEdges(rows[first], rows.slice(first + 1)) ? first : -1;
}
