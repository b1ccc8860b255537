import { coo, vector } from "nonzeros";
import { type C, c, type Entry, range } from "./dense.js";
import { isComplex, toInput } from "./values.js";

/** Park and Miller's generator: whole numbers below `limit`. */
export function seeded(seed: number) {
  let state = seed * 7919 + 1;
  return (limit: number) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
}

export type Random = ReturnType<typeof seeded>;

export const pick = <T>(random: Random, choices: readonly T[]) => choices[random(choices.length)];
export const randomDigits = (random: Random, count: number) => Array.from({ length: count }, () => random(10)).join("");
export const smallValue = (random: Random, dtype: string) => c(random(9) - 4, isComplex(dtype) ? random(9) - 4 : 0);
export const smallValues = (random: Random, dtype: string, n: number) => range(n).map(() => smallValue(random, dtype));
export const vectorOf = (dtype: any, values: C[]): any =>
  vector(
    dtype,
    values.map((value) => toInput(dtype, value)),
  );

export function cooFromEntries(shape: number[], entries: Entry[], options: any): any {
  const data = vectorOf(
    options.dtype,
    entries.map(({ value }) => value),
  );
  return coo({ shape, row: entries.map(({ i }) => i), col: entries.map(({ j }) => j), data, ...options });
}
