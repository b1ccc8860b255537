// Solves, and refines while that lowers the backward error: Arioli, Demmel and Duff, "Solving sparse linear systems with
// sparse backward error" (1989). With factors of a lower precision than b, it goes on to the precision of b.

import { enterPhase } from "../../backend/control.js";
import { backwardError, combine, putScaled, takeScaled } from "../../backend/generated/kernels.js";
import { withResident } from "../../backend/resident.js";
import type { Raw } from "../../dtype/raw.js";
import { type Csr, withDType } from "../../matrix/csr.js";
import type { Flags } from "../../matrix/operand.js";
import { adjointOp } from "../../matrix/operand.js";
import type { OperatorAction } from "../../matrix/operators/expression.js";
import { allocateRaw, allocateValues, subValues, type Values } from "../../vector/values.js";
import { type Inverse, inverseAction } from "../inverse.js";
import { allocateInts } from "../ordering/permutations.js";
import { adjointOf, type Scaled } from "../scaling/equilibration.js";

/** Vectors of one length, one after another. */
export interface RightHandSides {
  readonly values: Values;
  readonly count: number;
}

export interface Refined {
  readonly x: Values;
  /** The worst normwise backward error of the scaled system, in units of ε. */
  readonly error: number;
}

/** In units of ε. Computing the residual leaves about this much. */
const GOOD_ENOUGH = 4;
const MOST_STEPS = 60;
/** As many as fit in the cache together, with the two parts of complex ones counted apart. */
const COLUMNS_AT_ONCE = 16;

/** Gives whichever of `x` and `spare` has the solution. */
function refine(
  a: Csr,
  action: OperatorAction,
  columns: number,
  b: Raw,
  vectors: readonly Raw[],
): { x: Raw; error: number } {
  let [x, spare, r] = vectors;
  action.apply(b, x);
  let errors = backwardError(a, columns, x, b, r);
  for (let step = 0; step < MOST_STEPS && errors.byEntry > GOOD_ENOUGH; step++) {
    action.apply(r, spare);
    combine(a.dtype, a.cols * columns, 1, x, 1, spare);
    const [before, after] = [errors, backwardError(a, columns, spare, b, r)];
    const gain = Math.max(
      before.byEntry / after.byEntry,
      before.byNorm > GOOD_ENOUGH ? before.byNorm / after.byNorm : 0,
    );
    // A least-squares residual does not show what a step gains, and the first one mends x's small entries.
    const isFirstFit = step === 0 && a.rows > a.cols && after.byNorm < 2 * before.byNorm;
    if (gain > 1 || isFirstFit) [x, spare, errors] = [spare, x, after];
    if (!(gain > 2)) break;
  }
  return { x, error: errors.byNorm };
}

export function solveRefined(inverse: Inverse, scaled: Scaled, b: RightHandSides, flags: Flags): Refined {
  const { dtype } = b.values;
  const a = withDType(flags.transposed ? adjointOf(scaled) : scaled.a, dtype);
  const [before, after] = flags.transposed ? [scaled.col, scaled.row] : [scaled.row, scaled.col];
  const op = adjointOp(flags);
  const solution = allocateValues(dtype, a.cols * b.count);
  let error = 0;
  enterPhase("solving");
  withResident([...inverse.arrays, a.indptr, a.indices, a.data], () => {
    for (let first = 0; first < b.count; first += COLUMNS_AT_ONCE) {
      const columns = Math.min(COLUMNS_AT_ONCE, b.count - first);
      const part = (values: Values, length: number): Raw =>
        subValues(values, first * length, (first + columns) * length).raw;
      const action = inverseAction(
        inverse,
        null,
        dtype,
        { transposed: flags.transposed, conjugated: flags.transposed },
        columns,
      );
      const [given, ...vectors] = [a.rows, a.cols, a.cols, a.rows].map((length) =>
        allocateRaw(dtype, length * columns),
      );
      const shifts = allocateInts(columns);
      takeScaled({ dtype, n: a.rows, columns, exponents: before, shifts, op, x: part(b.values, a.rows), y: given });
      const refined = refine(a, action, columns, given, vectors);
      putScaled({ dtype, n: a.cols, columns, exponents: after, shifts, op, x: refined.x, y: part(solution, a.cols) });
      error = Math.max(error, refined.error);
    }
  });
  return { x: solution, error };
}
