// One numerical LU along a block triangular analysis: first the blocks that go by fronts, and then all the rest by rows.

import { enterPhase } from "../../../backend/control.js";
import { inOrder } from "../../ordering/permutations.js";
import type { WithAdjoint } from "../../scaling/equilibration.js";
import { findSupernodes, orderSymmetrically } from "../analysis.js";
import { type Breakdown, isBreakdown, type Pivoting } from "../factors.js";
import { eliminateFronts } from "../fronts.js";
import { type BlockAnalysis, blockTaker } from "./block-analysis.js";
import { BlockFactors, type FrontalBlock } from "./block-factors.js";
import { eliminateRows, type Forecast } from "./rows.js";

/** Pivots off the diagonal add fill that the analysis did not predict. Past these multiples of it, fronts take over. */
const FILL_OVER_PREDICTED = 4;
const WORK_OVER_PREDICTED = 10;
const NEGLIGIBLE_WORK = 1e7;

/** Permutes the part of `list` that begins at `first`. */
function permutePart(list: Int32Array, first: number, order: Int32Array): void {
  list.set(inOrder(list.subarray(first), order), first);
}

function withFrontsThroughout(matrix: WithAdjoint, analysis: BlockAnalysis): BlockAnalysis {
  const take = blockTaker(matrix, analysis, analysis.rowOf);
  const large = analysis.large.map((plan) => {
    if (plan.fronts) return plan;
    const { a } = take(plan.block);
    return { ...plan, fronts: findSupernodes(analysis.where, a, orderSymmetrically(a, "auto", 2), 2) };
  });
  return { ...analysis, large };
}

function forecastOf({ large, entries, work }: BlockAnalysis): Forecast {
  if (large.every(({ fronts }) => fronts)) return { entries, budget: Infinity, mostFill: Infinity };
  return { entries, budget: WORK_OVER_PREDICTED * work + NEGLIGIBLE_WORK, mostFill: FILL_OVER_PREDICTED };
}

export function eliminateBlocks(
  matrix: WithAdjoint,
  analysis: BlockAnalysis,
  pivoting: Pivoting,
): BlockFactors | Breakdown {
  const { starts, columns, rowOf, large } = analysis;
  const rowOrder = inOrder(rowOf, columns);
  const colOrder = columns.slice();

  const take = blockTaker(matrix, analysis, rowOf);
  const frontal: FrontalBlock[] = [];
  for (const { block, order, fronts } of large) {
    const factors = fronts && eliminateFronts("lu", take(block), fronts, pivoting);
    if (factors && isBreakdown(factors)) return { failedRow: rowOrder[starts[block] + factors.failedRow] };

    permutePart(rowOrder, starts[block], factors?.rowOrder ?? order);
    permutePart(colOrder, starts[block], factors?.colOrder ?? order);
    if (factors) frontal.push({ block, first: starts[block], factors });
  }

  let isFrontal: Uint8Array | undefined;
  for (const { block } of frontal) {
    isFrontal ??= new Uint8Array(starts.length - 1);
    isFrontal[block] = 1;
  }

  enterPhase("factoring");
  const made = eliminateRows(matrix.a, { starts, isFrontal, rowOrder, colOrder }, pivoting, forecastOf(analysis));
  if (!made) return eliminateBlocks(matrix, withFrontsThroughout(matrix, analysis), pivoting);

  const growth = frontal.reduce((most, { factors }) => Math.max(most, factors.growth), made.growth);
  return new BlockFactors({ kind: "lu", rows: made.rows, frontal, rowOrder, colOrder, growth });
}
