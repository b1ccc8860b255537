// Paige and Saunders, "Solution of sparse indefinite systems of linear equations" (1975).

import { combine, realDot } from "../../backend/generated/kernels.js";
import type { Raw } from "../../dtype/raw.js";
import { epsilonOf } from "../numbers.js";
import { update } from "../update.js";
import type { IterativeSystem, Method, RunEnd } from "./method.js";

function run({ dtype, n, matrix, preconditioner, x, r, scratch, best, isDone }: IterativeSystem): RunEnd {
  // The Lanczos vectors are kept unscaled: u, the one before it, and z = M·u. `step` and `older` are the last directions.
  let [u, before, product, z, step, older] = [r, ...scratch];
  function lengthOf(vector: Raw, plain: number): number {
    preconditioner?.apply(vector, z);
    return preconditioner ? Math.sqrt(realDot(dtype, n, vector, z)) : plain;
  }
  for (const vector of [before, step, older])
    update(dtype, n, [
      [0, r],
      [0, vector],
    ]);
  const residualNorm = Math.sqrt(realDot(dtype, n, r, r));
  let beta = lengthOf(u, residualNorm);
  // With a preconditioner the recurrence measures in its norm, so only the ratio to the start says anything.
  const [start, inPlainNorm] = [beta, residualNorm / beta];
  let [oldBeta, cosine, sine, delta, epsilon, left, size] = [1, -1, 0, 0, 0, beta, 0];
  while (beta > 0) {
    const v = preconditioner ? z : u;
    matrix.apply(v, product);
    const alpha = realDot(dtype, n, v, product) / beta ** 2;
    const { norm } = update(dtype, n, [
      [1 / beta, product],
      [-alpha / beta, u],
      [-beta / oldBeta, before],
    ]);
    const [above, diagonal] = [cosine * delta + sine * alpha, sine * delta - cosine * alpha];
    update(dtype, n, [
      [1 / beta, v],
      [-above, step],
      [-epsilon, older],
    ]);
    [u, before, step, older, oldBeta] = [before, u, older, step, beta];
    beta = lengthOf(u, norm);
    [epsilon, delta] = [sine * beta, -cosine * beta];
    const gamma = Math.hypot(diagonal, beta);
    size = Math.max(size, Math.hypot(alpha, beta));
    // The matrix is singular and b is not in its range, or the preconditioner is not positive definite.
    if (!(gamma > epsilonOf(dtype) * size)) return "broken";
    [cosine, sine] = [diagonal / gamma, beta / gamma];
    const stepNorm = update(dtype, n, [
      [1 / gamma, step],
      [0, step],
    ]).norm;
    best.beforeStep(sine * left * inPlainNorm, Math.abs(cosine) * left * stepNorm);
    combine(dtype, n, cosine * left, step, 1, x);
    left *= sine;
    if (isDone(left * inPlainNorm) || left < epsilonOf("float64") * start) return "sound";
  }
  return left < start ? "sound" : "broken";
}

export const MINRES: Method = { scratch: ({ n }) => [n, n, n, n, n], run };
