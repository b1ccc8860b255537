// Operations that treat each entry by itself.

import * as kernels from "../../backend/generated/kernels.js";
import { type EntryFunction, UNCHANGED, type ValuePart } from "../../backend/generated/shared.js";
import { realType } from "../../dtype/table.js";
import type { Scalar } from "../element.js";
import { allocateOutput, allocateValues, rawScalar, type Values } from "../values.js";

/** y = x, with a `value_op` applied. */
export function copy(y: Values, x: Values, op: number = UNCHANGED): void {
  kernels.transformValues(y.dtype, y.length, op, x.raw, y.raw);
}

/** y = a·x + b·y, for real a and b. */
export function combine(y: Values, a: number, x: Values, b: number): void {
  kernels.combine(y.dtype, y.length, a, x.raw, b, y.raw);
}

/** y += a·x, for a real a. */
export function addScaled(y: Values, a: number, x: Values): void {
  combine(y, a, x, 1);
}

/** y = b − y, which turns a product into a residual. */
export function subtractFrom(y: Values, b: Values): void {
  combine(y, 1, b, -1);
}

/** z = x + alpha·y, for an alpha of the dtype. */
export function add(z: Values, x: Values, alpha: Scalar, y: Values): void {
  kernels.addValues(z.dtype, z.length, x.raw, rawScalar(z.dtype, alpha), y.raw, z.raw);
}

/** y = factor·x, for a factor of the dtype. */
export function scale(y: Values, factor: Scalar, x: Values): void {
  kernels.scaleAndAdd(y.dtype, y.length, rawScalar(y.dtype, factor), x.raw, null, y.raw);
}

/** y = x, with each `run` of values times the next factor, in a cycle. */
export function scaleInRuns(y: Values, factors: Values, run: number, x: Values): void {
  kernels.scaleInRuns(y.dtype, y.length, run, factors.length, factors.raw, x.raw, y.raw);
}

/** A function of each value, as a new vector. `p` is for the power. */
export function functionOf(which: EntryFunction, { dtype, raw, length }: Values, p = 0): Values {
  const results = allocateOutput(dtype, length);
  kernels.applyFunction(dtype, length, which, p, raw, results.raw);
  return results;
}

/** z[k] = x[k]·y[k] */
export function multiply(z: Values, x: Values, y: Values): void {
  kernels.multiplyValues(z.dtype, z.length, x.raw, y.raw, z.raw);
}

/** z[k] = x[k] / y[k], in a floating dtype. */
export function divide(z: Values, x: Values, y: Values): void {
  kernels.divideEntries(z.dtype, z.length, x.raw, y.raw, z.raw);
}

/** x = x / divisor, in a floating dtype and its precision. */
export function divideBy(x: Values, divisor: number): void {
  kernels.divideValues(x.dtype, x.length, divisor, x.raw);
}

/** y[k] = 1 / x[k], in a floating dtype. */
export function invert(y: Values, x: Values): void {
  kernels.invertValues(y.dtype, y.length, x.raw, y.raw);
}

/** z = re + i·im, where the parts have z's real dtype. */
export function joinParts(z: Values, re: Values, im: Values): void {
  kernels.joinParts(z.dtype, z.length, re.raw, im.raw, z.raw);
}

/** The real parts, the imaginary parts or the magnitudes, as a new vector. */
export function partOf(which: ValuePart, { dtype, raw, length }: Values): Values {
  const parts = allocateOutput(realType(dtype), length);
  kernels.realFunction(dtype, length, which, raw, parts.raw);
  return parts;
}

/** The arguments, in −π … π, as a new vector. The dtype is floating. */
export function anglesOf({ dtype, raw, length }: Values): Values {
  const angles = allocateOutput(realType(dtype), length);
  kernels.takeAngles(dtype, length, raw, angles.raw);
  return angles;
}

/** y[k] = x[positions[k]], for positions within x. y does not overlap x. */
export function gather(y: Values, x: Values, positions: Float64Array): void {
  kernels.gatherValues(y.dtype, y.length, positions, x.raw, y.raw);
}

/** The values at these positions, which are within x, as a new vector. */
export function picked(x: Values, positions: ArrayLike<number>): Values {
  const y = allocateValues(x.dtype, positions.length);
  gather(y, x, new Float64Array(positions));
  return y;
}

/** y[positions[k]] = x[k], in turn, for positions within y. y does not overlap x. */
export function scatter(y: Values, positions: Float64Array, x: Values): void {
  kernels.scatterValues(y.dtype, x.length, positions, x.raw, y.raw);
}
