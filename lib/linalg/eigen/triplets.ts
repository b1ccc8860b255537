// Singular triplets of a tall matrix: the ways to find them, and the check of what was found.

import type { DType } from "../../dtype/table.js";
import type { OperatorAction } from "../../matrix/operators/expression.js";
import type { Shape } from "../../matrix/shape.js";
import * as vec from "../../vector/algebra/index.js";
import { allocateValues, castValues, subValues, type Values } from "../../vector/values.js";
import { withWorkspace } from "../../vector/workspace.js";
import { ascendingOrder, epsilonOf, toDoubles } from "../numbers.js";
import { Small } from "../small/matrix.js";
import { GolubKahan } from "./golub-kahan.js";
import { Lanczos } from "./lanczos.js";
import type { SpectrumSettings } from "./options.js";
import { findBest } from "./restart.js";
import { Subspace } from "./subspace.js";

/** A matrix with at least as many rows as columns, or its pseudoinverse, whose gain is near 1. */
export interface TwoWays {
  readonly dtype: DType;
  readonly shape: Shape;
  readonly A: OperatorAction;
  readonly adjoint: OperatorAction;
}

/** A·V = U·diag(s), in no order. `s` has the dtype of the vectors. */
export interface Triplets {
  readonly U: Small;
  readonly s: Values;
  readonly V: Small;
  readonly converged: boolean;
}

/** The largest of each ‖A·v − s·u‖ and ‖Aᴴ·u − s·v‖. */
export function largestResidual({ dtype, A, adjoint }: TwoWays, { U, s, V }: Triplets): number {
  const [left, right] = [U, V].map(({ rows }) => allocateValues(dtype, rows));
  return toDoubles(s).reduce((largest, value, j) => {
    A.apply(V.column(j), left);
    adjoint.apply(U.column(j), right);
    return Math.max(
      largest,
      vec.assign(left, [-value, U.column(j)], [1, left]),
      vec.assign(right, [-value, V.column(j)], [1, right]),
    );
  }, 0);
}

function columnsOf(subspace: Subspace, count: number): Small {
  return new Small(subspace.n, count, subspace.copyColumns([...Array(count).keys()]));
}

/** The largest, by bidiagonalization, which resolves small ones beside large ones. */
export function byBidiagonalization(matrix: TwoWays, settings: SpectrumSettings, isGraded = false): Triplets {
  return withWorkspace((space) => {
    const bidiagonal = new GolubKahan(space, { ...matrix, k: settings.k, start: settings.v0 });
    const { values, converged } = findBest(bidiagonal, { ...settings, score: (value) => value, isGraded });
    const { U, V, singularValues: s } = bidiagonal;
    return { U: columnsOf(U, values.length), s, V: columnsOf(V, values.length), converged };
  });
}

/** The triplets of these right vectors, which are in descending order of their values. */
export function fromRightVectors({ dtype, shape: [m], A }: TwoWays, V: Small, converged: boolean): Triplets {
  return withWorkspace((space) => {
    const left = new Subspace(space, { where: "svds", dtype, n: m, capacity: V.cols });
    const s = allocateValues(dtype, V.cols);
    for (let j = 0; j < V.cols; j++) {
      A.apply(V.column(j), left.vector);
      vec.copy(subValues(s, j, j + 1), subValues(left.append(j, 0).h, j, j + 1));
    }
    return { U: columnsOf(left, V.cols), s, V, converged };
  });
}

/**
 * The largest, as eigenvalues of Aᴴ·A. That needs no basis on the long side, but squares the spread of the values, so it
 * gives nothing if that is too wide for the tolerance.
 */
export function byNormalEquations(matrix: TwoWays, settings: SpectrumSettings): Triplets | undefined {
  const { dtype, shape, A, adjoint } = matrix;
  const [m, n] = shape;
  const { k, rtol, v0: start } = settings;
  const leastShare = (4 * epsilonOf(dtype)) / rtol;
  if (leastShare >= 1 || k === 0) return undefined;

  const found = withWorkspace((space) => {
    const between = space.vector(dtype, m);
    const operator: OperatorAction = {
      apply(x, y) {
        A.apply(x, between);
        adjoint.apply(between, y);
      },
    };
    const lanczos = new Lanczos(space, { where: "svds", dtype, n, k, operator, start });
    const { values, converged } = findBest(lanczos, { ...settings, score: (value) => value, nearZero: 0 });
    return values[k - 1] > leastShare * values[0] ? { V: columnsOf(lanczos.subspace, k), converged } : undefined;
  });
  return found && fromRightVectors(matrix, found.V, found.converged);
}

export function inDescendingOrder({ U, s, V, converged }: Triplets): Triplets {
  const order = ascendingOrder(vec.partOf("real", s)).reverse();
  return { U: U.pickColumns(order), s: castValues(vec.picked(s, order), U.dtype), V: V.pickColumns(order), converged };
}
