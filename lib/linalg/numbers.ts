// Small things that every solver needs.

import { DTYPE_TABLE, type DType, isComplex } from "../dtype/table.js";
import { uniformGenerator } from "../matrix/makers/random.js";
import type { Float128 } from "../vector/float128.js";
import { longDouble } from "../vector/long-double.js";
import { allocateValues, castValues, readValue, type Values } from "../vector/values.js";

/** The gap between 1 and the next number of a floating dtype. */
export function epsilonOf(dtype: DType): number {
  const { bits } = DTYPE_TABLE[dtype];
  return bits === 32 ? 2 ** -23 : bits === 64 ? Number.EPSILON : 2 ** (1 - longDouble().precision);
}

/** The rounding of an iteration's recurrences, whose scalars are doubles even in a long double solve. */
export function recurrenceEpsilonOf(dtype: DType): number {
  return Math.max(epsilonOf(dtype), Number.EPSILON);
}

export function fromDoubles(dtype: DType, raw: Float64Array): Values {
  return castValues({ dtype: "float64", raw, length: raw.length }, dtype);
}

/** The real parts. */
export function toDoubles(values: Values): Float64Array {
  return castValues(values, "float64").raw as Float64Array;
}

/** Each part is `offset` plus a draw. */
export function randomValues(dtype: DType, length: number, draw: () => number, offset: number): Values {
  const wide = allocateValues(isComplex(dtype) ? "complex128" : "float64", length);
  for (let k = 0; k < wide.raw.length; k++) wide.raw[k] = draw() + offset;
  return castValues(wide, dtype);
}

/** The same random vector each time, to learn the size of an operator. */
export function probeVector(dtype: DType, length: number): Values {
  return randomValues(dtype, length, uniformGenerator(1), -0.5);
}

/** The places of real values, from the least to the greatest. */
export function ascendingOrder(values: Values): number[] {
  const list = Array.from({ length: values.length }, (_, k) => readValue(values, k) as number | Float128);
  return [...list.keys()].sort((a, b) =>
    typeof list[a] === "number" ? list[a] - Number(list[b]) : list[a].compare(list[b]),
  );
}
