// A linear map as a tree of plain nodes, and how to make one ready for many products.
import { multiplyValues, scaleAndAdd } from "../../backend/generated/kernels.js";
import type { KernelArray, Raw } from "../../dtype/raw.js";
import type { DType } from "../../dtype/table.js";
import { allocateRaw, CONJUGATE, castValues, copyValues, type Values } from "../../vector/values.js";
import { AS_IS, type Flags, flip, promoted } from "../operand.js";
import type { Multiplier } from "../operations/matvec.js";
import { multiplyVector, planOf } from "../operations/product.js";
import type { Shape } from "../shape.js";
import type { Store } from "../stores/store.js";

export type Expression =
  { readonly kind: "matrix"; readonly store: Store } | { readonly kind: "diagonal"; readonly values: Values };

/** An expression in one dtype, with its conversions done and its scratch allocated. */
export interface Action {
  /** y = A·x. They do not overlap, and only kernels touch them, so they may be resident. */
  apply(x: Raw, y: Raw): void;
  /** What it passes to kernels each time. */
  readonly arrays: readonly KernelArray[];
  /** Its diagonal, if that is all that it has: a solver can then fuse it into another pass. */
  readonly diagonal?: Raw;
}

export function shapeOfExpression(node: Expression): Shape {
  return node.kind === "matrix" ? node.store.shape : [node.values.length, node.values.length];
}

export function dtypeOfExpression(node: Expression): DType {
  return node.kind === "matrix" ? node.store.dtype : node.values.dtype;
}

function prepareMatrix(store: Store, dtype: DType, flags: Flags): Action {
  const live = promoted(flip(store.operand(), flags), dtype);
  // A view of its own, so that a callback that uses the matrix does not meet the resident copy of its values.
  const csr = { ...live.csr, data: live.csr.data.subarray(0) };
  const a = { ...live, csr };
  return { apply: (x, y) => multiplyVector(a, x, y), arrays: [csr.indptr, csr.indices, csr.data, planOf(csr)] };
}

function prepareDiagonal(values: Values, dtype: DType, { conjugated }: Flags): Action {
  const { raw, length } = copyValues(castValues(values, dtype), conjugated ? CONJUGATE : 0);
  return { apply: (x, y) => multiplyValues(dtype, length, raw, x, y), arrays: [raw], diagonal: raw };
}

export function prepare(node: Expression, dtype: DType, flags: Flags): Action {
  return node.kind === "matrix" ? prepareMatrix(node.store, dtype, flags) : prepareDiagonal(node.values, dtype, flags);
}

export function multiplierOf(node: Expression): Multiplier {
  const shape = shapeOfExpression(node);
  return {
    shape,
    dtype: dtypeOfExpression(node),
    multiply(dtype, x, y, alpha, beta) {
      // y stays as it was if a user's function throws midway.
      const product = allocateRaw(dtype, shape[0]);
      prepare(node, dtype, AS_IS).apply(x, product);
      scaleAndAdd(dtype, shape[0], alpha, product, beta, y);
    },
  };
}
