import { csrGather, csrScatter, planProduct } from "../../backend/generated/kernels.js";
import type { IndexArray, Raw } from "../../dtype/raw.js";
import { checkScalar } from "../../vector/element.js";
import { rawScalar } from "../../vector/values.js";
import type { Csr } from "../csr.js";
import { conjugateOp, type Operand } from "../operand.js";
import { mirrorOp } from "../symmetry.js";

export function planOf(a: Csr): IndexArray {
  a.cache.plan ??= planProduct(a);
  return a.cache.plan;
}

/** y = alpha·A·x + beta·y, all in the dtype of A. A null alpha is 1 and a null beta 0. x and y do not overlap. */
export function multiplyVector(a: Operand, x: Raw, y: Raw, alpha: Raw | null = null, beta: Raw | null = null): void {
  const { csr } = a;
  const plan = planOf(csr);
  const op = conjugateOp(a);
  if (csr.symmetry !== "general") {
    // The stored triangle, and then its mirror image without the diagonal. Transposing swaps their ops.
    const mirror = op ^ mirrorOp(csr.symmetry);
    const one = rawScalar(csr.dtype, checkScalar("one", 1, csr.dtype));
    csrGather({ a: csr, plan, op: a.transposed ? mirror : op, alpha, x, beta, y });
    csrScatter({ a: csr, plan, op: a.transposed ? op : mirror, skipDiagonal: true, alpha, x, beta: one, y });
  } else if (a.transposed) csrScatter({ a: csr, plan, op, skipDiagonal: false, alpha, x, beta, y });
  else csrGather({ a: csr, plan, op, alpha, x, beta, y });
}
