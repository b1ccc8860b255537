// What the iterative solvers share: scaling, counting, and deciding on the true residual whether they have converged.
import { checkpoint } from "../../backend/control.js";
import { combine, realDot } from "../../backend/generated/kernels.js";
import { withResident } from "../../backend/resident.js";
import type { Raw } from "../../dtype/raw.js";
import type { DType } from "../../dtype/table.js";
import { type Action, prepare } from "../../matrix/operators/action.js";
import { allocateRaw, allocateValues, copyValues, type Values } from "../../vector/values.js";
import { asVector } from "../../vector/vector.js";
import type { IterativeResult, Problem, StopReason } from "./options.js";
import { exponentOf, harmful, normalized, shifted } from "./scaling.js";

/** A scaled system, as a method sees it. Only kernels may touch its vectors. */
export interface System {
  readonly dtype: DType;
  readonly n: number;
  readonly matrix: Action;
  readonly preconditioner?: Action;
  readonly x: Raw;
  /** b − A·x when a run begins; the method's to overwrite. */
  readonly r: Raw;
  readonly scratch: readonly Raw[];
  /** Reports an iteration and its estimate of ‖r‖. True if the run should end. */
  isDone(residualNorm: number): boolean;
}

export interface Method {
  readonly scratchVectors: number;
  /** Improves x until `isDone`. Gives false if it breaks down first. */
  run(system: System): boolean;
}

/** The solve has stagnated after this many runs in a row that fail to halve the true residual. */
const FRUITLESS_RUNS = 3;

function norm({ dtype, raw, length }: Values): number {
  return Math.sqrt(realDot(dtype, length, raw, raw));
}

/** The system with b and A·b both near 1 in size. Its solution is the original's times 2^−xExponent. */
function scaleProblem(
  problem: Problem,
): Pick<System, "matrix" | "preconditioner"> & { b: Values; bExponent: number; xExponent: number } {
  const { dtype } = problem;
  const bExponent = harmful(dtype, exponentOf(problem.b));
  const b = bExponent === 0 ? copyValues(problem.b) : shifted(problem.b, -bExponent);
  const { action: matrix, exponent } = normalized(prepare(problem.matrix, dtype), b);
  const preconditioner = problem.preconditioner && normalized(prepare(problem.preconditioner, dtype), b).action;
  return { matrix, preconditioner, b, bExponent, xExponent: bExponent - exponent };
}

/**
 * A method's own residual drifts from the true one. So whenever it claims convergence, the true one is computed, and
 * if that falls short the method runs again from there.
 */
export function iterate<D extends DType>(method: Method, problem: Problem): IterativeResult<D> {
  const { dtype, n, maxIterations, onIteration } = problem;
  if (exponentOf(problem.b) === -Infinity) {
    return { x: asVector(allocateValues(dtype, n)), converged: true, reason: "converged", iterations: 0, residual: 0 };
  }
  const { matrix, preconditioner, b, bExponent, xExponent } = scaleProblem(problem);
  const x = problem.x0 ? shifted(problem.x0, -xExponent) : allocateValues(dtype, n);
  const r = allocateValues(dtype, n);
  const scratch = Array.from({ length: method.scratchVectors }, () => allocateRaw(dtype, n));
  const bNorm = norm(b);
  const tolerance = Math.max(problem.rtol * bNorm, problem.atol === 0 ? 0 : problem.atol * 2 ** -bExponent);
  let iterations = 0;

  function trueResidual(solution: Values): number {
    matrix.apply(solution.raw, r.raw);
    combine(dtype, n, 1, b.raw, -1, r.raw);
    return norm(r);
  }

  function isDone(residualNorm: number): boolean {
    checkpoint(++iterations, maxIterations);
    onIteration?.({ iteration: iterations, residual: residualNorm / bNorm });
    return residualNorm <= tolerance || iterations >= maxIterations;
  }

  function runToEnd(): { reason: StopReason; residualNorm: number } {
    const system = { dtype, n, matrix, preconditioner, x: x.raw, r: r.raw, scratch, isDone };
    let [best, fruitless, isSound] = [Infinity, 0, true];
    for (;;) {
      const residualNorm = trueResidual(x);
      fruitless = residualNorm < best / 2 ? 0 : fruitless + 1;
      best = Math.min(best, residualNorm);
      if (residualNorm <= tolerance) return { reason: "converged", residualNorm };
      if (!isSound || !Number.isFinite(residualNorm)) return { reason: "breakdown", residualNorm };
      if (iterations >= maxIterations) return { reason: "max-iterations", residualNorm };
      if (fruitless >= FRUITLESS_RUNS) return { reason: "stagnated", residualNorm };
      isSound = method.run(system);
    }
  }

  return withResident([...matrix.arrays, ...(preconditioner?.arrays ?? []), b.raw, x.raw, r.raw, ...scratch], () => {
    let { reason, residualNorm } = runToEnd();
    const solution = xExponent === 0 ? copyValues(x) : shifted(x, xExponent);
    // The true solution may lie beyond the dtype's range, and then the one returned is not the one that converged.
    if (xExponent !== 0) residualNorm = trueResidual(shifted(solution, -xExponent));
    const converged = residualNorm <= tolerance;
    if (converged !== (reason === "converged")) reason = converged ? "converged" : "breakdown";
    return { x: asVector(solution), converged, reason, iterations, residual: residualNorm / bNorm };
  });
}
