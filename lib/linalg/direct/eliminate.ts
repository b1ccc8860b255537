// One numerical factorization of a scaled square matrix, along its analysis. It makes no judgement of the result.

import { enterPhase } from "../../backend/control.js";
import { factorSquare } from "../../backend/generated/kernels.js";
import type { FactorKind } from "../../backend/generated/shared.js";
import { adjointOf, type Scaled } from "../scaling/equilibration.js";
import type { Analysis } from "./analysis.js";
import type { Fronts } from "./fronts.js";

export type SquareKind = Exclude<FactorKind, "qr">;

/** What elimination leaves. */
export interface Eliminated {
  readonly scaled: Scaled;
  readonly analysis: Analysis;
  readonly fronts: Fronts;
  readonly rowOrder: Int32Array;
  readonly colOrder: Int32Array;
  /** The largest entry that was seen. Those of the matrix are at most 1. */
  readonly growth: number;
}

/** A pivot may be this share of its column's largest entry. Refinement makes up for the loose one. */
const LOOSE_THRESHOLD = 0.01;
const STRICT_THRESHOLDS = { cholesky: 0, ldl: 0.3, lu: 1 };

/** Gives the row at which it failed instead, if it did. */
export function eliminateFronts(
  kind: SquareKind,
  scaled: Scaled,
  analysis: Analysis,
  isStrict: boolean,
): Eliminated | number {
  const { a } = scaled;
  const { tree } = analysis;
  const rowOrder = analysis.rowOrder.slice();
  const colOrder = analysis.colOrder.slice();
  const threshold = isStrict ? STRICT_THRESHOLDS[kind] : LOOSE_THRESHOLD;

  enterPhase("factoring");
  const made = factorSquare({
    a,
    adjoint: adjointOf(scaled),
    kind,
    threshold,
    tree,
    rowOrder,
    colOrder,
  });
  if (made.failed >= 0) return made.failed;

  const { indices, values, moved } = made;
  const fronts = { kind, dtype: a.dtype, n: a.rows, fronts: made.fronts, indices, values, moved };
  return { scaled, analysis, fronts, rowOrder, colOrder, growth: made.growth };
}
