// Which cells hold the row, the column and the value of an entry: those that the caller chose, or else those that
// the names point to, or else the first three.
import { isComplex } from "../../dtype/table.js";
import { formatError } from "../format-error.js";
import { COLUMN_ROLES, type ReadSettings } from "../options.js";
import { GRID_ADVICE } from "./advice.js";
import type { Declaration } from "./declaration.js";
import { checkDistinct, type Heading, listOfColumns, positionOf } from "./heading.js";
import { isIdName, isNoValueName, type Meaning, meaningOf, namedColumns } from "./names.js";

export interface EntryCells {
  /** The row and the column; or the row alone, for a vector. */
  readonly indices: readonly number[];
  /** None, the value, or its real and imaginary parts. */
  readonly values: readonly number[];
  /** Whether nothing but their order chose the cells. */
  readonly isPlain?: boolean;
}

function refuse({ file, line }: Heading, reason: string): Error {
  return formatError(file, line, reason);
}

function withMeaning({ names }: Heading, among: readonly number[], meaning: Meaning): number[] {
  return among.filter((k) => meaningOf(names[k] ?? "") === meaning);
}

function mayBeComplex(declaration: Declaration | undefined, { dtype }: ReadSettings): boolean {
  return declaration?.field === "complex" || (dtype !== undefined && isComplex(dtype));
}

/** The value among the cells that are no indices: the one so named, or else the only one that can be it. */
function valuesAmong(heading: Heading, others: readonly number[], isPairAllowed: boolean): number[] {
  const imaginary = withMeaning(heading, others, "imaginary");
  const named = withMeaning(heading, others, "value");
  const possible = others.filter((k) => !imaginary.includes(k) && !isNoValueName(heading.names[k] ?? ""));
  const candidates = named.length === 1 ? named : possible;
  if (candidates.length === 0) return [];
  if (candidates.length === 1) return imaginary.length === 1 ? [...candidates, ...imaginary] : candidates;
  if (candidates.length === 2 && isPairAllowed) return candidates;

  const reason = `the values could be in any of ${listOfColumns(heading, candidates)}`;
  throw refuse(heading, `${reason}; choose one with { columns: { value } }`);
}

function widthError(heading: Heading, { layout }: ReadSettings): Error {
  const { filled, names } = heading;
  const hasNames = filled.length > 1 && filled.every((k) => names[k]);
  const found = hasNames
    ? `there are ${filled.length} columns (${listOfColumns(heading, filled)})`
    : `the line has ${filled.length} ${filled.length === 1 ? "cell" : "cells"}`;

  const advice: string[] = [];
  if (filled.length > 3) advice.push("choose them with { columns }");
  if (filled.length === 4 && !hasNames) advice.push("a complex dtype reads the last two as the parts of a value");
  if (!layout) advice.push(`${GRID_ADVICE}, as readDense and readVector read plain tables`);
  return refuse(heading, [`${found}, but an entry has a row, a column and perhaps a value`, ...advice].join("; "));
}

/** Refuses names that speak against taking the first two cells for the row and the column. */
function checkOrder(heading: Heading): void {
  const names = heading.filled.map((k) => heading.names[k] ?? "");
  const [first, second] = names.map(meaningOf);
  const isMisleading = (first && first !== "row" && first !== "value") || second === "row";
  // Of edge_id, user_id and item_id, any two could be meant.
  const hasSpareId = names.length === 3 && !first && isIdName(names[0]) && isIdName(names[2]);
  if (!isMisleading && !hasSpareId) return;

  const reason = `the names above, ${listOfColumns(heading, heading.filled)}, leave in doubt which is the row and which the column`;
  throw refuse(heading, `${reason}; choose them with { columns }`);
}

function cellsInOrder(heading: Heading, declaration: Declaration | undefined, settings: ReadSettings): EntryCells {
  const { filled, names } = heading;
  checkOrder(heading);

  const hasImaginary = mayBeComplex(declaration, settings) || meaningOf(names.at(-1) ?? "") === "imaginary";
  const others = filled.slice(2);
  const values = others.filter((k) => !isNoValueName(names[k] ?? ""));
  const isPair = hasImaginary && others.length === 2 && values.length === 2;
  if (filled.length < 2 || (others.length > 1 && !isPair)) throw widthError(heading, settings);
  return { indices: filled.slice(0, 2), values, isPlain: true };
}

/** An index that the caller left out is the one so named, or else the first that is free. */
export function completeIndices(
  heading: Heading,
  given: readonly (number | undefined)[],
  value: number | undefined,
): number[] {
  const indices = [...given];
  const isFree = (k: number): boolean => k !== value && !indices.includes(k);

  for (const [axis, meaning] of (["row", "column"] as const).entries()) {
    const named = withMeaning(heading, heading.filled.filter(isFree), meaning);
    if (axis < indices.length && named.length === 1) indices[axis] ??= named[0];
  }

  for (const axis of indices.keys()) indices[axis] ??= heading.filled.find(isFree);
  if (indices.includes(undefined))
    throw refuse(
      heading,
      '{ columns } leaves no column for the row or the column of an entry; for one column of values, pass { layout: "array" }',
    );
  return indices as number[];
}

function chosenCells(heading: Heading, declaration: Declaration | undefined, settings: ReadSettings): EntryCells {
  const { columns, wanted } = settings;
  const [row, col, value] = COLUMN_ROLES.map((role) => positionOf(heading, columns, role));
  checkDistinct(heading, [row, col, value]);

  const isVector = wanted === "vector" && row !== undefined && col === undefined;
  const indices = completeIndices(heading, isVector ? [row] : [row, col], value);
  if (columns?.value === null) return { indices, values: [] };

  const others = heading.filled.filter((k) => !indices.includes(k));
  if (value === undefined)
    return { indices, values: valuesAmong(heading, others, mayBeComplex(declaration, settings)) };

  // A real part keeps the imaginary part that the file gives it.
  if (declaration?.field === "complex" && value === others[0]) return { indices, values: others };
  const isRealPart = withMeaning(heading, [value], "value").length > 0;
  return { indices, values: [value, ...(isRealPart ? withMeaning(heading, others, "imaginary").slice(0, 1) : [])] };
}

export function chooseEntryCells(
  heading: Heading,
  declaration: Declaration | undefined,
  settings: ReadSettings,
): EntryCells {
  // KONECT's fourth cell is a time, which is read only if the caller chooses it.
  const usual = declaration?.author === "KONECT" ? { ...heading, filled: heading.filled.slice(0, 3) } : heading;
  if (settings.columns) return chosenCells(usual, declaration, settings);

  const named = namedColumns(heading.names);
  if (!named) return cellsInOrder(usual, declaration, settings);

  const indices = [named.row, named.column] as number[];
  const others = usual.filled.filter((k) => !indices.includes(k));
  return { indices, values: valuesAmong(heading, others, false) };
}
