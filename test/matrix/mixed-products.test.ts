// A matrix times a vector of a wider dtype.
import { random as randomSparse, resultType, vector } from "nonzeros";
import { expect, it } from "vitest";
import { LAYOUTS } from "../../lib/backend/generated/layouts.js";
import { forMatrices } from "../support/arbitraries.js";
import { c, multiplyDense, plus, range, times } from "../support/dense.js";
import { pick, smallValue, smallValues, vectorOf } from "../support/random.js";
import { expectValues, FLOATING_DTYPES, SIGNED_DTYPES, toInput } from "../support/values.js";
import { watchingKernels } from "../support/workload.js";

it("gives alpha·A·x + beta·out", () => {
  forMatrices(({ A, dense, dtype, rows, cols, random }) => {
    const wide = resultType(dtype, pick(random, FLOATING_DTYPES));
    const [x, y] = [cols, rows].map((n) => smallValues(random, wide, n));
    const [alpha, beta] = [smallValue(random, wide), pick(random, [c(0), smallValue(random, wide)])];
    const expected = multiplyDense(dense, x).map((value, i) => plus(times(alpha, value), times(beta, y[i])));

    for (const M of [A, A.lazy()]) {
      const options = { out: vectorOf(wide, y), alpha: toInput(wide, alpha), beta: toInput(wide, beta) };
      expectValues(wide, M.matvec(vectorOf(wide, x), options), expected);
    }
  }, SIGNED_DTYPES);
});

it("does not convert the whole matrix, whether its rows are short or long", () => {
  for (const shape of [
    [30_000, 20],
    [9, 40_000],
  ]) {
    const A = randomSparse(shape, { density: 0.1, seed: 1, dtype: "int32" }).astype("float32");
    for (const M of [A, A.T]) {
      const x = vector(
        "float64",
        range(M.shape[1]).map((k) => (k % 7) + 2 ** -30),
      );
      const out = new Float64Array(M.shape[0]).fill(Number.NaN);
      const called: string[] = [];
      watchingKernels(
        (id, _, call) => called.push(LAYOUTS[id].name) && call(),
        () => M.matvec(x, { out }),
      );

      const expected = new Float64Array(M.shape[0]);
      for (const [i, j, value] of M.entries()) expected[i] += value * x[j];
      expect(out.every((value, i) => value === expected[i])).toBe(true);
      expect(called).toEqual(["csr_mixed_product"]);
    }
  }
});
