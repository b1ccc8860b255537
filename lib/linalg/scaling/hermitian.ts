// Whether a matrix is Hermitian. That is judged after scaling, so that a large entry cannot excuse a small one.

import { firstDifference } from "../../backend/generated/kernels.js";
import { UNCHANGED } from "../../backend/generated/shared.js";
import { isComplex } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { entryAt, operandOf, transpose } from "../../matrix/operand.js";
import { checkSquare } from "../../matrix/shape.js";
import { formatScalar } from "../../vector/element.js";
import type { CheckedMatrix } from "../checked-matrix.js";
import { epsilonOf } from "../numbers.js";
import { adjointOf, equilibrated, type Scaled } from "./equilibration.js";

/** The first entry of a symmetrically scaled matrix that differs from its mirror image by more than rounding. */
export function firstUnlikeMirror(scaled: Scaled): [number, number] | undefined {
  const { row, col } = firstDifference(scaled.a, adjointOf(scaled), 0, epsilonOf(scaled.a.dtype) ** 0.75);
  return row < 0 ? undefined : [row, col];
}

/** As the admittance matrix of an AC circuit is. */
function isComplexSymmetric({ a }: Scaled): boolean {
  return isComplex(a.dtype) && firstDifference(a, transpose(a, UNCHANGED), 0, epsilonOf(a.dtype) ** 0.75).row < 0;
}

function adviceForUnsymmetric(where: string, scaled: Scaled): string {
  if (where === "eigsh") return "; eigs takes any square matrix";
  return isComplexSymmetric(scaled) ? "; it equals its transpose, not its adjoint, so use lu" : "";
}

/** Throws unless the matrix is Hermitian. */
export function scaleHermitian({ where, a }: CheckedMatrix, rule: "symmetric" | "diagonal", name = "A"): Scaled {
  checkSquare(where, [a.rows, a.cols]);
  const scaled = equilibrated(a, rule);
  const position = firstUnlikeMirror(scaled);
  if (!position) return scaled;

  const entry = (i: number, j: number): string => `${name}(${i}, ${j}) is ${formatScalar(entryAt(operandOf(a), i, j))}`;
  const [row, column] = position;
  const found = row === column ? entry(row, row) : `${entry(row, column)} and ${entry(column, row)}`;
  const advice = name === "A" ? adviceForUnsymmetric(where, scaled) : "";
  const message = `${where}: ${name} must be symmetric (Hermitian), but ${found}${advice}`;
  throw new NonzerosError("ERR_ARGUMENT", message, { row, column });
}
