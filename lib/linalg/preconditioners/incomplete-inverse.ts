// Applies the factors that ichol and ilu make: A ≈ Wᴴ·D·V.

import { solveRows } from "../../backend/generated/kernels.js";
import type { Csr } from "../../matrix/csr.js";
import type { OperatorAction, Preparable, Setting } from "../../matrix/operators/expression.js";
import { shapeOf } from "../../matrix/shape.js";
import * as vec from "../../vector/algebra/index.js";
import { subValues, type Values } from "../../vector/values.js";
import { type Inverse, inverseAction } from "../inverse.js";
import type { Scaling } from "../scaling/equilibration.js";

export interface IncompleteFactors {
  /** Unit upper triangles, without their diagonals. They are one record for ichol. */
  readonly v: Csr;
  readonly w: Csr;
  /** The reciprocals of the pivots, and their conjugates. */
  readonly pivots: Values;
  readonly conjugated: Values;
}

interface Ordered extends IncompleteFactors, Pick<Inverse, "rowOrder" | "colOrder"> {}

/** In place, for the columns of `x`. */
export function solveIncomplete({ v, w, pivots, conjugated }: IncompleteFactors, x: Values, adjoint: boolean): void {
  const n = v.rows;
  const columns = n === 0 ? 0 : x.length / n;
  solveRows({ t: adjoint ? v : w, upper: true, unit: true, adjoint: true, columns, x: x.raw });

  for (let k = 0; k < columns; k++) {
    const column = subValues(x, k * n, (k + 1) * n);
    vec.multiply(column, adjoint ? conjugated : pivots, column);
  }

  solveRows({ t: adjoint ? w : v, upper: true, unit: true, adjoint: false, columns, x: x.raw });
}

function inverseOfIncomplete(factors: Ordered): Inverse {
  const { v, rowOrder, colOrder } = factors;
  const { dtype, rows: n } = v;
  return {
    dtype,
    shape: shapeOf(n, n),
    rowOrder,
    colOrder,
    solve(raw, columns, adjoint) {
      solveIncomplete(factors, { dtype, raw, length: n * columns }, adjoint);
      return raw;
    },
    keptIn: (space) => inverseOfIncomplete(space.keep(factors)),
  };
}

export class IncompleteInverse implements Preparable {
  constructor(readonly record: Ordered & Scaling) {}

  prepare(setting: Setting): OperatorAction {
    return inverseAction(inverseOfIncomplete(this.record), { ...setting, scaling: this.record });
  }
}
