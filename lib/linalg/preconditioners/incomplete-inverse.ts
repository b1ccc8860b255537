// Applies the factors that ichol and ilu make.
import { multiplyValues, solveRows } from "../../backend/generated/kernels.js";
import type { DType } from "../../dtype/table.js";
import type { Csr } from "../../matrix/csr.js";
import type { Flags } from "../../matrix/operand.js";
import type { OperatorAction, Preparable } from "../../matrix/operators/expression.js";
import { shapeOf } from "../../matrix/shape.js";
import { subValues, type Values } from "../../vector/values.js";
import { type Inverse, inverseAction } from "../inverse.js";
import type { Scaling } from "../scaling/equilibration.js";

export interface IncompleteFactors {
  /** The two triangles, which are one record for ichol. */
  readonly v: Csr;
  readonly w: Csr;
  /** The reciprocals of the pivots, and their conjugates. */
  readonly pivots: Values;
  readonly conjugated: Values;
}

export function solverOf({ v, w, pivots, conjugated }: IncompleteFactors): Inverse["solve"] {
  const { dtype, rows: n } = v;
  return (work, columns, isAdjoint) => {
    solveRows({ t: isAdjoint ? v : w, upper: true, unit: true, adjoint: true, columns, x: work });
    // Only a single column can be resident.
    for (let k = 0; k < columns; k++) {
      const column =
        columns === 1 ? work : subValues({ dtype, raw: work, length: n * columns }, k * n, (k + 1) * n).raw;
      multiplyValues(dtype, n, (isAdjoint ? conjugated : pivots).raw, column, column);
    }
    solveRows({ t: isAdjoint ? w : v, upper: true, unit: true, adjoint: false, columns, x: work });
    return work;
  };
}

export class IncompleteInverse implements Preparable {
  constructor(readonly record: IncompleteFactors & Scaling & Pick<Inverse, "rowOrder" | "colOrder">) {}

  prepare(dtype: DType, flags: Flags): OperatorAction {
    const { v, w, pivots, conjugated, rowOrder, colOrder } = this.record;
    const arrays = [
      pivots.raw,
      conjugated.raw,
      ...[v, w].flatMap(({ indptr, indices, data }) => [indptr, indices, data]),
    ];
    const inverse = {
      dtype: v.dtype,
      shape: shapeOf(v.rows, v.rows),
      rowOrder,
      colOrder,
      arrays,
      solve: solverOf(this.record),
    };
    return inverseAction(inverse, this.record, dtype, flags);
  }
}
