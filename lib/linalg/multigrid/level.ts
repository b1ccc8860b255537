// One level of a multigrid hierarchy, and what its smoother must know of its matrix.

import { surveyDiagonal } from "../../backend/generated/kernels.js";
import type { Csr } from "../../matrix/csr.js";
import { operandOf } from "../../matrix/operand.js";
import { multiplyVector } from "../../matrix/operations/product.js";
import * as vec from "../../vector/algebra/index.js";
import { allocateOutput, allocateValues, type Values } from "../../vector/values.js";
import { fromDoubles, probeVector, toDoubles } from "../numbers.js";
import { eigenpairsOf } from "../small/symmetric.js";

export interface Level {
  readonly a: Csr;
  /** Of the diagonal. */
  readonly inverse: Values;
  /** A bound on the eigenvalues of D⁻¹·A. */
  readonly radius: number;
}

/** Gershgorin's bound is 2 for a Laplacian, and nearly sharp. */
const SHARP_BOUND = 2.05;
const LANCZOS_STEPS = 10;
/** Lanczos's estimate is from below. */
const SAFETY = 1.1;

/** The largest Ritz value of D⁻¹·A, from the scalars of a few steps of conjugate gradients. NaN if A is not definite. */
function estimateRadius(a: Csr, inverse: Values): number {
  const { dtype, rows: n } = a;
  const r = probeVector(dtype, n);
  const [z, p, q] = [0, 1, 2].map(() => allocateValues(dtype, n));
  const tridiagonal = new Float64Array(LANCZOS_STEPS ** 2);

  let [size, lastSquare, lastAlpha] = [0, Infinity, 1];
  for (; size < Math.min(LANCZOS_STEPS, n); size++) {
    vec.multiply(z, inverse, r);
    const square = vec.realDot(r, z);
    const beta = square / lastSquare;
    vec.combine(p, 1, z, beta);
    multiplyVector(operandOf(a), p.raw, q.raw);
    const alpha = square / vec.realDot(p, q);
    if (!(square > 0 && alpha > 0 && alpha < Infinity)) return Number.NaN;

    const onDiagonal = size * (LANCZOS_STEPS + 1);
    tridiagonal[onDiagonal] = 1 / alpha + beta / lastAlpha;
    if (size > 0) tridiagonal[onDiagonal - 1] = Math.sqrt(beta) / lastAlpha;
    vec.addScaled(r, -alpha, q);
    [lastSquare, lastAlpha] = [square, alpha];
  }

  const { values } = eigenpairsOf({ entries: fromDoubles("float64", tridiagonal), stride: LANCZOS_STEPS, size });
  return Math.max(...toDoubles(values));
}

/** It multiplies the diagonal of `a` by 1 + `lift`, in place. `bareRow` has entries but no diagonal, or is −1. */
export function levelOf(a: Csr, isHermitian: boolean, lift = 0): Level & { bareRow: number } {
  const inverse = allocateOutput(a.dtype, a.rows);
  const { bound, bareRow } = surveyDiagonal(a.dtype, a, lift, a.data, inverse.raw);
  const estimate = isHermitian && bound > SHARP_BOUND ? SAFETY * estimateRadius(a, inverse) : bound;
  return { a, inverse, radius: Number.isNaN(estimate) ? bound : Math.min(estimate, bound), bareRow };
}
