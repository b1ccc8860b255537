// Picks the cheapest direct method that is right for a matrix.

import { surveySquare } from "../../backend/generated/kernels.js";
import type { FactorKind } from "../../backend/generated/shared.js";
import { NonzerosError } from "../../errors.js";
import { sideOfTriangle } from "../../matrix/csr.js";
import { AS_IS } from "../../matrix/operand.js";
import type { Values } from "../../vector/values.js";
import type { CheckedMatrix } from "../checked-matrix.js";
import { triangularOrder } from "../ordering/triangular-order.js";
import type { RightHandSides } from "../right-hand-side.js";
import type { Judged } from "./attempt.js";
import { QrSolver } from "./qr/qr-solver.js";
import { solveWithoutReflectors } from "./qr/solve-once.js";
import type { Solver } from "./solver.js";
import { factorIfHermitian, type SquareSettings } from "./square.js";
import { SquareSolver } from "./square-solver.js";
import { solveWithTriangle } from "./triangular.js";

/** A permuted triangle such as [0 L; Lᴴ 0] may be too ill-conditioned for LDL, while LU solves it by substitution. */
function factorHermitianUnlessTriangle(matrix: CheckedMatrix, settings: SquareSettings): Judged | undefined {
  const { isUnlikeAdjoint, positive, zeros } = surveySquare(matrix.a);
  // With so little on the diagonal, LDL would delay most of its pivots. LU's matching pairs them up beforehand.
  if (isUnlikeAdjoint || (zeros > 0 && 2 * zeros >= matrix.a.rows)) return undefined;

  try {
    return factorIfHermitian(matrix, settings, false, positive === matrix.a.rows);
  } catch (error) {
    if (error instanceof NonzerosError && error.code === "ERR_SINGULAR" && triangularOrder(matrix.a)) return undefined;
    throw error;
  }
}

function solverFor(matrix: CheckedMatrix, settings: SquareSettings, wanted?: FactorKind): Solver {
  const { rows, cols } = matrix.a;
  if (wanted === "qr" || (!wanted && rows !== cols)) return QrSolver.of(matrix, settings.ordering, settings.minRcond);
  if (wanted) return SquareSolver.of(wanted, matrix, settings);

  const hermitian = factorHermitianUnlessTriangle(matrix, settings);
  return hermitian ? new SquareSolver(hermitian, settings) : SquareSolver.of("lu", matrix, settings);
}

export function solveDirectly(
  matrix: CheckedMatrix,
  b: RightHandSides,
  settings: SquareSettings,
  wanted?: FactorKind,
): { x: Values; method: FactorKind | "triangular" } {
  const { where, a } = matrix;
  const side = !wanted && a.rows === a.cols && sideOfTriangle(a);
  if (side) return { x: solveWithTriangle(matrix, side, b, settings.minRcond), method: "triangular" };

  const mayChoose = a.rows !== a.cols && !wanted && settings.ordering === "auto" && !settings.minRcond;
  const x = mayChoose && solveWithoutReflectors(matrix, b);
  if (x) return { x, method: "qr" };

  const solver = solverFor(matrix, settings, wanted);
  return { x: solver.solve(where, b, AS_IS), method: solver.kind };
}
