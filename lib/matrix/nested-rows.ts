import { typeError } from "../arguments.js";
import { promote } from "../dtype/promotion.js";
import type { DType } from "../dtype/table.js";
import { checkVector, type Given } from "../vector/given.js";
import { concatenateValues, readValue, type Values } from "../vector/values.js";
import { type Shape, shapeError, shapeOf } from "./shape.js";

/** Vectors, one after another. They keep a dtype if all have one, and otherwise make a plain list. */
export function joinVectors(parts: readonly Given[]): Given {
  if (parts.length > 0 && parts.every((part): part is Values => part.dtype !== undefined)) {
    return concatenateValues(
      parts.reduce<DType>((dtype, part) => promote(dtype, part.dtype), parts[0].dtype),
      parts,
    );
  }
  const list: unknown[] = [];
  for (const part of parts)
    for (let k = 0; k < part.length; k++) list.push(part.dtype ? readValue(part, k) : part.list[k]);
  return { list, length: list.length };
}

/** An array of equally long vectors, as one vector. */
export function flattenRows(where: string, rows: unknown): { shape: Shape; given: Given } {
  if (!Array.isArray(rows)) throw typeError(where, rows, "an array of rows, or a DenseMatrix");
  const parts = Array.from(rows, (row, i) => checkVector(`${where}[${i}]`, row));
  const cols = parts[0]?.length ?? 0;
  const uneven = parts.findIndex(({ length }) => length !== cols);
  if (uneven >= 0) throw shapeError(where, `row ${uneven} has ${parts[uneven].length} values, but row 0 has ${cols}`);
  return { shape: shapeOf(parts.length, cols), given: joinVectors(parts) };
}
