// Sums and extremes.

import * as kernels from "../../backend/generated/kernels.js";
import type { Reduction } from "../../backend/generated/shared.js";
import { promote } from "../../dtype/promotion.js";
import { DTYPE_TABLE, type DType, isInteger } from "../../dtype/table.js";
import type { Scalar } from "../element.js";
import { allocateRaw, allocateValues, castValues, readValue, type Values } from "../values.js";

export interface Reduced extends Values {
  /** How many of the values are infinite or NaN. */
  readonly nonfinite: number;
}

/** Sums are taken in at least double precision. */
export function summingType(dtype: DType): DType {
  return promote(dtype, "float64");
}

/** The dtype of a sum: 64-bit integers keep theirs, and 32-bit ones become `float64`. */
export function sumType(dtype: DType): DType {
  return isInteger(dtype) && DTYPE_TABLE[dtype].bits < 64 ? "float64" : dtype;
}

/** As `summingType`, but 64-bit integers stay exact. */
export function exactSummingType(dtype: DType): DType {
  return isInteger(sumType(dtype)) ? dtype : summingType(dtype);
}

/** One value. With `withZero`, a zero that is not stored takes part too. */
export function reduce(how: Reduction, { dtype, raw, length }: Values, withZero = false): Reduced {
  const result = allocateRaw(dtype, 1);
  const nonfinite = kernels.reduceValues({ dtype, n: length, how, x: raw, withZero, result });
  return { dtype, raw: result, length: 1, nonfinite };
}

export function largestValue(x: Values): Scalar {
  return readValue(reduce("max", x), 0);
}

/** The first position of the least or the greatest value, or of a NaN. x is not empty. */
export function placeOfExtreme(how: "min" | "max", { dtype, raw, length }: Values): number {
  return kernels.findExtreme(dtype, length, how, raw);
}

/** `addUp(terms) / divisor`, which is infinite only if a term is, or if the dtype cannot hold the true result. */
export function sumInRange(terms: Values, addUp: (terms: Values) => Reduced, divisor = 1): Values {
  const sums = addUp(terms);
  const { dtype, length } = sums;
  if (divisor !== 1) kernels.divideValues(dtype, length, divisor, sums.raw);
  if (sums.nonfinite === 0) return sums;

  // A running sum may have overflowed, so the large terms are added up again at a smaller scale.
  const large = allocateValues(dtype, terms.length);
  const rest = allocateValues(dtype, terms.length);
  kernels.splitTerms(dtype, terms.length, terms.raw, large.raw, rest.raw);
  kernels.mendSums(dtype, length, addUp(large).raw, addUp(rest).raw, divisor, sums.raw);
  return sums;
}

/** One value, in the `sumType`. */
export function sum(x: Values): Values {
  const terms = castValues(x, exactSummingType(x.dtype));
  const total = sumInRange(terms, (some) => reduce("sum", some));
  return castValues(total, sumType(x.dtype));
}
