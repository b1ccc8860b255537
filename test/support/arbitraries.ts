// Small matrices of every kind, each with its dense reference, for property tests.

import fc from "fast-check";
import {
  adjointDense,
  c,
  conj,
  type Dense,
  denseFromEntries,
  type Entry,
  mapDense,
  range,
  tabulate,
  transposeDense,
} from "./dense.js";
import { cooFromEntries, pick, type Random, seeded, smallValue } from "./random.js";
import { DTYPES, ITYPES } from "./values.js";

interface Sample {
  A: any;
  dense: Dense;
}

const SYMMETRIES = ["general", "symmetric", "hermitian", "skew-symmetric"];
const FORMATS = ["toCSR", "toCSC", "toLL", "asGiven"];
const PROXIES = ["none", "none", "T", "H", "conj"];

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

/** A selector of any kind for so many lines out of `size`, and the indices that it stands for. */
export function randomSelector(random: Random, size: number, length: number): { selector: any; indices: number[] } {
  const step = pick(random, [1, 2, -1, -2]);
  const span = (length - 1) * Math.abs(step);
  if (length === size && random(3) === 0) return { selector: null, indices: range(size) };
  if (length === 0 || span >= size || random(2) === 0) {
    const indices = range(length).map(() => random(size));
    return {
      selector: pick(random, [indices, Int32Array.from(indices), length === 1 ? indices[0] : indices]),
      indices,
    };
  }
  const start = random(size - span) + (step < 0 ? span : 0);
  const stop = start + length * step;
  const selector = { start: start - size * random(2), stop: stop < 0 ? undefined : stop, step };
  return { selector, indices: range(length).map((k) => start + k * step) };
}

export const selectDense = (a: Dense, rows: number[], cols: number[]) =>
  tabulate(rows.length, cols.length, (i, j) => a.at[rows[i]][cols[j]]);

function randomView(random: Random, dtype: string, rows: number, cols: number): Sample {
  const size = Math.max(rows, cols, 1) + random(3);
  const { A, dense } = randomMatrix(random, dtype, size, size + random(2));
  const [down, across] = [randomSelector(random, dense.rows, rows), randomSelector(random, dense.cols, cols)];
  return { A: A.view(down.selector, across.selector), dense: selectDense(dense, down.indices, across.indices) };
}

/** A matrix of this shape, in a random format and symmetry, and perhaps behind proxies and views. */
export function randomMatrix(random: Random, dtype: string, rows: number, cols: number): Sample {
  if (random(5) === 0) return randomView(random, dtype, rows, cols);
  if (random(12) === 0) {
    const { A, dense } = randomView(random, dtype, cols, rows);
    return { A: A.H, dense: adjointDense(dense) };
  }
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

interface Case extends Sample {
  dtype: any;
  rows: number;
  cols: number;
  /** For further operands. */
  random: Random;
}

/** Checks the property on matrices of each dtype, with empty and square shapes among them. */
export function forMatrices(property: (sample: Case) => void, dtypes: readonly string[] = DTYPES) {
  const size = fc.constantFrom(0, ...range(12).map((k) => 1 + (k % 6)));
  const shape = fc.oneof(
    fc.tuple(size, size),
    size.map((n) => [n, n]),
  );
  for (const [k, dtype] of dtypes.entries()) {
    const check = fc.property(fc.noBias(shape), fc.noBias(fc.nat(1e5)), ([rows, cols], seed) => {
      const random = seeded(seed);
      property({ ...randomMatrix(random, dtype, rows, cols), dtype, rows, cols, random });
    });
    fc.assert(check, { seed: 2026 + k, numRuns: 60 });
  }
}
