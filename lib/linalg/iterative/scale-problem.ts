// Brings a system that lies near an end of the exponent range to the middle of it, by powers of two.

import { prepare } from "../../matrix/operators/action.js";
import type { Expression, OperatorAction } from "../../matrix/operators/expression.js";
import * as vec from "../../vector/algebra/index.js";
import type { Values } from "../../vector/values.js";
import type { Workspace } from "../../vector/workspace.js";
import { probeVector } from "../numbers.js";
import { harmful, type Normalized, normalized, normalizedAdjoint } from "../scaling/exponent-range.js";
import type { IterativeSystem, Method } from "./method.js";
import type { Problem } from "./options.js";

/** The system with b and the gain of A both near 1. Its solution is the original's times 2^−xExponent. */
export interface ScaledProblem extends Pick<IterativeSystem, "A" | "M" | "adjoints"> {
  readonly b: Values;
  readonly bExponent: number;
  readonly xExponent: number;
}

export function scaleProblem({ isLeastSquares }: Method, problem: Problem, space: Workspace): ScaledProblem {
  const { dtype, m, n } = problem;
  const bExponent = harmful(dtype, vec.exponentOf(problem.b));
  const b = space.vector(dtype, m);
  if (bExponent === 0) vec.copy(b, problem.b);
  else vec.shift(b, problem.b, -bExponent);

  const probe = isLeastSquares ? probeVector(dtype, n) : b;
  function scaled(node: Expression): Normalized & { adjoint?: OperatorAction } {
    const forward = normalized(prepare(node, dtype, space), probe, node.shape[0], space);
    return isLeastSquares ? { ...forward, adjoint: normalizedAdjoint(node, dtype, forward.exponent, space) } : forward;
  }

  const A = scaled(problem.matrix);
  const M = problem.preconditioner && scaled(problem.preconditioner);
  return {
    A: A.action,
    M: M?.action,
    adjoints: A.adjoint && { A: A.adjoint, M: M?.adjoint },
    b,
    bExponent,
    xExponent: bExponent - A.exponent,
  };
}
