import { checkOptions } from "../../arguments.js";
import { withResident } from "../../backend/resident.js";
import { type FloatingType, floatingType } from "../../dtype/promotion.js";
import { type DType, type RealType, realType } from "../../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import { expressionOf, type MatrixOrOperator } from "../../matrix/classes/linear-operator.js";
import type { DenseMatrix } from "../../matrix/dense-matrix.js";
import { ADJOINT } from "../../matrix/operand.js";
import { prepare } from "../../matrix/operators/action.js";
import { flippedNode, type OperatorAction } from "../../matrix/operators/expression.js";
import type { VectorOf } from "../../vector/types.js";
import { allocateRaw, castValues, concatenateValues, subValues } from "../../vector/values.js";
import { asVector } from "../../vector/vector.js";
import { checkFiniteMatrix } from "../finite.js";
import { ascendingOrder, probeVector } from "../numbers.js";
import { harmfulGain, shifted, timesPowerOfTwo } from "../scaling/exponent-range.js";
import { update } from "../update.js";
import { GolubKahan } from "./golub-kahan.js";
import { allowedResidual, checkSpectrumOptions, SPECTRUM_OPTIONS, type SpectrumOptions } from "./options.js";
import { findBest } from "./restart.js";
import { matrixOfColumns, type Subspace } from "./subspace.js";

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
function largestResidual(action: OperatorAction, from: Subspace, to: Subspace, values: readonly number[]): number {
  const product = allocateRaw(to.dtype, to.n);
  return values.reduce((most, value, column) => {
    for (const space of [from, to]) space.basis.load(column, space.vector);
    action.apply(from.vector, product);
    return Math.max(
      most,
      update(to.dtype, to.n, [
        [-value, to.vector],
        [1, product],
      ]).norm,
    );
  }, 0);
}

/** The largest singular values and their vectors, of a matrix or of an operator that has `rmatvec`. */
export function svds<D extends DType>(A: MatrixOrOperator<D>, options?: SvdOptions): SvdResult<FloatingType<D>> {
  checkNoExtra("svds", arguments, 2, AFTER_OPTIONS);
  const given = expressionOf("svds: A", A);
  const isWide = given.shape[0] < given.shape[1];
  const [node, dtype] = [isWide ? flippedNode(given, ADJOINT) : given, floatingType(given.dtype)];
  const [m, n] = node.shape;
  const settings = checkSpectrumOptions("svds", checkOptions("svds", options, SPECTRUM_OPTIONS), dtype, n);
  if (given.kind === "matrix") checkFiniteMatrix("svds: A", given.store.operand());
  const action = prepare(node, dtype);
  const exponent = harmfulGain(action, probeVector(dtype, n), m);
  const [matrix, adjoint] = [
    timesPowerOfTwo(action, dtype, [m, n], -exponent),
    timesPowerOfTwo(prepare(node, dtype, ADJOINT), dtype, [n, m], -exponent),
  ];
  const process = new GolubKahan(dtype, node.shape, settings.k, matrix, adjoint);
  return withResident(process.arrays, () => {
    const { values, converged } = findBest(process, { ...settings, score: (value) => value });
    const { left, right, singularValues } = process;
    const residual = Math.max(
      largestResidual(matrix, right, left, values),
      largestResidual(adjoint, left, right, values),
    );
    const order = ascendingOrder(castValues(singularValues, realType(dtype))).reverse();
    const [u, v] = (isWide ? [right, left] : [left, right]).map((space) =>
      matrixOfColumns<FloatingType<D>>(space.copyColumns(order), space.n, order.length),
    );
    const s = concatenateValues(
      realType(dtype),
      order.map((at) => subValues(singularValues, at, at + 1)),
    );
    return {
      u,
      s: asVector(shifted(s, exponent)),
      v,
      converged: converged && residual <= allowedResidual(dtype, settings.rtol) * (values[0] ?? 0),
    };
  });
}
