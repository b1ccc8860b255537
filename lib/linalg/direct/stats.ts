// What a factorization tells of its own making.

import type { OrderingMethod } from "../ordering/fill-reducing.js";
import type { Judged } from "./attempt.js";
import { countBlocks, hasBlocks, type SquareAnalysis } from "./blocks/block-analysis.js";

/** What was done to make a factorization, or by its latest `update`. */
export interface FactorStats {
  /** Which factorization it is. */
  readonly method: "cholesky" | "ldl" | "lu" | "qr";
  /** `"rows"` suits very sparse factors, and `"fronts"` the others. With `"mixed"`, some diagonal blocks went each way. */
  readonly path: "rows" | "fronts" | "mixed";
  /** That of the largest diagonal block. `"given"` is a permutation of your own. */
  readonly ordering: "amd" | "column-amd" | "tearing" | "nested-dissection" | "natural" | "given";
  /** The diagonal blocks that were factored apart. Only `lu` looks for more than one. */
  readonly blocks: number;
  /** The rows of the largest of them. */
  readonly largestBlock: number;
  /** The memory of the factors. */
  readonly bytes: number;
  /** How often a front passed a pivot on to a later one. */
  readonly delayedPivots: number;
  /** The numerical factorizations that it took. A hard matrix gets stricter pivoting and other scalings. */
  readonly attempts: number;
  /** Whether `update` kept the pivots and the storage. */
  readonly keptPivots: boolean;
}

function largestBlockOf(analysis: SquareAnalysis): { largestBlock: number; ordering: OrderingMethod } {
  if (!hasBlocks(analysis)) return { largestBlock: analysis.pattern.rows, ordering: analysis.ordering };

  const { starts, large } = analysis;
  let largestBlock = 0;
  for (let block = 1; block < starts.length; block++)
    largestBlock = Math.max(largestBlock, starts[block] - starts[block - 1]);
  return { largestBlock, ordering: large.find(({ order }) => order.length === largestBlock)?.method ?? "amd" };
}

export function statsOf({ factors, analysis, attempts, isRenewed: keptPivots = false }: Judged): FactorStats {
  const { bytes, delayedPivots, frontalBlocks } = factors.storage();
  const { largestBlock, ordering } = largestBlockOf(analysis);
  const blocks = countBlocks(analysis);
  const path = frontalBlocks === 0 ? "rows" : frontalBlocks === blocks ? "fronts" : "mixed";
  return { method: factors.kind, path, ordering, blocks, largestBlock, bytes, delayedPivots, attempts, keptPivots };
}
