// The inertia of singular matrices, whose zero pivots rounding gives a sign.
import { cholesky, fromDense, ldl } from "nonzeros";
import { expect, it } from "vitest";
import { adjointDense, c, mapDense, matmulDense, range, tabulate, times } from "../support/dense.js";
import { pick, type Random, smallValue } from "../support/random.js";
import { forSystems, shuffled } from "../support/systems.js";
import { expectError, FLOATING_DTYPES, toInput } from "../support/values.js";

/** B·D·Bᴴ, where the n × rank matrix B has full rank: it holds a permuted triangle with a heavy diagonal. */
function lowRank(random: Random, dtype: string, n: number, signs: number[]) {
  const place = shuffled(random, n);
  const B = tabulate(n, signs.length, (i, j) =>
    place[i] < j ? c(0) : place[i] === j ? c(6) : smallValue(random, dtype),
  );
  return matmulDense(
    mapDense(B, (value, _, j) => times(value, c(signs[j]))),
    adjointDense(B),
  );
}

const matrixFrom = ({ at }: any, dtype: any) =>
  fromDense(
    at.map((row: any[]) => row.map((value) => toInput(dtype, value))),
    { dtype },
  );

it.each(FLOATING_DTYPES)("counts no rounding as a sign in %s", (dtype) => {
  const rows = [
    [8, 4, 4, -2, 6],
    [4, 4, -2, 0, 4],
    [4, -2, 11, 0, 3],
    [-2, 0, 0, 10, 5],
    [6, 4, 3, 5, 9],
  ];
  const A = fromDense(rows, { dtype });
  expect(ldl(A, { allowSingular: true }).inertia).toEqual({ positive: 3, negative: 0, zero: 2 });
  expectError(() => cholesky(A), "ERR_SINGULAR", "singular");
});

it("is that of D for a random B·D·Bᴴ of low rank, whatever the scale of its rows", () => {
  forSystems(
    ({ dtype, n, random }) => {
      const signs = range(random(n)).map(() => pick(random, [-2, -1, 1, 3]));
      const positive = signs.filter((sign) => sign > 0).length;
      const expected = { positive, negative: signs.length - positive, zero: n - signs.length };
      const a = lowRank(random, dtype, n, signs);
      const scales = range(n).map(() => 2 ** (random(40) - 20));

      for (const each of [a, mapDense(a, (value, i, j) => times(value, c(scales[i] * scales[j])))])
        expect(ldl(matrixFrom(each, dtype), { allowSingular: true }).inertia).toEqual(expected);
    },
    25,
    16,
    1,
  );
});

it("lets cholesky tell a semidefinite matrix from an indefinite one", () => {
  forSystems(
    ({ dtype, n, random }) => {
      const signs = range(1 + random(n - 1)).fill(1);
      expectError(() => cholesky(matrixFrom(lowRank(random, dtype, n, signs), dtype)), "ERR_SINGULAR", "singular");
      const indefinite = matrixFrom(lowRank(random, dtype, n, signs.with(0, -1)), dtype);
      expectError(() => cholesky(indefinite), "ERR_NOT_POSITIVE_DEFINITE", "not positive definite");
    },
    10,
    12,
    2,
  );
});
