// From the index arrays of a file to sorted rows.
import { compressInPlace, firstDecrease, firstOutOfRange, firstUnsortedRow } from "../backend/generated/kernels.js";
import type { IndexArray } from "../dtype/raw.js";
import type { IType } from "../dtype/table.js";
import { type Csr, makeCsr, rowIndices, swapTriplets, type Triplets, trimmedCsr } from "../matrix/csr.js";
import { allocateIndices } from "../matrix/indices.js";
import { transpose } from "../matrix/operand.js";
import type { Axis, Shape } from "../matrix/shape.js";
import type { Values } from "../vector/values.js";
import { formatError } from "./format-error.js";

/** Arrays from a file, whose indices have been made to start at 0. */
export interface FileArrays {
  readonly file: string;
  readonly itype: IType;
  readonly indexBase: number;
}

/** Sorts checked triplets into rows, within their own arrays. */
export function compressOwn(triplets: Omit<Triplets, "symmetry">): Csr {
  const { dtype, itype, shape, row, col, data } = triplets;
  const indptr = allocateIndices(itype, shape[0] + 1);
  compressInPlace(dtype, itype, shape[0], row.length, row, indptr, col, data);
  return trimmedCsr(makeCsr(triplets, shape[0], shape[1], { indptr, indices: col, data }));
}

export function checkFileIndices(from: FileArrays, indices: IndexArray, size: number, axis: Axis): IndexArray {
  const at = firstOutOfRange(from.itype, indices, size);
  if (at < 0) return indices;
  const [entry, index] = [at, Number(indices[at])].map((number) => number + from.indexBase);
  throw formatError(from.file, undefined, `entry ${entry} is in ${axis} ${index}, outside the ${size} ${axis}s`);
}

export function checkFilePointers(
  { file, itype, indexBase }: FileArrays,
  indptr: IndexArray,
  entries: number,
  axis: Axis,
): void {
  const refuse = (at: number, rule: string): Error =>
    formatError(
      file,
      undefined,
      `${axis} pointer ${at + indexBase} is ${Number(indptr[at]) + indexBase}, but must ${rule}`,
    );
  const [last, decrease] = [indptr.length - 1, firstDecrease(itype, indptr)];
  if (Number(indptr[0]) !== 0) throw refuse(0, `be ${indexBase}`);
  if (decrease >= 0) throw refuse(decrease, "not be below the one before it");
  if (Number(indptr[last]) !== entries)
    throw refuse(last, `be ${entries + indexBase}, as there are ${entries} entries`);
}

/** Checks compressed rows or columns, whose lengths fit the shape, and gives sorted rows. It takes over the arrays. */
export function fromCompressed(
  from: FileArrays,
  shape: Shape,
  along: Axis,
  arrays: { indptr: IndexArray; indices: IndexArray; values: Values },
): Csr {
  const { indptr, indices, values } = arrays;
  const [lines, size] = along === "row" ? shape : shape.toReversed();
  checkFilePointers(from, indptr, values.length, along);
  checkFileIndices(from, indices, size, along === "row" ? "column" : "row");
  const given = makeCsr({ dtype: values.dtype, itype: from.itype }, lines, size, { indptr, indices, data: values.raw });
  if (firstUnsortedRow(given) < 0) return along === "row" ? given : transpose(given);
  const triplets: Triplets = { ...given, shape: [lines, size], row: rowIndices(given), col: indices };
  return compressOwn(along === "row" ? triplets : swapTriplets(triplets));
}
