// The binary exponents of floating values. Scaling by a power of two is exact, and keeps squares in range.

import * as kernels from "../../backend/generated/kernels.js";
import { isInteger } from "../../dtype/table.js";
import { allocateValues, type Values } from "../values.js";

/** The position of the first NaN or infinity, or −1. */
export function firstNonfinite({ dtype, raw, length }: Values): number {
  return isInteger(dtype) ? -1 : kernels.largestExponent(dtype, length, raw).firstNonfinite;
}

/** The binary exponent of the largest part: −Infinity for zeros, and Infinity if there is a NaN or an infinity. */
export function exponentOf({ dtype, raw, length }: Values): number {
  const { exponent, firstNonfinite } = kernels.largestExponent(dtype, length, raw);
  return firstNonfinite < 0 ? exponent : Infinity;
}

/** y = x·2^exponent */
export function shift(y: Values, x: Values, exponent: number): void {
  kernels.shiftExponent(y.dtype, y.length, exponent, x.raw, y.raw);
}

/** x·2^exponent, as a new vector. */
export function shifted(x: Values, exponent: number): Values {
  const y = allocateValues(x.dtype, x.length);
  shift(y, x, exponent);
  return y;
}
