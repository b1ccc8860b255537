import { argumentError, checkChoice, checkOptions } from "../../arguments.js";
import { type FloatingType, promote, type ResultType } from "../../dtype/promotion.js";
import { type DType, isComplex } from "../../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import type { MatrixOrOperator } from "../../matrix/classes/linear-operator.js";
import type { SparseMatrix } from "../../matrix/classes/sparse-matrix.js";
import type { DenseMatrix } from "../../matrix/dense-matrix.js";
import { prepare } from "../../matrix/operators/action.js";
import type { Expression } from "../../matrix/operators/expression.js";
import * as vec from "../../vector/algebra/index.js";
import { type Complex, checkScalar } from "../../vector/element.js";
import { checkVector, defaultDType } from "../../vector/given.js";
import type { VectorOf } from "../../vector/types.js";
import { allocateValues, castValues, readValue, repeatedValue, subValues, type Values } from "../../vector/values.js";
import { asVector } from "../../vector/vector.js";
import { withWorkspace } from "../../vector/workspace.js";
import { complex, minus, modulus, toComplexes } from "../complex.js";
import { probeVector, recurrenceEpsilonOf } from "../numbers.js";
import { normalized } from "../scaling/exponent-range.js";
import { Small } from "../small/matrix.js";
import { checkGeneralPencil, type GeneralPencil, shiftedInverse, unshifted } from "./general-pencil.js";
import { type GeneralSearch, KrylovSchur, type RitzPairs } from "./krylov-schur.js";
import {
  allowedResidual,
  checkSpectrumOptions,
  SPECTRUM_OPTIONS,
  type SpectrumOptions,
  type SpectrumSettings,
} from "./options.js";
import { productOf } from "./pencil.js";
import { matrixOfColumns, roomFor, Subspace } from "./subspace.js";

/** The settings of `eigs`. */
export interface GeneralEigenOptions<E extends DType = DType> extends SpectrumOptions {
  /** Which to find; `"largest-magnitude"` by default. */
  readonly which?: "largest-magnitude" | "largest-real" | "smallest-real";
  /** Find those nearest this instead, whatever `which` is, by factoring `A − sigma·M`. */
  readonly sigma?: number | Readonly<Complex>;
  /** The mass matrix of `A·x = λ·M·x`. It may be indefinite, and with `sigma` singular. */
  readonly M?: SparseMatrix<E>;
}

/** What `eigs` gives. Its dtype is complex. */
export interface GeneralEigenResult<D extends DType = DType> {
  /** The best first. A real eigenvalue of a real problem has an imaginary part of exactly 0. */
  values: VectorOf<D>;
  /** One for each value, as columns of length 1, whose largest entry is real and positive. */
  vectors: DenseMatrix<D>;
  /** True only if the residuals of these vectors were computed, and are small. */
  converged: boolean;
}

const SCORES: Readonly<Record<string, GeneralSearch["score"]>> = {
  "largest-magnitude": modulus,
  "largest-real": ({ re }) => re,
  "smallest-real": ({ re }) => -re,
};

/** An eigenvalue this much nearer to the shift than the others spoils them, by the rounding of its huge inverse. */
const TOO_NEAR = 1e-3;
/** The shift then moves this share of the way toward them, and a few more are found in case that changes the order. */
const RETREAT = 0.01;
const SPARE_VALUES = 2;

interface Eigenpairs {
  readonly values: Values;
  readonly vectors: Small;
  readonly converged: boolean;
}

/** Scales x to length 1, and turns its largest entry to the positive real axis. */
function standardize(x: Values): void {
  const at = vec.placeOfExtreme("max", vec.partOf("abs", x));
  const factor = allocateValues(x.dtype, 1);
  vec.invert(factor, subValues(x, at, at + 1));
  vec.scale(x, readValue(factor, 0), x);
  vec.invert(factor, castValues(vec.preciseNorm(x), x.dtype));
  vec.scale(x, readValue(factor, 0), x);
}

