// What all iterative solvers share: counting, deciding whether the answer is good enough, and choosing what to return.
//
// A method's own residual drifts from the true one. So whenever it claims convergence, the true one is computed, and
// if that falls short the method runs again from there.

import { checkpoint, enterPhase } from "../../backend/control.js";
import * as vec from "../../vector/algebra/index.js";
import { allocateOutput, allocateValues, copyValues, type Values } from "../../vector/values.js";
import { type Workspace, withWorkspace } from "../../vector/workspace.js";
import { recurrenceEpsilonOf } from "../numbers.js";
import { BestIterate, type Measured } from "./best-iterate.js";
import { dampedProblem, undampedResidual } from "./damping.js";
import type { IterativeSystem, Method, RunEnd } from "./method.js";
import { ITERATIONS_PER_UNKNOWN } from "./method.js";
import { NormalEquations } from "./normal-equations.js";
import type { IterativeResult, Problem, StopReason } from "./options.js";
import { type ScaledProblem, scaleProblem } from "./scale-problem.js";

/** The solve has stagnated after this many runs in a row that fail to halve the true residual. */
const FRUITLESS_RUNS = 3;
/** An x whose rounding is this share of the best residual has grown along a null vector. */
const SWAMPED = 0.1;
/** In units of ε. Below this share of its start, the recurrence for ‖Aᴴ·r‖ no longer follows the true one. */
const FAITHFUL_SHARE = 100;

type Result = Omit<IterativeResult, "x"> & { x: Values };

interface Judgement {
  readonly residualNorm: number;
  /** What must fall for the solve to converge. */
  readonly shortfall: number;
  readonly converged: boolean;
}

/** How the runs ended, and the iterate to return: `undefined` for the first guess. */
interface Outcome {
  readonly reason: StopReason;
  readonly x?: Values;
  /** Of `x`, if it is known. */
  readonly judgement?: Judgement;
}

/** One solve, in the scale of a `ScaledProblem`. */
class Iteration {
  readonly #x: Values;
  readonly #r: Values;
  readonly #bNorm: number;
  readonly #tolerance: number;
  readonly #normal?: NormalEquations;
  #iterations = 0;
  /** For least squares, the method's `gradientShare` when Aᴴ·r was last measured. */
  #measuredShare = 1;

