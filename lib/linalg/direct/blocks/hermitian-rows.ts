// Cholesky, and LDL with no pivoting, for very sparse factors. An LU that takes its pivots from the diagonal of a Hermitian
// matrix is L·D·Lᴴ with both triangles stored. That doubles little work, and lets `update` keep the storage.

import type { Csr } from "../../../matrix/csr.js";
import type { Analysis } from "../analysis.js";
import type { SquareKind } from "../factors.js";
import { summarize } from "../pivots.js";
import { BlockFactors } from "./block-factors.js";
import { eliminateRows } from "./rows.js";

/** Fronts store one triangle only, so they pay sooner here than in LU. */
const FRONTAL_WORK_PER_ENTRY = 12;
const FRONTAL_WORK = 1e5;

/** Whether no pivot is zero, and for Cholesky none is negative. */
export function hasUsablePivots(factors: BlockFactors): boolean {
  const { positive, smallest } = summarize(factors.pivots());
  return smallest > 0 && (factors.kind !== "cholesky" || positive === factors.shape[0]);
}

/** Nothing if fronts would be faster, or if a pivot fails: the fronts then say which. */
export function eliminateHermitianRows(kind: SquareKind, a: Csr, analysis: Analysis): BlockFactors | undefined {
  const { entries, work } = analysis;
  if (a.rows === 0 || (work >= FRONTAL_WORK && work >= FRONTAL_WORK_PER_ENTRY * entries)) return undefined;

  const rowOrder = analysis.rowOrder.slice();
  const colOrder = analysis.colOrder.slice();
  const layout = { starts: Int32Array.of(0, a.rows), rowOrder, colOrder };
  // Only a zero on the diagonal, which is a failure, can lead to more work than was predicted.
  const made = eliminateRows(a, layout, "none", { entries, budget: work, mostFill: 1 });
  if (!made) return undefined;
  for (let k = 0; k < a.rows; k++) if (rowOrder[k] !== colOrder[k]) return undefined;

  const factors = new BlockFactors({ kind, rows: made.rows, frontal: [], rowOrder, colOrder, growth: made.growth });
  return hasUsablePivots(factors) ? factors : undefined;
}
