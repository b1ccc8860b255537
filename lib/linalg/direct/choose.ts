// Picks the cheapest direct method that is right for a matrix.

import type { FactorKind } from "../../backend/generated/shared.js";
import { NonzerosError } from "../../errors.js";
import { sideOfTriangle } from "../../matrix/csr.js";
import { AS_IS } from "../../matrix/operand.js";
import type { Values } from "../../vector/values.js";
import type { CheckedMatrix } from "../checked-matrix.js";
import { triangularOrder } from "../ordering/triangular-order.js";
import { equilibrated, firstUnlikeMirror } from "../scaling/equilibration.js";
import { singularError } from "../singular.js";
import { type RightHandSides, solveRefined } from "./refine.js";
import { createSolver, SquareSolver } from "./solver.js";
import { eliminate, factorIndefinite, hermitianAnalysis, type SquareFactors, type SquareSettings } from "./square.js";
import { factorTriangular, summarizeDiagonal } from "./triangular.js";

/** By Cholesky if that works, and otherwise by LDL on the same analysis. `undefined` if the matrix is not Hermitian,
 * unless it is known to be: a difference of two such matrices may have nothing left but their rounding. */
export function factorIfHermitian(
  system: CheckedMatrix,
  settings: SquareSettings,
  isKnown = false,
): SquareFactors | undefined {
  const { where, a } = system;
  const mayBeDefinite = summarizeDiagonal(a).positive === a.rows;
  const scaled = equilibrated(a, mayBeDefinite ? "diagonal" : "symmetric");
  if (!isKnown && firstUnlikeMirror(scaled)) return undefined;
  if (!mayBeDefinite) return factorIndefinite(system, settings, undefined, scaled);
  const analysis = hermitianAnalysis(system, settings);
  const factors = eliminate("cholesky", scaled, analysis);
  if (typeof factors === "number") return factorIndefinite(system, settings, analysis, equilibrated(a, "symmetric"));
  if (factors.verdict.fault && !settings.allowSingular) throw singularError(where, factors.verdict.fault);
  return factors;
}

/** A permuted triangle such as [0 L; Lᴴ 0] may be too ill-conditioned for LDL, while LU solves it by substitution. */
function factorHermitianUnlessTriangle(system: CheckedMatrix, settings: SquareSettings): SquareFactors | undefined {
  try {
    return factorIfHermitian(system, settings);
  } catch (error) {
    if (error instanceof NonzerosError && error.code === "ERR_SINGULAR" && triangularOrder(system.a)) return undefined;
    throw error;
  }
}

export function solveDirectly(
  system: CheckedMatrix,
  b: RightHandSides,
  settings: SquareSettings,
  wanted?: FactorKind,
): { x: Values; method: FactorKind | "triangular" } {
  const { where, a } = system;
  const kind = wanted ?? (a.rows === a.cols ? undefined : "qr");
  const side = kind ? undefined : sideOfTriangle(a);
  if (side) {
    const { inverse, scaled } = factorTriangular(system, side);
    return { x: solveRefined(inverse, scaled, b, AS_IS).x, method: "triangular" };
  }
  const hermitian = kind ? undefined : factorHermitianUnlessTriangle(system, settings);
  const method = kind ?? hermitian?.fronts.kind ?? "lu";
  const solver = hermitian ? new SquareSolver(hermitian) : createSolver(method, system, settings);
  return { x: solver.solve(where, b, AS_IS), method };
}
