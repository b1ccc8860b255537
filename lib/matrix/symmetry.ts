import { checkChoice } from "../arguments.js";
import { CONJUGATE, NEGATE, UNCHANGED } from "../backend/generated/shared.js";
import type { DType } from "../dtype/table.js";
import { conjugate, elementOf, isReal, type Scalar } from "../vector/element.js";
import { formatShape, type Shape, shapeError } from "./shape.js";

export const SYMMETRIES = ["general", "symmetric", "hermitian", "skew-symmetric"] as const;
/** All but `"general"` store the lower triangle only, and stand for the whole matrix. */
export type Symmetry = (typeof SYMMETRIES)[number];

/** The op that makes A(j, i) from A(i, j). */
export function mirrorOp(symmetry: Symmetry): number {
  return symmetry === "hermitian" ? CONJUGATE : symmetry === "skew-symmetric" ? NEGATE : UNCHANGED;
}

export function applyOp(dtype: DType, op: number, value: Scalar): Scalar {
  const conjugated = op & CONJUGATE ? conjugate(dtype, value) : value;
  return op & NEGATE ? elementOf(dtype).negate(conjugated) : conjugated;
}

export function checkSymmetry(where: string, value: unknown, shape: Shape): Symmetry {
  const symmetry = checkChoice(`${where}: symmetry`, value, SYMMETRIES);
  if (symmetry !== "general" && shape[0] !== shape[1]) {
    throw shapeError(where, `the matrix is ${formatShape(shape)}, but a ${symmetry} one must be square`);
  }
  return symmetry;
}

/** What the diagonal of such a matrix must be. */
export function diagonalRule(symmetry: Symmetry): string {
  return `the diagonal of a ${symmetry} matrix must be ${symmetry === "hermitian" ? "real" : "zero"}`;
}

export function isAllowedOnDiagonal(symmetry: Symmetry, dtype: DType, value: Scalar): boolean {
  return symmetry === "hermitian"
    ? isReal(dtype, value)
    : symmetry !== "skew-symmetric" || elementOf(dtype).isZero(value);
}