function dropImaginaryParts(x: Values): void {
  vec.copy(x, castValues(vec.partOf("real", x), x.dtype));
}

/** In the complex dtype. A real basis takes the two parts of the coefficients in turn. */
function ritzVectors({ dtype, n, basis }: Subspace, { coefficients, isReal }: RitzPairs, rtol: number): Small {
  const { rows: size, cols: k } = coefficients;
  const combined = (part: Values): Values => {
    const result = allocateValues(dtype, n * k);
    basis.combine(0, size, castValues(part, dtype), result);
    return result;
  };

  const vectors = Small.zeros(promote(dtype, "complex64"), n, k);
  const { values } = coefficients;
  if (isComplex(dtype)) vec.copy(vectors.values, combined(values));
  else vec.joinParts(vectors.values, combined(vec.partOf("real", values)), combined(vec.partOf("imag", values)));

  // The vectors of a repeated real value may be complex mixtures, which must stay so.
  for (let j = 0; j < k; j++) {
    const x = vectors.column(j);
    standardize(x);
    if (isReal[j] && vec.norm(vec.partOf("imag", x)) < Math.sqrt(Math.max(rtol, recurrenceEpsilonOf(dtype))))
      dropImaginaryParts(x);
  }
  return vectors;
}

/** The best eigenpairs of the operator itself. */
function search(
  { dtype, n }: GeneralPencil,
  node: Expression,
  settings: SpectrumSettings,
  score: GeneralSearch["score"],
): Eigenpairs {
  return withWorkspace((space) => {
    const { action, exponent } = normalized(prepare(node, dtype, space), probeVector(dtype, n), n, space);
    const capacity = roomFor(settings.k + 1, n) + 1;
    const subspace = new Subspace(space, { where: "eigs", dtype, n, capacity, start: settings.v0 });
    const pairs = new KrylovSchur(action, subspace, { ...settings, score }).run();

    const values = vec.shifted(pairs.values, exponent);
    for (const [j, isReal] of pairs.isReal.entries()) if (isReal) dropImaginaryParts(subValues(values, j, j + 1));
    return { values, vectors: ritzVectors(subspace, pairs, settings.rtol), converged: pairs.converged };
  });
}

/** λ = σ + 1/θ, for the largest eigenvalues θ of the inverse. */
function searchInverse(pencil: GeneralPencil, shift: Complex, settings: SpectrumSettings): Eigenpairs {
  const { operator, sigma } = shiftedInverse(pencil, shift);
  const found = search(pencil, operator, settings, modulus);
  const { values, vectors } = found;

  // The vectors hold a little of what the inverse annuls, which a penalty entry would magnify in the residual.
  if (pencil.besidePenalties) {
    const inverse = prepare(operator, vectors.dtype);
    for (let j = 0; j < vectors.cols; j++) {
      vec.copy(vectors.column(j), productOf(inverse, vectors.column(j)));
      standardize(vectors.column(j));
    }
  }

  vec.invert(values, values);
  vec.addScaled(values, 1, repeatedValue("eigs: sigma", sigma, values.dtype, values.length));
  return found;
}

function searchNear(pencil: GeneralPencil, sigma: Complex, settings: SpectrumSettings): Eigenpairs {
  const distancesOf = ({ values }: Eigenpairs): number[] =>
    toComplexes(values).map((value) => modulus(minus(value, sigma)));
  let found = searchInverse(pencil, sigma, settings);

  const farthest = Math.max(...distancesOf(found));
  if (
    farthest < Infinity &&
    Math.min(...distancesOf(found)) < TOO_NEAR * farthest &&
    !areResidualsSmall(pencil, found, settings.rtol)
  ) {
    const k = Math.min(settings.k + SPARE_VALUES, pencil.n);
    found = searchInverse(pencil, complex(sigma.re + RETREAT * farthest, sigma.im), { ...settings, k });
  }

  // Conjugates are as near to a real shift, but for rounding.
  const distances = distancesOf(found).map((distance) =>
    Number.isNaN(distance) ? Infinity : Math.fround(distance / farthest),
  );
  const chosen = [...distances.keys()].sort((a, b) => distances[a] - distances[b] || a - b).slice(0, settings.k);
  const values = vec.picked(found.values, chosen);
  if (vec.firstNonfinite(values) >= 0) throw argumentError("eigs: k", settings.k, "at most the rank of M");
  return { values, vectors: found.vectors.pickColumns(chosen), converged: found.converged };
}

