// Estimates 1-norm condition numbers from a few solves: Hager, "Condition estimates" (1984), with the safeguards of
// Higham, "FORTRAN codes for estimating the one-norm of a real or complex matrix" (1988).

import { allocateArray } from "../../backend/allocate.js";
import { oneNorm, takeSigns } from "../../backend/generated/kernels.js";
import type { DType } from "../../dtype/table.js";
import { type Csr, valuesIn } from "../../matrix/csr.js";
import { ADJOINT, AS_IS } from "../../matrix/operand.js";
import type { OperatorAction } from "../../matrix/operators/expression.js";
import * as vec from "../../vector/algebra/index.js";
import { allocateValues, type Values } from "../../vector/values.js";
import { type Workspace, withWorkspace } from "../../vector/workspace.js";
import { type Inverse, inverseAction } from "../inverse.js";
import { epsilonOf, fromDoubles } from "../numbers.js";
import type { BlockLabels } from "../ordering/block-triangular.js";
import {
  applyScaling,
  equilibrated,
  inverseScaling,
  LEAST_EXPONENT,
  rescale,
  type Scaled,
  type Scaling,
  unscaled,
} from "../scaling/equilibration.js";
import { type Condition, nearlyDependent, type Verdict } from "../singular.js";

const MOST_ROUNDS = 5;
/** A round must raise the estimate by this factor. */
const LEAST_GAIN = 1.001;
/** Two solves show that a matrix is this far from singular; only one that may be nearer is worth more. */
export const FAR_FROM_SINGULAR = 1e4;

/** A product with the inverse: its 1-norm, its largest magnitude with that one's place, and its signs. */
interface Measured {
  readonly total: number;
  readonly largest: number;
  readonly place: number;
  readonly signs: Values;
}

interface ConditionProblem {
  readonly inverse: Inverse;
  readonly a: Csr;
  /** Turns `a` into the matrix that `inverse` is of, unless it is that already. */
  readonly scaling?: Scaling;
  /** If `inverse` is that of some diagonal blocks of `a`. */
  readonly labels?: BlockLabels;
  /** The search ends early once rcond appears to be above this. */
  readonly clear: number;
}

/** Positive, but irregular: a start of ones would miss the many null vectors whose entries sum to zero. */
function randomStart(dtype: DType, length: number): Values {
  const start = allocateArray(Float64Array, length, false);
  // Marsaglia's xorshift.
  let state = 2463534242 | 0;
  for (let k = 0; k < length; k++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    start[k] = (state >>> 0) / 2 ** 32;
  }
  return fromDoubles(dtype, start);
}

function measuredProduct(action: OperatorAction, x: Values, length: number): Measured {
  const signs = allocateValues(x.dtype, length);
  action.apply(x, signs);
  return { ...takeSigns(x.dtype, length, signs.raw), signs };
}

/** Hager's method climbs from one column of the inverse to a heavier one, guided by a product with the adjoint. */
function estimateIn(space: Workspace, { inverse, a, scaling, clear, labels }: ConditionProblem): Condition {
  const { dtype } = inverse;
  const [m, n] = inverse.shape;
  if (m === 0 || n === 0) return { rcond: 1, row: 0, column: 0 };

  const size = oneNorm(a, labels?.row ?? null, labels?.col ?? null);
  const forward = inverseAction(inverse, { dtype, flags: AS_IS, scaling, space });
  const backward = inverseAction(inverse, { dtype, flags: ADJOINT, scaling, space });

  let y = measuredProduct(forward, randomStart(dtype, m), n);
  let inverseSize = 0;
  let row = 0;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const z = measuredProduct(backward, y.signs, m);
    if (round > 0 && !(z.largest > inverseSize * LEAST_GAIN)) break;
    inverseSize = z.largest;
    row = z.place;
    if (inverseSize * size * clear < 1) return { rcond: 1 / (inverseSize * size), row, column: y.place };

    const unit = new Float64Array(m).fill(1, row, row + 1);
    y = measuredProduct(forward, fromDoubles(dtype, unit), n);
    inverseSize = Math.max(inverseSize, y.total);
  }

  // Higham's last vector, 1, −1.1, 1.2, … ±2, catches the matrices on which the climb stops early. Its 1-norm is 1.5·m.
  const alternating = new Float64Array(m).map((_, k) => (k % 2 ? -1 : 1) * (1 + k / Math.max(m - 1, 1)));
  inverseSize = Math.max(inverseSize, measuredProduct(forward, fromDoubles(dtype, alternating), n).total / (1.5 * m));
  return { rcond: Math.min(1, 1 / (inverseSize * size)), row, column: y.place };
}

function estimate(problem: ConditionProblem): Condition {
  return withWorkspace((space) => estimateIn(space, problem));
}

/** Of the scaled matrix, or of the user's. */
export function reciprocalCondition(inverse: Inverse, scaled: Scaled, isScaled: boolean): number {
  if (isScaled) return estimate({ inverse, a: scaled.a, clear: Infinity }).rcond;

  // The user's matrix is first brought near 1 as a whole, so that its inverse stays in range.
  const size = Math.max(vec.exponentOf(valuesIn(unscaled(scaled))), LEAST_EXPONENT);
  const a = applyScaling(scaled.a, inverseScaling(scaled, size));
  const scaling = { row: scaled.row.map((exponent) => exponent + size), col: scaled.col };
  return estimate({ inverse, a, scaling, clear: Infinity }).rcond;
}

/** An update keeps the scaling of earlier values. This is the rcond under the scaling that the new ones would get. */
export function conditionAfterUpdate(inverse: Inverse, scaled: Scaled): number {
  const fresh = equilibrated(scaled.a, "rows-then-columns");
  return estimate({ inverse, a: fresh.a, scaling: inverseScaling(fresh), clear: Infinity }).rcond;
}

export interface Limits {
  /** Of the factors. */
  readonly growth?: number;
  /** ε by default. */
  readonly minRcond?: number;
}

/** Whether the matrix, or with `labels` its diagonal blocks, are singular, for factors with no zero pivot. */
export function judge(inverse: Inverse, { a }: Scaled, limits: Limits = {}, labels?: BlockLabels): Verdict {
  const epsilon = epsilonOf(inverse.dtype);
  const { growth = 1, minRcond = epsilon } = limits;
  const clear = FAR_FROM_SINGULAR * Math.max(Math.max(growth, 1) * epsilon, minRcond);
  const condition = estimate({ inverse, a, clear, labels });
  return condition.rcond >= minRcond ? { rcond: condition.rcond } : nearlyDependent(condition, minRcond);
}

/** A triangle is not factored again in other scalings, so its second chance is only a second estimate. */
export function judgeTriangle(inverse: Inverse, scaled: Scaled, minRcond: number): Verdict {
  const first = judge(inverse, scaled, { minRcond });
  const fitted = first.fault && rescale(unscaled(scaled), scaled, "rows-then-columns");
  if (!fitted) return first;

  const row = scaled.row.map((exponent, i) => exponent - fitted.row[i]);
  const col = scaled.col.map((exponent, j) => exponent - fitted.col[j]);
  const { rcond } = estimate({ inverse, a: fitted.a, scaling: { row, col }, clear: Infinity });
  return rcond >= minRcond ? { rcond } : first;
}
