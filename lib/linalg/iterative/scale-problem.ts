// Brings a system that lies near an end of the exponent range to the middle of it, by powers of two.
import { ADJOINT } from "../../matrix/operand.js";
import { prepare } from "../../matrix/operators/action.js";
import type { Expression, OperatorAction } from "../../matrix/operators/expression.js";
import { copyValues, type Values } from "../../vector/values.js";
import { probeVector } from "../numbers.js";
import { exponentOf, harmful, harmfulGain, shifted, timesPowerOfTwo } from "../scaling/exponent-range.js";
import type { IterativeSystem, Method } from "./method.js";
import type { Problem } from "./options.js";

/** The system with b and the gain of A both near 1. Its solution is the original's times 2^−xExponent. */
export interface ScaledProblem extends Pick<IterativeSystem, "matrix" | "preconditioner" | "adjoints"> {
  readonly b: Values;
  readonly bExponent: number;
  readonly xExponent: number;
}

/** An expression times 2^−exponent. */
interface Normalized {
  readonly action: OperatorAction;
  readonly adjoint?: OperatorAction;
  readonly exponent: number;
}

function normalized(node: Expression, probe: Values, withAdjoint: boolean): Normalized {
  const { dtype } = probe;
  const [rows, cols] = node.shape;

  const given = prepare(node, dtype);
  const exponent = harmfulGain(given, probe, rows);
  const action = timesPowerOfTwo(given, dtype, node.shape, -exponent);
  if (!withAdjoint) return { action, exponent };

  const adjoint = timesPowerOfTwo(prepare(node, dtype, ADJOINT), dtype, [cols, rows], -exponent);
  return { action, adjoint, exponent };
}

export function scaleProblem({ isLeastSquares = false }: Method, problem: Problem): ScaledProblem {
  const { dtype, n } = problem;
  const bExponent = harmful(dtype, exponentOf(problem.b));
  const b = bExponent === 0 ? copyValues(problem.b) : shifted(problem.b, -bExponent);

  const probe = isLeastSquares ? probeVector(dtype, n) : b;
  const matrix = normalized(problem.matrix, probe, isLeastSquares);
  const preconditioner = problem.preconditioner && normalized(problem.preconditioner, probe, isLeastSquares);

  return {
    matrix: matrix.action,
    preconditioner: preconditioner?.action,
    adjoints: matrix.adjoint && { matrix: matrix.adjoint, preconditioner: preconditioner?.adjoint },
    b,
    bExponent,
    xExponent: bExponent - matrix.exponent,
  };
}
