// Damped least squares, min ‖A·x − b‖² + damp²·‖x‖², as the plain problem for A with damp·I below it.

import { prepare } from "../../matrix/operators/action.js";
import type { Expression, OperatorAction, Preparable, Setting } from "../../matrix/operators/expression.js";
import { shapeOf } from "../../matrix/shape.js";
import * as vec from "../../vector/algebra/index.js";
import { checkScalar } from "../../vector/element.js";
import { allocateValues, concatenateValues, subValues, type Values } from "../../vector/values.js";
import type { Problem } from "./options.js";

class Damped implements Preparable {
  constructor(
    private readonly matrix: Expression,
    private readonly damp: number,
  ) {}

  prepare({ dtype, flags, space }: Setting): OperatorAction {
    const [m, n] = this.matrix.shape;
    const A = prepare(this.matrix, dtype, space, flags);
    const damp = checkScalar("damp", this.damp, dtype);
    return {
      apply(x, y) {
        if (flags.transposed) {
          A.apply(subValues(x, 0, m), y);
          vec.add(y, y, damp, subValues(x, m, m + n));
        } else {
          A.apply(x, subValues(y, 0, m));
          vec.scale(subValues(y, m, m + n), damp, x);
        }
      },
    };
  }
}

export function dampedProblem(problem: Problem): Problem {
  const { dtype, m, n, matrix, b, damp = 0 } = problem;
  return {
    ...problem,
    m: m + n,
    matrix: { kind: "inverse", inverse: new Damped(matrix, damp), shape: shapeOf(m + n, n), dtype },
    b: concatenateValues(dtype, [b, allocateValues(dtype, n)]),
    damp: 0,
  };
}

/** ‖b − A·x‖ / ‖b‖, without the damping. */
export function undampedResidual({ dtype, m, matrix, b }: Problem, x: Values): number {
  const r = allocateValues(dtype, m);
  prepare(matrix, dtype).apply(x, r);
  vec.subtractFrom(r, b);
  return vec.safeNorm(r) / vec.safeNorm(b);
}
