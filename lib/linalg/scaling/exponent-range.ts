// Iterations square their vectors, so a system near either end of the exponent range is first scaled by powers of two,
// which is exact. Ordinary systems are left as they are.
import { largestExponent, shiftExponent } from "../../backend/generated/kernels.js";
import { DTYPE_TABLE, type DType } from "../../dtype/table.js";
import type { OperatorAction } from "../../matrix/operators/expression.js";
import type { Shape } from "../../matrix/shape.js";
import { allocateValues, type Values } from "../../vector/values.js";
import { norm } from "../numbers.js";

/** Products of a few numbers within 2^±this stay in range. Scalars are doubles, even in a long double solve. */
function harmlessExponent(dtype: DType): number {
  return DTYPE_TABLE[dtype].bits === 32 ? 12 : 100;
}

/** The binary exponent of the largest part: −Infinity for zeros, and Infinity if there is a NaN or an infinity. */
export function exponentOf({ dtype, raw, length }: Values): number {
  const { exponent, firstNonfinite } = largestExponent(dtype, length, raw);
  return firstNonfinite < 0 ? exponent : Infinity;
}

/** The exponent if it calls for scaling, and otherwise 0. */
export function harmful(dtype: DType, exponent: number): number {
  return Number.isFinite(exponent) && Math.abs(exponent) > harmlessExponent(dtype) ? exponent : 0;
}

/** values · 2^shift, in new memory. */
export function shifted(values: Values, shift: number): Values {
  const result = allocateValues(values.dtype, values.length);
  shiftExponent(values.dtype, values.length, shift, values.raw, result.raw);
  return result;
}

/** The 2-norm, also where its square is beyond a double's range. It is NaN or infinite if an entry is. */
export function safeNorm(values: Values): number {
  const plain = norm(values);
  if (plain > 1e-140 && plain < 1e140) return plain;

  const exponent = exponentOf(values);
  return Number.isFinite(exponent) ? 2 * norm(shifted(values, -exponent)) * 2 ** (exponent - 1) : plain;
}

/** About how many binary orders the action enlarges `probe` by. A product that leaves the range is tried again. */
function gainOf(action: OperatorAction, probe: Values, rows: number): number {
  const product = allocateValues(probe.dtype, rows);
  const step = 5 * harmlessExponent(probe.dtype);
  for (const shift of [0, -step, step]) {
    action.apply(shift === 0 ? probe.raw : shifted(probe, shift).raw, product.raw);
    const gain = exponentOf(product) - exponentOf(probe) - shift;
    if (Number.isFinite(gain)) return gain;
  }
  return 0;
}

/** The binary orders that an action with so many rows enlarges `probe` by, if they call for scaling; and otherwise 0. */
export function harmfulGain(action: OperatorAction, probe: Values, rows: number): number {
  return harmful(probe.dtype, gainOf(action, probe, rows));
}

export function timesPowerOfTwo(
  action: OperatorAction,
  dtype: DType,
  [rows, cols]: Shape,
  exponent: number,
): OperatorAction {
  if (exponent === 0) return action;
  // Half before and half after, so that the product itself stays far from both ends of the range.
  const before = Math.trunc(exponent / 2);
  const { raw: scratch } = allocateValues(dtype, cols);
  const apply: OperatorAction["apply"] = (x, y) => {
    shiftExponent(dtype, cols, before, x, scratch);
    action.apply(scratch, y);
    shiftExponent(dtype, rows, exponent - before, y, y);
  };
  return { apply, arrays: [...action.arrays, scratch] };
}
