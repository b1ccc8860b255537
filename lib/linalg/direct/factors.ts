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
  storage(): FactorStorage;
}

export interface FactorStorage {
  readonly bytes: number;
  readonly delayedPivots: number;
  /** How many diagonal blocks went by fronts. */
  readonly frontalBlocks: number;
}

/** The factors as sparse matrices, in these orders. */
export interface Triangles {
  readonly rowOrder: Int32Array;
  readonly colOrder: Int32Array;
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
export type Pivoting = "none" | "loose" | "strict";

/** A pivot may be this share of the largest entry in its column, or when going by rows, in its row. */
export const THRESHOLDS: Readonly<Record<Pivoting, Record<SquareKind, number>>> = {
  none: { cholesky: 0, ldl: 0, lu: 0 },
  loose: { cholesky: 0.01, ldl: 0.01, lu: 0.01 },
  strict: { cholesky: 0, ldl: 0.3, lu: 1 },
};
