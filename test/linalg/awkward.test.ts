// Solvable systems that take the direct solvers more than plain elimination.

import { cg, cholesky, dense, diags, fromDense, lu, qr, solve } from "nonzeros";
import { describe, expect, it } from "vitest";
import { c, range, times } from "../support/dense.js";
import { seeded } from "../support/random.js";
import {
  backwardError,
  definite,
  distance,
  forSystems,
  matrixOf,
  randomVector,
  saddlePoint,
  tall,
} from "../support/systems.js";
import { expectError, fromVector, near } from "../support/values.js";

describe("a badly scaled matrix", () => {
  it("is solved to the accuracy of the well-scaled one", () => {
    forSystems(({ dtype, itype, n, random, epsilon }) => {
      const reach = epsilon > 1e-10 ? 25 : 200;
      const [left, right] = [0, 1].map(() => range(n).map(() => 2 ** (random(2 * reach) - reach)));
      const b = fromVector(dtype, randomVector(random, dtype, n));
      const scaledBy = (values: any[], factors: number[]) => values.map((value, k) => times(value, c(factors[k])));
      const cases = [
        [definite(random, dtype, n), left],
        [saddlePoint(random, dtype, n, n >> 2), left],
        [tall(random, dtype, n, n), right],
      ] as const;
      for (const [problem, columns] of cases) {
        const A = matrixOf(problem, { dtype, itype });
        const typed = (values: any[]) => dense({ shape: [n, 1], data: values, dtype }).data;
        const x = fromVector(dtype, solve(A.scaleRows(left).scaleCols(columns), typed(scaledBy(b, left))));
        expect(distance(scaledBy(x, columns), fromVector(dtype, solve(A, typed(b))))).toBeLessThan(
          1e4 * Math.max(epsilon, 2 ** -52),
        );
      }
    });
  });

  it("has two condition numbers", () => {
    const factorization = lu(diags([[1e-100, 1, 1e100]], [0]));
    expect(factorization.rcond() * 1e200).toBeCloseTo(1, 10);
    expect(factorization.rcond({ equilibrated: true })).toBeGreaterThan(0.49);
    expect(factorization.logDet()).toEqual({ sign: 1, logAbs: expect.closeTo(0, 10) });
  });

  it("may be subnormal, but its solution may not overflow", () => {
    const A = fromDense([
      [3, 1],
      [1, 2],
    ]).scale(2 ** -1070);
    expect([...solve(A, [2 ** -1068, 3 * 2 ** -1070])]).toEqual(near([1, 1]));
    expectError(() => solve(A, [1, 1]), "ERR_LIMIT", "the solution is too large for float64");
  });
});

