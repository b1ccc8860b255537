// Systems that reach each path of LU.
import { c, type Entry, range } from "./dense.js";
import { type Random, smallValue } from "./random.js";
import { dominant, type Problem, renumbered, scattered, shuffled } from "./systems.js";

export const movedBy = (entries: Entry[], by: number) =>
  entries.map(({ i, j, value }) => ({ i: i + by, j: j + by, value }));

/** A cycle, which makes the block irreducible, and `perRow` more entries off the diagonal. */
export function irreducible(random: Random, dtype: string, size: number, perRow: number): Entry[] {
  const cycle = size > 1 ? range(size).map((i) => ({ i, j: (i + 1) % size, value: c(1) })) : [];
  const others = scattered(random, dtype, size, size, perRow).filter(({ i, j }) => i !== j && j !== (i + 1) % size);
  return [...cycle, ...others];
}

/** Upper block triangular and diagonally dominant. `perRow` gives the density of a block of each size. */
export function blockTriangular(
  random: Random,
  dtype: string,
  sizes: number[],
  perRow = (_size: number) => 2,
): Problem {
  const n = sizes.reduce((a, b) => a + b, 0);
  const entries: Entry[] = [];
  let first = 0;
  for (const size of sizes) {
    const end = first + size;
    entries.push(...movedBy(irreducible(random, dtype, size, perRow(size)), first));
    for (let i = first; i < end && end < n; i++)
      if (random(2)) entries.push({ i, j: end + random(n - end), value: smallValue(random, dtype) });
    first = end;
  }
  return dominant([n, n], entries);
}

export const scrambled = (random: Random, problem: Problem) =>
  renumbered(problem, shuffled(random, problem.shape[0]), shuffled(random, problem.shape[1]));

/** The same pattern, with each row times a small whole number and a little added to some entries. */
export function withOtherValues(random: Random, { shape, entries }: Problem): Problem {
  const factors = range(shape[0]).map(() => 4 * (1 + random(5)));
  return {
    shape,
    entries: entries.map(({ i, j, value }) => ({
      i,
      j,
      value: c(factors[i] * value.re + random(2), factors[i] * value.im),
    })),
  };
}
