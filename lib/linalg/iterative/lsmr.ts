// Fong and Saunders, "LSMR: an iterative algorithm for sparse least-squares problems" (2011).

import * as vec from "../../vector/algebra/index.js";
import { Bidiagonalization, isSpent } from "./bidiagonalization.js";
import type { IterativeSystem, Method, RunEnd } from "./method.js";

/** What one step gives to the estimate of ‖r‖. */
interface Step {
  readonly cosine: number;
  readonly sine: number;
  readonly thetaBar: number;
  readonly rhoBar: number;
  readonly zeta: number;
}

/** The recurrence for ‖r‖ of the paper's section 3.2, in its names. */
class ResidualEstimate {
  #betaTwoDots: number;
  #betaDot = 0;
  #rhoDot = 1;
  #tauTilde = 0;
  #thetaTilde = 0;
  #zetaBefore = 0;

  constructor(beta: number) {
    this.#betaTwoDots = beta;
  }

  after({ cosine, sine, thetaBar, rhoBar, zeta }: Step): number {
    const rhoTilde = Math.hypot(this.#rhoDot, thetaBar);
    const cosineTilde = this.#rhoDot / rhoTilde;
    const sineTilde = thetaBar / rhoTilde;

    this.#tauTilde = (this.#zetaBefore - this.#thetaTilde * this.#tauTilde) / rhoTilde;
    this.#betaDot = -sineTilde * this.#betaDot + cosineTilde * cosine * this.#betaTwoDots;
    this.#betaTwoDots *= -sine;
    this.#thetaTilde = sineTilde * rhoBar;
    this.#rhoDot = cosineTilde * rhoBar;
    this.#zetaBefore = zeta;

    const tauDot = (zeta - this.#thetaTilde * this.#tauTilde) / this.#rhoDot;
    return Math.hypot(this.#betaDot - tauDot, this.#betaTwoDots);
  }
}

function run(system: IterativeSystem): RunEnd {
  const { dtype, n, x, space, best, isDone } = system;
  const bidiagonal = new Bidiagonalization(system);
  const estimate = new ResidualEstimate(bidiagonal.beta);
  const h = space.vector(dtype, n);
  const hBar = space.vector(dtype, n);
  const firstGradient = bidiagonal.alpha * bidiagonal.beta;

  let alphaBar = bidiagonal.alpha;
  let zetaBar = firstGradient;
  let rhoBefore = 1;
  let rhoBarBefore = 1;
  let cosineBar = 1;
  let sineBar = 0;
  let thetaOverRho = 0;
  while (bidiagonal.alpha > 0) {
    vec.assign(h, [1 / bidiagonal.alpha, bidiagonal.direction], [-thetaOverRho, h]);
    bidiagonal.advance();
    const { alpha, beta } = bidiagonal;

    // The first rotation takes β out of the bidiagonal matrix, as in LSQR.
    const rho = Math.hypot(alphaBar, beta);
    const cosine = alphaBar / rho;
    const sine = beta / rho;
    const theta = sine * alpha;

    // The second takes θ out of the transpose of what that left.
    const thetaBar = sineBar * rho;
    const rhoBar = Math.hypot(cosineBar * rho, theta);
    if (!(rhoBar > 0 && rhoBar < Infinity)) return "broken";
    cosineBar = (cosineBar * rho) / rhoBar;
    sineBar = theta / rhoBar;
    const zeta = cosineBar * zetaBar;

    // Move x.
    const hBarNorm = vec.assign(hBar, [1, h], [(-thetaBar * rho) / (rhoBefore * rhoBarBefore), hBar]);
    const step = zeta / (rho * rhoBar);
    const residualNorm = estimate.after({ cosine, sine, thetaBar, rhoBar, zeta });
    best.beforeStep(residualNorm, Math.abs(step) * hBarNorm);
    vec.addScaled(x, step, hBar);

    alphaBar = cosine * alpha;
    zetaBar *= -sineBar;
    rhoBefore = rho;
    rhoBarBefore = rhoBar;
    thetaOverRho = theta / rho;

    // ‖Aᴴ·r‖ = |ζ̄|.
    const gradientShare = Math.abs(zetaBar) / firstGradient;
    if (isDone(residualNorm, gradientShare) || isSpent(dtype, gradientShare)) return "sound";
  }
  return "broken";
}

export const LSMR: Method = { isLeastSquares: true, run };
