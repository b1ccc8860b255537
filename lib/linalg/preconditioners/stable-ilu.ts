// Finds an incomplete LU that helps. On a matrix far from diagonal dominance, what is dropped can make the triangular
// solves amplify a vector by many orders, and GMRES then does worse than with no preconditioner: Chow and Saad,
// "Experimental study of ILU preconditioners for indefinite matrices" (1997). So the factors are tried before use.

import { prepare } from "../../matrix/operators/action.js";
import { type Expression, matrixNode, productNode } from "../../matrix/operators/expression.js";
import { CompressedStore } from "../../matrix/stores/compressed.js";
import * as vec from "../../vector/algebra/index.js";
import { allocateOutput, type Values } from "../../vector/values.js";
import { summarizeDiagonal } from "../direct/pivots.js";
import { GMRES } from "../iterative/gmres.js";
import { iterate } from "../iterative/iterate.js";
import { probeVector } from "../numbers.js";
import { identityOrder, isIdentityOrder } from "../ordering/permutations.js";
import { type Scaled, unscaled } from "../scaling/equilibration.js";
import { factorByRecipe, type IncompleteRecipe } from "./incomplete-factors.js";

/** Which settings the user left open, so that a retry may change them. */
export interface Freedom {
  readonly dropTolerance: boolean;
  readonly fill: boolean;
}

/** The factors pass if so many steps of GMRES leave this share of a random residual. */
const TRIAL_STEPS = 30;
const TRIAL_GOAL = 0.01;
/** A later try must beat the best so far by this factor. */
const CLEARLY_LESS = 0.99;

/** Each retry with more fill multiplies the settings by these. */
const FULLER = { dropTolerance: 0.01, fill: 4 };
const FULLER_RETRIES = 2;
/** A retry gets more fill only while its factors could not pass this many entries. */
const MOST_ENTRIES = 2 ** 26;
/** The last resort. The scaled entries are near 1, so the largest shift leaves little but the diagonal. */
const SHIFTS = [2 ** -6, 2 ** -3, 1, 8];

/** Whether ‖v − A·M·v‖ > ‖v‖. */
function amplifies(matrix: Expression, inverse: Expression, v: Values): boolean {
  const error = allocateOutput(v.dtype, v.length);
  prepare(productNode(matrix, inverse), v.dtype).apply(v, error);
  vec.subtractFrom(error, v);
  return !(vec.norm(error) <= vec.norm(v));
}

/** Amplifying a few directions does no harm, since GMRES removes one in each step. Only a trial can tell. */
function trialResidual(matrix: Expression, preconditioner: Expression, b: Values): number {
  const { dtype, length: n } = b;
  const sizes = { m: n, n, restart: Math.min(n, TRIAL_STEPS) };
  const goal = { rtol: TRIAL_GOAL, atol: 0, maxIterations: TRIAL_STEPS, onIteration: undefined };
  return iterate(GMRES, { dtype, matrix, preconditioner, b, ...sizes, ...goal }).residual;
}

/** Other recipes, the likeliest to help first. */
function* retries({ a }: Scaled, first: IncompleteRecipe, freedom: Freedom): Generator<IncompleteRecipe> {
  // Exchanging rows puts large entries on the diagonal, but spoils a symmetric pattern, which then fills in more.
  const mayKeepRows = !isIdentityOrder(first.rowOf) && summarizeDiagonal(a).smallest > 0;
  const diagonals = mayKeepRows ? [identityOrder(a.rows), first.rowOf] : [first.rowOf];

  let { dropTolerance, fill } = first;
  const ordering = first.ordering === "auto" ? "amd" : first.ordering;
  for (let retry = 0; retry < FULLER_RETRIES; retry++) {
    const mayFill = freedom.fill && FULLER.fill * fill * a.indices.length <= MOST_ENTRIES;
    if (retry > 0 && !mayFill) break;
    if (mayFill) fill *= FULLER.fill;
    if (freedom.dropTolerance) dropTolerance *= FULLER.dropTolerance;
    for (const rowOf of diagonals) yield { ...first, dropTolerance, fill, ordering, rowOf };
  }

  for (const shift of SHIFTS) yield { ...first, rowOf: diagonals[0], shift };
}

export function factorStably(scaled: Scaled, first: IncompleteRecipe, freedom: Freedom): Expression {
  // GMRES will measure residuals in the scale of the user's rows.
  const a = unscaled(scaled);
  const matrix = matrixNode(new CompressedStore("csr", a));
  const probe = probeVector(a.dtype, a.rows);

  let best = factorByRecipe(scaled, first);
  if (!amplifies(matrix, best, probe)) return best;
  let leastResidual = trialResidual(matrix, best, probe);

  for (const recipe of retries(scaled, first, freedom)) {
    if (leastResidual <= TRIAL_GOAL) break;
    const inverse = factorByRecipe(scaled, recipe);
    const residual = trialResidual(matrix, inverse, probe);
    if (residual < CLEARLY_LESS * leastResidual) [best, leastResidual] = [inverse, residual];
  }
  return best;
}
