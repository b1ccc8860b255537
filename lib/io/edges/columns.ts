// Which cells of an edge list hold the two ends and the weight.
import { describe } from "../../arguments.js";
import { formatError } from "../format-error.js";
import type { TableColumns } from "../options.js";
import { GRID_ADVICE } from "../table/advice.js";
import { isLikeNumber } from "../table/cells.js";
import { completeIndices } from "../table/entry-columns.js";
import { checkDistinct, type Heading, listOfColumns, positionOf } from "../table/heading.js";
import { isIdName, isNoValueName, meaningOf, namedColumns } from "../table/names.js";
import type { Row } from "../table/sample.js";
import { namesEnds } from "./header-row.js";

/** Among several columns, these are taken for the weights if none is called "weight" or "value". */
const QUANTITY = /^(\w*_)?(weights?|counts?|cost|distance|length|capacity|score|rating|amount|strength|frequency)$/i;
/** Such a column says when an edge arose, or which one it is. It holds no end and no weight. */
const ABOUT_THE_EDGE =
  /^((\w*_)?(timestamp|date|datetime|year|ts|unixtime)|key|type|(tx|transaction|event|action)_?id)$/i;
/** A moment, or a duration. */
const TIME = /^time$/i;
const DATE_OR_TIME = /^\d+([-/]\d+[-/]|:)\d/;
const SIF_NAME = /\.sif(\.gz)?\)?$/i;

/** pandas and R write an adjacency matrix with the vertices' names both above it and beside it. */
export function checkIsNoAdjacencyTable({ file, line, names }: Heading, rows: readonly Row[]): void {
  const isRowOf = ({ cells: [label, ...weights] }: Row, k: number): boolean =>
    label === names[k + 1] && weights.every((cell) => cell === "" || isLikeNumber(cell));
  if (rows.length < 2 || !rows.every(isRowOf)) return;

  const reason = "the rows have the same names as the columns, so this is an adjacency matrix and no edge list";
  throw formatError(file, line, `${reason}; read it with readMatrix and { layout: "array" }`);
}

export function chooseEnds(heading: Heading, columns: TableColumns | undefined, weight?: number): number[] {
  const { file, line, names, filled } = heading;
  const given = [positionOf(heading, columns, "row"), positionOf(heading, columns, "col")];
  const chosen = [...given, weight].filter((k) => k !== undefined);
  checkDistinct(heading, chosen);
  if (filled.length < 2)
    throw formatError(
      file,
      line,
      "the line has one cell, but an edge has two ends, with a space, tab, comma, semicolon or bar between them",
    );
  if (chosen.length > 0) return completeIndices(heading, given, weight);

  // Cytoscape's SIF puts the kind of interaction between the ends.
  if (SIF_NAME.test(file) && names.length === 0 && filled.length > 2) {
    if (filled.length === 3) return [filled[0], filled[2]];
    throw formatError(file, line, "the line has several targets; write one interaction on each line");
  }

  // In "id, first, second", the id is the edge's own.
  const hasOwnId = filled.length > 2 && /^(edge_?)?id$|^index$/i.test(names[filled[0]] ?? "");
  const free = filled.slice(Number(hasOwnId));
  const pair = free.findIndex((k, at) => namesEnds(names[k], names[free[at + 1]]));
  if (pair >= 0 && !namedColumns(names)) return free.slice(pair, pair + 2);

  const ends = completeIndices({ ...heading, filled: free }, given, undefined);
  const endNames = ends.map((k) => names[k] ?? "");
  const areNamesClear = !hasOwnId || endNames.every((name) => meaningOf(name) || isIdName(name));
  const isNoEnd = (name: string): boolean =>
    QUANTITY.test(name) || (filled.length > 2 && (ABOUT_THE_EDGE.test(name) || TIME.test(name)));

  // An arc goes from its tail to its head, but a knowledge graph's triple from its head to its tail. Each comes in that order.
  if (endNames.join().toLowerCase() === "tail,head") return ends.toSorted((a, b) => a - b);
  if (areNamesClear && !endNames.some(isNoEnd)) return ends;

  const reason = `the names above, ${listOfColumns(heading, filled)}, leave in doubt which are the ends of an edge`;
  throw formatError(file, line, `${reason}; choose them with { columns }`);
}

function holdsQuantities(k: number, rows: readonly Row[]): boolean {
  const cells = rows.map((row) => row.cells[k]).filter(Boolean);
  const quantities = cells.filter(
    (cell) => isLikeNumber(cell.replace(/^[$€£]/, "")) && !DATE_OR_TIME.test(cell) && !cell.startsWith("#"),
  );
  return 2 * quantities.length >= cells.length && cells.length > 0;
}

/** The position of the weights among the `others`, which are no ends, if there are any. */
export function findWeight(
  heading: Heading,
  others: readonly number[],
  rows: readonly Row[],
  areEndsKnown: boolean,
): number | undefined {
  const { file, line, names } = heading;
  const nameOf = (k: number): string => names[k] ?? "";
  const possible = others.filter((k) => !isNoValueName(nameOf(k)) && !ABOUT_THE_EDGE.test(nameOf(k)));
  const numeric = possible.filter((k) => holdsQuantities(k, rows));

  const named = [
    possible.filter((k) => /^weight$/i.test(nameOf(k))),
    numeric.filter((k) => meaningOf(nameOf(k)) === "value"),
    numeric.filter((k) => QUANTITY.test(nameOf(k))),
  ].find(({ length }) => length > 0);
  if (named?.length === 1) return named[0];

  // With no names, a word in the third cell may be the target, as in "a likes b".
  const text = possible.find((k) => !numeric.includes(k));
  if (text !== undefined && !areEndsKnown) {
    const reason = `cell ${text + 1}, ${describe(rows[0].cells[text])}, is not a weight`;
    throw formatError(file, line, `${reason}; choose the ends with { columns }, or pass { columns: { value: null } }`);
  }

  // A table with named columns of text lists attributes, and a number among those is not always a weight.
  if (!named && text !== undefined && nameOf(text)) return undefined;
  const mayBeMoment = numeric.length === 1 && TIME.test(nameOf(numeric[0]));
  if (numeric.length < 2 && !mayBeMoment) return numeric[0];

  const candidates = listOfColumns(heading, named ?? numeric);
  const reason = mayBeMoment
    ? `${candidates} may be a duration or a moment`
    : `the weights could be in any of ${candidates}`;
  const advice = "choose one with { columns: { value } }, or none with { columns: { value: null } }";
  throw formatError(file, line, [reason, advice, ...(named || mayBeMoment ? [] : [GRID_ADVICE])].join("; "));
}
