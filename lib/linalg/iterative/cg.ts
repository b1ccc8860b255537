// Hestenes and Stiefel, "Methods of conjugateOf gradients for solving linear systems" (1952).
import { cgAdvance, cgResidual, combine, realDot, transformValues } from "../../backend/generated/kernels.js";
import { epsilonOf } from "../numbers.js";
import type { IterativeSystem, Method, RunEnd } from "./method.js";

/** In units of ε. A Rayleigh quotient below this share of the largest is zero but for rounding. */
const ROUNDING = 8;

/** The Rayleigh quotients of the search directions, which lie between the extreme eigenvalues of M·A. */
class Curvatures {
  /** Negative for a negative definite matrix, which conjugateOf gradients solve as well. */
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

function runConjugateGradients({
  dtype,
  n,
  matrix,
  preconditioner,
  x,
  r,
  scratch,
  best,
  isDone,
}: IterativeSystem): RunEnd {
  // q holds A·p, and then M·r. A diagonal M is applied within the other passes instead.
  const [p, q] = scratch;
  const weights = preconditioner?.diagonal ?? null;
  const separate = weights ? undefined : preconditioner;
  if (preconditioner) preconditioner.apply(r, p);
  else transformValues(dtype, n, 0, r, p);

  let rho = realDot(dtype, n, r, p);
  // pᴴ·M⁻¹·p
  let squaredLength = rho;
  const curvatures = new Curvatures();
  for (;;) {
    matrix.apply(p, q);
    const curvature = realDot(dtype, n, p, q);
    const alpha = rho / curvature;
    if (alpha === 0 || !Number.isFinite(alpha)) return "broken";
    curvatures.add(curvature / squaredLength);

    const { squaredNorm, weightedNorm } = cgResidual(dtype, n, alpha, q, weights, r);
    if (!Number.isFinite(squaredNorm)) return "broken";
    const residualNorm = Math.sqrt(squaredNorm);
    best.beforeStep(residualNorm);
    if (isDone(residualNorm)) {
      combine(dtype, n, alpha, p, 1, x);
      return curvatures.areDefinite(epsilonOf(dtype)) ? "sound" : "not-definite";
    }

    separate?.apply(r, q);
    const nextRho = separate ? realDot(dtype, n, r, q) : weightedNorm;
    const beta = nextRho / rho;
    cgAdvance({ dtype, n, alpha, beta, weights, z: separate ? q : r, p, x });
    squaredLength = nextRho + beta * beta * squaredLength;
    rho = nextRho;
  }
}

export const CG: Method = { minimizesError: true, scratch: ({ n }) => [n, n], run: runConjugateGradients };
