// Matrices put together from parts.
import { offsetIndices } from "../../backend/generated/kernels.js";
import { concatenateValues, repeatedValue } from "../../vector/values.js";
import { checkEntriesFit, compress, makeCsr, rowIndices, type Types, valuesIn } from "../csr.js";
import { allocateIndices, castIndices, itypeFor } from "../indices.js";
import { type Operand, operandOf, promoted, wholeRows } from "../operand.js";
import { everything, type Selection, toIndexArray } from "../selection.js";
import type { Shape } from "../shape.js";

/** A block, and where its first row and column go. */
export interface Placed {
  readonly a: Operand;
  readonly top: number;
  readonly left: number;
}

/** The chosen columns of the identity of this size. */
export function identityColumns(types: Types, size: number, cols: Selection): Operand {
  const { dtype } = types;
  const itype = itypeFor(types.itype, size, cols.length);
  const [indptr, indices] = [toIndexArray(everything(cols.length + 1), itype), toIndexArray(cols, itype)];
  const data = repeatedValue("one", 1, dtype, cols.length).raw;
  return operandOf(makeCsr({ dtype, itype }, cols.length, size, { indptr, indices, data }), true);
}

/** The blocks lie within the shape, and the dtype holds their values. */
export function stackOperands(shape: Shape, types: Types, blocks: readonly Placed[]): Operand {
  const { dtype } = types;
  const parts = blocks.map(({ a }) => wholeRows(promoted(a, dtype)));
  checkEntriesFit(
    dtype,
    parts.reduce((total, { indices }) => total + indices.length, 0),
    3,
  ); // Triplets, and the result.
  const values = concatenateValues(dtype, parts.map(valuesIn));
  const itype = itypeFor(types.itype, ...shape, values.length);
  const [row, col] = [allocateIndices(itype, values.length), allocateIndices(itype, values.length)];
  let at = 0;
  for (const [k, part] of parts.entries()) {
    const { length } = part.indices;
    offsetIndices(itype, length, blocks[k].top, castIndices(rowIndices(part), itype), row.subarray(at, at + length));
    offsetIndices(itype, length, blocks[k].left, castIndices(part.indices, itype), col.subarray(at, at + length));
    at += length;
  }
  return operandOf(compress({ dtype, itype, shape, symmetry: "general", row, col, data: values.raw }));
}
