// Paige and Saunders, "Solution of sparse indefinite systems of linear equations" (1975). Lanczos's process makes a
// tridiagonal matrix T, and Givens rotations keep its QR factorization, whose R has the bands γ, δ and ε.

import * as vec from "../../vector/algebra/index.js";
import { epsilonOf } from "../numbers.js";
import { type IterativeSystem, type Method, preconditioned, type RunEnd } from "./method.js";

function run({ dtype, n, A, M, x, r, space, best, isDone }: IterativeSystem): RunEnd {
  // The Lanczos vector u is kept unscaled, at the length β, and z = M·u.
  let u = r;
  let uBefore = space.vector(dtype, n);
  const z = space.vector(dtype, n);
  const product = space.vector(dtype, n);
  // The last two columns of V·R⁻¹, along which x moves.
  let w = space.vector(dtype, n);
  let wBefore = space.vector(dtype, n);

  /** The length of u in the norm of M, from its plain one. It also sets z. */
  function lengthOfU(plainLength: number): number {
    return M ? Math.sqrt(vec.realDot(u, preconditioned(M, u, z))) : plainLength;
  }

  const residualNorm = vec.norm(r);
  let beta = lengthOfU(residualNorm);
  let betaBefore = 1;

  // φ is the residual in the norm of M, so only its ratio to the start says anything about the plain one.
  const start = beta;
  const toPlainNorm = residualNorm / start;
  let phi = start;

  let cosine = -1;
  let sine = 0;
  let deltaBar = 0;
  let epsilon = 0;
  let sizeOfT = 0;
  while (beta > 0) {
    // The Lanczos step, into the place of the older vector.
    const v = M ? z : u;
    A.apply(v, product);
    const alpha = vec.realDot(v, product) / beta ** 2;
    const nextLength = vec.assign(uBefore, [1 / beta, product], [-alpha / beta, u], [-beta / betaBefore, uBefore]);

    // Apply the last rotation to the new column of T, and start the new direction.
    const delta = cosine * deltaBar + sine * alpha;
    const gammaBar = sine * deltaBar - cosine * alpha;
    vec.assign(wBefore, [1 / beta, v], [-delta, w], [-epsilon, wBefore]);

    [u, uBefore] = [uBefore, u];
    [w, wBefore] = [wBefore, w];
    betaBefore = beta;
    beta = lengthOfU(nextLength);
    epsilon = sine * beta;
    deltaBar = -cosine * beta;

    // The new rotation. With no γ, A is singular and b is not in its range, or M is not positive definite.
    const gamma = Math.hypot(gammaBar, beta);
    sizeOfT = Math.max(sizeOfT, Math.hypot(alpha, beta));
    if (!(gamma > epsilonOf(dtype) * sizeOfT)) return "broken";
    cosine = gammaBar / gamma;
    sine = beta / gamma;

    // Move x.
    const directionNorm = vec.scaleInPlace(w, 1 / gamma);
    best.beforeStep(sine * phi * toPlainNorm, Math.abs(cosine) * phi * directionNorm);
    vec.addScaled(x, cosine * phi, w);
    phi *= sine;
    if (isDone(phi * toPlainNorm) || phi < epsilonOf("float64") * start) return "sound";
  }
  return phi < start ? "sound" : "broken";
}

export const MINRES: Method = { run };
