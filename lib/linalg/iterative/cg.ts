// Hestenes and Stiefel, "Methods of conjugate gradients for solving linear systems" (1952).
import { cgAdvance, cgResidual, combine, realDot, transformValues } from "../../backend/generated/kernels.js";
import type { Method, System } from "./method.js";

function runConjugateGradients({ dtype, n, matrix, preconditioner, x, r, scratch, isDone }: System): boolean {
  // q holds A·p, and then M·r. A diagonal M is applied within the other passes instead.
  const [p, q] = scratch;
  const weights = preconditioner?.diagonal ?? null;
  const separate = weights ? undefined : preconditioner;
  if (preconditioner) preconditioner.apply(r, p);
  else transformValues(dtype, n, 0, r, p);
  let rho = realDot(dtype, n, r, p);
  for (;;) {
    matrix.apply(p, q);
    const alpha = rho / realDot(dtype, n, p, q);
    if (alpha === 0 || !Number.isFinite(alpha)) return false;
    const { squaredNorm, weightedNorm } = cgResidual(dtype, n, alpha, q, weights, r);
    if (!Number.isFinite(squaredNorm)) return false;
    if (isDone(Math.sqrt(squaredNorm))) {
      combine(dtype, n, alpha, p, 1, x);
      return true;
    }
    separate?.apply(r, q);
    const nextRho = separate ? realDot(dtype, n, r, q) : weightedNorm;
    cgAdvance(dtype, n, alpha, nextRho / rho, weights, separate ? q : r, p, x);
    rho = nextRho;
  }
}

export const CG: Method = { scratch: ({ n }) => [n, n], run: runConjugateGradients };
