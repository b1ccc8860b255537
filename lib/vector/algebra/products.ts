// Inner products and 2-norms. All but the last two give doubles in every dtype, as the iterations' scalars are.

import * as kernels from "../../backend/generated/kernels.js";
import { realType } from "../../dtype/table.js";
import type { Complex } from "../element.js";
import { allocateValues, type Values } from "../values.js";
import { exponentOf, shifted } from "./exponents.js";

/** Between these, the square of a norm is a double with all its digits. */
const LEAST_PLAIN_NORM = 1e-140;
const GREATEST_PLAIN_NORM = 1e140;

/** Re(xᴴ·y) */
export function realDot(x: Values, y: Values): number {
  return kernels.realDot(x.dtype, x.length, x.raw, y.raw);
}

/** xᴴ·y, and from the same pass ‖x‖². */
export function dotAndSquare(x: Values, y: Values): Complex & { squared: number } {
  return kernels.innerProduct(x.dtype, x.length, x.raw, y.raw);
}

/** ‖x‖, for a vector whose squares stay in range. */
export function norm(x: Values): number {
  return Math.sqrt(realDot(x, x));
}

/** ‖x‖, also where its square is beyond a double's range. It is NaN or infinite if an entry is. */
export function safeNorm(x: Values): number {
  const plain = norm(x);
  if (plain > LEAST_PLAIN_NORM && plain < GREATEST_PLAIN_NORM) return plain;

  const exponent = exponentOf(x);
  return Number.isFinite(exponent) ? 2 * norm(shifted(x, -exponent)) * 2 ** (exponent - 1) : plain;
}

/** ‖x‖, as one value with the precision and the range of the dtype. */
export function preciseNorm({ dtype, raw, length }: Values): Values {
  const result = allocateValues(realType(dtype), 1);
  kernels.euclideanNorm(dtype, length, raw, result.raw);
  return result;
}

/** xᴴ·y, as one value of the dtype. */
export function preciseDot(x: Values, y: Values): Values {
  const result = allocateValues(x.dtype, 1);
  kernels.dotValues(x.dtype, x.length, x.raw, y.raw, result.raw);
  return result;
}
