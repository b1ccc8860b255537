// Which Ritz values of a round are wanted, and whether they have converged.

/** The eigenvalues or singular values of the projected matrix, in no order. */
export interface RitzValues {
  readonly values: Float64Array;
  /** The last entry of each Ritz vector. Times the process's last β, that is its residual. */
  readonly tails: Float64Array;
}

export interface Search {
  readonly k: number;
  /** Higher is better. */
  score(value: number): number;
  readonly rtol: number;
  readonly maxIterations: number;
  /** Whether the rounding of a value far larger than the others spoils them, as it does for an inverse. */
  readonly isGraded?: boolean;
  /** In the place of `NEAR_ZERO`. */
  readonly nearZero?: number;
  /** Asked now and then, with the best Ritz value so far. If it says so, the search ends unconverged. */
  givesUp?(iterations: number, best: number): boolean;
}

export interface Standing {
  /** All the Ritz values' numbers, best first. The first `wanted` are among the best k. */
  readonly order: number[];
  readonly wanted: number;
  /** Whether the round has nothing more to find. */
  readonly isOver: boolean;
}

interface Round extends RitzValues {
  readonly beta: number;
  /** The values that earlier rounds found, best first. */
  readonly locked: readonly number[];
  readonly epsilon: number;
}

/** A value that is not wanted counts as settled when its residual is this share of its distance from those that are. */
const SETTLED = 1e-3;
/** A value near zero is converged to within this share of the largest, times rtol. */
export const NEAR_ZERO = 1e-3;

/** In a graded search, a value below this share of the round's largest is spoilt by rounding, and waits for a later round. */
function reliableShare(epsilon: number, rtol: number): number {
  return Math.max(1e-4, Math.min((30 * epsilon) / rtol, 0.1));
}

export function assess(
  { k, score, rtol, isGraded, nearZero = NEAR_ZERO }: Search,
  { values, tails, beta, locked, epsilon }: Round,
): Standing {
  const order = Array.from(values.keys()).sort((a, b) => score(values[b]) - score(values[a]));

  const sizes = [...values, ...(isGraded ? [] : locked)].map(Math.abs);
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  const leastTolerance = Math.max(rtol * nearZero, 4 * epsilon) * largest;
  const leastReliable = isGraded ? largest * reliableShare(epsilon, rtol) : 0;

  const tolerance = (at: number): number => Math.max(rtol * Math.abs(values[at]), leastTolerance);
  const residual = (at: number): number => beta * Math.abs(tails[at]);

  function isWanted(at: number, rank: number): boolean {
    // A locked value wins a tie, so that finding it again does not start another round.
    const lockedAhead = locked.filter((value) => score(value) >= score(values[at]) - 2 * tolerance(at)).length;
    return Math.abs(values[at]) >= leastReliable && rank + lockedAhead < k;
  }

  const firstUnwanted = order.findIndex((at, rank) => !isWanted(at, rank));
  const wanted = firstUnwanted < 0 ? order.length : firstUnwanted;
  if (wanted > 0) return { order, wanted, isOver: order.slice(0, wanted).every((at) => residual(at) <= tolerance(at)) };

  // With nothing wanted, the best value must be settled enough to show that it will not rise among the locked ones.
  const [best] = order;
  const distance = score(locked[k - 1]) - score(values[best]);
  return { order, wanted, isOver: residual(best) <= Math.max(tolerance(best), SETTLED * distance) };
}
