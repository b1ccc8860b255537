// Solves that take one call of a kernel, where the stages' many calls would cost more than their arithmetic. Each gives
// up unless the case is easy, and leaves the rest to those stages: see native/templates/rowwise/quick_refinement.h.

import { solveQuickly, solveSmall } from "../../backend/generated/kernels.js";
import { sideOfTriangle, withDType } from "../../matrix/csr.js";
import type { Flags } from "../../matrix/operand.js";
import { allocateOutput, type Values } from "../../vector/values.js";
import type { CheckedMatrix } from "../checked-matrix.js";
import { epsilonOf } from "../numbers.js";
import type { RightHandSides } from "../right-hand-side.js";
import type { Judged } from "./attempt.js";
import { isAllByRows } from "./blocks/block-factors.js";
import { FAR_FROM_SINGULAR } from "./condition.js";
import { WELL_CONDITIONED } from "./retries.js";

const MOST_ROWS = 128;
const MOST_COLUMNS = 8;

/** A triangle is left to substitution, which is exact where it can be. */
export function solveIfSmall({ a }: CheckedMatrix, { values, count }: RightHandSides): Values | undefined {
  if (a.rows > MOST_ROWS || a.rows !== a.cols || count > MOST_COLUMNS || sideOfTriangle(a)) return undefined;

  const { dtype, length, raw } = values;
  const epsilon = epsilonOf(dtype);
  const leastRcond = Math.max(FAR_FROM_SINGULAR * epsilon, epsilon ** WELL_CONDITIONED);
  const x = allocateOutput(dtype, length);
  return solveSmall(withDType(a, dtype), leastRcond, count, raw, x.raw) ? x : undefined;
}

/** Whether `solveByRows` may be tried. */
export function suitsRows({ factors }: Judged, b: RightHandSides, flags: Flags): boolean {
  return !flags.transposed && b.values.dtype === factors.dtype && isAllByRows(factors);
}

/** Whether it has written the solution to x. */
export function solveByRows({ factors, scaled }: Judged, b: RightHandSides, refines: boolean, x: Values): boolean {
  if (!isAllByRows(factors)) return false;

  const { rows, rowOrder, colOrder } = factors.record;
  const isDone = solveQuickly({
    a: scaled.a,
    row: scaled.row,
    col: scaled.col,
    factor: rows,
    values: rows.values,
    pivots: rows.pivots,
    rowOrder,
    colOrder,
    refines,
    columns: b.count,
    b: b.values.raw,
    x: x.raw,
  });
  return isDone === 1;
}
