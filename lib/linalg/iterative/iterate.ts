// What all iterative solvers share: scaling, counting, and deciding whether the answer is good enough.

import { checkpoint, enterPhase } from "../../backend/control.js";
import { combine } from "../../backend/generated/kernels.js";
import { withResident } from "../../backend/resident.js";
import { ADJOINT } from "../../matrix/operand.js";
import { prepare } from "../../matrix/operators/action.js";
import type { Expression } from "../../matrix/operators/expression.js";
import { allocateRaw, allocateValues, copyValues, type Values } from "../../vector/values.js";
import { norm, probeVector } from "../numbers.js";
import { exponentOf, harmful, harmfulGain, shifted, timesPowerOfTwo } from "../range.js";
import type { Method, System } from "./method.js";
import { NormalEquations } from "./normal-equations.js";
import type { IterativeResult, Problem, StopReason } from "./options.js";

/** The solve has stagnated after this many runs in a row that fail to halve the true residual. */
const FRUITLESS_RUNS = 3;

type ScaledProblem = Pick<System, "matrix" | "preconditioner" | "adjoints"> & {
  b: Values;
  bExponent: number;
  xExponent: number;
};

/** The system with b and the gain of A both near 1. Its solution is the original's times 2^−xExponent. */
function scaleProblem({ isLeastSquares }: Method, problem: Problem): ScaledProblem {
  const { dtype, n } = problem;
  const bExponent = harmful(dtype, exponentOf(problem.b));
  const b = bExponent === 0 ? copyValues(problem.b) : shifted(problem.b, -bExponent);
  const probe = isLeastSquares ? probeVector(dtype, n) : b;
  function normalized(node: Expression): { action: System["matrix"]; adjoint?: System["matrix"]; exponent: number } {
    const [action, [rows, cols]] = [prepare(node, dtype), node.shape];
    const exponent = harmfulGain(action, probe, rows);
    const adjoint = isLeastSquares
      ? timesPowerOfTwo(prepare(node, dtype, ADJOINT), dtype, [cols, rows], -exponent)
      : undefined;
    return { action: timesPowerOfTwo(action, dtype, node.shape, -exponent), adjoint, exponent };
  }
  const [matrix, preconditioner] = [
    normalized(problem.matrix),
    problem.preconditioner && normalized(problem.preconditioner),
  ];
  const adjoints = matrix.adjoint && { matrix: matrix.adjoint, preconditioner: preconditioner?.adjoint };
  return {
    matrix: matrix.action,
    preconditioner: preconditioner?.action,
    adjoints,
    b,
    bExponent,
    xExponent: bExponent - matrix.exponent,
  };
}

/**
 * A method's own residual drifts from the true one. So whenever it claims convergence, the true one is computed, and
 * if that falls short the method runs again from there.
 */
export function iterate(method: Method, problem: Problem): Omit<IterativeResult, "x"> & { x: Values } {
  enterPhase("iterating");
  const { dtype, m, n, restart, maxIterations, onIteration } = problem;
  if (exponentOf(problem.b) === -Infinity)
    return { x: allocateValues(dtype, n), converged: true, reason: "converged", iterations: 0, residual: 0 };
  const { matrix, preconditioner, adjoints, b, bExponent, xExponent } = scaleProblem(method, problem);
  const x = problem.x0 ? shifted(problem.x0, -xExponent) : allocateValues(dtype, n);
  const r = allocateValues(dtype, m);
  const scratch = method.scratch(problem).map((length) => allocateRaw(dtype, length));
  const bNorm = norm(b);
  const tolerance = Math.max(problem.rtol * bNorm, problem.atol === 0 ? 0 : problem.atol * 2 ** -bExponent);
  const normal = adjoints && new NormalEquations(matrix, adjoints.matrix, b, n, problem.rtol);
  let iterations = 0;

  function trueResidual(solution: Values): number {
    matrix.apply(solution.raw, r.raw);
    combine(dtype, m, 1, b.raw, -1, r.raw);
    return norm(r);
  }

  /** `shortfall` is what must fall for the solve to converge. */
  function judge(solution: Values): { residualNorm: number; shortfall: number; converged: boolean } {
    const residualNorm = trueResidual(solution);
    const shortfall = normal?.measure(r, solution) ?? residualNorm;
    return { residualNorm, shortfall, converged: residualNorm <= tolerance || Boolean(normal?.hold(residualNorm)) };
  }

  function isDone(residualNorm: number, gradientShare?: number): boolean {
    checkpoint(++iterations, maxIterations);
    onIteration?.({ iteration: iterations, residual: residualNorm / bNorm });
    return (
      residualNorm <= tolerance || iterations >= maxIterations || Boolean(normal?.hold(residualNorm, gradientShare))
    );
  }

  function runToEnd(): ReturnType<typeof judge> & { reason: StopReason } {
    const system = {
      dtype,
      m,
      n,
      restart,
      matrix,
      preconditioner,
      adjoints,
      x: x.raw,
      r: r.raw,
      scratch,
      isDone,
      refresh: () => trueResidual(x),
    };
    let [best, fruitless, isSound] = [Infinity, 0, true];
    for (;;) {
      const state = judge(x);
      fruitless = state.shortfall < best / 2 ? 0 : fruitless + 1;
      best = Math.min(best, state.shortfall);
      if (state.converged) return { ...state, reason: "converged" };
      if (!isSound || !Number.isFinite(state.residualNorm)) return { ...state, reason: "breakdown" };
      if (iterations >= maxIterations) return { ...state, reason: "max-iterations" };
      if (fruitless >= FRUITLESS_RUNS) return { ...state, reason: "stagnated" };
      isSound = method.run(system);
    }
  }

  const actions = [matrix, preconditioner, adjoints?.matrix, adjoints?.preconditioner];
  return withResident([...actions.flatMap((action) => action?.arrays ?? []), b.raw, x.raw, r.raw, ...scratch], () => {
    const end = runToEnd();
    const solution = xExponent === 0 ? copyValues(x) : shifted(x, xExponent);
    // The true solution may lie beyond the dtype's range, and then the one returned is not the one that converged.
    const { residualNorm, converged } = xExponent === 0 ? end : judge(shifted(solution, -xExponent));
    const reason = converged === end.converged ? end.reason : converged ? "converged" : "breakdown";
    return { x: solution, converged, reason, iterations, residual: residualNorm / bNorm };
  });
}
