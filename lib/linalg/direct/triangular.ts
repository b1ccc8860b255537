// A triangular matrix is its own factor.

import { solveRows } from "../../backend/generated/kernels.js";
import type { Csr } from "../../matrix/csr.js";
import { AS_IS } from "../../matrix/operand.js";
import { shapeOf } from "../../matrix/shape.js";
import type { Values } from "../../vector/values.js";
import type { CheckedMatrix } from "../checked-matrix.js";
import type { Inverse } from "../inverse.js";
import type { RightHandSides } from "../right-hand-side.js";
import { equilibrated, rescale, type Scaled } from "../scaling/equilibration.js";
import { dependent, emptyLine, REGULAR_TRIANGLE, singularError, type Verdict } from "../singular.js";
import { judgeTriangle } from "./condition.js";
import type { Side } from "./factors.js";
import { summarizeDiagonal } from "./pivots.js";
import { solveSquare } from "./refine.js";

function inverseOfTriangle(t: Csr, side: Side): Inverse {
  return {
    dtype: t.dtype,
    shape: shapeOf(t.rows, t.rows),
    rowOrder: null,
    colOrder: null,
    solve(x, columns, adjoint) {
      solveRows({ t, upper: side === "upper", unit: false, adjoint, columns, x });
      return x;
    },
    keptIn: (space) => inverseOfTriangle(space.keep(t), side),
  };
}

function faultOf(scaled: Scaled): Verdict["fault"] {
  const { smallest, place } = summarizeDiagonal(scaled.a);
  const verdict = emptyLine(scaled) ?? (smallest > 0 ? REGULAR_TRIANGLE : dependent(place, place));
  return verdict.fault;
}

function scaleTriangle({ where, a }: CheckedMatrix): Scaled {
  const first = equilibrated(a, "rows-then-columns");
  if (!faultOf(first)) return first;

  // A scaling that huge entries have misled can make a diagonal entry underflow.
  const second = rescale(a, first, "rows-then-columns") ?? first;
  const fault = faultOf(second);
  if (fault) throw singularError(where, fault);
  return second;
}

export function solveWithTriangle(matrix: CheckedMatrix, side: Side, b: RightHandSides, minRcond = 0): Values {
  const scaled = scaleTriangle(matrix);
  const inverse = inverseOfTriangle(scaled.a, side);

  const { fault } = minRcond > 0 ? judgeTriangle(inverse, scaled, minRcond) : REGULAR_TRIANGLE;
  if (fault) throw singularError(matrix.where, fault);
  return solveSquare(inverse, scaled, b, AS_IS).x;
}
