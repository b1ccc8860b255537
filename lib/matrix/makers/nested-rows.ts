// A dense block as callers write it: an array of equally long rows.

import { typeError } from "../../arguments.js";
import { counted } from "../../counted.js";
import { checkVector, type Given, writeGiven } from "../../vector/given.js";
import type { Values } from "../../vector/values.js";
import { type Shape, shapeError, shapeOf } from "../shape.js";

export interface NestedRows {
  readonly shape: Shape;
  readonly rows: readonly Given[];
}

export function checkNestedRows(where: string, given: unknown): NestedRows {
  if (!Array.isArray(given)) throw typeError(where, given, "an array of rows, or a DenseMatrix");
  const rows: Given[] = [];
  for (let i = 0, { length } = given; i < length; i++) rows.push(checkVector(`${where}[${i}]`, given[i]));
  const cols = rows[0]?.length ?? 0;
  const uneven = rows.findIndex(({ length }) => length !== cols);
  if (uneven >= 0)
    throw shapeError(where, `row ${uneven} has ${counted(rows[uneven].length, "value")}, but row 0 has ${cols}`);
  return { shape: shapeOf(rows.length, cols), rows };
}

/** Writes the values, row by row, to `values`, whose dtype must hold them. */
export function flattenRows(where: string, { shape, rows }: NestedRows, values: Values): Values {
  for (let i = 0; i < rows.length; i++) writeGiven(`${where}[${i}]`, values, i * shape[1], rows[i]);
  return values;
}
