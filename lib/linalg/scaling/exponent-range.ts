// Iterations square their vectors, so a system near either end of the exponent range is first scaled by powers of two,
// which is exact. Ordinary systems are left as they are.

import { DTYPE_TABLE, type DType } from "../../dtype/table.js";
import { ADJOINT } from "../../matrix/operand.js";
import { prepare } from "../../matrix/operators/action.js";
import type { Expression, OperatorAction } from "../../matrix/operators/expression.js";
import * as vec from "../../vector/algebra/index.js";
import { allocateValues, type Values } from "../../vector/values.js";
import type { Workspace } from "../../vector/workspace.js";

/** An action that is 2^−exponent times the operator that it was made from. */
export interface Normalized {
  readonly action: OperatorAction;
  readonly exponent: number;
}

/** Products of a few numbers within 2^±this stay in range. Scalars are doubles, even in a long double solve. */
function harmlessExponent(dtype: DType): number {
  return DTYPE_TABLE[dtype].bits === 32 ? 12 : 100;
}

/** The exponent if it calls for scaling, and otherwise 0. */
export function harmful(dtype: DType, exponent: number): number {
  return Number.isFinite(exponent) && Math.abs(exponent) > harmlessExponent(dtype) ? exponent : 0;
}

/** About how many binary orders the action enlarges `probe` by. A product that leaves the range is tried again. */
function gainOf(action: OperatorAction, probe: Values, rows: number): number {
  const product = allocateValues(probe.dtype, rows);
  const step = 5 * harmlessExponent(probe.dtype);
  for (const shift of [0, -step, step]) {
    action.apply(shift === 0 ? probe : vec.shifted(probe, shift), product);
    const gain = vec.exponentOf(product) - vec.exponentOf(probe) - shift;
    if (Number.isFinite(gain)) return gain;
  }
  return 0;
}

/** `input` is scratch, of the length that the action takes. */
function shiftedAction(action: OperatorAction, exponent: number, input: Values): OperatorAction {
  // Half before and half after, so that the product itself stays far from both ends of the range.
  const before = Math.trunc(exponent / 2);
  return {
    apply(x, y) {
      vec.shift(input, x, before);
      action.apply(input, y);
      vec.shift(y, y, exponent - before);
    },
  };
}

/** Scales the action, which gives so many rows, if it would take `probe` too far from 1. */
export function normalized(action: OperatorAction, probe: Values, rows: number, space: Workspace): Normalized {
  const exponent = harmful(probe.dtype, gainOf(action, probe, rows));
  if (exponent === 0) return { action, exponent };
  return { action: shiftedAction(action, -exponent, space.vector(probe.dtype, probe.length)), exponent };
}

/** The adjoint of an expression, scaled as `normalized` scaled the expression. */
export function normalizedAdjoint(node: Expression, dtype: DType, exponent: number, space: Workspace): OperatorAction {
  const adjoint = prepare(node, dtype, space, ADJOINT);
  return exponent === 0 ? adjoint : shiftedAction(adjoint, -exponent, space.vector(dtype, node.shape[0]));
}
