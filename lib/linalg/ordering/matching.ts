// Matches rows to columns, so that a permutation can put large entries on the diagonal.

import { matchRows } from "../../backend/generated/kernels.js";
import type { Scaled } from "../scaling/equilibration.js";
import { dependent, emptyLine, type Verdict } from "../singular.js";
import { allocateInts } from "./permutations.js";

/** The row for each column, and the verdict if there are too few entries to fill the diagonal. */
export function matchDiagonal(scaled: Scaled): { rowOf: Int32Array; verdict?: Verdict } {
  const rowOf = allocateInts(scaled.a.cols);
  const { unmatchedRow, unmatchedCol } = matchRows(scaled.a, scaled.exponents, scaled.row, scaled.col, rowOf);

  const unmatched = unmatchedRow < 0 ? undefined : dependent(unmatchedRow, unmatchedCol);
  return { rowOf, verdict: emptyLine(scaled) ?? unmatched };
}
