// Operations on dense records.

import { denseProduct, scaleAndAdd } from "../../backend/generated/kernels.js";
import { promote } from "../../dtype/promotion.js";
import * as vec from "../../vector/algebra/index.js";
import { checkVector, ownValuesOf, promoteWith } from "../../vector/given.js";
import { allocateOutput, allocateValues, castValues, copyValues, subValues, type Values } from "../../vector/values.js";
import { Dense } from "../dense-record.js";
import { allocateCoordinates } from "../selection.js";
import { type Axis, checkIndex, checkLength, shapeOf } from "../shape.js";
import type { Multiplier } from "./matvec.js";

const isStoredBy = (a: Dense, axis: Axis): boolean => a.order === axis;
const countOf = ({ shape }: Dense, axis: Axis): number => shape[axis === "row" ? 0 : 1];
const lengthOf = ({ shape }: Dense, axis: Axis): number => shape[axis === "row" ? 1 : 0];

export function denseLine(where: string, a: Dense, axis: Axis, given: unknown): Values {
  const [count, length] = [countOf(a, axis), lengthOf(a, axis)];
  const index = checkIndex(where, given, count, axis);
  if (isStoredBy(a, axis)) return copyValues(subValues(a.values, index * length, (index + 1) * length));

  const line = allocateOutput(a.values.dtype, length);
  const positions = allocateCoordinates(length).map((_, k) => k * count + index);
  vec.gather(line, a.values, positions);
  return line;
}

/** A·B, for shapes that fit. */
export function multiplyDense(a: Dense, b: Dense): Dense {
  const [rows, depth] = a.shape;
  const cols = b.shape[1];
  const dtype = promote(a.values.dtype, b.values.dtype);
  // Bᵀ·Aᵀ then reads A as it is stored.
  if (cols === 1 && rows > 1 && a.order === "column")
    return new Dense(shapeOf(rows, 1), "row", multiplyDense(b.transposed, a.transposed).values);

  const product = allocateValues(dtype, rows * cols);
  const [left, right] = [a, b].map((factor) => castValues(factor.inOrder("row").values, dtype).raw);
  if (depth > 0) denseProduct(dtype, rows, depth, cols, left, right, product.raw);
  return new Dense(shapeOf(rows, cols), "row", product);
}

export function denseMultiplier(a: Dense): Multiplier {
  const [rows, cols] = a.shape;
  return {
    shape: a.shape,
    dtype: a.values.dtype,
    multiply(dtype, x, y, alpha, beta) {
      const product = multiplyDense(a, new Dense(shapeOf(cols, 1), "row", { dtype, raw: x, length: cols }));
      scaleAndAdd(dtype, rows, alpha, product.values.raw, beta, y);
    },
  };
}

export function scaleDense(where: string, a: Dense, axis: Axis, d: unknown): Dense {
  const given = checkVector(`${where}: d`, d);
  const factors = ownValuesOf(`${where}: d`, given, promoteWith(a.values.dtype, given));
  checkLength(where, "d", factors.length, countOf(a, axis), a.shape);

  const values = castValues(a.values, factors.dtype);
  const scaled = allocateOutput(factors.dtype, values.length);
  const run = isStoredBy(a, axis) ? lengthOf(a, axis) : 1;
  if (values.length > 0) vec.scaleInRuns(scaled, factors, run, values);
  return new Dense(a.shape, a.order, scaled);
}
