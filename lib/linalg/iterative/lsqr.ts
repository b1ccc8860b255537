// Paige and Saunders, "LSQR: an algorithm for sparse linear equations and sparse least squares" (1982).

import * as vec from "../../vector/algebra/index.js";
import { Bidiagonalization, isSpent } from "./bidiagonalization.js";
import type { IterativeSystem, Method, RunEnd } from "./method.js";

function run(system: IterativeSystem): RunEnd {
  const { dtype, n, x, space, best, isDone } = system;
  const bidiagonal = new Bidiagonalization(system);
  const w = space.vector(dtype, n);
  const firstGradient = bidiagonal.alpha * bidiagonal.beta;

  let rhoBar = bidiagonal.alpha;
  let phiBar = bidiagonal.beta;
  let thetaOverRho = 0;
  while (bidiagonal.alpha > 0) {
    const wNorm = vec.assign(w, [1 / bidiagonal.alpha, bidiagonal.direction], [-thetaOverRho, w]);
    bidiagonal.advance();
    const { alpha, beta } = bidiagonal;

    // The rotation that takes β out of the bidiagonal matrix.
    const rho = Math.hypot(rhoBar, beta);
    if (!Number.isFinite(rho + alpha) || rho === 0) return "broken";
    const cosine = rhoBar / rho;
    const sine = beta / rho;

    const step = (cosine * phiBar) / rho;
    best.beforeStep(sine * phiBar, Math.abs(step) * wNorm);
    vec.addScaled(x, step, w);

    rhoBar = -cosine * alpha;
    phiBar = sine * phiBar;
    thetaOverRho = (sine * alpha) / rho;

    // ‖r‖ = φ̄, and ‖Aᴴ·r‖ = |φ̄·ρ̄|.
    const gradientShare = Math.abs(phiBar * rhoBar) / firstGradient;
    if (isDone(phiBar, gradientShare) || isSpent(dtype, gradientShare)) return "sound";
  }
  return "broken";
}

export const LSQR: Method = { isLeastSquares: true, run };
