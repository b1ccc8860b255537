// Cholesky, LDL and LU, from a checked matrix to its factors and the verdict on it. Each goes through the same stages:
// scale, analyse, factor and judge.

import { NonzerosError } from "../../errors.js";
import { dropZeros } from "../../matrix/csr.js";
import { checkSquare } from "../../matrix/shape.js";
import type { CheckedMatrix } from "../checked-matrix.js";
import type { CheckedOrdering } from "../ordering/fill-reducing.js";
import { matchDiagonal } from "../ordering/matching.js";
import { triangularOrder } from "../ordering/triangular-order.js";
import { equilibrated, type Scaled } from "../scaling/equilibration.js";
import { firstUnlikeMirror, scaleHermitian } from "../scaling/hermitian.js";
import { emptyLine, singularError, type Verdict } from "../singular.js";
import { analyseHermitian, canReuse } from "./analysis.js";
import { attempt, type Judged, type Plan } from "./attempt.js";
import { analyseUnsymmetric, isTriangle, type SquareAnalysis } from "./blocks/block-analysis.js";
import { isBreakdown, type SquareKind } from "./factors.js";
import { inertiaOf } from "./inertia.js";
import { verdictUnder } from "./min-rcond.js";
import { summarizeDiagonal } from "./pivots.js";
import { factorWithoutPivoting, factorWithRetries } from "./retries.js";

export interface SquareSettings {
  readonly ordering: CheckedOrdering;
  readonly allowSingular: boolean;
  /** With none, it is ε, and a triangle is not judged. */
  readonly minRcond?: number;
  /** For LDL. With false, the pivots are the diagonal entries, in the order of the analysis. */
  readonly pivoting?: boolean;
  /** For solves that will not be refined: pivot for the least growth whatever the fill, and only equilibrate. */
  readonly isStrict?: boolean;
}

function refuseIfSingular(where: string, verdict: Verdict | undefined, { allowSingular }: SquareSettings): void {
  if (verdict?.fault && !allowSingular) throw singularError(where, verdict.fault);
}

/** A verdict that the pattern gave is surer than that of the factors. */
function accepted(where: string, judged: Judged, settings: SquareSettings, byPattern?: Verdict): Judged {
  const { minRcond } = settings;
  const verdict = byPattern ?? (minRcond === undefined ? judged.verdict : verdictUnder(minRcond, judged));
  refuseIfSingular(where, verdict, settings);
  return verdict === judged.verdict ? judged : { ...judged, verdict };
}

function hermitianAnalysis(
  where: string,
  scaled: Scaled,
  settings: SquareSettings,
  previous?: SquareAnalysis,
): SquareAnalysis {
  return previous && canReuse(previous, scaled.a) ? previous : analyseHermitian(where, scaled, settings.ordering);
}

function factorLdl(
  matrix: CheckedMatrix,
  settings: SquareSettings,
  previous?: SquareAnalysis,
  scaled = scaleHermitian(matrix, "symmetric"),
): Judged {
  const byPattern = emptyLine(scaled);
  refuseIfSingular(matrix.where, byPattern, settings);

  const analysis = hermitianAnalysis(matrix.where, scaled, settings, previous);
  const plan: Plan = { kind: "ldl", scaled, analysis };
  const judged =
    settings.pivoting === false
      ? factorWithoutPivoting(matrix, plan)
      : factorWithRetries(matrix, plan, settings.isStrict);
  return accepted(matrix.where, judged, settings, byPattern);
}

function factorCholesky(matrix: CheckedMatrix, settings: SquareSettings, previous?: SquareAnalysis): Judged {
  const { where, a } = matrix;
  const scaled = scaleHermitian(matrix, "diagonal");
  const analysis = hermitianAnalysis(matrix.where, scaled, settings, previous);
  const outcome = attempt({ kind: "cholesky", scaled, analysis }, "strict");
  if (!isBreakdown(outcome)) return accepted(where, outcome, settings);

  // Rounding decides the sign of a semidefinite matrix's zero pivot, but must not decide the error.
  const pivoted = factorLdl(
    matrix,
    { ordering: settings.ordering, isStrict: settings.isStrict, allowSingular: true },
    analysis,
    equilibrated(a, "symmetric"),
  );
  if (pivoted.verdict.fault && inertiaOf(pivoted).negative === 0) throw singularError(where, pivoted.verdict.fault);

  const row = outcome.failedRow;
  const message = `${where}: the matrix is not positive definite: the pivot of row ${row} is not positive; ldl takes such a matrix`;
  throw new NonzerosError("ERR_NOT_POSITIVE_DEFINITE", message, { row, column: row });
}

function factorLu(matrix: CheckedMatrix, settings: SquareSettings, previous?: SquareAnalysis): Judged {
  const { where, a } = matrix;
  checkSquare(where, [a.rows, a.cols]);
  const scaled = equilibrated(a, "rows-then-columns");
  refuseIfSingular(where, emptyLine(scaled), settings);

  if (previous && canReuse(previous, a)) {
    const judged = factorWithRetries(matrix, { kind: "lu", scaled, analysis: previous }, settings.isStrict);
    // The old analysis may be at fault: its matched entries may have become zeros.
    if (!judged.verdict.fault) return accepted(where, judged, settings);
  }

  const { rowOf, verdict: byPattern } = matchDiagonal(scaled);
  refuseIfSingular(where, byPattern, settings);
  const analysis = analyseUnsymmetric(where, scaled, rowOf, settings.ordering);
  const judged = factorWithRetries(matrix, { kind: "lu", scaled, analysis }, settings.isStrict);

  // Stored zeros, or the user's ordering, can keep the analysis from seeing a triangle.
  if (judged.verdict.fault && !isTriangle(analysis) && triangularOrder(a))
    return factorLu({ ...matrix, a: dropZeros(a) }, { ...settings, ordering: "auto" });
  return accepted(where, judged, settings, byPattern);
}

/** `previous` is used if the pattern has not grown. */
export function factorSquareMatrix(
  kind: SquareKind,
  matrix: CheckedMatrix,
  settings: SquareSettings,
  previous?: SquareAnalysis,
): Judged {
  const factor = { cholesky: factorCholesky, ldl: factorLdl, lu: factorLu }[kind];
  return factor(matrix, settings, previous);
}

/**
 * By Cholesky if that works, and otherwise by LDL on the same analysis. `undefined` if the matrix is not Hermitian,
 * unless it `isKnown` to be: a difference of two such matrices may have nothing left but their rounding.
 */
export function factorIfHermitian(
  matrix: CheckedMatrix,
  settings: SquareSettings,
  isKnown = false,
  mayBeDefinite = summarizeDiagonal(matrix.a).positive === matrix.a.rows,
): Judged | undefined {
  const { where, a } = matrix;
  const scaled = equilibrated(a, mayBeDefinite ? "diagonal" : "symmetric");
  if (!isKnown && firstUnlikeMirror(scaled)) return undefined;
  if (!mayBeDefinite) return factorLdl(matrix, settings, undefined, scaled);

  const analysis = hermitianAnalysis(matrix.where, scaled, settings);
  const outcome = attempt({ kind: "cholesky", scaled, analysis }, "strict");
  if (isBreakdown(outcome)) return factorLdl(matrix, settings, analysis, equilibrated(a, "symmetric"));
  return accepted(where, outcome, settings);
}
