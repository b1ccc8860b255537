// Finds the best few Ritz values of a Lanczos process, restarting as in Wu and Simon, "Thick-restart Lanczos method for
// large symmetric eigenvalue problems" (2000).
//
// One start vector can show only one copy of a repeated value. So what a round finds is locked, and the next starts from
// a new vector, orthogonal to all that; the search ends with a round that finds nothing better.
import { checkpoint, enterPhase } from "../../backend/control.js";
import type { DType } from "../../dtype/table.js";
import { epsilonOf } from "../numbers.js";

/** The eigenvalues or singular values of the projected matrix, in no order. */
export interface RitzValues {
  readonly values: Float64Array;
  /** Times the process's last β, the residual of each. */
  readonly tails: Float64Array;
}

/** Its basis has `locked` converged vectors, and then `size` more. */
export interface Process<Ritz extends RitzValues> {
  readonly dtype: DType;
  /** The dimension of the space, and the most vectors beside the locked ones. */
  readonly n: number;
  readonly room: number;
  /** Begins with a random vector. False if the locked ones leave no space. */
  start(locked: number): boolean;
  /** Adds vector number `size`. Gives β, or `undefined` if the vectors now fill the space. */
  extend(locked: number, size: number): number | undefined;
  project(size: number): Ritz;
  /** Goes on from just these Ritz vectors. */
  restart(locked: number, size: number, ritz: Ritz, kept: readonly number[]): void;
  /** Locks these, in this order. A number below `locked` is one that is locked, and the others count on from there. */
  lock(locked: number, size: number, ritz: Ritz, chosen: readonly number[]): void;
}

export interface Search {
  readonly k: number;
  /** Higher is better. */
  score(value: number): number;
  readonly rtol: number;
  readonly maxIterations: number;
  /** Whether the rounding of a value far larger than the others spoils them, as it does for an inverse. */
  readonly isGraded?: boolean;
}

/** A value that is not wanted counts as settled when its residual is this share of its distance from those that are. */
const SETTLED = 1e-3;
/** A value near zero is converged to within this share of the largest, times rtol. */
const NEAR_ZERO = 1e-3;
const KEPT_SHARE = 0.4;

interface Standing {
  /** All the Ritz values' numbers, best first. The first `wanted` are among the best k. */
  readonly order: number[];
  readonly wanted: number;
  readonly isOver: boolean;
}

function assess(
  search: Search,
  epsilon: number,
  locked: readonly number[],
  { values, tails }: RitzValues,
  beta: number,
): Standing {
  const { k, score, rtol, isGraded } = search;
  const order = Array.from(values.keys()).sort((a, b) => score(values[b]) - score(values[a]));
  const largest = [...values, ...(isGraded ? [] : locked)].reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const tolerance = (at: number): number =>
    Math.max(rtol * Math.abs(values[at]), Math.max(rtol * NEAR_ZERO, 4 * epsilon) * largest);
  const residual = (at: number): number => beta * Math.abs(tails[at]);
  const reliable = isGraded ? largest * Math.max(1e-4, Math.min((30 * epsilon) / rtol, 0.1)) : 0;
  const isWanted = (at: number, rank: number): boolean =>
    Math.abs(values[at]) >= reliable &&
    rank + locked.filter((value) => score(value) >= score(values[at]) - 2 * tolerance(at)).length < k;
  const unwanted = order.findIndex((at, rank) => !isWanted(at, rank));
  const wanted = unwanted < 0 ? order.length : unwanted;
  const [best] = order;
  const isOver =
    wanted > 0
      ? order.slice(0, wanted).every((at) => residual(at) <= tolerance(at))
      : residual(best) <= Math.max(tolerance(best), SETTLED * (score(locked[k - 1]) - score(values[best])));
  return { order, wanted, isOver };
}

/** Leaves the best vectors locked, best first. Gives their values: k of them, unless the space is smaller. */
export function findBest<Ritz extends RitzValues>(
  process: Process<Ritz>,
  search: Search,
): { values: number[]; converged: boolean } {
  const { k, score, maxIterations } = search;
  const epsilon = epsilonOf(process.dtype);
  let [locked, iterations] = [[] as number[], 0];
  enterPhase("iterating");
  while (process.start(locked.length)) {
    for (let size = 0, effort = 0; ; ) {
      const beta = process.extend(locked.length, size++);
      checkpoint(++iterations, maxIterations);
      const isSpent = iterations >= maxIterations && locked.length + size >= k;
      // The projected problem is solved only as often as it costs less than the steps between.
      effort += process.n * (size + 20);
      if (beta !== undefined && !isSpent && size < process.room && effort < 10 * size ** 3 + 50_000) continue;
      effort = 0;
      const ritz = process.project(size);
      const { order, wanted, isOver } = assess(search, epsilon, locked, ritz, beta ?? 0);
      if (isOver && wanted === 0) return { values: locked, converged: true };
      if (isOver || isSpent) {
        const all = [...locked, ...ritz.values];
        const candidates = [...locked.keys(), ...order.slice(0, isSpent ? k : wanted).map((at) => locked.length + at)];
        const chosen = candidates.sort((a, b) => score(all[b]) - score(all[a])).slice(0, k);
        process.lock(locked.length, size, ritz, chosen);
        locked = chosen.map((at) => all[at]);
        if (isSpent) return { values: locked, converged: false };
        break;
      }
      if (size < process.room) continue;
      const kept = order.slice(0, Math.min(size - 1, wanted + Math.ceil(KEPT_SHARE * (size - wanted))));
      process.restart(locked.length, size, ritz, kept);
      size = kept.length;
    }
  }
  return { values: locked, converged: true };
}
