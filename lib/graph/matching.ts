// The largest matching of rows to columns, by push-relabel. O(rows · entries) at worst, and usually a few passes.

import { largestMatching } from "../backend/generated/kernels.js";
import { checkNoExtra } from "../extra-arguments.js";
import { allocateInts } from "../linalg/ordering/permutations.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import type { Csr } from "../matrix/csr.js";
import { transpose } from "../matrix/operand.js";
import { checkStructure, rowsOf } from "./checked-graph.js";

/** What `maximumMatching` gives. */
export interface Matching {
  /** The number of pairs. */
  readonly size: number;
  /** Each row's column, or −1. */
  readonly colOfRow: Int32Array;
}

export function matchMost(a: Csr): Matching {
  const colOfRow = allocateInts(a.rows);
  return { size: largestMatching(a, transpose(a), colOfRow), colOfRow };
}

/** The same pairs from the other side: for each of `size` partners, whose it is, or −1. */
export function invertMatching(partners: Int32Array, size: number): Int32Array {
  const inverse = allocateInts(size).fill(-1);
  for (let k = 0; k < partners.length; k++) if (partners[k] >= 0) inverse[partners[k]] = k;
  return inverse;
}

/** Pairs as many rows as can be with columns of their own, each by a stored entry. The matrix may have any shape. */
export function maximumMatching(A: SparseMatrix): Matching {
  checkNoExtra("maximumMatching", arguments, 1);
  return matchMost(rowsOf("maximumMatching", checkStructure("maximumMatching", A).operand()));
}

/** The greatest rank that a matrix with these stored entries can have. */
export function structuralRank(A: SparseMatrix): number {
  checkNoExtra("structuralRank", arguments, 1);
  return matchMost(rowsOf("structuralRank", checkStructure("structuralRank", A).operand())).size;
}
