// One attempt at factoring a square matrix, with the verdict on it.

import { epsilonOf } from "../numbers.js";
import type { Scaled } from "../scaling/equilibration.js";
import { dependent, REGULAR_TRIANGLE, type Verdict } from "../singular.js";
import { type Analysis, isTriangle } from "./analysis.js";
import { judge } from "./condition.js";
import { type Breakdown, isBreakdown, type Pivoting, type SquareFactors, type SquareKind } from "./factors.js";
import { eliminateFronts } from "./fronts.js";
import { summarize } from "./pivots.js";
import type { LeastSquares } from "./qr/least-squares.js";

export interface Plan {
  readonly kind: SquareKind;
  readonly scaled: Scaled;
  readonly analysis: Analysis;
}

export interface Judged {
  readonly scaled: Scaled;
  readonly analysis: Analysis;
  readonly factors: SquareFactors;
  readonly verdict: Verdict;
  /** Whether the entries grew so much that neither the factors nor the verdict can be trusted. */
  readonly hasGrown: boolean;
  /** Whether stricter pivoting might change the verdict. */
  readonly isDoubtful: boolean;
  /** Pivoting does not bound growth on every matrix. Where it failed to, QR gives the verdict and the solutions. */
  readonly stable?: LeastSquares;
}

const HARMLESS_GROWTH = 4;
/** Growth may cost this share of the digits. */
const DIGITS_TO_GROWTH = 0.4;

/** For factors that will be replaced whatever the verdict. */
const NOT_JUDGED: Verdict = { rcond: 0 };

function verdictOn(factors: SquareFactors, { scaled, analysis }: Plan): Verdict {
  const { smallest, place } = summarize(factors.pivots());
  if (!(smallest > 0)) return dependent(factors.rowOrder[place], factors.colOrder[place]);
  return isTriangle(analysis) ? REGULAR_TRIANGLE : judge(factors, scaled, factors.growth);
}

export function attempt(plan: Plan, pivoting: Pivoting): Judged | Breakdown {
  const { kind, scaled, analysis } = plan;
  const factors = eliminateFronts(kind, scaled, analysis, pivoting);
  if (isBreakdown(factors)) return factors;

  const { growth } = factors;
  const epsilon = epsilonOf(factors.dtype);
  const hasGrown = !(growth < epsilon ** -DIGITS_TO_GROWTH);
  if (hasGrown && pivoting === "loose")
    return { scaled, analysis, factors, verdict: NOT_JUDGED, hasGrown, isDoubtful: true };

  // Growth multiplies the rounding, which can then hide a zero pivot or make one. A matrix that seems singular keeps
  // that verdict under a growth of up to n, since any rank is as doubtful as that.
  const verdict = verdictOn(factors, plan);
  const isUnsure = growth > HARMLESS_GROWTH && verdict.rcond < growth * epsilon;
  const isSpoilt = isUnsure && growth > scaled.a.rows;
  const isDoubtful = verdict.fault ? isSpoilt : isUnsure;
  return { scaled, analysis, factors, verdict, hasGrown: hasGrown || isSpoilt, isDoubtful };
}
