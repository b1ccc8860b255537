// The block triangular form that LU uses, from a matching that reads no values. About O(entries).

import { checkNoExtra } from "../extra-arguments.js";
import { findBlocks } from "../linalg/ordering/block-triangular.js";
import { inOrder } from "../linalg/ordering/permutations.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import { checkSquareStructure, rowsOf } from "./checked-graph.js";
import { invertMatching, matchMost } from "./matching.js";

/** What `blockTriangularForm` gives. `A.permute(rowOrder, colOrder)` has no entry below its diagonal blocks. */
export interface BlockOrders {
  readonly rowOrder: Int32Array;
  readonly colOrder: Int32Array;
  /** Block b has the rows and columns from `blockStarts[b]` up to `blockStarts[b + 1]`. The last item is the size. */
  readonly blockStarts: Int32Array;
}

/** Each column's row. The rows and columns that a matching leaves over are paired in their order. */
function completeMatching(colOfRow: Int32Array): Int32Array {
  const rowOf = invertMatching(colOfRow, colOfRow.length);
  let spareRow = -1;
  for (let j = rowOf.indexOf(-1); j >= 0; j = rowOf.indexOf(-1, j + 1)) {
    spareRow = colOfRow.indexOf(-1, spareRow + 1);
    rowOf[j] = spareRow;
  }
  return rowOf;
}

/**
 * Orders that make a square matrix upper block triangular, with the smallest blocks. They put `structuralRank(A)` stored
 * entries on the diagonal.
 */
export function blockTriangularForm(A: SparseMatrix): BlockOrders {
  const where = "blockTriangularForm";
  checkNoExtra(where, arguments, 1);
  const a = rowsOf(where, checkSquareStructure(where, A).operand());

  const rowOf = completeMatching(matchMost(a).colOfRow);
  const { columns, starts } = findBlocks(a, rowOf);
  return { rowOrder: inOrder(rowOf, columns), colOrder: columns, blockStarts: starts };
}
