// exp(t·A)·b for a stiff A, from the Krylov space of (I − γ·t·A)⁻¹, whose size does not grow with the norm: van den Eshof and
// Hochbruck, "Preconditioning Lanczos approximations to the matrix exponential" (2006).

import { checkpoint } from "../../backend/control.js";
import { isComplex } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { type Csr, valuesIn, withValues } from "../../matrix/csr.js";
import { operandOf } from "../../matrix/operand.js";
import { addOperands } from "../../matrix/operations/binary.js";
import { identityColumns } from "../../matrix/operations/build.js";
import { firstAsymmetry } from "../../matrix/operations/compare.js";
import { prepare } from "../../matrix/operators/action.js";
import type { Expression } from "../../matrix/operators/expression.js";
import { everything } from "../../matrix/selection.js";
import * as vec from "../../vector/algebra/index.js";
import { checkScalar } from "../../vector/element.js";
import { allocateValues, castValues, readValue, repeatedValue, type Values, writeValues } from "../../vector/values.js";
import { withWorkspace } from "../../vector/workspace.js";
import { Basis } from "../basis.js";
import { checkOperand } from "../checked-matrix.js";
import { modulus, toComplexes } from "../complex.js";
import { SquareSolver } from "../direct/square-solver.js";
import { epsilonOf } from "../numbers.js";
import { exponentialOf } from "../small/exponential.js";
import { inverseOf } from "../small/inverse.js";
import { Small, smallType } from "../small/matrix.js";
import { SchurForm } from "../small/schur.js";
import type { Generator } from "./generator.js";

/** γ = 2^this, so that it rounds nothing. */
const GAMMA_EXPONENT = -4;
/** The approximation is compared with the last at these sizes of the basis. */
const SIZES = [20, 26, 32, 40, 48, 58, 70, 84, 100];
export const USUAL_SIZE = 40;

/**
 * How to factor I − γ·t·A, if the method suits it. It would damp a fast oscillation without a sign, so the eigenvalues must
 * be real, or lie in discs that end near zero, as those of a Markov chain do.
 */
export function suitableFactorization(
  { matrix, reach, dtype, norm }: Generator,
  time: Values,
): "cholesky" | "lu" | undefined {
  const [{ re: t, im }] = toComplexes(time);
  if (!matrix || !reach || im !== 0) return undefined;
  if (!firstAsymmetry(matrix, "hermitian")) return "cholesky";

  const isReal = !isComplex(dtype) || vec.exponentOf(vec.partOf("imag", valuesIn(matrix))) === -Infinity;
  const rounding = 100 * epsilonOf(dtype) * norm * Math.abs(t);
  return isReal && Math.max(t * reach[0], t * reach[1]) <= 1 + rounding ? "lu" : undefined;
}

/** Of I − γ·(t·A − shared·I). Nothing if A has an eigenvalue beyond the pole. */
function shiftedInverse(a: Csr, kind: "cholesky" | "lu", time: Values, shared: number): Expression | undefined {
  const { dtype, rows: n } = a;
  const factor = vec.shifted(time, GAMMA_EXPONENT);
  vec.scaleInPlace(factor, -1);
  const entry = repeatedValue("a rate", 1 + shared * 2 ** GAMMA_EXPONENT, dtype, n);
  const diagonal = withValues(identityColumns(a, n, everything(n)).csr, entry);
  const shifted = addOperands(operandOf(diagonal), factor.raw, operandOf(a), dtype);
  try {
    const settings = { ordering: "auto", allowSingular: false, isStrict: true, minRcond: 0 } as const;
    return SquareSolver.of(kind, checkOperand("expmMultiply", "t·A", shifted), settings).asOperator("expmMultiply");
  } catch (error) {
    const isUnsuited =
      error instanceof NonzerosError && ["ERR_NOT_POSITIVE_DEFINITE", "ERR_SINGULAR", "ERR_LIMIT"].includes(error.code);
    if (isUnsuited) return undefined;
    throw error;
  }
}

