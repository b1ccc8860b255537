// The small dense problems to which the Lanczos methods reduce a large one.

import { smallEigen, smallSvd } from "../../backend/generated/kernels.js";
import { allocateValues, type Values } from "../../vector/values.js";

/** The leading size × size block of an upper triangle that is stored by columns, `stride` apart. */
export interface SmallTriangle {
  readonly entries: Values;
  readonly stride: number;
  readonly size: number;
}

/** Of the Hermitian matrix with this upper triangle. The vectors are columns, and the values are in no order. */
export function eigenpairsOf({ entries, stride, size }: SmallTriangle): { values: Values; vectors: Values } {
  const { dtype } = entries;
  const values = allocateValues(dtype, size);
  const vectors = allocateValues(dtype, size * size);
  smallEigen(dtype, size, stride, entries.raw, values.raw, vectors.raw);
  return { values, vectors };
}

/** Of the triangle itself. The vectors are columns, and the values are in no order. */
export function singularTripletsOf({ entries, stride, size }: SmallTriangle): {
  values: Values;
  left: Values;
  right: Values;
} {
  const { dtype } = entries;
  const values = allocateValues(dtype, size);
  const left = allocateValues(dtype, size * size);
  const right = allocateValues(dtype, size * size);
  smallSvd(dtype, size, stride, entries.raw, values.raw, left.raw, right.raw);
  return { values, left, right };
}
