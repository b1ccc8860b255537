// Orders of a square matrix's rows and columns, from the pattern of A + Aᵀ. Each costs about O(entries).

import { checkChoice, checkOptions } from "../arguments.js";
import { cuthillMckee } from "../backend/generated/kernels.js";
import { AFTER_OPTIONS, checkNoExtra } from "../extra-arguments.js";
import { orderSymmetrically } from "../linalg/direct/analysis.js";
import { checkOrdering, ORDERING_NAMES } from "../linalg/ordering/fill-reducing.js";
import { joinVertices } from "../linalg/ordering/graph.js";
import { allocateInts, identityOrder } from "../linalg/ordering/permutations.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import { checkSquareStructure, rowsOf, withSmallIndices } from "./checked-graph.js";

/** The settings of `fillReducingOrder`. */
export interface FillOrderOptions {
  /** As a factorization's `ordering`. `"auto"`, the default, is minimum degree, or dissection where that pays. */
  readonly method?: "auto" | "amd" | "nested-dissection" | "natural";
}

/** A permutation `p` for which `A.permute(p, p)` has its entries near the diagonal. */
export function reverseCuthillMcKee(A: SparseMatrix): Int32Array {
  const where = "reverseCuthillMcKee";
  checkNoExtra(where, arguments, 1);
  const stored = withSmallIndices(where, checkSquareStructure(where, A).operand().csr);

  const same = identityOrder(stored.rows);
  const order = allocateInts(stored.rows);
  cuthillMckee(joinVertices(stored, same, same, stored.rows), order);
  return order;
}

/** A permutation `p` for which the factors of `A.permute(p, p)` have few entries. */
export function fillReducingOrder(A: SparseMatrix, options?: FillOrderOptions): Int32Array {
  const where = "fillReducingOrder";
  checkNoExtra(where, arguments, 2, AFTER_OPTIONS);
  const { method = "auto" } = checkOptions(where, options, ["method"]);
  checkChoice(`${where}: method`, method, ORDERING_NAMES);
  const a = rowsOf(where, checkSquareStructure(where, A).operand());

  if (method === "natural") return identityOrder(a.rows);
  return orderSymmetrically(a, checkOrdering(where, method, a.rows), 1).order;
}
