// The columns that a table has, and how to find one that the caller names.

import { describe } from "../../arguments.js";
import { counted } from "../../counted.js";
import { formatError } from "../format-error.js";
import type { TableColumns } from "../options.js";
import { listOfNames } from "./advice.js";
import { isLabelName, positionsOf } from "./names.js";
import type { Row } from "./sample.js";

export interface Heading {
  readonly file: string;
  /** The first line of numbers. */
  readonly line: number;
  /** They may be fewer than the cells, or none. */
  readonly names: readonly string[];
  /** The cells before this one are empty on every line. */
  readonly margin: number;
  readonly cells: number;
  /** The positions of the cells that are neither margin nor row labels. */
  readonly filled: readonly number[];
}

export function headingOf(file: string, first: Row, names: readonly string[], leastCells: number): Heading {
  const margin = first.cells.findIndex((cell, k) => cell || names[k]);
  const cells = Math.max(first.cells.length, names.length, leastCells);

  // A table that pandas has read and written again has the old labels beside the new ones.
  const isLabel = (k: number): boolean =>
    k < names.length && isLabelName(names[k]) && (k === margin || /: 0/.test(names[k]));
  const filled = Array.from({ length: cells }, (_, k) => k).filter((k) => k >= margin && !isLabel(k));
  return { file, line: first.line, names, margin, cells, filled };
}

/** The columns by their names, or else by their positions. */
export function listOfColumns({ names }: Pick<Heading, "names">, positions: readonly number[]): string {
  return listOfNames(positions.map((k) => names[k] || `position ${k}`));
}

/** The position of the column that the caller chose for the role, if any. */
export function positionOf(
  heading: Heading,
  columns: TableColumns | undefined,
  role: keyof TableColumns,
): number | undefined {
  const { file, line, names, cells } = heading;
  const column = columns?.[role];
  if (column === undefined || column === null) return undefined;

  const refuse = (reason: string): Error =>
    formatError(file, line, `{ columns } gives ${describe(column)} for ${role}, but ${reason}`);
  if (typeof column === "number") {
    if (column < cells) return column;
    throw refuse(`the table has ${counted(cells, "column")}, and their positions count from 0`);
  }

  const positions = positionsOf(column, names);
  if (positions.length === 1) return positions[0];
  if (positions.length > 1) throw refuse(`${positions.length} columns have that name; choose by position`);
  if (!names.some(Boolean)) throw refuse("the table has no header row with that name; choose by position");
  throw refuse(`the columns are ${listOfNames(names.filter(Boolean))}`);
}

/** Refuses one column in two roles. */
export function checkDistinct(heading: Heading, positions: readonly (number | undefined)[]): void {
  const repeated = positions.find((k, at) => k !== undefined && positions.indexOf(k) < at);
  if (repeated === undefined) return;
  throw formatError(heading.file, heading.line, `{ columns } chooses ${listOfColumns(heading, [repeated])} twice`);
}