/** exp((I − H⁻¹) / γ)·e₁, or nothing for a singular H. In H's Schur form, the rounding of a fast rate spoils no slow one. */
function coefficientsOf(H: Small): Small | undefined {
  const { T, Z } = new SchurForm(H);

  // An eigenvalue that is lost in rounding stands for a rate at which everything has decayed, whatever its sign.
  const least = 100 * epsilonOf(H.dtype) * vec.norm(H.values);
  for (const [k, value] of toComplexes(T.diagonal()).entries())
    if (modulus(value) < least) T.set(k, k, checkScalar("a rate", least, T.dtype));

  const projected = inverseOf(T);
  if (!projected) return undefined;
  vec.subtractFrom(projected.values, Small.identity(T.dtype, T.rows).values);
  const exponential = exponentialOf(projected.withValues(vec.shifted(projected.values, -GAMMA_EXPONENT)));
  return Z.times(exponential.times(Z.adjoint().resized(H.rows, 1))).astype(H.dtype);
}

/** Nothing if it does not converge. `attainable` is the relative error that the rounding of t·A alone would cause. */
function propagate({ dtype, n }: Generator, inverse: Expression, b: Values, attainable: number): Values | undefined {
  const exponent = vec.exponentOf(b);
  if (exponent === -Infinity) return allocateValues(dtype, n);

  return withWorkspace((space) => {
    const most = Math.min(n, SIZES[SIZES.length - 1]);
    const solve = prepare(inverse, dtype, space);
    const basis = new Basis(space, dtype, n, most + 1);
    const H = Small.zeros(smallType(dtype), most + 1, most);
    const w = space.vector(dtype, n);
    vec.shift(w, b, -exponent);
    const start = basis.project(w, 0);
    basis.append(w, 0, start.h);

    let last = { y: Small.zeros(H.dtype, 0, 1), change: Infinity };
    for (let size = 1; size <= most; size++) {
      checkpoint(size, most);
      solve.apply(basis.column(size - 1), w);
      const { h, left } = basis.project(w, size);
      const isInvariant = left === 0 || size === n;
      if (!isInvariant) basis.append(w, size, h);
      writeValues(H.column(size - 1), 0, castValues(h, H.dtype));
      if (!isInvariant && !SIZES.includes(size)) continue;

      const y = coefficientsOf(H.resized(size, size));
      if (!y || vec.firstNonfinite(y.values) >= 0) return undefined;
      const difference = last.y.resized(size, 1).values;
      vec.subtractFrom(difference, y.values);
      const change = size === SIZES[0] ? Infinity : vec.safeNorm(difference) / vec.safeNorm(y.values) || 0;
      const hasStalled = change > last.change / 4 && change <= attainable;
      last = { y, change };
      if (!isInvariant && change > 50 * epsilonOf(dtype) && !hasStalled) continue;

      const result = allocateValues(dtype, n);
      basis.combine(0, size, castValues(y.values, dtype), result);
      vec.scale(result, readValue(start.h, 0), result);
      return vec.shifted(result, exponent);
    }
    return undefined;
  });
}

export function shiftInvertPropagator(
  generator: Generator,
  kind: "cholesky" | "lu",
  time: Values,
  duration: number,
): (b: Values) => Values | undefined {
  const { dtype, matrix, norm, reach = [0, 0] } = generator;
  const [{ re: t }] = toComplexes(time);

  // The method resolves the rates near zero, so a decay that all of them share is taken out.
  const shared = Math.min(0, Math.ceil(Math.max(t * reach[0], t * reach[1])));
  const decay = readValue(exponentialOf(new Small(1, 1, repeatedValue("a rate", shared, dtype, 1))).values, 0);
  const inverse = matrix && shiftedInverse(matrix, kind, time, shared);
  const attainable = Math.min(10 * epsilonOf(dtype) * norm * duration, Math.sqrt(epsilonOf(dtype)));

  return (b) => {
    const result = inverse && propagate(generator, inverse, b, attainable);
    if (result) vec.scale(result, decay, result);
    return result;
  };
}
