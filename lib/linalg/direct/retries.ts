// What LDL and LU try, in turn, when a matrix resists: stricter pivoting, other scalings, and at last QR.

import { NonzerosError } from "../../errors.js";
import { type Csr, valuesIn } from "../../matrix/csr.js";
import * as vec from "../../vector/algebra/index.js";
import type { CheckedMatrix } from "../checked-matrix.js";
import { epsilonOf } from "../numbers.js";
import { labelsOf } from "../ordering/block-triangular.js";
import { rescale, type Scaled, withinBlocks, withLiftedDiagonal } from "../scaling/equilibration.js";
import { emptyLine, singularError } from "../singular.js";
import { attempt, type Judged, type Plan } from "./attempt.js";
import { type BlockAnalysis, countBlocks, hasBlocks } from "./blocks/block-analysis.js";
import { type Breakdown, isBreakdown } from "./factors.js";
import { summarize, summarizeDiagonal } from "./pivots.js";
import { LeastSquares } from "./qr/least-squares.js";
import { judgeOrthogonal } from "./qr/orthogonal.js";

/** A matrix whose rcond is above ε to this power is not worth another scaling. */
export const WELL_CONDITIONED = 2 / 3;
/** Of unpivoted factors, beside entries of 1. */
const MOST_ROUNDING = 1e-3;

function* scalingsOfBlocks(a: Csr, scaled: Scaled, analysis: BlockAnalysis): Generator<Scaled> {
  const isInRange = (candidate: Scaled): boolean => vec.firstNonfinite(valuesIn(candidate.a)) < 0;
  const balanced = withinBlocks(a, scaled, labelsOf(analysis, analysis.rowOf));
  if (isInRange(balanced)) yield balanced;

  const fitted = rescale(a, balanced, "rows-then-columns");
  if (fitted && isInRange(fitted)) yield fitted;
}

/** Each is made only when the one before has failed. */
function* scalingsToTry(a: Csr, { kind, scaled, analysis }: Plan): Generator<Scaled> {
  if (emptyLine(scaled)) return yield scaled;
  const rule = kind === "lu" ? "rows-then-columns" : "symmetric";

  const lifted = withLiftedDiagonal(a, scaled, rule);
  if (lifted) yield lifted;

  yield scaled;

  const fitted = rescale(a, scaled, rule);
  if (fitted) yield fitted;

  if (hasBlocks(analysis) && countBlocks(analysis) > 1) yield* scalingsOfBlocks(a, scaled, analysis);
}

function isBetter(next: Judged, best: Judged | undefined): boolean {
  if (!best || best.hasGrown) return true;
  return !next.hasGrown && next.verdict.rcond > best.verdict.rcond;
}

export function isGoodEnough({ hasGrown, verdict, factors }: Judged): boolean {
  return !hasGrown && verdict.rcond >= epsilonOf(factors.dtype) ** WELL_CONDITIONED;
}

function needsPivotingError(where: string, row: number): NonzerosError {
  const cause = `the pivot of row ${row} is zero, and a matrix with zeros on its diagonal is not quasi-definite`;
  const message = `${where}: ${cause}; leave out { pivoting: false }`;
  return new NonzerosError("ERR_SINGULAR", message, { row, column: row });
}

function withQr(matrix: CheckedMatrix, grown: Judged): Judged {
  const stable = new LeastSquares(matrix, "auto");
  return { ...grown, stable, verdict: judgeOrthogonal(stable.tall) };
}

/** For a quasi-definite matrix, any order of the diagonal will do: Vanderbei, "Symmetric quasidefinite matrices" (1995). */
export function factorWithoutPivoting(matrix: CheckedMatrix, plan: Plan): Judged {
  const judged = attempt(plan, "none");
  if (isBreakdown(judged)) return factorWithRetries(matrix, plan);

  const { factors, verdict } = judged;
  const { smallest, place } = summarize(factors.pivots());
  if (!(smallest > 0)) {
    if (summarizeDiagonal(plan.scaled.a).smallest === 0)
      throw needsPivotingError(matrix.where, factors.rowOrder[place]);
    // Rounding may have made this zero, and only pivoting can tell.
    return factorWithRetries(matrix, plan);
  }

  // Refinement makes up for growth, for as long as the factors keep some of the matrix's digits.
  const isSpoilt = !(factors.growth * epsilonOf(factors.dtype) < MOST_ROUNDING) || (verdict.fault && judged.hasGrown);
  return isSpoilt ? withQr(matrix, { ...judged, attempts: 2 }) : judged;
}

/**
 * The attempts to make, in turn. Strict pivoting can cost several times the fill, so unless the factors have grown, it
 * waits until no scaling has done without it.
 */
function* attemptsAt(a: Csr, plan: Plan, isStrict: boolean): Generator<Judged | Breakdown> {
  if (isStrict) return yield attempt(plan, "strict");

  const doubtful: Plan[] = [];
  for (const scaled of scalingsToTry(a, plan)) {
    const scaledPlan = { kind: plan.kind, analysis: plan.analysis, scaled };
    const loose = attempt(scaledPlan, "loose");
    yield loose;

    if (isBreakdown(loose) || !loose.awaitsStrict) continue;
    if (loose.hasGrown) yield attempt(scaledPlan, "strict");
    else doubtful.push(scaledPlan);
  }

  for (const scaledPlan of doubtful) yield attempt(scaledPlan, "strict");
}

/** The whole policy of retries. With `isStrict`, it pivots strictly from the start, and keeps the plan's scaling. */
export function factorWithRetries(matrix: CheckedMatrix, plan: Plan, isStrict = false): Judged {
  let best: Judged | undefined;
  let attempts = 0;
  for (const latest of attemptsAt(matrix.a, plan, isStrict)) {
    attempts++;
    if (isBreakdown(latest) || latest.awaitsStrict) continue;

    if (isBetter(latest, best)) best = latest;
    if (best && isGoodEnough(best)) break;
  }

  if (!best) throw singularError(matrix.where, { reason: "its elimination overflows" });
  return best.hasGrown ? withQr(matrix, { ...best, attempts: attempts + 1 }) : { ...best, attempts };
}
