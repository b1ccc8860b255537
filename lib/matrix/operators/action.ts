// Makes an expression ready for many products.

import { multiplyValues, scaleAndAdd, transformValues } from "../../backend/generated/kernels.js";
import { CONJUGATE, NEGATE } from "../../backend/generated/shared.js";
import type { DType } from "../../dtype/table.js";
import { checkScalar, type Scalar } from "../../vector/element.js";
import { allocateRaw, castValues, copyValues, rawScalar } from "../../vector/values.js";
import { AS_IS, combineFlags, type Flags, flip, promoted } from "../operand.js";
import type { Multiplier } from "../operations/matvec.js";
import { multiplyVector, planOf } from "../operations/product.js";
import { applyOp } from "../symmetry.js";
import {
  checkedStore,
  type Expression,
  factorsInTurn,
  flippedShape,
  type NodeOf,
  type OperatorAction,
} from "./expression.js";
import { applyFunction } from "./user-function.js";

function matrixAction(node: NodeOf<"matrix">, dtype: DType, flags: Flags): OperatorAction {
  const live = promoted(flip(checkedStore(node).operand(), flags), dtype);
  // A view of its own, so that a callback that uses the matrix does not meet the resident copy of its values.
  const csr = { ...live.csr, data: live.csr.data.subarray(0) };
  const a = { ...live, csr };
  return { apply: (x, y) => multiplyVector(a, x, y), arrays: [csr.indptr, csr.indices, csr.data, planOf(csr)] };
}

function diagonalAction({ values }: NodeOf<"diagonal">, dtype: DType, { conjugated }: Flags): OperatorAction {
  const { raw, length } = copyValues(castValues(values, dtype), conjugated ? CONJUGATE : 0);
  return { apply: (x, y) => multiplyValues(dtype, length, raw, x, y), arrays: [raw], diagonal: raw };
}

function functionAction(node: NodeOf<"function">, dtype: DType, flags: Flags): OperatorAction {
  const [rows, cols] = flippedShape(node, flags);
  const apply: OperatorAction["apply"] = (x, y) =>
    transformValues(dtype, rows, 0, applyFunction(node, flags, { dtype, raw: x, length: cols }).raw, y);
  return { apply, arrays: [] };
}

export function factorOf({ factor, negated }: NodeOf<"scaled">, dtype: DType, { conjugated }: Flags): Scalar {
  return applyOp(
    dtype,
    (conjugated ? CONJUGATE : 0) | (negated ? NEGATE : 0),
    checkScalar("scale: the factor", factor, dtype),
  );
}

function scaledAction(node: NodeOf<"scaled">, dtype: DType, flags: Flags): OperatorAction {
  const inner = prepare(node.inner, dtype, flags);
  const [rows] = flippedShape(node, flags);
  const factor = rawScalar(dtype, factorOf(node, dtype, flags));
  const apply: OperatorAction["apply"] = (x, y) => {
    inner.apply(x, y);
    scaleAndAdd(dtype, rows, factor, y, null, y);
  };
  return { apply, arrays: inner.arrays };
}

function sumAction(node: NodeOf<"sum">, dtype: DType, flags: Flags): OperatorAction {
  const [first, ...others] = node.terms.map((term) => prepare(term, dtype, flags));
  const [rows] = flippedShape(node, flags);
  const [term, one] = [allocateRaw(dtype, rows), rawScalar(dtype, checkScalar("one", 1, dtype))];
  const apply: OperatorAction["apply"] = (x, y) => {
    first.apply(x, y);
    for (const other of others) {
      other.apply(x, term);
      scaleAndAdd(dtype, rows, null, term, one, y);
    }
  };
  return { apply, arrays: [term, ...[first, ...others].flatMap(({ arrays }) => arrays)] };
}

function productAction(node: NodeOf<"product">, dtype: DType, flags: Flags): OperatorAction {
  const factors = factorsInTurn(node, flags);
  const actions = factors.map((factor) => prepare(factor, dtype, flags));
  const longest = factors.slice(0, -1).reduce((most, factor) => Math.max(most, flippedShape(factor, flags)[0]), 0);
  const between = actions.slice(1, 3).map(() => allocateRaw(dtype, longest));
  const apply: OperatorAction["apply"] = (x, y) => {
    for (const [k, action] of actions.entries())
      action.apply(k === 0 ? x : between[(k - 1) % 2], k === actions.length - 1 ? y : between[k % 2]);
  };
  return { apply, arrays: [...between, ...actions.flatMap(({ arrays }) => arrays)] };
}

export function prepare(node: Expression, dtype: DType, flags: Flags = AS_IS): OperatorAction {
  switch (node.kind) {
    case "matrix":
      return matrixAction(node, dtype, flags);
    case "diagonal":
      return diagonalAction(node, dtype, flags);
    case "function":
      return functionAction(node, dtype, flags);
    case "inverse":
      return node.inverse.prepare(dtype, flags);
    case "flipped":
      return prepare(node.inner, dtype, combineFlags(node.flags, flags));
    case "scaled":
      return scaledAction(node, dtype, flags);
    case "sum":
      return sumAction(node, dtype, flags);
    case "product":
      return productAction(node, dtype, flags);
  }
}

export function multiplierOf(node: Expression): Multiplier {
  const { shape } = node;
  return {
    shape,
    dtype: node.dtype,
    multiply(dtype, x, y, alpha, beta) {
      // y stays as it was if a user's function throws midway.
      const product = allocateRaw(dtype, shape[0]);
      prepare(node, dtype).apply(x, product);
      scaleAndAdd(dtype, shape[0], alpha, product, beta, y);
    },
  };
}
