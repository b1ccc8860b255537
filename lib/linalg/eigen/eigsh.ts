import { argumentError, checkChoice, checkOptions } from "../../arguments.js";
import type { FloatingType, ResultType } from "../../dtype/promotion.js";
import { type DType, isComplex, type RealType, realType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import type { MatrixOrOperator } from "../../matrix/classes/linear-operator.js";
import type { SparseMatrix } from "../../matrix/classes/sparse-matrix.js";
import type { DenseMatrix } from "../../matrix/dense-matrix.js";
import type { OperatorAction } from "../../matrix/operators/expression.js";
import * as vec from "../../vector/algebra/index.js";
import type { VectorOf } from "../../vector/types.js";
import { concatenateValues, subValues, type Values } from "../../vector/values.js";
import { asVector } from "../../vector/vector.js";
import { withWorkspace } from "../../vector/workspace.js";
import { ascendingOrder, probeVector, toDoubles } from "../numbers.js";
import { checkPreconditioner, type Preconditioner } from "../preconditioners/named.js";
import {
  allowedResidual,
  checkSpectrumOptions,
  SPECTRUM_OPTIONS,
  type SpectrumOptions,
  type SpectrumSettings,
} from "./options.js";
import { checkPencil, type Pencil, productOf } from "./pencil.js";
import { type Found, searchLargest, searchNear, searchPreconditioned, searchSmallest } from "./searches.js";
import { matrixOfColumns } from "./subspace.js";

/** The settings of `eigsh`. */
export interface EigenOptions<E extends DType = DType> extends SpectrumOptions {
  /** Which end of the spectrum, by sign; `"largest"` by default. `"largest-magnitude"` takes from both ends. */
  readonly which?: "largest" | "smallest" | "largest-magnitude";
  /** For `"smallest"`: an approximation of the inverse of `A`. The search is then LOBPCG, and factors nothing. */
  readonly preconditioner?: Preconditioner;
  /** Find those nearest this instead, whatever `which` is, by factoring `A − sigma·M`. */
  readonly sigma?: number;
  /** The mass matrix of `A·x = λ·M·x`. It is positive definite, or with `sigma` semidefinite. */
  readonly M?: SparseMatrix<E>;
}

/** What `eigsh` gives. */
export interface EigenResult<D extends DType = DType> {
  /** In ascending order, with every copy of a repeated one. */
  values: VectorOf<RealType<D>>;
  /** One for each value, as columns. They are orthonormal, in the inner product of `M` if there is one. */
  vectors: DenseMatrix<D>;
  /** True only if the residuals of these vectors were computed, and are small. */
  converged: boolean;
}

/** The Rayleigh quotient of one vector, and what its residual is measured by. */
interface Measure {
  readonly value: Values;
  /** ‖A·x − λ·M·x‖ / ‖x‖ */
  readonly residual: number;
  /** The size of the entries that λ comes from. Only penalties set that apart from the size of A. */
  readonly ownSize: number;
}

function measure({ a, m, besidePenalties = Infinity }: Pencil, x: Values): Measure {
  const product = productOf(a, x);
  const weighted = productOf(m, x);
  const value = vec.preciseDot(x, product);
  const [lambda] = toDoubles(value);

  const ownSize = besidePenalties + (Math.abs(lambda) * vec.norm(weighted)) / vec.norm(x);
  const residual = vec.assign(product, [-lambda, weighted], [1, product]) / vec.norm(x);
  return { value, residual, ownSize };
}

/** Whether all residuals are within `allowed` of the sizes of A and λ·M. */
function areResidualsSmall({ dtype, n, a, m }: Pencil, measures: readonly Measure[], allowed: number): boolean {
  const probe = probeVector(dtype, n);
  const gainOf = (action?: OperatorAction): number => vec.norm(productOf(action, probe)) / vec.norm(probe);
  const largest = measures.reduce((most, { value }) => Math.max(most, Math.abs(toDoubles(value)[0])), 0);
  const size = gainOf(a) + gainOf(m) * largest;

  // A penalty entry such as 1e20 inflates the size, so a test relative to that alone would pass any vector. The second
  // test is against the other entries, and is looser, since the error of a value goes as the square of its residual.
  return measures.every(({ residual, ownSize }) => residual <= Math.min(allowed * size, Math.sqrt(allowed) * ownSize));
}

/** Checks the vectors, sorts them by their values, and undoes the pencil's scale. */
function resultOf<D extends DType>(pencil: Pencil, found: Found, { k, rtol }: SpectrumSettings): EigenResult<D> {
  const { dtype, n, exponent, massExponent } = pencil;
  const columns = Array.from({ length: k }, (_, at) => subValues(found.vectors, at * n, (at + 1) * n));
  const measures = columns.map((x) => measure(pencil, x));
  const converged = areResidualsSmall(pencil, measures, allowedResidual(dtype, rtol)) && found.converged;

  const values = concatenateValues(
    realType(dtype),
    measures.map(({ value }) => value),
  );
  const order = ascendingOrder(values);
  const vectors = concatenateValues(
    dtype,
    order.map((at) => columns[at]),
  );
  return {
    values: asVector(vec.shifted(vec.picked(values, order), exponent - 2 * massExponent)),
    vectors: matrixOfColumns(vec.shifted(vectors, -massExponent), n, k),
    converged,
  };
}

/** Some eigenvalues and eigenvectors of a symmetric (Hermitian) matrix or operator, or of `A·x = λ·M·x`. */
export function eigsh<D extends DType, E extends DType = D>(
  A: MatrixOrOperator<D>,
  options?: EigenOptions<E>,
): EigenResult<ResultType<FloatingType<D>, FloatingType<E>>> {
  checkNoExtra("eigsh", arguments, 2, AFTER_OPTIONS);
  const {
    which = "largest",
    sigma,
    M,
    preconditioner,
    ...rest
  } = checkOptions("eigsh", options, [...SPECTRUM_OPTIONS, "which", "sigma", "M", "preconditioner"]);
  checkChoice("eigsh: which", which, ["largest", "smallest", "largest-magnitude"]);
  if (preconditioner !== undefined && (which !== "smallest" || sigma !== undefined))
    throw new NonzerosError("ERR_ARGUMENT", 'eigsh: a preconditioner needs { which: "smallest" }, and no sigma');
  if (sigma !== undefined && !Number.isFinite(sigma)) throw argumentError("eigsh: sigma", sigma, "a finite number");

  return withWorkspace((space) => {
    const pencil = checkPencil(A, M, space);
    const settings = checkSpectrumOptions("eigsh", rest, pencil.dtype, pencil.n);
    if (sigma !== undefined) return resultOf(pencil, searchNear(pencil, sigma, settings), settings);

    const approximateInverse = checkPreconditioner("eigsh", preconditioner, A, pencil.n);
    if (approximateInverse && isComplex(approximateInverse.dtype) && !isComplex(pencil.dtype))
      throw new NonzerosError("ERR_TYPE", `eigsh: the preconditioner is complex, but the problem is ${pencil.dtype}`);
    if (approximateInverse)
      return resultOf(pencil, searchPreconditioned(pencil, approximateInverse, settings), settings);
    if (which === "smallest") return resultOf(pencil, searchSmallest(pencil, settings), settings);
    return resultOf(pencil, searchLargest(pencil, settings, which === "largest" ? undefined : Math.abs), settings);
  });
}
