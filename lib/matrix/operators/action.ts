// Makes an expression ready for many products.

import { scaleAndAdd } from "../../backend/generated/kernels.js";
import { CONJUGATE, NEGATE, UNCHANGED } from "../../backend/generated/shared.js";
import type { DType } from "../../dtype/table.js";
import * as vec from "../../vector/algebra/index.js";
import { checkScalar, oneOf, type Scalar } from "../../vector/element.js";
import { allocateValues, castValues, copyValues, subValues } from "../../vector/values.js";
import { ORDINARY_MEMORY, type Workspace } from "../../vector/workspace.js";
import { AS_IS, combineFlags, type Flags } from "../operand.js";
import type { Multiplier } from "../operations/matvec.js";
import { applyOp } from "../symmetry.js";
import {
  type Expression,
  factorsInTurn,
  flippedShape,
  type NodeOf,
  type OperatorAction,
  type Setting,
} from "./expression.js";
import { matrixAction } from "./matrix-action.js";
import { applyFunction } from "./user-function.js";

function diagonalAction({ values }: NodeOf<"diagonal">, { dtype, flags, space }: Setting): OperatorAction {
  const diagonal = space.keep(copyValues(castValues(values, dtype), flags.conjugated ? CONJUGATE : UNCHANGED));
  return { apply: (x, y) => vec.multiply(y, diagonal, x), diagonal };
}

function functionAction(node: NodeOf<"function">, { flags }: Setting): OperatorAction {
  return { apply: (x, y) => vec.copy(y, applyFunction(node, flags, x)) };
}

export function factorOf({ factor, negated }: NodeOf<"scaled">, dtype: DType, { conjugated }: Flags): Scalar {
  const op = (conjugated ? CONJUGATE : UNCHANGED) | (negated ? NEGATE : UNCHANGED);
  return applyOp(dtype, op, checkScalar("scale: the factor", factor, dtype));
}

function scaledAction(node: NodeOf<"scaled">, setting: Setting): OperatorAction {
  const inner = prepareWith(node.inner, setting);
  const factor = factorOf(node, setting.dtype, setting.flags);
  return {
    apply(x, y) {
      inner.apply(x, y);
      vec.scale(y, factor, y);
    },
  };
}

function sumAction(node: NodeOf<"sum">, setting: Setting): OperatorAction {
  const { dtype, flags, space } = setting;
  const [first, ...others] = node.terms.map((term) => prepareWith(term, setting));
  const term = space.vector(dtype, flippedShape(node, flags)[0]);
  const one = oneOf(dtype);
  return {
    apply(x, y) {
      first.apply(x, y);
      for (const other of others) {
        other.apply(x, term);
        vec.add(y, y, one, term);
      }
    },
  };
}

function productAction(node: NodeOf<"product">, setting: Setting): OperatorAction {
  const { dtype, flags, space } = setting;
  const factors = factorsInTurn(node, flags);
  const actions = factors.map((factor) => prepareWith(factor, setting));

  // The results between the factors take turns in two vectors.
  const lengths = factors.slice(0, -1).map((factor) => flippedShape(factor, flags)[0]);
  const longest = lengths.reduce((most, length) => Math.max(most, length), 0);
  const scratch = lengths.slice(0, 2).map(() => space.vector(dtype, longest));
  const between = lengths.map((length, k) => subValues(scratch[k % 2], 0, length));
  return {
    apply(x, y) {
      for (const [k, action] of actions.entries()) action.apply(between[k - 1] ?? x, between[k] ?? y);
    },
  };
}

function prepareWith(node: Expression, setting: Setting): OperatorAction {
  switch (node.kind) {
    case "matrix":
      return matrixAction(node, setting);
    case "diagonal":
      return diagonalAction(node, setting);
    case "function":
      return functionAction(node, setting);
    case "inverse":
      return node.inverse.prepare(setting);
    case "flipped":
      return prepareWith(node.inner, { ...setting, flags: combineFlags(node.flags, setting.flags) });
    case "scaled":
      return scaledAction(node, setting);
    case "sum":
      return sumAction(node, setting);
    case "product":
      return productAction(node, setting);
  }
}

/** The action can be used for as long as the workspace lasts. */
export function prepare(
  node: Expression,
  dtype: DType,
  space: Workspace = ORDINARY_MEMORY,
  flags: Flags = AS_IS,
): OperatorAction {
  return prepareWith(node, { dtype, flags, space });
}

export function multiplierOf(node: Expression): Multiplier {
  const { shape } = node;
  const [rows, cols] = shape;
  return {
    shape,
    dtype: node.dtype,
    multiply(dtype, x, y, alpha, beta) {
      // y stays as it was if a user's function throws midway. A single matrix has none, and needs no vector between.
      const isDirect = !alpha && !beta && (node.kind === "flipped" ? node.inner : node).kind === "matrix";
      const product = isDirect ? { dtype, raw: y, length: rows } : allocateValues(dtype, rows);
      const action = prepareWith(node, { dtype, flags: AS_IS, space: ORDINARY_MEMORY, isUsedOnce: true });
      action.apply({ dtype, raw: x, length: cols }, product);
      if (!isDirect) scaleAndAdd(dtype, rows, alpha, product.raw, beta, y);
    },
  };
}
