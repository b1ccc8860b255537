import { join } from "node:path";
import { cg, jacobi, readMatrix } from "nonzeros";
import { describe, expect, it } from "vitest";
import { CORPUS, listing, readPlainly } from "../support/corpus.js";
import { c, conj, type Entry, plus, range, times } from "../support/dense.js";
import { vectorOf } from "../support/random.js";
import { forEachSetting } from "../support/settings.js";
import { expectError, fromVector, isComplex } from "../support/values.js";

/** Each result is within rounding of the sum of its terms. */
function expectProduct(matrices: any[], entries: Entry[]) {
  const [{ dtype, shape }] = matrices;
  const x = range(shape[1]).map((j) => c(Math.sin(j + 1), isComplex(dtype) ? Math.cos(j) : 0));
  const [sums, sizes] = [range(shape[0]).map(() => c(0)), range(shape[0]).fill(0)];
  for (const { i, j, value } of entries) {
    const term = times(value, x[j]);
    sums[i] = plus(sums[i], term);
    sizes[i] += Math.hypot(term.re, term.im);
  }
  const v = vectorOf(dtype, x);
  forEachSetting(() => {
    for (const A of matrices) {
      const y = fromVector(dtype, A.matvec(v));
      expect(y.findIndex(({ re, im }, i) => !(Math.hypot(re - sums[i].re, im - sums[i].im) <= 1e-14 * sizes[i]))).toBe(
        -1,
      );
    }
  }, [1, 5]);
}

describe.skipIf(!CORPUS)("public matrices", () => {
  it.each(listing("matrices"))("$file reads, and its products agree with a plain reader's", ({ file, location }) => {
    const isMislabelled = file.startsWith("young2c");
    if (isMislabelled) expectError(() => readMatrix(location), "ERR_FORMAT", '{ symmetry: "general" }');
    const symmetry = isMislabelled ? "general" : undefined;
    const matrices = [false, true].map((keepSymmetry) => readMatrix(location, { symmetry, keepSymmetry }));
    const { shape, entries } = readPlainly(location, isMislabelled);
    expect([matrices[0].shape, matrices[0].nnz]).toEqual([
      shape,
      new Set(entries.map(({ i, j }) => i * shape[1] + j)).size,
    ]);
    expectProduct(matrices, entries);
    expectProduct(
      matrices.map((A) => A.T),
      entries.map(({ i, j, value }) => ({ i: j, j: i, value })),
    );
    expectProduct(
      matrices.map((A) => A.H),
      entries.map(({ i, j, value }) => ({ i: j, j: i, value: conj(value) })),
    );
  });

  it("solves bcsstk16", () => {
    const file = join(CORPUS as string, "matrices/derived/bcsstk16.mtx.gz");
    const { entries } = readPlainly(file);
    const A = readMatrix(file, { dtype: "float64" });
    const b = new Float64Array(A.shape[0]);
    for (const { i, value } of entries) b[i] += value.re;
    const { x, converged } = cg(A, b, { preconditioner: jacobi(A) });
    const r = b.slice();
    for (const { i, j, value } of entries) r[i] -= value.re * x[j];
    expect(converged).toBe(true);
    expect(Math.hypot(...r) / Math.hypot(...b)).toBeLessThan(1e-8);
  });
});
