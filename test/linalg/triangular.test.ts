// A triangular matrix, permuted or not, is singular only with a zero on its diagonal.
import { diags, fromDense, lu, qr, solve } from "nonzeros";
import { describe, expect, it } from "vitest";
import { c, range } from "../support/dense.js";
import { pick, seeded } from "../support/random.js";
import { forSystems, matrixOf, renumbered, shuffled } from "../support/systems.js";
import { expectError, fromVector } from "../support/values.js";

const worstRatio = (x: ArrayLike<number>, expected: number[]) =>
  Math.max(...expected.map((value, i) => Math.abs(x[i] / value - 1)));

describe("compound growth", () => {
  const n = 700;
  const A = diags([-1.05, 1], [-1, 0], { shape: [n, n] });
  const ones = range(n).fill(1);
  const expected = range(n).map((i) => (1.05 ** (i + 1) - 1) / 0.05);

  it.each(["auto", "lu", "qr"] as const)("is solved by the method %s, in any order", (method) => {
    const random = seeded(2);
    const [rows, cols] = [shuffled(random, n), shuffled(random, n)];
    for (const ordering of ["auto", "natural", "nested-dissection"] as const) {
      expect(worstRatio(solve(A, ones, { method, ordering }), expected)).toBeLessThan(1e-12);
      expect(worstRatio(solve(A.T, ones, { method, ordering }), expected.toReversed())).toBeLessThan(1e-12);
      const x = solve(A.permute(rows, cols), ones, { method, ordering });
      expect(
        worstRatio(
          x,
          cols.map((j) => expected[j]),
        ),
      ).toBeLessThan(1e-12);
    }
  });

  it("is solved with zeros stored in the other triangle", () => {
    const stored = diags([-1.05, 1, 1], [-1, 0, 1], { shape: [n, n] }).map((value, i, j) => (j > i ? 0 : value));
    expect(stored.nnz).toBe(3 * n - 2);
    for (const method of ["auto", "qr"] as const)
      expect(worstRatio(solve(stored, ones, { method }), expected)).toBeLessThan(1e-12);
  });

  it("is solved within a symmetric matrix", () => {
    const entries = [...A.entries()].flatMap(([i, j, value]) => [
      { i, j: n + j, value: c(value) },
      { i: n + j, j: i, value: c(value) },
    ]);
    const x = solve(matrixOf({ shape: [2 * n, 2 * n], entries }, { dtype: "float64" }), [...ones, ...ones]);
    expect(worstRatio(x, [...expected.toReversed(), ...expected])).toBeLessThan(1e-12);
  });

  it("has factorizations that tell its condition, rank and determinant", () => {
    for (const factorization of [lu(A), qr(A)]) {
      expect(factorization.rcond() * 2.05 * expected[n - 1]).toBeCloseTo(1, 6);
      expect(factorization.logDet()).toEqual({ sign: 1, logAbs: expect.closeTo(0, 10) });
      expect(worstRatio(factorization.solve(ones, { system: "T" }), expected.toReversed())).toBeLessThan(1e-12);
    }
    expect([qr(A).rank, qr(A).factors().R.diagonal().includes(0)]).toEqual([n, false]);
  });

  it("is refused only where the solution overflows", () => {
    const steep = diags([-10, 1], [-1, 0], { shape: [n, n] });
    for (const method of ["auto", "lu", "qr"] as const)
      expectError(() => solve(steep, ones, { method }), "ERR_LIMIT", "the solution is too large for float64");
  });
});

it("a random permuted triangle gives the solution of substitution, however it grows", () => {
  forSystems(
    ({ dtype, itype, n, random, epsilon }) => {
      // With no positive entry off the diagonal, nothing cancels, so each unknown is accurate by itself.
      const below = range(n).flatMap((i) =>
        i === 0 ? [] : [i - 1, random(i)].map((j) => ({ i, j, value: c(-1 - random(2)) })),
      );
      const expected = range(n).fill(1);
      for (const { i, j, value } of below) expected[i] -= value.re * expected[j];

      const entries = [...below, ...range(n).map((i) => ({ i, j: i, value: c(1) }))];
      const cols = shuffled(random, n);
      const A = matrixOf(renumbered({ shape: [n, n], entries }, shuffled(random, n), cols), { dtype, itype });
      const x = fromVector(dtype, solve(A, range(n).fill(1), { method: pick(random, ["auto", "lu", "qr"] as const) }));
      expect(
        worstRatio(
          cols.map((j) => x[j].re),
          expected,
        ),
      ).toBeLessThan(20 * n * Math.max(epsilon, 2 ** -52));
    },
    10,
    70,
    1,
  );
});

it("a zero on the diagonal of a permuted triangle is singular", () => {
  const A = fromDense(
    [
      [1, 5, 0],
      [0, 2, 0],
      [3, 1, 0],
    ],
    { storeZeros: true },
  );
  expectError(() => solve(A, [1, 1, 1]), "ERR_SINGULAR", "column 2");
  expect(qr(A).rank).toBe(2);
});
