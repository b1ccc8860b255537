// When a square matrix counts as singular, and what is said of it.
import { NonzerosError } from "../errors.js";
import { INDEX_BASE_ADVICE } from "./index-base.js";
import type { Scaled } from "./scaling/equilibration.js";

export interface Condition {
  /** The reciprocal of the condition number. */
  readonly rcond: number;
  /** The row and the column that have most to do with it. */
  readonly row: number;
  readonly column: number;
}

export interface Verdict {
  /** Of the scaled matrix. It is rough where it is large. */
  readonly rcond: number;
  /** Only for a singular matrix. */
  readonly fault?: { readonly reason: string; readonly row?: number; readonly column?: number };
}

/**
 * Substitution is backward stable entry by entry, and on a recurrence that grows it is accurate too, however small the
 * rcond. So a triangular matrix is singular only with a zero on its diagonal, and its condition is not estimated.
 */
export const REGULAR_TRIANGLE: Verdict = { rcond: 1 };

export function singularError(where: string, { reason, row, column }: NonNullable<Verdict["fault"]>): NonzerosError {
  return new NonzerosError("ERR_SINGULAR", `${where}: the matrix is singular: ${reason}`, { row, column });
}

const SUPPORT_ADVICE = "; a boundary condition, support or ground may be missing";

export function dependent(row: number, column: number): Verdict {
  return {
    rcond: 0,
    fault: { reason: `row ${row} and column ${column} depend on the others${SUPPORT_ADVICE}`, row, column },
  };
}

export function emptyLine({ emptyRow: row, emptyCol: column }: Scaled): Verdict | undefined {
  if (row === 0 && column === 0)
    return { rcond: 0, fault: { reason: `row 0 has only zeros, as has column 0${INDEX_BASE_ADVICE}`, row } };
  if (row >= 0) return { rcond: 0, fault: { reason: `row ${row} has only zeros`, row } };
  return column >= 0 ? { rcond: 0, fault: { reason: `column ${column} has only zeros`, column } } : undefined;
}

export function nearlyDependent({ rcond, row, column }: Condition, minRcond: number): Verdict {
  const figures = `its reciprocal condition after scaling is ${rcond.toExponential(1)}, below ${minRcond.toExponential(1)}`;
  return {
    rcond,
    fault: {
      reason: `row ${row} and column ${column} depend on the others to within rounding (${figures})${SUPPORT_ADVICE}`,
      row,
      column,
    },
  };
}
