// Orders one large diagonal block, and chooses between eliminating it by rows and by fronts.

import { tearingOrder } from "../../../backend/generated/kernels.js";
import { INT32_MAX } from "../../../matrix/indices.js";
import type { CheckedOrdering, Counted, OrderingMethod } from "../../ordering/fill-reducing.js";
import { allocateInts, identityOrder } from "../../ordering/permutations.js";
import type { WithAdjoint } from "../../scaling/equilibration.js";
import { type Analysis, findSupernodes, orderSymmetrically } from "../analysis.js";
import { eliminateRows } from "./rows.js";

export interface BlockPlan {
  /** Of the rows, and of the columns alike. */
  readonly order: Int32Array;
  readonly method: OrderingMethod;
  /** Predicted: the entries of one triangle of the factors, and the multiplications. */
  readonly entries: number;
  readonly work: number;
  /** With none, the block goes by rows. */
  readonly fronts?: Analysis;
}

/** Dense kernels pay from about so many multiplications for each entry of L, and so many in all. */
const FRONTAL_WORK_PER_ENTRY = 40;
const FRONTAL_WORK = 3e5;
/** A pattern is very unsymmetric if less than this share of its entries have a mirror image. */
const LEAST_SYMMETRY = 0.5;
/** A trial by rows gets this much less work than the fronts. They multiply 20 times as fast, so it adds a fifth at most. */
const TRIAL_SHARE = 100;
/** Likewise for the search for a tearing order, whose steps are slower. */
const TEARING_SHARE = 1000;
const TEARING_EDGES_PER_ENTRY = 8;
/** With at most so many multiplications for each entry, no search for a better order would pay. */
const LINEAR_WORK = 10;

function suitsFronts({ work, entries }: Counted): boolean {
  return work >= FRONTAL_WORK && work >= FRONTAL_WORK_PER_ENTRY * entries;
}

/** The graph of A + Aᵀ has two edge ends for an entry with no mirror image, and one for each of a pair. */
function isVeryUnsymmetric({ a }: WithAdjoint, { graph }: Counted): boolean {
  const offDiagonal = a.indices.length - a.rows;
  return 2 - graph.indices.length / offDiagonal < LEAST_SYMMETRY;
}

/** Nothing if the border would be too wide to pay. */
function orderByTearing({ a }: WithAdjoint, { work }: Counted): Int32Array | undefined {
  const mostEdges = Math.min(TEARING_EDGES_PER_ENTRY * a.indices.length, INT32_MAX - 1);
  const order = allocateInts(a.rows);
  return tearingOrder(a, work / TEARING_SHARE, mostEdges, order) ? order : undefined;
}

/** The true cost of going by rows in this order, which only doing so can show. Nothing if it is above the budget. */
function tryByRows(
  { a }: WithAdjoint,
  order: Int32Array,
  method: OrderingMethod,
  budget: number,
): BlockPlan | undefined {
  const layout = { starts: Int32Array.of(0, a.rows), rowOrder: order.slice(), colOrder: order.slice() };
  const made = eliminateRows(a, layout, "loose", { entries: a.indices.length, budget, mostFill: Infinity });
  return made && { order, method, entries: made.rows.entries / 2, work: made.work };
}

/**
 * Fronts make a pattern symmetric, which can fill in far more than a very unsymmetric one needs. The matrix's own order
 * suits a triangle with a little feedback, such as a flowsheet with recycles, and tearing finds one that was shuffled.
 */
function cheaperByRows(block: WithAdjoint, counted: Counted): BlockPlan | undefined {
  const budget = counted.work / TRIAL_SHARE;
  if (budget < counted.entries || !isVeryUnsymmetric(block, counted)) return undefined;

  const inOwnOrder = (most: number): BlockPlan | undefined =>
    tryByRows(block, identityOrder(block.a.rows), "natural", Math.min(most, budget));
  const cheap = inOwnOrder(LINEAR_WORK * block.a.indices.length);
  if (cheap) return cheap;

  const order = orderByTearing(block, counted);
  return (order && tryByRows(block, order, "tearing", budget)) ?? inOwnOrder(budget);
}

export function planBlock(where: string, block: WithAdjoint, ordering: CheckedOrdering): BlockPlan {
  const counted = orderSymmetrically(block.a, ordering, 2);
  const { order, method, entries, work } = counted;
  if (!suitsFronts(counted)) return { order, method, entries, work };

  const byRows = ordering === "auto" ? cheaperByRows(block, counted) : undefined;
  return byRows ?? { order, method, entries, work, fronts: findSupernodes(where, block.a, counted, 2) };
}
