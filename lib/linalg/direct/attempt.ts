// One attempt at factoring a square matrix, with the verdict on it.

import type { DType } from "../../dtype/table.js";
import { epsilonOf } from "../numbers.js";
import { labelsOf } from "../ordering/block-triangular.js";
import type { Scaled } from "../scaling/equilibration.js";
import { dependent, REGULAR_TRIANGLE, type Verdict } from "../singular.js";
import { countBlocks, hasBlocks, isTriangle, type SquareAnalysis } from "./blocks/block-analysis.js";
import { BlockFactors } from "./blocks/block-factors.js";
import { eliminateBlocks } from "./blocks/eliminate-blocks.js";
import { eliminateHermitianRows } from "./blocks/hermitian-rows.js";
import { judge, type Limits } from "./condition.js";
import { type Breakdown, isBreakdown, type Pivoting, type SquareKind } from "./factors.js";
import { eliminateFronts, type FrontalFactors } from "./fronts.js";
import { summarize } from "./pivots.js";
import type { LeastSquares } from "./qr/least-squares.js";

export type Factors = FrontalFactors | BlockFactors;

export interface Plan {
  readonly kind: SquareKind;
  readonly scaled: Scaled;
  readonly analysis: SquareAnalysis;
}

export interface Judged {
  readonly scaled: Scaled;
  readonly analysis: SquareAnalysis;
  readonly factors: Factors;
  readonly verdict: Verdict;
  /** Whether the entries grew so much that neither the factors nor the verdict can be trusted. */
  readonly hasGrown: boolean;
  /** Whether stricter pivoting might change the verdict. */
  readonly isDoubtful: boolean;
  /** Whether it is doubtful and was pivoted loosely, so that it must not be kept. */
  readonly awaitsStrict?: boolean;
  /** How many numerical factorizations it took. */
  readonly attempts: number;
  /** Whether an update has put new values under the pivots and the scaling of earlier ones. */
  readonly isRenewed?: boolean;
  /** Pivoting does not bound growth on every matrix. Where it failed to, QR gives the verdict and the solutions. */
  readonly stable?: LeastSquares;
}

const HARMLESS_GROWTH = 4;
/** Growth may cost this share of the digits. */
const DIGITS_TO_GROWTH = 0.4;

export function mostGrowthIn(dtype: DType): number {
  return epsilonOf(dtype) ** -DIGITS_TO_GROWTH;
}

/** For factors that will be replaced whatever the verdict. */
const NOT_JUDGED: Verdict = { rcond: 0 };

/** Of a block triangular matrix, only the diagonal blocks are judged: the rest is substitution, as in a triangle. */
export function judgeBlocks(
  { factors, scaled, analysis }: Pick<Judged, "factors" | "scaled" | "analysis">,
  limits: Limits,
): Verdict {
  if (isTriangle(analysis)) return REGULAR_TRIANGLE;

  const isCoupled = factors instanceof BlockFactors && hasBlocks(analysis) && countBlocks(analysis) > 1;
  if (!isCoupled) return judge(factors, scaled, limits);
  return judge(factors.uncoupled(), scaled, limits, labelsOf(analysis, analysis.rowOf, 2));
}

function verdictOn(factors: Factors, { scaled, analysis }: Plan): Verdict {
  const { smallest, place } = summarize(factors.pivots());
  if (!(smallest > 0)) return dependent(factors.rowOrder[place], factors.colOrder[place]);
  return judgeBlocks({ factors, scaled, analysis }, { growth: factors.growth });
}

/** One numerical factorization, with no judgement of it. */
export function eliminate({ kind, scaled, analysis }: Plan, pivoting: Pivoting): Factors | Breakdown {
  if (hasBlocks(analysis)) return eliminateBlocks(scaled, analysis, pivoting);

  const isUnpivoted = kind === "cholesky" || (kind === "ldl" && pivoting === "none");
  const byRows = isUnpivoted ? eliminateHermitianRows(kind, scaled.a, analysis) : undefined;
  return byRows ?? eliminateFronts(kind, scaled, analysis, pivoting);
}

export function attempt(plan: Plan, pivoting: Pivoting): Judged | Breakdown {
  const { scaled, analysis } = plan;
  const factors = eliminate(plan, pivoting);
  if (isBreakdown(factors)) return factors;

  const { growth } = factors;
  const epsilon = epsilonOf(factors.dtype);
  const hasGrown = !(growth < mostGrowthIn(factors.dtype));
  if (hasGrown && pivoting === "loose")
    return {
      scaled,
      analysis,
      factors,
      verdict: NOT_JUDGED,
      hasGrown,
      isDoubtful: true,
      awaitsStrict: true,
      attempts: 1,
    };

  // Growth multiplies the rounding, which can then hide a zero pivot or make one. A matrix that seems singular keeps
  // that verdict under a growth of up to n, since any rank is as doubtful as that.
  const verdict = verdictOn(factors, plan);
  const isUnsure = growth > HARMLESS_GROWTH && verdict.rcond < growth * epsilon;
  const isSpoilt = isUnsure && growth > scaled.a.rows;
  const isDoubtful = verdict.fault ? isSpoilt : isUnsure;
  const awaitsStrict = isDoubtful && pivoting === "loose";
  return { scaled, analysis, factors, verdict, hasGrown: hasGrown || isSpoilt, isDoubtful, awaitsStrict, attempts: 1 };
}