/** Whether each ‖A·x − λ·M·x‖ is small beside the size of A and that of λ·M·x. */
function areResidualsSmall(
  { n, A, M, besidePenalties = Infinity }: GeneralPencil,
  { values, vectors }: Eigenpairs,
  rtol: number,
): boolean {
  const { dtype } = vectors;
  const [a, m] = [A, M].map((node) => node && prepare(node, dtype));
  const probe = probeVector(dtype, n);
  const lambdas = toComplexes(values);
  const size = vec.safeNorm(productOf(a, probe)) / vec.norm(probe) + (M ? 0 : Math.max(...lambdas.map(modulus)));
  const allowed = allowedResidual(dtype, rtol);

  return lambdas.every((lambda, j) => {
    const [residual, weighted] = [a, m].map((action) => productOf(action, vectors.column(j)));
    const ownSize = modulus(lambda) * vec.safeNorm(weighted);
    vec.assign(residual, [minus(complex(0), lambda), weighted], [1, residual]);

    // A penalty entry such as 1e20 inflates the size, so the other entries set a second bound, which is looser.
    return (
      vec.safeNorm(residual) <= Math.min(allowed * (size + ownSize), Math.sqrt(allowed) * (besidePenalties + ownSize))
    );
  });
}

function checkShift(sigma: unknown): Complex {
  const shift = checkScalar("eigs: sigma", sigma, "complex128") as Complex;
  if (!Number.isFinite(modulus(shift))) throw argumentError("eigs: sigma", sigma, "finite");
  return shift;
}

/** Some eigenvalues and eigenvectors of any square matrix or operator, or of `A·x = λ·M·x`. */
export function eigs<D extends DType, E extends DType = D>(
  A: MatrixOrOperator<D>,
  options?: GeneralEigenOptions<E>,
): GeneralEigenResult<ResultType<ResultType<FloatingType<D>, FloatingType<E>>, "complex64">> {
  checkNoExtra("eigs", arguments, 2, AFTER_OPTIONS);
  const {
    which = "largest-magnitude",
    sigma,
    M,
    ...rest
  } = checkOptions("eigs", options, [...SPECTRUM_OPTIONS, "which", "sigma", "M"]);
  const score = SCORES[checkChoice("eigs: which", which, Object.keys(SCORES))];
  const shift = sigma === undefined ? undefined : checkShift(sigma);

  const given = checkGeneralPencil(A, M);
  const hasComplexStart = rest.v0 !== undefined && isComplex(defaultDType(checkVector("eigs: v0", rest.v0)));
  const resultType = promote(given.dtype, "complex64");
  const pencil = shift?.im || hasComplexStart ? { ...given, dtype: resultType } : given;
  const settings = checkSpectrumOptions("eigs", rest, pencil.dtype, pencil.n);
  const { n } = pencil;
  if (n === 0)
    return {
      values: asVector(allocateValues(resultType, 0)),
      vectors: matrixOfColumns(allocateValues(resultType, 0), 0, 0),
      converged: true,
    };

  const found = shift ? searchNear(pencil, shift, settings) : search(pencil, unshifted(pencil), settings, score);
  return {
    values: asVector(castValues(found.values, resultType)),
    vectors: matrixOfColumns(found.vectors.values, n, settings.k),
    converged: areResidualsSmall(pencil, found, settings.rtol) && found.converged,
  };
}
