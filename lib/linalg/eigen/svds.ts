import { checkChoice, checkOptions } from "../../arguments.js";
import { type FloatingType, floatingType } from "../../dtype/promotion.js";
import { type DType, type RealType, realType } from "../../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import { expressionOf, type MatrixOrOperator } from "../../matrix/classes/linear-operator.js";
import type { DenseMatrix } from "../../matrix/dense-matrix.js";
import { ADJOINT } from "../../matrix/operand.js";
import { type Expression, flippedNode } from "../../matrix/operators/expression.js";
import * as vec from "../../vector/algebra/index.js";
import type { VectorOf } from "../../vector/types.js";
import { allocateValues, castValues } from "../../vector/values.js";
import { asVector } from "../../vector/vector.js";
import { type Workspace, withWorkspace } from "../../vector/workspace.js";
import { checkFiniteMatrix } from "../finite.js";
import { probeVector, toDoubles } from "../numbers.js";
import {
  allowedResidual,
  checkSpectrumOptions,
  SPECTRUM_OPTIONS,
  type SpectrumOptions,
  type SpectrumSettings,
} from "./options.js";
import { smallestTriplets, twoWaysOf } from "./smallest-triplets.js";
import { matrixOfColumns } from "./subspace.js";
import {
  byBidiagonalization,
  byNormalEquations,
  inDescendingOrder,
  largestResidual,
  type Triplets,
  type TwoWays,
} from "./triplets.js";

/** The settings of `svds`. */
export interface SvdOptions extends SpectrumOptions {
  /** Which singular values; `"largest"` by default. For `"smallest"`, a matrix is factored. */
  readonly which?: "largest" | "smallest";
}

const POWER_STEPS = 4;

/** What `svds` gives: `A·v = u·diag(s)`. */
export interface SvdResult<D extends DType = DType> {
  /** Orthonormal columns. */
  u: DenseMatrix<D>;
  /** In descending order. */
  s: VectorOf<RealType<D>>;
  /** Orthonormal columns; not transposed. */
  v: DenseMatrix<D>;
  /** True only if the residuals of these vectors were computed, and are small. */
  converged: boolean;
}

/** The gain of a few steps of the power method, which is near the largest singular value. */
function roughNorm({ dtype, shape: [m, n], A, adjoint }: TwoWays): number {
  const [x, y] = [probeVector(dtype, n), allocateValues(dtype, m)];
  let gain = 0;
  for (let step = 0; step < POWER_STEPS && vec.norm(x) > 0; step++) {
    vec.scaleInPlace(x, 1 / vec.norm(x));
    A.apply(x, y);
    gain = vec.norm(y);
    adjoint.apply(y, x);
  }
  return gain;
}

/** For an expression with no more columns than rows. */
function decomposeTall<D extends DType>(
  node: Expression,
  which: string,
  settings: SpectrumSettings,
  space: Workspace,
): SvdResult<D> {
  const matrix = twoWaysOf(node, floatingType(node.dtype), space);
  const { dtype, shape, exponent } = matrix;
  const size = which === "smallest" ? roughNorm(matrix) : 0;

  // The searches' own estimates are checked against the true residuals.
  function checked(found: Triplets): Triplets {
    const allowed = allowedResidual(dtype, settings.rtol) * Math.max(size, ...toDoubles(found.s));
    return { ...found, converged: found.converged && largestResidual(matrix, found) <= allowed };
  }

  function largest(): Triplets {
    const quick = byNormalEquations(matrix, settings);
    const judged = quick && checked(quick);
    return judged && judged.converged === quick.converged ? judged : checked(byBidiagonalization(matrix, settings));
  }

  const isSmallest = which === "smallest" && settings.k > 0;
  const { U, s, V, converged } = inDescendingOrder(
    isSmallest ? checked(smallestTriplets(node, matrix, size, settings)) : largest(),
  );
  return {
    u: matrixOfColumns(U.values, shape[0], U.cols),
    s: asVector(vec.shifted(castValues(s, realType(dtype)), exponent)),
    v: matrixOfColumns(V.values, shape[1], V.cols),
    converged,
  };
}

/** Some singular values and their vectors, of a matrix or of an operator that has `rmatvec`. */
export function svds<D extends DType>(A: MatrixOrOperator<D>, options?: SvdOptions): SvdResult<FloatingType<D>> {
  checkNoExtra("svds", arguments, 2, AFTER_OPTIONS);
  const given = expressionOf("svds: A", A);
  const isWide = given.shape[0] < given.shape[1];
  const tall = isWide ? flippedNode(given, ADJOINT) : given;
  const { which = "largest", ...known } = checkOptions("svds", options, [...SPECTRUM_OPTIONS, "which"]);
  checkChoice("svds: which", which, ["largest", "smallest"]);
  const settings = checkSpectrumOptions("svds", known, floatingType(given.dtype), tall.shape[1]);
  if (given.kind === "matrix") checkFiniteMatrix("svds: A", given.store.operand());

  const result = withWorkspace((space) => decomposeTall<FloatingType<D>>(tall, which, settings, space));
  return isWide ? { ...result, u: result.v, v: result.u } : result;
}
