// Solves, and refines while that lowers the backward error: Arioli, Demmel and Duff, "Solving sparse linear systems with
// sparse backward error" (1989). With factors of a lower precision than b, it goes on to the precision of b.

import { enterPhase } from "../../backend/control.js";
import { backwardError, putScaled, takeScaled } from "../../backend/generated/kernels.js";
import { DOUBLE_LEEWAY, SINGLE_LEEWAY } from "../../backend/generated/shared.js";
import type { Raw } from "../../dtype/raw.js";
import { DTYPE_TABLE } from "../../dtype/table.js";
import { type Csr, withDType } from "../../matrix/csr.js";
import { ADJOINT, AS_IS, adjointOp, type Flags } from "../../matrix/operand.js";
import type { OperatorAction } from "../../matrix/operators/expression.js";
import * as vec from "../../vector/algebra/index.js";
import { allocateValues, subValues, type Values } from "../../vector/values.js";
import { type Workspace, withWorkspace } from "../../vector/workspace.js";
import { type Inverse, inverseAction } from "../inverse.js";
import { allocateInts } from "../ordering/permutations.js";
import type { RightHandSides } from "../right-hand-side.js";
import { adjointOf, type Scaled } from "../scaling/equilibration.js";

export interface Refined {
  readonly x: Values;
  /** The worst normwise backward error of the scaled system, in units of ε. */
  readonly error: number;
}

/** In units of ε. Computing the residual leaves about this much. */
const GOOD_ENOUGH = 4;
const MOST_STEPS = 60;
/** Refinement goes on while each step divides the error by more than this. */
const LEAST_GAIN = 2;
/** As many as fit in the cache together, with the two parts of complex ones counted apart. */
export const COLUMNS_AT_ONCE = 16;

/** Where in its dtype's range a right-hand side is put: see native/templates/balance/take_scaled.c. */
interface Placing {
  readonly leeway: number;
  readonly lowering: number;
}

const NEAR_ONE: Placing = { leeway: 0, lowering: 0 };

/** Solves a·x = b, where `inverse` approximates the inverse of the scaled matrix `a`. */
function refine(a: Csr, inverse: OperatorAction, { values: b, count, isUnrefined }: RightHandSides): Refined {
  let x = allocateValues(a.dtype, a.cols * count);
  let next = allocateValues(a.dtype, a.cols * count);
  const r = allocateValues(a.dtype, a.rows * count);

  inverse.apply(b, x);
  let errors = backwardError(a, count, x.raw, b.raw, r.raw);
  for (let step = 0; step < (isUnrefined ? 0 : MOST_STEPS) && errors.byEntry > GOOD_ENOUGH; step++) {
    inverse.apply(r, next);
    vec.addScaled(next, 1, x);
    const after = backwardError(a, count, next.raw, b.raw, r.raw);

    const gainInNorm = errors.byNorm > GOOD_ENOUGH ? errors.byNorm / after.byNorm : 0;
    const gain = Math.max(errors.byEntry / after.byEntry, gainInNorm);
    // A least-squares residual does not show what a step gains, and the first one mends x's small entries.
    const isFirstFit = step === 0 && a.rows > a.cols && after.byNorm < 2 * errors.byNorm;
    if (gain > 1 || isFirstFit) {
      [x, next] = [next, x];
      errors = after;
    }
    if (!(gain > LEAST_GAIN)) break;
  }
  return { x, error: errors.byNorm };
}

function solveIn(
  space: Workspace,
  given: Inverse,
  scaled: Scaled,
  b: RightHandSides,
  flags: Flags,
  placing: Placing,
): Refined {
  const { dtype } = b.values;
  const inverse = given.keptIn(space);
  const a = space.keep(withDType(flags.transposed ? adjointOf(scaled) : scaled.a, dtype));
  const [bExponents, xExponents] = flags.transposed ? [scaled.col, scaled.row] : [scaled.row, scaled.col];
  // Aᵀ·x = b is solved as Aᴴ·conj(x) = conj(b).
  const op = adjointOp(flags);

  const solution = allocateValues(dtype, a.cols * b.count);
  let error = 0;
  for (let first = 0; first < b.count; first += COLUMNS_AT_ONCE) {
    const columns = Math.min(COLUMNS_AT_ONCE, b.count - first);
    const partOf = (values: Values, n: number): Raw => subValues(values, first * n, (first + columns) * n).raw;

    // Each column of b is scaled as the rows were, and then brought into range by its own shift.
    const values = allocateValues(dtype, a.rows * columns);
    const shifts = allocateInts(columns);
    takeScaled({
      dtype,
      n: a.rows,
      columns,
      exponents: bExponents,
      shifts,
      leeway: placing.leeway,
      lowering: placing.lowering,
      op,
      x: partOf(b.values, a.rows),
      y: values.raw,
    });

    const action = inverseAction(inverse, { dtype, flags: flags.transposed ? ADJOINT : AS_IS, columns });
    const refined = refine(a, action, { values, count: columns, isUnrefined: b.isUnrefined });
    putScaled({
      dtype,
      n: a.cols,
      columns,
      exponents: xExponents,
      shifts,
      op,
      x: refined.x.raw,
      y: partOf(solution, a.cols),
    });
    error = Math.max(error, refined.error);
  }
  return { x: solution, error };
}

/** `inverse` is that of the scaled matrix. The solution is of the user's, with the flags applied. */
export function solveRefined(
  inverse: Inverse,
  scaled: Scaled,
  b: RightHandSides,
  flags: Flags,
  placing = NEAR_ONE,
): Refined {
  enterPhase("solving");
  return withWorkspace((space) => solveIn(space, inverse, scaled, b, flags, placing));
}

/** As `solveRefined`, for a square matrix, whose solution may need the whole range of its dtype. */
export function solveSquare(inverse: Inverse, scaled: Scaled, b: RightHandSides, flags: Flags): Refined {
  const leeway = DTYPE_TABLE[b.values.dtype].bits === 32 ? SINGLE_LEEWAY : DOUBLE_LEEWAY;
  const first = solveRefined(inverse, scaled, b, flags, { leeway, lowering: 0 });
  if (first.error < Infinity) return first;

  // A recurrence that grows from a tiny start overflows once that start has been brought to 1.
  const second = solveRefined(inverse, scaled, b, flags, { leeway: 0, lowering: leeway });
  return second.error < Infinity ? second : first;
}
