// The user's own bound on the condition, in place of ε.

import { checkNonNegative } from "../../arguments.js";
import { NonzerosError } from "../../errors.js";
import type { Verdict } from "../singular.js";
import { type Judged, judgeBlocks } from "./attempt.js";
import { isTriangle } from "./blocks/block-analysis.js";
import { judgeTriangle } from "./condition.js";
import { summarize } from "./pivots.js";
import { judgeOrthogonal } from "./qr/orthogonal.js";

export function checkMinRcond(where: string, given: unknown): number | undefined {
  if (given === undefined) return undefined;
  const minRcond = checkNonNegative(`${where}: minRcond`, given);
  if (minRcond <= 1) return minRcond;
  throw new NonzerosError("ERR_ARGUMENT", `${where}: minRcond is ${minRcond}, but no rcond is above 1`);
}

function hasZeroPivot({ factors, stable }: Judged): boolean {
  if (stable) return stable.tall.rank < stable.tall.fronts.n;
  return !(summarize(factors.pivots()).smallest > 0);
}

/** A triangle has no blocks to judge, so for it the bound is on the whole matrix. */
export function verdictUnder(minRcond: number, judged: Judged, growth = judged.factors.growth): Verdict {
  const { factors, scaled, analysis, stable, verdict } = judged;
  if (verdict.fault && hasZeroPivot(judged)) return verdict;
  // An rcond of 0 stands for a determinant of 0.
  if (minRcond === 0) return { rcond: verdict.rcond || Number.MIN_VALUE };

  if (stable) return judgeOrthogonal(stable.tall, { minRcond });
  return isTriangle(analysis) ? judgeTriangle(factors, scaled, minRcond) : judgeBlocks(judged, { minRcond, growth });
}
