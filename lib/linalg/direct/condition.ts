// Estimates 1-norm condition numbers from a few solves: Hager, "Condition estimates" (1984), with the safeguards of
// Higham, "FORTRAN codes for estimating the one-norm of a real or complex matrix" (1988).
import { takeSigns } from "../../backend/generated/kernels.js";
import { withResident } from "../../backend/resident.js";
import type { Csr } from "../../matrix/csr.js";
import { uniformGenerator } from "../../matrix/makers/random.js";
import { ADJOINT, AS_IS } from "../../matrix/operand.js";
import { norm } from "../../matrix/operations/reduce.js";
import type { OperatorAction } from "../../matrix/operators/expression.js";
import { CompressedStore } from "../../matrix/stores/compressed.js";
import { allocateValues, type Values } from "../../vector/values.js";
import { type Inverse, inverseAction } from "../inverse.js";
import { fromDoubles, randomValues } from "../numbers.js";
import { applyScaling, inverseScaling, type Scaled, type Scaling } from "../scaling/equilibration.js";

export interface Condition {
  /** The reciprocal of the condition number. */
  readonly rcond: number;
  /** The row and the column that have most to do with it. */
  readonly row: number;
  readonly column: number;
}

const MOST_ROUNDS = 5;

/** `scaling` turns the scaled matrix into `a`. The search ends early once rcond appears to be above `clear`. */
function estimate(inverse: Inverse, scaling: Scaling | null, a: Csr, clear: number): Condition {
  const { dtype } = inverse;
  const [m, n] = inverse.shape;
  if (m === 0 || n === 0) return { rcond: 1, row: 0, column: 0 };
  const size = Number(norm(new CompressedStore("csr", a), 1));
  const [forward, backward] = [AS_IS, ADJOINT].map((flags) => inverseAction(inverse, scaling, dtype, flags));
  function signsOf(
    action: OperatorAction,
    x: Values,
    length: number,
  ): ReturnType<typeof takeSigns> & { signs: Values } {
    const signs = allocateValues(dtype, length);
    action.apply(x.raw, signs.raw);
    return { ...takeSigns(dtype, length, signs.raw), signs };
  }
  // A start of ones would miss the many null vectors whose entries sum to zero.
  let y = signsOf(forward, randomValues(dtype, m, uniformGenerator(1), 0), n);
  let [largest, row] = [0, 0];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const z = signsOf(backward, y.signs, m);
    if (round > 0 && !(z.largest > largest * 1.001)) break;
    [largest, row] = [z.largest, z.place];
    if (largest * size * clear < 1) return { rcond: 1 / (largest * size), row, column: y.place };
    y = signsOf(forward, fromDoubles(dtype, new Float64Array(m).fill(1, row, row + 1)), n);
    largest = Math.max(largest, y.total);
  }
  const alternating = new Float64Array(m).map((_, k) => (k % 2 ? -1 : 1) * (1 + k / Math.max(m - 1, 1)));
  largest = Math.max(largest, signsOf(forward, fromDoubles(dtype, alternating), n).total / (1.5 * m));
  return { rcond: Math.min(1, 1 / (largest * size)), row, column: y.place };
}

export function scaledCondition(inverse: Inverse, { a }: Scaled, clear = Infinity): Condition {
  return withResident(inverse.arrays, () => estimate(inverse, null, a, clear));
}

/** Of the user's matrix, which is first brought near 1 as a whole, so that its inverse stays in range. */
export function unscaledCondition(inverse: Inverse, scaled: Scaled): number {
  const size = scaled.exponents.reduce((a, b) => Math.max(a, b), -(2 ** 20));
  const a = applyScaling(scaled.a, inverseScaling(scaled, size));
  const scaling = { row: scaled.row.map((exponent) => exponent + size), col: scaled.col };
  return withResident(inverse.arrays, () => estimate(inverse, scaling, a, Infinity).rcond);
}
