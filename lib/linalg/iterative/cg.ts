// Hestenes and Stiefel, "Methods of conjugate gradients for solving linear systems" (1952).

import * as vec from "../../vector/algebra/index.js";
import { epsilonOf } from "../numbers.js";
import { type IterativeSystem, type Method, preconditioned, type RunEnd } from "./method.js";

/** In units of ε. A Rayleigh quotient below this share of the largest is zero but for rounding. */
const ROUNDING = 8;

/** The Rayleigh quotients of the search directions, which lie between the extreme eigenvalues of M·A. */
class Curvatures {
  /** Negative for a negative definite matrix, which conjugate gradients solve as well. */
  #sign = 0;
  #least = Infinity;
  #largest = 0;

  add(quotient: number): void {
    this.#sign ||= Math.sign(quotient);
    this.#least = Math.min(this.#least, this.#sign * quotient);
    this.#largest = Math.max(this.#largest, this.#sign * quotient);
  }

  areDefinite(epsilon: number): boolean {
    return this.#least > ROUNDING * epsilon * this.#largest;
  }
}

function run({ dtype, n, A, M, x, r, space, best, isDone }: IterativeSystem): RunEnd {
  const p = space.vector(dtype, n);
  // q holds A·p, and then M·r.
  const q = space.vector(dtype, n);
  // A diagonal M needs no pass of its own: the fused steps apply it as their weights.
  const weights = M?.diagonal;
  const otherM = weights ? undefined : M;

  if (M) M.apply(r, p);
  else vec.copy(p, r);
  let rho = vec.realDot(r, p);
  // pᴴ·M⁻¹·p
  let squaredLength = rho;
  const curvatures = new Curvatures();
  for (;;) {
    A.apply(p, q);
    const curvature = vec.realDot(p, q);
    const alpha = rho / curvature;
    if (alpha === 0 || !Number.isFinite(alpha)) return "broken";
    curvatures.add(curvature / squaredLength);

    // r −= α·A·p
    const { squaredNorm, weightedNorm } = vec.stepResidual(r, alpha, q, weights);
    if (!Number.isFinite(squaredNorm)) return "broken";
    const residualNorm = Math.sqrt(squaredNorm);
    best.beforeStep(residualNorm);
    if (isDone(residualNorm)) {
      vec.addScaled(x, alpha, p);
      return curvatures.areDefinite(epsilonOf(dtype)) ? "sound" : "not-definite";
    }

    // x += α·p, and p = M·r + β·p
    const z = preconditioned(otherM, r, q);
    const nextRho = otherM ? vec.realDot(r, z) : weightedNorm;
    const beta = nextRho / rho;
    vec.stepSolutionAndDirection({ x, alpha, p, beta, z, weights });
    squaredLength = nextRho + beta * beta * squaredLength;
    rho = nextRho;
  }
}

export const CG: Method = { minimizesError: true, run };
