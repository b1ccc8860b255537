import { argumentError, checkChoice, checkOptions } from "../../arguments.js";
import { orthogonalize } from "../../backend/generated/kernels.js";
import { withResident } from "../../backend/resident.js";
import type { FloatingType, ResultType } from "../../dtype/promotion.js";
import { type DType, type RealType, realType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import type { MatrixOrOperator } from "../../matrix/classes/linear-operator.js";
import type { SparseMatrix } from "../../matrix/classes/sparse-matrix.js";
import type { DenseMatrix } from "../../matrix/dense-matrix.js";
import type { OperatorAction } from "../../matrix/operators/expression.js";
import type { VectorOf } from "../../vector/types.js";
import {
  allocateValues,
  castValues,
  concatenateValues,
  copyValues,
  subValues,
  type Values,
} from "../../vector/values.js";
import { asVector } from "../../vector/vector.js";
import { ascendingOrder, norm, probeVector, toDoubles } from "../numbers.js";
import { shifted } from "../scaling/exponent-range.js";
import { update } from "../update.js";
import { Lanczos } from "./lanczos.js";
import { allowedResidual, checkSpectrumOptions, SPECTRUM_OPTIONS, type SpectrumOptions } from "./options.js";
import { checkPencil, factorShifted, invertedOperator, type Pencil, plainOperator } from "./pencil.js";
import { findBest, type Search } from "./restart.js";
import { matrixOfColumns } from "./subspace.js";

/** The settings of `eigsh`. */
export interface EigenOptions<E extends DType = DType> extends SpectrumOptions {
  /** Which end of the spectrum, by sign and not by size; `"largest"` by default. */
  readonly which?: "largest" | "smallest";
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

interface Found {
  /** k columns, in no order. */
  readonly vectors: Values;
  readonly converged: boolean;
}

/** The steps after which the smallest eigenvalues are better sought through a factorization. */
const PATIENCE = 300;
/** In the pencil's scale, in which the largest entries of A and M are near 1. */
const LOWEST_SHIFT = -1e12;
const MOST_SHIFTS = 40;

function search(pencil: Pencil, operator: OperatorAction, settings: Search): Found {
  const { k, isGraded } = settings;
  const lanczos = new Lanczos(pencil.dtype, pencil.n, k, operator, pencil.m);
  return withResident(lanczos.arrays, () => {
    const { values, converged } = findBest(lanczos, settings);
    if (values.length < k) throw argumentError("eigsh: k", k, `at most ${values.length}, the rank of M`);
    // A singular M cannot see such a remainder, and a penalty would magnify it.
    if (isGraded && (pencil.m || pencil.besidePenalties)) lanczos.purify(k);
    return { vectors: lanczos.space.copyColumns([...values.keys()]), converged };
  });
}

/** Zero, and beside penalties, where the plain search is of no use, ever lower ones. */
function shiftsToTry({ besidePenalties }: Pencil): number[] {
  if (!besidePenalties) return [0];
  const lower = Array.from({ length: MOST_SHIFTS }, (_, j) => -besidePenalties * 8 ** (j - 1));
  return [0, ...lower.filter((sigma) => sigma >= LOWEST_SHIFT)];
}

/** If A − σ·M is positive semidefinite, the smallest eigenvalues are those nearest σ. */
function searchFromBelow(pencil: Pencil, settings: Required<SpectrumOptions>): Found | undefined {
  const matrix = pencil.matrix();
  if (!matrix) return undefined;
  try {
    for (const sigma of shiftsToTry(pencil)) {
      const factors = factorShifted(pencil, matrix, sigma);
      if (factors.fronts.kind === "cholesky")
        return search(pencil, invertedOperator(pencil, factors), { ...settings, score: Math.abs, isGraded: true });
    }
    return undefined;
  } catch (error) {
    if (error instanceof NonzerosError && error.code === "ERR_LIMIT") return undefined;
    throw error;
  }
}

function searchSmallest(pencil: Pencil, settings: Required<SpectrumOptions>): Found {
  const plainly = (maxIterations: number): Found =>
    search(pencil, plainOperator(pencil), { ...settings, maxIterations, score: (value) => -value });
  const patience = PATIENCE + 10 * settings.k;
  // Beside penalties, the plain search would take any small value for converged.
  const first = pencil.m || pencil.besidePenalties ? undefined : plainly(Math.min(settings.maxIterations, patience));
  if (first && (first.converged || settings.maxIterations <= patience)) return first;
  return searchFromBelow(pencil, settings) ?? plainly(settings.maxIterations);
}

function searchNear(pencil: Pencil, sigma: number, settings: Required<SpectrumOptions>): Found {
  const matrix = pencil.matrix();
  if (!matrix)
    throw new NonzerosError("ERR_ARGUMENT", "eigsh: sigma needs a matrix to factor, but A is made of functions");
  const half = (2 * pencil.massExponent - pencil.exponent) / 2;
  const factors = factorShifted(pencil, matrix, sigma && sigma * 2 ** Math.floor(half) * 2 ** Math.ceil(half));
  return search(pencil, invertedOperator(pencil, factors), { ...settings, score: Math.abs, isGraded: true });
}

function productOf(action: OperatorAction | undefined, x: Values): Values {
  const product = copyValues(x);
  action?.apply(x.raw, product.raw);
  return product;
}

/** Each vector's Rayleigh quotient, and whether all residuals are within `allowed` of the sizes of A and M. */
function measure(
  { dtype, n, a, m, besidePenalties = Infinity }: Pencil,
  columns: readonly Values[],
  allowed: number,
): { values: Values; areSmall: boolean } {
  const values = allocateValues(dtype, columns.length);
  const probe = probeVector(dtype, n);
  const [aSize, mSize] = [a, m].map((action) => norm(productOf(action, probe)) / norm(probe));
  const pairs = columns.map((x, k) => {
    const [product, weighted, value] = [productOf(a, x), productOf(m, x), subValues(values, k, k + 1)];
    orthogonalize({ dtype, n, first: 0, count: 1, basis: x.raw, w: copyValues(product).raw, h: value.raw });
    const [lambda] = toDoubles(value);
    const ownSize = besidePenalties + (Math.abs(lambda) * norm(weighted)) / norm(x);
    const difference = update(dtype, n, [
      [-lambda, weighted.raw],
      [1, product.raw],
    ]);
    return { residual: difference.norm / norm(x), ownSize };
  });
  const size = aSize + mSize * toDoubles(values).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  // Beside a penalty every residual is small. A value's error goes as its square, beside the entries that it comes from.
  const areSmall = pairs.every(
    ({ residual, ownSize }) => residual <= Math.min(allowed * size, Math.sqrt(allowed) * ownSize),
  );
  return { values, areSmall };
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
    ...rest
  } = checkOptions("eigsh", options, [...SPECTRUM_OPTIONS, "which", "sigma", "M"]);
  checkChoice("eigsh: which", which, ["largest", "smallest"]);
  if (sigma !== undefined && !Number.isFinite(sigma)) throw argumentError("eigsh: sigma", sigma, "a finite number");
  const pencil = checkPencil(A, M);
  const { dtype, n, exponent, massExponent } = pencil;
  const settings = checkSpectrumOptions("eigsh", rest, dtype, n);
  const { k } = settings;
  const { vectors, converged } =
    sigma !== undefined
      ? searchNear(pencil, sigma, settings)
      : which === "smallest"
        ? searchSmallest(pencil, settings)
        : search(pencil, plainOperator(pencil), { ...settings, score: (value) => value });
  const columns = Array.from({ length: k }, (_, at) => subValues(vectors, at * n, (at + 1) * n));
  const { values, areSmall } = measure(pencil, columns, allowedResidual(dtype, settings.rtol));
  const order = ascendingOrder(castValues(values, realType(dtype)));
  return {
    values: asVector(
      shifted(
        concatenateValues(
          realType(dtype),
          order.map((at) => subValues(values, at, at + 1)),
        ),
        exponent - 2 * massExponent,
      ),
    ),
    vectors: matrixOfColumns(
      shifted(
        concatenateValues(
          dtype,
          order.map((at) => columns[at]),
        ),
        -massExponent,
      ),
      n,
      k,
    ),
    converged: converged && areSmall,
  };
}
