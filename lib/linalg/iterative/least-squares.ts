// Paige and Saunders, "LSQR: an algorithm for sparse linear equations and sparse least squares" (1982), and Fong and
// Saunders, "LSMR: an iterative algorithm for sparse least-squares problems" (2011). A preconditioner M is on the right:
// they work on A·M, and their directions are multiplied by M as they are made.

import { combine, realDot } from "../../backend/generated/kernels.js";
import type { Raw } from "../../dtype/raw.js";
import { epsilonOf } from "../numbers.js";
import { update } from "../update.js";
import type { IterativeSystem, Method, RunEnd } from "./method.js";

/** Golub and Kahan's process. Its vectors are kept unscaled: u has the length β, and v the length α. */
class Bidiagonalization {
  alpha = 0;
  beta: number;
  /** M·v */
  readonly direction: Raw;

  constructor(private readonly system: IterativeSystem) {
    const { dtype, m, r, scratch, preconditioner } = system;
    this.direction = scratch[preconditioner ? 1 : 0];
    this.beta = Math.sqrt(realDot(dtype, m, r, r));
    this.#makeV();
  }

  #makeV(): void {
    const { dtype, n, r: u, scratch, preconditioner, adjoints } = this.system;
    const [v, direction, product] = scratch;
    adjoints?.matrix.apply(u, preconditioner ? direction : product);
    adjoints?.preconditioner?.apply(direction, product);
    this.alpha = update(dtype, n, [
      [1 / this.beta, product],
      [this.alpha && -this.beta / this.alpha, v],
    ]).norm;
    preconditioner?.apply(v, direction);
  }

  advance(): void {
    const { dtype, m, r: u, scratch, matrix } = this.system;
    matrix.apply(this.direction, scratch[3]);
    this.beta = update(dtype, m, [
      [1 / this.alpha, scratch[3]],
      [-this.alpha / this.beta, u],
    ]).norm;
    if (this.beta > 0) this.#makeV();
    else this.alpha = 0;
  }
}

/** The estimates fall for ever, so a run also ends where they are far below what the vectors can follow. */
function isSpent({ dtype }: IterativeSystem, gradientShare: number): boolean {
  return !(gradientShare > Math.max(epsilonOf(dtype), epsilonOf("float64")) ** 1.5);
}

function runLsqr(system: IterativeSystem): RunEnd {
  const { dtype, n, x, scratch, best, isDone } = system;
  const process = new Bidiagonalization(system);
  const [w, start] = [scratch[4], process.alpha * process.beta];
  let [rhoBar, phiBar, carried] = [process.alpha, process.beta, 0];
  while (process.alpha > 0) {
    const directionNorm = update(dtype, n, [
      [1 / process.alpha, process.direction],
      [-carried, w],
    ]).norm;
    process.advance();
    const rho = Math.hypot(rhoBar, process.beta);
    const [cosine, sine] = [rhoBar / rho, process.beta / rho];
    if (!Number.isFinite(rho + process.alpha) || rho === 0) return "broken";
    const step = (cosine * phiBar) / rho;
    best.beforeStep(sine * phiBar, Math.abs(step) * directionNorm);
    combine(dtype, n, step, w, 1, x);
    [rhoBar, phiBar, carried] = [-cosine * process.alpha, sine * phiBar, (sine * process.alpha) / rho];
    const share = Math.abs(phiBar * rhoBar) / start;
    if (isDone(phiBar, share) || isSpent(system, share)) return "sound";
  }
  return "broken";
}

/** The recurrence for ‖r‖ of the paper's section 3.2. */
function residualEstimator(
  beta: number,
): (cosine: number, sine: number, thetaBar: number, rhoBar: number, zeta: number) => number {
  let [betaTwoDots, betaDot, rhoDot, tauTilde, thetaTilde, oldZeta] = [beta, 0, 1, 0, 0, 0];
  return (cosine, sine, thetaBar, rhoBar, zeta) => {
    const rhoTilde = Math.hypot(rhoDot, thetaBar);
    const [c, s] = [rhoDot / rhoTilde, thetaBar / rhoTilde];
    tauTilde = (oldZeta - thetaTilde * tauTilde) / rhoTilde;
    [betaDot, betaTwoDots] = [-s * betaDot + c * cosine * betaTwoDots, -sine * betaTwoDots];
    [thetaTilde, rhoDot, oldZeta] = [s * rhoBar, c * rhoBar, zeta];
    return Math.hypot(betaDot - (zeta - thetaTilde * tauTilde) / rhoDot, betaTwoDots);
  };
}

function runLsmr(system: IterativeSystem): RunEnd {
  const { dtype, n, x, scratch, best, isDone } = system;
  const process = new Bidiagonalization(system);
  const [h, hBar, start, residualOf] = [
    scratch[4],
    scratch[5],
    process.alpha * process.beta,
    residualEstimator(process.beta),
  ];
  let [alphaBar, zetaBar, oldRho, oldRhoBar, cBar, sBar, carried] = [process.alpha, start, 1, 1, 1, 0, 0];
  while (process.alpha > 0) {
    update(dtype, n, [
      [1 / process.alpha, process.direction],
      [-carried, h],
    ]);
    process.advance();
    const rho = Math.hypot(alphaBar, process.beta);
    const [cosine, sine] = [alphaBar / rho, process.beta / rho];
    const [theta, thetaBar] = [sine * process.alpha, sBar * rho];
    const rhoBar = Math.hypot(cBar * rho, theta);
    if (!(rhoBar > 0 && rhoBar < Infinity)) return "broken";
    [cBar, sBar] = [(cBar * rho) / rhoBar, theta / rhoBar];
    const zeta = cBar * zetaBar;
    const directionNorm = update(dtype, n, [
      [1, h],
      [(-thetaBar * rho) / (oldRho * oldRhoBar), hBar],
    ]).norm;
    const step = zeta / (rho * rhoBar);
    const residualNorm = residualOf(cosine, sine, thetaBar, rhoBar, zeta);
    best.beforeStep(residualNorm, Math.abs(step) * directionNorm);
    combine(dtype, n, step, hBar, 1, x);
    [alphaBar, zetaBar, oldRho, oldRhoBar, carried] = [
      cosine * process.alpha,
      -sBar * zetaBar,
      rho,
      rhoBar,
      theta / rho,
    ];
    const share = Math.abs(zetaBar) / start;
    if (isDone(residualNorm, share) || isSpent(system, share)) return "sound";
  }
  return "broken";
}

export const LSQR: Method = { isLeastSquares: true, scratch: ({ m, n }) => [n, n, n, m, n], run: runLsqr };
export const LSMR: Method = { isLeastSquares: true, scratch: ({ m, n }) => [n, n, n, m, n, n], run: runLsmr };
