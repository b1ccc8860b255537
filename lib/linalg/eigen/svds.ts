import { checkOptions } from "../../arguments.js";
import { type FloatingType, floatingType } from "../../dtype/promotion.js";
import { type DType, type RealType, realType } from "../../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import { expressionOf, type MatrixOrOperator } from "../../matrix/classes/linear-operator.js";
import type { DenseMatrix } from "../../matrix/dense-matrix.js";
import { ADJOINT } from "../../matrix/operand.js";
import { prepare } from "../../matrix/operators/action.js";
import { type Expression, flippedNode, type OperatorAction } from "../../matrix/operators/expression.js";
import * as vec from "../../vector/algebra/index.js";
import type { VectorOf } from "../../vector/types.js";
import { castValues } from "../../vector/values.js";
import { asVector } from "../../vector/vector.js";
import { type Workspace, withWorkspace } from "../../vector/workspace.js";
import { checkFiniteMatrix } from "../finite.js";
import { ascendingOrder, probeVector } from "../numbers.js";
import { normalized, normalizedAdjoint } from "../scaling/exponent-range.js";
import { GolubKahan } from "./golub-kahan.js";
import { allowedResidual, checkSpectrumOptions, SPECTRUM_OPTIONS, type SpectrumOptions } from "./options.js";
import { findBest } from "./restart.js";
import { matrixOfColumns, pickValues, type Subspace } from "./subspace.js";

/** The settings of `svds`. */
export interface SvdOptions extends SpectrumOptions {}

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

/** The largest ‖A·x − s·y‖, for the columns x of `from` and y of `to`. */
function largestResidual(A: OperatorAction, from: Subspace, to: Subspace, values: readonly number[]): number {
  const product = to.vector;
  let largest = 0;
  for (const [column, s] of values.entries()) {
    A.apply(from.basis.column(column), product);
    largest = Math.max(largest, vec.assign(product, [-s, to.basis.column(column)], [1, product]));
  }
  return largest;
}

/** For an expression with no more columns than rows. */
function decomposeTall<D extends DType>(
  node: Expression,
  settings: Required<SpectrumOptions>,
  space: Workspace,
): SvdResult<D> {
  const { shape } = node;
  const [m, n] = shape;
  const dtype = floatingType(node.dtype);
  const { action: A, exponent } = normalized(prepare(node, dtype, space), probeVector(dtype, n), m, space);
  const adjoint = normalizedAdjoint(node, dtype, exponent, space);

  const bidiagonal = new GolubKahan(space, { dtype, shape, k: settings.k, A, adjoint });
  const { values, converged } = findBest(bidiagonal, { ...settings, score: (value) => value });

  // The process's own estimates are checked against the true residuals.
  const { U, V } = bidiagonal;
  const residual = Math.max(largestResidual(A, V, U, values), largestResidual(adjoint, U, V, values));
  const isSmall = residual <= allowedResidual(dtype, settings.rtol) * (values[0] ?? 0);

  const singularValues = castValues(bidiagonal.singularValues, realType(dtype));
  const order = ascendingOrder(singularValues).reverse();
  return {
    u: matrixOfColumns(U.copyColumns(order), m, order.length),
    s: asVector(vec.shifted(pickValues(singularValues, order), exponent)),
    v: matrixOfColumns(V.copyColumns(order), n, order.length),
    converged: converged && isSmall,
  };
}

/** The largest singular values and their vectors, of a matrix or of an operator that has `rmatvec`. */
export function svds<D extends DType>(A: MatrixOrOperator<D>, options?: SvdOptions): SvdResult<FloatingType<D>> {
  checkNoExtra("svds", arguments, 2, AFTER_OPTIONS);
  const given = expressionOf("svds: A", A);
  const isWide = given.shape[0] < given.shape[1];
  const tall = isWide ? flippedNode(given, ADJOINT) : given;
  const known = checkOptions("svds", options, SPECTRUM_OPTIONS);
  const settings = checkSpectrumOptions("svds", known, floatingType(given.dtype), tall.shape[1]);
  if (given.kind === "matrix") checkFiniteMatrix("svds: A", given.store.operand());

  const result = withWorkspace((space) => decomposeTall<FloatingType<D>>(tall, settings, space));
  return isWide ? { ...result, u: result.v, v: result.u } : result;
}
