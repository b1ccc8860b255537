// R writes a label before each row, and no name above the labels, so its header row is one cell short. But so is a
// header that leaves its last column unnamed, and so may a title be. The first column and the names tell which it is.
import { isComplex } from "../../dtype/table.js";
import type { Layout, ReadSettings } from "../options.js";
import { countsFrom, isNumber, isWholeNumber, isWord, type Separator } from "./cells.js";
import { hasChosenNames, namedColumns } from "./names.js";
import { endsWithQuote, isIndented, type Row, startsWithQuote } from "./sample.js";

export type RowLabelVerdict = "labels" | "no labels" | "in doubt";

export interface Body {
  /** The sample, from the first line of numbers on. */
  readonly rows: readonly Row[];
  readonly separator: Separator;
  readonly layout: Layout;
  readonly settings: ReadSettings;
}

/** What R and pandas call columns that have no names: V1, X1, [,1] or 0. */
const GENERATED_NAME = /^(?:[VX]?\d+|\[,\d+\])$/;

/** R makes every name of a column such a word. */
const IDENTIFIER = /^[\p{L}_.][\p{L}\d_.]*$/u;
/** Words that titles have, and columns do not. */
const TITLE_WORD =
  /^(matrix|graph|network|table|list|grid|data|entries|edges|triplets|sparse|example|test|title|my|the|of)$/i;

function isCapitalized(word: string): boolean {
  return /^\p{Lu}\p{Ll}+$/u.test(word);
}

function areDistinct(labels: readonly string[]): boolean {
  return new Set(labels).size === labels.length;
}

function firstCells({ rows }: Body): string[] {
  return rows.map(({ cells }) => cells[0]);
}

/** R quotes its labels, but not its numbers. */
function hasQuotedLabel(row: Row): boolean {
  return startsWithQuote(row) && !endsWithQuote(row);
}

/** Whether the table has just one column too many for what the caller is after. */
function isOneTooWide({ rows, separator, layout, settings }: Body): boolean {
  const width = rows[0].cells.length;
  if (settings.columns) return false;
  if (layout === "coordinate") return width === 4 && !(settings.dtype && isComplex(settings.dtype));

  const mayHaveDecimalCommas = separator === "," && rows.every(({ text }) => isNumber(text.trim()));
  return settings.wanted === "vector" && width === 2 && rows.length > 1 && !mayHaveDecimalCommas;
}

/** Whether the line reads as a title: by its punctuation, its numbers, its words, or the capital of a sentence. */
function isProse({ text, cells }: Row, separator: Separator): boolean {
  if (separator !== " " && cells.length > 1) return /[,;] /.test(text) || cells.some((cell) => !isWord(cell));
  if (cells.some((cell) => !IDENTIFIER.test(cell) || TITLE_WORD.test(cell))) return true;
  return isCapitalized(cells[0]) && cells.slice(1).some((cell) => /^\p{Ll}{2,}$/u.test(cell));
}

/** The line is surely a header row. It remains to tell whether the column with no name is the first or the last. */
function judgeUnderKnownNames(header: Row, body: Body): RowLabelVerdict {
  const named = namedColumns(header.cells);
  const indices = named ? ([named.row, named.column] as number[]) : [];
  const isFraction = (cell = ""): boolean => isNumber(cell) && !Number.isInteger(Number(cell.replace(",", ".")));
  if (body.rows.some(({ cells }) => indices.some((k) => isFraction(cells[k + 1])))) return "no labels";

  const labels = firstCells(body);
  const leavesValueUnnamed = header.cells.length === 2;
  const areSurelyLabels = countsFrom(1, labels) || labels.every(isWord) || isIndented(header, body.rows[0]);
  return areSurelyLabels || !leavesValueUnnamed ? "labels" : "in doubt";
}

/** The line may be a title, and then the first column holds numbers like the others. */
function judgeUnderOtherWords(header: Row, body: Body): RowLabelVerdict {
  const { rows, separator, layout } = body;
  const names = header.cells;
  if (layout === "coordinate" && names.length < 2) return "no labels";
  if (names.every((name) => GENERATED_NAME.test(name))) return "labels";

  const labels = firstCells(body);
  const isShifted = isIndented(header, rows[0]);
  const areLikeLabels = labels.every(isWord) || countsFrom(1, labels) || (isShifted && countsFrom(0, labels));
  if (!areLikeLabels || isProse(header, separator)) return "no labels";
  if (isOneTooWide(body)) return "labels";
  if (rows.length === 1) return "no labels";

  // R calls a vector x. Any other single word is more likely a title.
  if (names.length === 1) {
    const isVectorName = names[0] === "x" && separator !== ",";
    return isVectorName || labels.every(isWord) ? "labels" : "no labels";
  }

  const areSurelyNames = separator !== " " || isShifted || names.every((name) => name.length === 1);
  // A grid's first column seldom counts its rows, but that of entries often does.
  const areLikelyNames = layout === "array" && !names.every(isCapitalized);
  return areSurelyNames || areLikelyNames ? "labels" : "in doubt";
}

/** For a line that is one cell shorter than the lines of numbers below it. */
export function judgeShortHeader(header: Row, body: Body): RowLabelVerdict {
  const labels = firstCells(body);
  const isQuoted = startsWithQuote(header) && startsWithQuote(body.rows[0]);
  if (isQuoted && (hasQuotedLabel(body.rows[0]) || header.cells.length > 1)) return "labels";

  const isFirstLineOdd =
    body.rows.length > 1 && body.rows.slice(1).every(({ cells }) => cells.length === header.cells.length);
  if (isFirstLineOdd) return "no labels";

  if (!areDistinct(labels) || !labels.every((label) => isWholeNumber(label) || isWord(label))) return "no labels";

  const isKnown = namedColumns(header.cells) || hasChosenNames(header.cells, body.settings.columns);
  return isKnown ? judgeUnderKnownNames(header, body) : judgeUnderOtherWords(header, body);
}

/** A grid's first column holds labels, though it has a name, if it has a different word on each line. */
export function hasNamedLabels(body: Body): boolean {
  const { rows, layout, settings } = body;
  if (layout !== "array" || settings.columns) return false;

  const labels = firstCells(body);
  return rows.length > 1 && rows[0].cells.length > 1 && labels.every(isWord) && areDistinct(labels);
}

/** With no header row, only R's quotes set its labels apart: it puts them around the labels and nothing else. */
export function hasLabelsWithoutHeader(body: Body): boolean {
  const { rows, layout } = body;
  const isGrid = layout === "array";
  if (rows.length < 2 || rows[0].cells.length < (isGrid ? 2 : 3)) return false;
  if (!rows.every((row) => hasQuotedLabel(row) && row.text.split('"').length === 3)) return false;

  const labels = firstCells(body);
  return countsFrom(1, labels) || (isGrid && labels.every(isWord));
}
