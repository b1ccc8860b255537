// A dense block as callers write it: an array of equally long rows.
import { typeError } from "../arguments.js";
import type { DType } from "../dtype/table.js";
import { checkVector, type Given } from "../vector/given.js";
import { allocateValues, holdValues, type Values, writeList, writeValues } from "../vector/values.js";
import { type Shape, shapeError, shapeOf } from "./shape.js";

export interface NestedRows {
  readonly shape: Shape;
  readonly rows: readonly Given[];
}

export function checkNestedRows(where: string, given: unknown): NestedRows {
  if (!Array.isArray(given)) throw typeError(where, given, "an array of rows, or a DenseMatrix");
  const rows = Array.from(given, (row, i) => checkVector(`${where}[${i}]`, row));
  const cols = rows[0]?.length ?? 0;
  const uneven = rows.findIndex(({ length }) => length !== cols);
  if (uneven >= 0) throw shapeError(where, `row ${uneven} has ${rows[uneven].length} values, but row 0 has ${cols}`);
  return { shape: shapeOf(rows.length, cols), rows };
}

/** The values, row by row, in a dtype that must hold them. */
export function flattenRows(where: string, { shape, rows }: NestedRows, dtype: DType): Values {
  const values = allocateValues(dtype, shape[0] * shape[1]);
  for (const [i, row] of rows.entries()) {
    if (row.dtype) writeValues(values, i * shape[1], holdValues(`${where}[${i}]`, row, dtype));
    else writeList(`${where}[${i}]`, values, i * shape[1], row.list, row.length);
  }
  return values;
}
