// One face for all the factorizations, in the terms of the user's matrix.

import type { FactorKind } from "../../backend/generated/shared.js";
import type { Flags } from "../../matrix/operand.js";
import type { Expression } from "../../matrix/operators/expression.js";
import type { Complex } from "../../vector/element.js";
import type { Values } from "../../vector/values.js";
import type { CheckedMatrix } from "../checked-matrix.js";
import type { RightHandSides } from "../right-hand-side.js";
import { type Scaling, sumOf } from "../scaling/equilibration.js";
import type { Extracted } from "./extract.js";
import type { PivotSummary } from "./pivots.js";
import type { FactorStats } from "./stats.js";

export interface Determinant {
  readonly sign: Complex;
  readonly logAbs: number;
}

export interface Solver {
  readonly kind: FactorKind;
  /** With refinement. */
  solve(where: string, b: RightHandSides, flags: Flags): Values;
  /** Writes x, which has the dtype of b and does not overlap it. */
  solveUnrefined(where: string, b: RightHandSides, flags: Flags, x: Values): void;
  /** Without refinement. */
  asOperator(where: string): Expression;
  rcond(isScaled: boolean): number;
  logDet(): Determinant;
  countEntries(): number;
  /** The factors as sparse matrices. */
  extract(): Extracted;
  stats(): FactorStats;
  /** A new solver, which uses this one's analysis if the pattern has not grown. */
  refactor(matrix: CheckedMatrix): Solver;
  /** As `refactor`, but it may give this solver itself, with new values. If it throws, this one is as it was. */
  update(matrix: CheckedMatrix): Solver;
}

export const ZERO_DETERMINANT: Determinant = { sign: { re: 0, im: 0 }, logAbs: -Infinity };

/** Of the user's matrix, from the pivots of the scaled one. `parity` is that of the permutations. */
export function determinantOf({ sign, logSize }: PivotSummary, scaling: Scaling, parity: number): Determinant {
  return {
    // Adding 0 turns −0 into 0.
    sign: { re: parity * sign.re + 0, im: parity * sign.im + 0 },
    logAbs: logSize - Math.LN2 * (sumOf(scaling.row) + sumOf(scaling.col)),
  };
}
