import { checkInteger } from "../arguments.js";
import { checkDType, type DType } from "../dtype/table.js";
import { checkNoExtra } from "../extra-arguments.js";
import { Complex64Array, Complex128Array, Complex256Array, Float128Array } from "./arrays.js";
import { checkVector, ownValuesOf } from "./given.js";
import type { Vector, VectorInput, VectorOf } from "./types.js";
import { allocateValues, type Values } from "./values.js";

const WIDE_CLASSES = new Map<DType, new (buffer: ArrayBufferLike, byteOffset: number, length: number) => Vector>([
  ["float128", Float128Array],
  ["complex64", Complex64Array],
  ["complex128", Complex128Array],
  ["complex256", Complex256Array],
]);

/** The values as users see them, in the same memory. */
export function asVector<D extends DType = DType>({ dtype, raw, length }: Values): VectorOf<D> {
  const Class = WIDE_CLASSES.get(dtype);
  return Class ? new Class(raw.buffer, raw.byteOffset, length) : raw;
}

/**
 * A new vector of zeros, or of the given numbers, bigints, `{ re, im }` objects or decimal strings.
 * Floating dtypes round; any other value that the dtype cannot hold throws.
 */
export function vector<D extends DType>(dtype: D, lengthOrValues: number | VectorInput): VectorOf<D> {
  const refusal = { advice: "for one value throughout, call fill", numbersMislead: typeof lengthOrValues === "number" };
  checkNoExtra("vector", arguments, 2, refusal);

  checkDType("vector: dtype", dtype);
  if (typeof lengthOrValues === "number") {
    return asVector(allocateValues(dtype, checkInteger("vector: length", lengthOrValues, 0)));
  }
  return asVector(ownValuesOf("vector: values", checkVector("vector: values", lengthOrValues), dtype));
}
