// Finds the best few Ritz values of a Lanczos process, restarting as in Wu and Simon, "Thick-restart Lanczos method for
// large symmetric eigenvalue problems" (2000).
//
// One start vector can show only one copy of a repeated value. So what a round finds is locked, and the next starts from
// a new vector, orthogonal to all that; the search ends with a round that finds nothing better.

import { checkpoint, enterPhase } from "../../backend/control.js";
import type { DType } from "../../dtype/table.js";
import { epsilonOf } from "../numbers.js";
import { assess, type RitzValues, type Search } from "./standing.js";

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

/** Beside the wanted Ritz vectors, a restart keeps this share of the others. */
export const KEPT_SHARE = 0.4;

// Rough costs, in flops. The projected problem is solved only once the steps since the last time have cost as much.
const costOfStep = (n: number, size: number): number => n * (size + 20);
const costOfProjecting = (size: number): number => 60 * size ** 3 + 50_000;

class ThickRestart<Ritz extends RitzValues> {
  /** The values of the locked vectors, best first. */
  locked: number[] = [];
  #iterations = 0;

  constructor(
    private readonly process: Process<Ritz>,
    private readonly search: Search,
  ) {}

  /** Keeps the best k of the locked vectors and these Ritz vectors. */
  #lock(size: number, ritz: Ritz, found: readonly number[]): void {
    const { k, score } = this.search;
    const count = this.locked.length;
    const all = [...this.locked, ...ritz.values];
    const candidates = [...this.locked.keys(), ...found.map((at) => count + at)];
    const chosen = candidates.sort((a, b) => score(all[b]) - score(all[a])).slice(0, k);

    this.process.lock(count, size, ritz, chosen);
    this.locked = chosen.map((at) => all[at]);
  }

  /** Iterates from the start vector, and locks what it finds. */
  runRound(): "found" | "found-nothing" | "spent" {
    const { process, search, locked } = this;
    const epsilon = epsilonOf(process.dtype);
    let size = 0;
    let effort = 0;
    for (;;) {
      const beta = process.extend(locked.length, size);
      size++;
      effort += costOfStep(process.n, size);
      this.#iterations++;
      checkpoint(this.#iterations, search.maxIterations);

      const isSpent = this.#iterations >= search.maxIterations && locked.length + size >= search.k;
      const isFull = size >= process.room;
      if (beta !== undefined && !isSpent && !isFull && effort < costOfProjecting(size)) continue;

      effort = 0;
      const ritz = process.project(size);
      const { order, wanted, isOver } = assess(search, { ...ritz, beta: beta ?? 0, locked, epsilon });
      if (isOver && wanted === 0) return "found-nothing";
      const ends =
        isSpent || (!isOver && isFull && search.givesUp?.(this.#iterations, locked[0] ?? ritz.values[order[0]]));
      if (isOver || ends) {
        this.#lock(size, ritz, order.slice(0, ends ? search.k : wanted));
        return ends ? "spent" : "found";
      }

      if (isFull) {
        const kept = order.slice(0, Math.min(size - 1, wanted + Math.ceil(KEPT_SHARE * (size - wanted))));
        process.restart(locked.length, size, ritz, kept);
        size = kept.length;
      }
    }
  }
}

/** Leaves the best vectors locked, best first. Gives their values: k of them, unless the space is smaller. */
export function findBest<Ritz extends RitzValues>(
  process: Process<Ritz>,
  search: Search,
): { values: number[]; converged: boolean } {
  enterPhase("iterating");
  const rounds = new ThickRestart(process, search);
  while (process.start(rounds.locked.length)) {
    const end = rounds.runRound();
    if (end !== "found") return { values: rounds.locked, converged: end === "found-nothing" };
  }
  return { values: rounds.locked, converged: true };
}
