// A few rows or columns of a larger matrix take paths of their own, in each format.
import { coo, eye, hstack, vstack } from "nonzeros";
import { expect, it } from "vitest";
import { randomSelector, selectDense } from "../support/arbitraries.js";
import { adjointDense, c, denseFromEntries, type Entry, MIRRORS, range } from "../support/dense.js";
import { cooFromEntries, pick, type Random, seeded, smallValue } from "../support/random.js";
import { expectMatrix, ITYPES, toInput } from "../support/values.js";
import { watchingKernels } from "../support/workload.js";

const N = 64;
const SYMMETRIES = ["general", "symmetric", "hermitian", "skew-symmetric"];
const FORMATS = ["toCSR", "toCSC", "toCOO", "toLL"];
const CASES = FORMATS.flatMap((format) => SYMMETRIES.map((symmetry) => ({ format, symmetry })));

function randomEntry(random: Random, dtype: string, symmetry: string): Entry {
  const [i, j, value] = [random(N), random(N), smallValue(random, dtype)];
  if (symmetry === "general") return { i, j, value };
  return {
    i: Math.max(i, j),
    j: Math.min(i, j),
    value: i !== j ? value : c(symmetry === "skew-symmetric" ? 0 : value.re),
  };
}

it.each(CASES)(
  "selects a few lines of $symmetry storage after $format, as its values change",
  ({ format, symmetry }) => {
    for (const [seed, dtype] of ["float64", "complex256", "uint64"].entries()) {
      const random = seeded(seed);
      const entries = range(500).map(() => randomEntry(random, dtype, symmetry));
      const A = cooFromEntries([N, N], entries, { dtype, symmetry, itype: pick(random, ITYPES) })[format]();
      const dense = denseFromEntries(N, N, entries, symmetry);

      for (const _ of range(40)) {
        const [rows, cols] = [0, 1].map(() => randomSelector(random, N, pick(random, [0, 1, 1, 2, 4, 5, N])));
        if (rows.indices.length * cols.indices.length === N * N) continue;
        const expected = selectDense(dense, rows.indices, cols.indices);
        if (random(2)) expectMatrix(A.slice(rows.selector, cols.selector), expected);
        else expectMatrix(A.H.view(cols.selector, rows.selector).copy(), adjointDense(expected));

        // LL takes any position, and the others one that is stored.
        const { i, j, value } = format === "toLL" ? randomEntry(random, dtype, symmetry) : pick(random, entries);
        if (format === "toCOO") A.scale(1, { inPlace: true });
        else {
          A.set(i, j, toInput(dtype, value));
          if (symmetry !== "general") dense.at[j][i] = MIRRORS[symmetry](value);
          dense.at[i][j] = value;
        }
      }
    }
  },
);

it("follows the live values of COO", () => {
  const A = coo({ shape: [N, N], row: [...range(N), 3], col: [...range(N), 3], data: range(N + 1) });
  for (const value of [10, 20, 30]) {
    A.data[N] = value;
    expect([...A.getRow(3).data]).toEqual([3 + value]);
  }
});

/** The most elements in an array that any kernel is given. */
function largestArrayIn(run: () => unknown): number {
  let largest = 0;
  watchingKernels((_, values, call) => {
    for (const value of values) if (ArrayBuffer.isView(value)) largest = Math.max(largest, (value as any).length);
    return call();
  }, run);
  return largest;
}

it.each(CASES)("gives no kernel the whole of $symmetry storage for one line, after $format", ({ format, symmetry }) => {
  const A = (eye(5000, { k: -3 }) as any)
    .withSymmetry(symmetry, symmetry === "general" ? {} : { from: "lower" })
    [format]();
  const touch = () => {
    if (format === "toLL") A.addAt(9, 2, 1);
    return [A.getRow(7), A.getCol(7), A.T.slice([9, 2, 4], [6, 1, 7]), A.view({ start: 50, stop: 53 }).sum()];
  };
  for (const _ of range(6)) touch();
  expect(largestArrayIn(touch)).toBeLessThan(20);
});

it("stacks many long columns or rows without an indptr for each", () => {
  const A = eye([5000, 40], { k: -7 });
  const columns = range(40).map((j) => A.toCSC().slice(null, j));
  let long = 0;
  const stacked = watchingKernels(
    (_, values, call) => {
      long += Number(values.some((value) => value?.length >= 5000));
      return call();
    },
    () => [hstack(columns), vstack(columns.map((column) => column.T)).T],
  );

  expect(stacked.map((B) => B.equals(A))).toEqual([true, true]);
  expect(long).toBeLessThan(5);
});