  constructor(
    private readonly method: Method,
    private readonly problem: Problem,
    private readonly scaled: ScaledProblem,
    space: Workspace,
  ) {
    const { dtype, m, n, x0, rtol, atol } = problem;
    const { A, adjoints, b, bExponent, xExponent } = scaled;

    this.#x = space.vector(dtype, n);
    this.#r = space.vector(dtype, m);
    if (x0) vec.shift(this.#x, x0, -xExponent);

    this.#bNorm = vec.norm(b);
    this.#tolerance = Math.max(rtol * this.#bNorm, atol === 0 ? 0 : atol * 2 ** -bExponent);
    this.#normal = adjoints && new NormalEquations(A, adjoints.A, b, n, rtol);
  }

  solve(): Result {
    const { dtype, n, x0 } = this.problem;
    const { xExponent } = this.scaled;
    const outcome = this.#runToEnd();

    // The true solution may lie beyond the dtype's range, and then what can be returned is not what converged.
    const unscaled = outcome.x && (xExponent === 0 ? copyValues(outcome.x) : vec.shifted(outcome.x, xExponent));
    const isUsable = unscaled && (xExponent === 0 || vec.firstNonfinite(unscaled) < 0);
    const x = isUsable ? unscaled : x0 ? copyValues(x0) : allocateValues(dtype, n);

    const known = xExponent === 0 ? outcome.judgement : undefined;
    const { residualNorm, converged } = known ?? this.#judge(vec.shifted(x, -xExponent));
    const failure = outcome.reason === "converged" ? "breakdown" : outcome.reason;
    return {
      x,
      converged,
      reason: converged ? "converged" : failure,
      iterations: this.#iterations,
      residual: residualNorm / this.#bNorm,
    };
  }

  #runToEnd(): Outcome {
    const x = this.#x;
    let judgement = this.#judge(x);
    const best = new BestIterate(this.scaled.A, this.scaled.b, x, judgement.residualNorm);

    let leastShortfall = Infinity;
    let fruitless = 0;
    let end: RunEnd = "sound";
    let last: Measured | undefined;
    while (!judgement.converged) {
      if (this.#iterations > 0 || end === "broken") last = best.endRun();
      fruitless = judgement.shortfall < leastShortfall / 2 ? 0 : fruitless + 1;
      leastShortfall = Math.min(leastShortfall, judgement.shortfall);

      if (end === "broken" || !Number.isFinite(judgement.residualNorm)) return { reason: "breakdown", x: best.x };
      if (this.#iterations >= this.problem.maxIterations)
        return { reason: "max-iterations", x: last && this.#prefersLast(end, last, best) ? x : best.x };
      if (fruitless >= FRUITLESS_RUNS) return { reason: "stagnated", x: best.x };

      best.beginRun(judgement.residualNorm);
      this.#measuredShare = 1;
      const latest = withWorkspace((space) => this.method.run(this.#systemWith(best, space)));
      if (latest !== "sound") end = latest;
      judgement = this.#judge(x);
    }
    return { reason: "converged", x, judgement };
  }

  /** The residual of conjugate gradients may rise while the error falls, but only on a matrix that suits them. */
  #prefersLast(end: RunEnd, last: Measured, best: BestIterate): boolean {
    const isCutShort = this.#iterations < ITERATIONS_PER_UNKNOWN * this.problem.n;
    const seemsRegular = end === "sound" && last.rounding < SWAMPED * best.residualBound;
    return Boolean(this.method.minimizesError) && isCutShort && seemsRegular;
  }

  #systemWith(best: BestIterate, space: Workspace): IterativeSystem {
    const { dtype, m, n, restart } = this.problem;
    const { A, M, adjoints } = this.scaled;
    return {
      dtype,
      m,
      n,
      restart,
      A,
      M,
      adjoints,
      x: this.#x,
      r: this.#r,
      space,
      best,
      refresh: () => this.#trueResidual(this.#x, this.#r),
      isDone: (residualNorm, gradientShare) => this.#isDone(residualNorm, gradientShare),
    };
  }

  /** Sets r to b − A·x, and gives its norm. */
  #trueResidual(x: Values, r: Values): number {
    this.scaled.A.apply(x, r);
    vec.subtractFrom(r, this.scaled.b);
    return vec.safeNorm(r);
  }

  #judge(x: Values, r = this.#r): Judgement {
    const residualNorm = this.#trueResidual(x, r);
    const shortfall = this.#normal?.measure(r, x) ?? residualNorm;
    const meetsGoal = residualNorm <= this.#tolerance || Boolean(this.#normal?.hold(residualNorm));
    return { residualNorm, shortfall, converged: meetsGoal && vec.firstNonfinite(x) < 0 };
  }

  #isDone(residualNorm: number, gradientShare?: number): boolean {
    const { maxIterations, onIteration } = this.problem;
    this.#iterations++;
    checkpoint(this.#iterations, maxIterations);
    onIteration?.({ iteration: this.#iterations, residual: residualNorm / this.#bNorm });

    if (residualNorm <= this.#tolerance || this.#iterations >= maxIterations) return true;
    return gradientShare !== undefined && this.#isGradientDone(residualNorm, gradientShare);
  }

  /**
   * The method's estimate of Aᴴ·r follows the largest columns, so it only says when to measure. If the smaller columns
   * then fall short, the run goes on: a fresh one would have to find the large ones again.
   */
  #isGradientDone(residualNorm: number, share: number): boolean {
    const { dtype, m } = this.problem;
    if (!this.#normal?.hold(residualNorm, share / this.#measuredShare)) return false;
    if (share < FAITHFUL_SHARE * recurrenceEpsilonOf(dtype)) return true;

    this.#measuredShare = share;
    return this.#judge(this.#x, allocateOutput(dtype, m)).converged;
  }
}

export function iterate(method: Method, problem: Problem): Result {
  enterPhase("iterating");
  if (vec.exponentOf(problem.b) === -Infinity) {
    const x = allocateValues(problem.dtype, problem.n);
    return { x, converged: true, reason: "converged", iterations: 0, residual: 0 };
  }

  if (problem.damp) {
    const result = iterate(method, dampedProblem(problem));
    return { ...result, residual: undampedResidual(problem, result.x) };
  }

  return withWorkspace((space) => new Iteration(method, problem, scaleProblem(method, problem, space), space).solve());
}
