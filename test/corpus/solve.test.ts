import { join } from "node:path";
import { gmres, ilu, ldl, readMatrix, readVector, solve } from "nonzeros";
import { describe, expect, it } from "vitest";
import { CORPUS, listing, readPlainly } from "../support/corpus.js";
import { c, plus, range, times } from "../support/dense.js";
import { expectError, fromVector } from "../support/values.js";

const files = listing("matrices");
const isSingular = ({ kind, file }: any) => kind === "singular" || (kind === "graph" && file !== "can___24.mtx");
const square = files.filter(({ kind }) => kind !== "rectangular" && kind !== "rhs vector");
const load = (name: string) => readMatrix(join(CORPUS as string, "matrices", name), { dtype: "float64" });

/** Householder's method, on plain columns. */
function denseLeastSquares(columns: Float64Array[], b: Float64Array) {
  for (const [k, column] of columns.entries()) {
    const v = column.slice(k);
    v[0] += Math.hypot(...v) * (v[0] < 0 ? -1 : 1);
    const half = Math.hypot(...v) ** 2 / 2;
    for (const other of [...columns.slice(k), b]) {
      let dot = 0;
      for (let i = 0; i < v.length; i++) dot += v[i] * other[k + i];
      for (let i = 0; i < v.length; i++) other[k + i] -= (dot / half) * v[i];
    }
  }
  for (let k = columns.length - 1; k >= 0; k--) {
    b[k] /= columns[k][k];
    for (let i = 0; i < k; i++) b[i] -= columns[k][i] * b[k];
  }
  return b.subarray(0, columns.length);
}

describe.skipIf(!CORPUS)("public matrices", () => {
  it.each(square.filter((row) => !isSingular(row)))(
    "$file is solved with a backward error below 1e-14",
    ({ file, location }) => {
      const asStored = file.startsWith("young2c");
      const [A, { shape, entries }] = [
        readMatrix(location, asStored ? { symmetry: "general" } : {}),
        readPlainly(location, asStored),
      ];
      const b = range(shape[0]).map((i) => Math.cos(i));
      const largest = (values: { re: number; im: number }[]) =>
        values.reduce((most, { re, im }) => Math.max(most, Math.hypot(re, im)), 0);
      for (const method of ["auto", "lu"] as const) {
        const x = fromVector(A.dtype, solve(A, b, { method }));
        const [r, sums] = [b.map((value) => c(-value)), b.map(() => c(0))];
        for (const { i, j, value } of entries)
          [r[i], sums[i].re] = [plus(r[i], times(value, x[j])), sums[i].re + Math.hypot(value.re, value.im)];
        expect(largest(r) / (largest(sums) * largest(x) + 1)).toBeLessThan(1e-14);
      }
    },
  );

  it.each(square.filter((row) => isSingular(row) && !row.file.startsWith("plat1919")))(
    "$file is singular",
    ({ location }) => {
      const A = readMatrix(location);
      expectError(() => solve(A, range(A.shape[0])), "ERR_SINGULAR", /(row|column) \d+/);
    },
  );

  it.each(["illc1033", "well1850"])("%s has the least-squares solution of a dense solver", (name) => {
    const A = load(`${name}.mtx.gz`);
    const b = readVector(join(CORPUS as string, `matrices/rhs/${name}_rhs1.mtx`), { dtype: "float64" });
    const expected = denseLeastSquares(
      A.T.toArray().map((column) => Float64Array.from(column)),
      b.slice(),
    );
    expect(Math.hypot(...solve(A, b).map((value, k) => value - expected[k])) / Math.hypot(...expected)).toBeLessThan(
      1e-11,
    );
  });

  it("finds the inertia of saddle-point matrices", () => {
    expect(ldl(load("c-41.mtx.gz")).inertia).toEqual({ positive: 5449, negative: 4320, zero: 0 });
    expect(ldl(load("tumorAntiAngiogenesis_2.mtx")).inertia).toEqual({ positive: 183, negative: 122, zero: 0 });
  });

  it.each([
    "af23560.mtx.gz",
    "c-41.mtx.gz",
    "memplus.mtx.gz",
    "west0479.mtx",
    "west0067.mtx",
    "fs_183_1.mtx",
    "plskz362.mtx",
  ])("%s converges with gmres and ilu", (name) => {
    const A = load(name);
    const b = A.matvec(range(A.shape[0]).fill(1));
    const { x, converged } = gmres(A, b, { preconditioner: ilu(A), maxIterations: 400 });
    const r = b.slice();
    for (const [i, j, value] of A.entries()) r[i] -= value * x[j];
    expect([converged, Math.hypot(...r) / Math.hypot(...b) < 1.01e-8]).toEqual([true, true]);
  });
});
