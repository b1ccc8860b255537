import { csrGather, csrMixedProduct, csrScatter, planProduct, scaleAndAdd } from "../../backend/generated/kernels.js";
import type { IndexArray, Raw } from "../../dtype/raw.js";
import { type DType, isInteger } from "../../dtype/table.js";
import { zeroOf } from "../../vector/element.js";
import { fillValues, ones } from "../../vector/values.js";
import type { Csr } from "../csr.js";
import { conjugateOp, type Operand, promoted } from "../operand.js";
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
    const one = ones(csr.dtype, 1).raw;
    csrGather({ a: csr, plan, op: a.transposed ? mirror : op, alpha, x, beta, y });
    csrScatter({ a: csr, plan, op: a.transposed ? op : mirror, skipDiagonal: true, alpha, x, beta: one, y });
  } else if (a.transposed) csrScatter({ a: csr, plan, op, skipDiagonal: false, alpha, x, beta, y });
  else csrGather({ a: csr, plan, op, alpha, x, beta, y });
}

interface Terms {
  readonly x: Raw;
  readonly y: Raw;
  readonly alpha: Raw | null;
  readonly beta: Raw | null;
}

/** As `multiplyVector`, in a dtype that may be wider than A's. For many products, promoting A first is quicker. */
export function multiplyOnce(a: Operand, dtype: DType, { x, y, alpha, beta }: Terms): void {
  const { csr } = a;
  // Integers wrap when they are mirrored, and must do so before they widen.
  const isSkewInteger = csr.symmetry === "skew-symmetric" && isInteger(csr.dtype);
  if (csr.dtype === dtype || isInteger(dtype) || isSkewInteger) {
    multiplyVector(promoted(a, dtype), x, y, alpha, beta);
    return;
  }

  const length = a.transposed ? csr.cols : csr.rows;
  if (beta) scaleAndAdd(dtype, length, beta, y, null, y);
  else fillValues({ dtype, raw: y, length }, zeroOf(dtype));

  const factor = alpha ?? ones(dtype, 1).raw;
  const terms = { dtype, a: csr, sourceDtype: csr.dtype, source: csr.data, alpha: factor, x, y };
  const op = conjugateOp(a);
  if (csr.symmetry === "general") {
    csrMixedProduct({ ...terms, op, transposed: a.transposed, skipDiagonal: false });
    return;
  }

  const mirror = op ^ mirrorOp(csr.symmetry);
  csrMixedProduct({ ...terms, op: a.transposed ? mirror : op, transposed: false, skipDiagonal: false });
  csrMixedProduct({ ...terms, op: a.transposed ? op : mirror, transposed: true, skipDiagonal: true });
}
