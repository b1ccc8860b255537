// The assignment problem, by the shortest augmenting paths that also choose LU's pivots.
// O(rows · entries · log columns) at worst.

import { lightestMatching } from "../backend/generated/kernels.js";
import { NonzerosError } from "../errors.js";
import { checkNoExtra } from "../extra-arguments.js";
import { allocateInts } from "../linalg/ordering/permutations.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import { compress, tripletsOf } from "../matrix/csr.js";
import { operandOf, transposed } from "../matrix/operand.js";
import { checkReal, checkStructure, checkWeights, LENGTHS, type WeightedGraph, weightedRows } from "./checked-graph.js";
import { invertMatching, matchMost } from "./matching.js";

/** What `minimumWeightMatching` gives. */
export interface Assignment {
  /** The sum of the matched entries. */
  readonly cost: number;
  /** Each row's column. If there are more rows than columns, some have −1. */
  readonly colOfRow: Int32Array;
}

/** Above this, the sum of a path's weights might overflow. */
const LARGEST_UNSCALED = 2 ** 960;

function withoutInfinite(a: WeightedGraph): WeightedGraph {
  const triplets = tripletsOf(a);
  const isAllowed = (_: number, at: number): boolean => a.data[at] < Infinity;
  const [row, col] = [triplets.row, triplets.col].map((indices) => (indices as Int32Array).filter(isAllowed));
  return compress({ ...triplets, row, col, data: a.data.filter(isAllowed) }) as WeightedGraph;
}

/** A search for the lightest matching would find this out far more slowly. */
function checkMatchable(where: string, a: WeightedGraph, axis: "row" | "column"): void {
  const { size, colOfRow } = matchMost(a);
  if (size === a.rows) return;

  const unmatched = colOfRow.indexOf(-1);
  const found = `only ${size} of the ${a.rows} ${axis}s can be matched at once, which leaves out ${axis} ${unmatched}`;
  throw new NonzerosError("ERR_SINGULAR", `${where}: ${found}`, { [axis]: unmatched });
}

/**
 * Pairs all the rows with columns, or all the columns if those are fewer, so that the entries' sum is least. A pair
 * with no entry, or with `Infinity`, is not allowed. If that leaves no way, it is `ERR_SINGULAR`.
 */
export function minimumWeightMatching(A: SparseMatrix): Assignment {
  const where = "minimumWeightMatching";
  checkNoExtra(where, arguments, 1);
  const store = checkStructure(where, A);
  const [rows, cols] = store.shape;
  const isTall = rows > cols;

  const given = checkReal(where, store);
  let a = weightedRows(where, isTall ? transposed(given) : given);
  let bounds = checkWeights(where, operandOf(a, isTall), LENGTHS);
  if (bounds.greatest === Infinity) {
    a = withoutInfinite(a);
    bounds = checkWeights(where, operandOf(a, isTall), LENGTHS);
  }
  checkMatchable(where, a, isTall ? "column" : "row");

  const scale = Math.max(bounds.greatest, -bounds.least) > LARGEST_UNSCALED ? 2 ** -64 : 1;
  const partners = allocateInts(a.rows);
  const cost = lightestMatching(a, a.data, scale, partners);
  return { cost, colOfRow: isTall ? invertMatching(partners, rows) : partners };
}
