// The analysis of LU: the block triangular form, and for each diagonal block an order and a way to eliminate it.

import type { PatternArgument } from "../../../backend/call.js";
import { enterPhase } from "../../../backend/control.js";
import { orderSmallBlocks, takeBlock } from "../../../backend/generated/kernels.js";
import { SMALL_BLOCK } from "../../../backend/generated/shared.js";
import { makeCsr } from "../../../matrix/csr.js";
import { type BlockTriangularForm, findBlocks } from "../../ordering/block-triangular.js";
import type { CheckedOrdering } from "../../ordering/fill-reducing.js";
import { inOrder, inverseOrder, isIdentityOrder } from "../../ordering/permutations.js";
import type { WithAdjoint } from "../../scaling/equilibration.js";
import {
  type Analysis,
  checkFactorFits,
  findSupernodes,
  orderMatched,
  patternOf,
  withMatchedRows,
} from "../analysis.js";
import { type BlockPlan, planBlock } from "./block-plan.js";

/** A block of more than SMALL_BLOCK rows. Its plan counts rows and columns from the block's first. */
export interface LargeBlock extends BlockPlan {
  readonly block: number;
}

export interface BlockAnalysis extends BlockTriangularForm {
  readonly where: string;
  readonly pattern: PatternArgument;
  /** The row that is matched to each column. The `columns` of the small blocks are in their final order. */
  readonly rowOf: Int32Array;
  readonly large: readonly LargeBlock[];
  /** Predicted for the blocks that go by rows: the entries of one triangle, and the multiplications. */
  readonly entries: number;
  readonly work: number;
}

/** LU keeps to a single tree of fronts for a user's own order, and for a matrix that is one block which suits fronts. */
export type SquareAnalysis = Analysis | BlockAnalysis;

export function hasBlocks(analysis: SquareAnalysis): analysis is BlockAnalysis {
  return "starts" in analysis;
}

export function countBlocks(analysis: SquareAnalysis): number {
  return hasBlocks(analysis) ? analysis.starts.length - 1 : 1;
}

/** Whether the matrix is a permuted triangle, whose factors hold no rounding. */
export function isTriangle(analysis: SquareAnalysis): boolean {
  return hasBlocks(analysis) && countBlocks(analysis) === analysis.pattern.rows;
}

/** Gives a function that copies out a large block, with its matched entries on its diagonal. */
export function blockTaker(
  matrix: WithAdjoint,
  { columns, starts }: BlockTriangularForm,
  rowOf: Int32Array,
): (block: number) => WithAdjoint {
  let position: Int32Array | undefined;
  return (block) => {
    if (starts.length === 2 && isIdentityOrder(rowOf)) return matrix;

    const first = starts[block];
    const size = starts[block + 1] - first;
    const rows = inOrder(rowOf, columns.subarray(first, first + size));
    position ??= inverseOrder(columns);
    return { a: makeCsr(matrix.a, size, size, takeBlock(matrix.a, size, rows, position, first)) };
  };
}

/** With each column's matched row, `rowOf`, on the diagonal. */
export function analyseUnsymmetric(
  where: string,
  matrix: WithAdjoint,
  rowOf: Int32Array,
  ordering: CheckedOrdering,
): SquareAnalysis {
  const { a } = matrix;
  if (typeof ordering !== "string")
    return withMatchedRows(findSupernodes(where, a, orderMatched(a, rowOf, ordering), 2), rowOf);

  enterPhase("ordering");
  const form = findBlocks(a, rowOf);
  const { columns, starts, blockOf } = form;
  const blocks = starts.length - 1;
  let { entries, work } = orderSmallBlocks(a, rowOf, blocks, starts, columns);

  const take = blockTaker(matrix, form, rowOf);
  const large: LargeBlock[] = [];
  let entriesInFronts = 0;
  for (let block = 0; block < blocks; block++) {
    if (starts[block + 1] - starts[block] <= SMALL_BLOCK) continue;

    const plan = planBlock(where, take(block), ordering);
    if (blocks === 1 && plan.fronts) return withMatchedRows({ ...plan.fronts, pattern: patternOf(a) }, rowOf);

    large.push({ block, ...plan });
    if (plan.fronts) {
      entriesInFronts += plan.entries;
    } else {
      entries += plan.entries;
      work += plan.work;
    }
  }

  checkFactorFits(where, a.dtype, 2 * (entries + entriesInFronts));
  return { where, pattern: patternOf(a), rowOf, columns, starts, blockOf, large, entries, work };
}