describe("a direct solver", () => {
  it("solves integers in float64, and a complex b with real factors", () => {
    expect(
      solve(
        fromDense(
          [
            [2, 0],
            [1, 2],
          ],
          { dtype: "int32" },
        ),
        Int32Array.of(1, 1),
      ),
    ).toEqual(Float64Array.of(0.5, 0.25));
    expect(
      distance(
        [
          ...lu(
            fromDense([
              [3, 1],
              [0, 2],
            ]),
          ).solve([c(5, 2), c(4, -2)]),
        ],
        [c(1, 1), c(2, -1)],
      ),
    ).toBeLessThan(1e-15);
  });

  it("does not keep stale pivots", () => {
    const A = fromDense([
      [5, 2, 0],
      [1, 4, 1],
      [0, 2, 6],
    ]);
    const factorization = lu(A);
    A.set(0, 0, 1e-19);
    expect([...factorization.refactor(A).solve([4, 12, 22])]).toEqual(near([1, 2, 3]));
  });

  it("takes a Gram product, and a matrix that is Hermitian only up to rounding", () => {
    const G = fromDense([
      [c(0.1, 0.3), c(2)],
      [c(0.3, -0.7), c(0, 1)],
    ]).gram([0.7, 1.3]);
    expect(distance([...cholesky(G).solve(G.matvec([1, 2]))], [c(1), c(2)])).toBeLessThan(1e-14);
    expect([
      ...cholesky(
        fromDense([
          [2, 0.3],
          [0.1 + 0.2, 2],
        ]),
      ).solve([2.3, 2.3]),
    ]).toEqual(near([1, 1]));
  });

  it.each([60, 200])("survives the growth of Wilkinson's matrix of order %i", (n) => {
    const entries = range(n).flatMap((i) =>
      range(n)
        .filter((j) => j <= i || j === n - 1)
        .map((j) => ({ i, j, value: c(j < i ? -1 : 1) })),
    );
    const [problem, b] = [{ shape: [n, n], entries }, range(n).map((i) => Math.sin(i))];
    for (const ordering of ["auto", "natural"] as const)
      expect(
        backwardError(problem, lu(matrixOf(problem, { dtype: "float64" }), { ordering }).solve(b), b),
      ).toBeLessThan(1e-14);
  });

  it("uses a factorization as a preconditioner", () => {
    const A = matrixOf(definite(seeded(1), "float64", 50), { dtype: "float64" });
    expect(cg(A, range(50), { preconditioner: cholesky(A) })).toMatchObject({ converged: true, iterations: 1 });
    expect(cg(A, range(50), { preconditioner: cholesky(A.astype("float32")) }).iterations).toBe(2);
  });
});

describe("a nearly singular matrix whose factors grow", () => {
  /** Its last two columns grow by 1.7 a row, and differ by `gap`, so its rcond is in proportion to `gap`. */
  function growing(n: number, gap: number, dtype = "float64") {
    const row = (i: number) => range(n - 2).map((j) => (j < i ? -0.7 : Number(i === j)));
    return fromDense(
      range(n).map((i) => [...row(i), 1, 1 + gap * Math.sin(i)]),
      { dtype },
    );
  }
  const rcondOf = (n: number, gap: number) => qr(growing(n, 1e-6)).rcond() * (gap / 1e-6);

  function residual(A, x: Float64Array, b: Float64Array) {
    const r = A.toArray().map((entries, i) => entries.reduce((sum, value, j) => sum - value * x[j], b[i]));
    return Math.hypot(...r) / Math.hypot(...x);
  }

  it.each([20, 22, 24, 26, 28, 30])("has its own rcond at order %i, not that of its factors' rounding", (n) => {
    const [A, b] = [growing(n, 4e-12), Float64Array.from(range(n), Math.cos)];
    const factorization = lu(A, { ordering: "natural" });
    expect(factorization.rcond() / rcondOf(n, 4e-12)).toBeCloseTo(1, 1);
    const size = Math.hypot(...A.toArray().flat());
    expect(residual(A, factorization.solve(b), b) / size).toBeLessThan(1e-14);
    expectError(() => lu(growing(n, 1e-15), { ordering: "natural" }), "ERR_SINGULAR", "depend");
  });

  // Rounding decides which matrices at the edge are accepted, and which of those defeat refinement.
  it.each([5, 6, 10, 12])("is solved for a more precise b at order %i, and keeps its other answers", (n) => {
    const b = Float64Array.from(range(n), Math.cos);
    for (const gap of range(60).map((k) => 1e-6 * 1.15 ** k)) {
      const A = growing(n, gap, "float32");
      const factorization = lu(A, { ordering: "natural", allowSingular: true });
      const before = [factorization.rcond(), factorization.logDet()];
      try {
        expect(residual(A, factorization.solve(b), b)).toBeLessThan(1e-8);
      } catch (error) {
        if (error.code !== "ERR_SINGULAR" || rcondOf(n, gap) > 2 * n * 2 ** -23) throw error;
      }
      expect([factorization.rcond(), factorization.logDet()]).toEqual(before);
    }
  });
});
