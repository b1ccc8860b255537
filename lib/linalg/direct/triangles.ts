// The triangles that `factors()` gives and `nnz` counts, for any square factorization.

import { allocateInts, inOrder, inverseOrder } from "../ordering/permutations.js";
import type { Scaled } from "../scaling/equilibration.js";
import { findSupernodes, orderMatched, withMatchedRows } from "./analysis.js";
import type { Judged } from "./attempt.js";
import { BlockFactors } from "./blocks/block-factors.js";
import { WholeTriangles } from "./blocks/whole-triangles.js";
import { isBreakdown, type Triangles } from "./factors.js";
import { eliminateFronts, type FrontalFactors } from "./fronts.js";
import { summarize } from "./pivots.js";

/** Spreading the coupling is tried first with so many multiplications for each stored entry. */
const CHEAP_WORK_PER_ENTRY = 16;
/** Fronts multiply about so many times as fast. */
const FRONTAL_SPEED = 10;
/** As a multiple of the blocks' own growth. */
const TOLERATED_GROWTH = 100;

/** A pivot in the coupling would mix the blocks, and the whole matrix may be far worse conditioned than any of them. */
function isAsAccurate(unblocked: FrontalFactors, { record, growth }: BlockFactors): boolean {
  const { n, blocks, starts } = record.rows;
  const blockAt = allocateInts(n);
  for (let block = 0; block < blocks; block++) blockAt.fill(block, starts[block], starts[block + 1]);
  const rowBlocks = inOrder(inOrder(blockAt, inverseOrder(record.rowOrder)), unblocked.rowOrder);
  const colBlocks = inOrder(inOrder(blockAt, inverseOrder(record.colOrder)), unblocked.colOrder);

  const keepsBlocks = rowBlocks.every((block, k) => block === colBlocks[k]);
  return keepsBlocks && unblocked.growth <= TOLERATED_GROWTH * growth && summarize(unblocked.pivots()).smallest > 0;
}

/** The coupling of two large blocks fills U in, far more than an LU that takes no notice of the blocks. */
function trianglesOfBlocks(factors: BlockFactors, scaled: Scaled): Triangles {
  const whole = new WholeTriangles(factors.record);
  if (whole.spreadCoupling(CHEAP_WORK_PER_ENTRY * factors.record.rows.entries)) return whole;

  const { a } = scaled;
  const rowOf = inOrder(factors.rowOrder, inverseOrder(factors.colOrder));
  const counted = orderMatched(a, rowOf, "auto");
  if (whole.spreadCoupling(counted.work / FRONTAL_SPEED)) return whole;

  const analysis = withMatchedRows(findSupernodes("factors", a, counted, 2), rowOf);
  for (const pivoting of ["loose", "none"] as const) {
    const unblocked = eliminateFronts("lu", scaled, analysis, pivoting);
    if (!isBreakdown(unblocked) && isAsAccurate(unblocked, factors)) return unblocked;
  }

  whole.spreadCoupling(Infinity);
  return whole;
}

export function trianglesOf({ factors, scaled }: Judged): Triangles {
  return factors instanceof BlockFactors ? trianglesOfBlocks(factors, scaled) : factors;
}
