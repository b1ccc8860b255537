// Small matrices of every kind, each with its dense reference, for property tests.
import fc from "fast-check";
import { c, conj, type Dense, denseFromEntries, type Entry, mapDense, range, transposeDense } from "./dense.js";
import { cooFromEntries, type Random, seeded, smallValue } from "./random.js";
import { DTYPES, ITYPES } from "./values.js";

export interface Sample {
  A: any;
  dense: Dense;
}

const SYMMETRIES = ["general", "symmetric", "hermitian", "skew-symmetric"];
const FORMATS = ["toCSR", "asGiven"];
const PROXIES = ["none", "none", "T", "H", "conj"];

export const pick = <T>(random: Random, choices: readonly T[]) => choices[random(choices.length)];

export function randomEntries(
  random: Random,
  dtype: string,
  rows: number,
  cols: number,
  symmetry = "general",
): Entry[] {
  return range(random(rows * cols + 1)).map(() => {
    const [i, j, value] = [random(rows), random(cols), smallValue(random, dtype)];
    if (symmetry === "general") return { i, j, value };
    const diagonal = { symmetric: value, hermitian: c(value.re), "skew-symmetric": c(0) }[symmetry] ?? value;
    return { i: Math.max(i, j), j: Math.min(i, j), value: i === j ? diagonal : value };
  });
}

/** A matrix of this shape, in a random format and symmetry, and perhaps behind a proxy. */
export function randomMatrix(random: Random, dtype: string, rows: number, cols: number): Sample {
  const proxy = pick(random, PROXIES);
  const flips = proxy === "T" || proxy === "H";
  const shape = flips ? [cols, rows] : [rows, cols];
  const symmetry = rows === cols ? pick(random, SYMMETRIES) : "general";
  const entries = randomEntries(random, dtype, shape[0], shape[1], symmetry);
  const given = cooFromEntries(shape, entries, { dtype, symmetry, itype: pick(random, ITYPES) });
  const base = given[pick(random, FORMATS)]?.() ?? given;
  let dense = denseFromEntries(shape[0], shape[1], entries, symmetry);
  if (flips) dense = transposeDense(dense);
  if (proxy === "H" || proxy === "conj") dense = mapDense(dense, conj);
  return { A: base[proxy] ?? base, dense };
}

export interface Case extends Sample {
  dtype: any;
  rows: number;
  cols: number;
  /** For further operands. */
  random: Random;
}

/** Checks the property on matrices of each dtype, with empty and square shapes among them. */
export function forMatrices(property: (sample: Case) => void, dtypes: readonly string[] = DTYPES) {
  const size = fc.integer({ min: 0, max: 6 });
  const shape = fc.oneof(
    fc.tuple(size, size),
    size.map((n) => [n, n]),
  );
  for (const [k, dtype] of dtypes.entries()) {
    const check = fc.property(shape, fc.noBias(fc.nat(1e5)), ([rows, cols], seed) => {
      const random = seeded(seed);
      property({ ...randomMatrix(random, dtype, rows, cols), dtype, rows, cols, random });
    });
    fc.assert(check, { seed: 2026 + k, numRuns: 60 });
  }
}
