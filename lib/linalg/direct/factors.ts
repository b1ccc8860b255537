// What the numerical stage gives, however it stores it.

import type { FactorKind } from "../../backend/generated/shared.js";
import type { Csr } from "../../matrix/csr.js";
import type { Inverse } from "../inverse.js";
import type { Pivots } from "./pivots.js";

export type SquareKind = Exclude<FactorKind, "qr">;
export type Side = "lower" | "upper";

/** Of a scaled square matrix, with its rows and columns in pivot order: L·D·Lᴴ, or L·U. L has a unit diagonal. */
export interface SquareFactors extends Inverse {
  readonly kind: SquareKind;
  readonly rowOrder: Int32Array;
  readonly colOrder: Int32Array;
  /** The largest entry that elimination met. Those of the matrix are at most 1. */
  readonly growth: number;
  pivots(): Pivots;
  /** L, or U. */
  triangle(side: Side): Csr;
  countEntries(side: Side): number;
}

/** Elimination ended at this row: Cholesky's pivot was not positive, or the entries had overflowed. */
export interface Breakdown {
  readonly failedRow: number;
}

export function isBreakdown(outcome: object): outcome is Breakdown {
  return "failedRow" in outcome;
}

/** Loose pivoting keeps the fill low, and leaves the rest to refinement. Strict pivoting keeps the growth low. */
export type Pivoting = "loose" | "strict";
