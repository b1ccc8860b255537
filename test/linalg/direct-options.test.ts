// minRcond, pivoting: false, stats, solveTriangular, and the paths that solve picks for itself.
import { block, cholesky, dense, diags, eye, fromDense, ldl, lu, qr, solve, solveTriangular } from "nonzeros";
import { describe, expect, it } from "vitest";
import { scrambled } from "../support/block-systems.js";
import { c, neg, range } from "../support/dense.js";
import { pick, seeded } from "../support/random.js";
import {
  adjointEntries,
  backwardError,
  definite,
  dominant,
  forSystems,
  grid,
  matrixOf,
  randomVector,
  renumbered,
  scattered,
  shuffled,
} from "../support/systems.js";
import { expectError } from "../support/values.js";

/** Its rcond is about gap / 4. */
const nearlySingular = (gap: number) =>
  fromDense([
    [1, 1],
    [1, 1 + gap],
  ]);
const growth = diags([-1.05, 1], [-1, 0], { shape: [700, 700] });

describe("minRcond", () => {
  it.each(Object.entries({ cholesky, ldl, lu, qr }))(
    "is the bound for %s, its update and solve",
    (method: any, make: any) => {
      expect(make(nearlySingular(1e-6), { minRcond: 1e-8 }).method).toBe(method);
      expectError(() => make(nearlySingular(1e-6), { minRcond: 1e-5 }), "ERR_SINGULAR", "below 1.0e-5");
      expectError(() => solve(nearlySingular(1e-6), [1, 1], { method, minRcond: 1e-5 }), "ERR_SINGULAR");

      const factor = make(nearlySingular(1e-4), { minRcond: 1e-5 });
      expectError(() => factor.update(nearlySingular(2e-5)), "ERR_SINGULAR");
      expectError(() => factor.refactor(nearlySingular(2e-5)), "ERR_SINGULAR");
      expect(factor.solve([1, 1 + 1e-4])[1].toFixed(8)).toBe("1.00000000");
    },
  );

  it.each(Object.entries({ cholesky, ldl, lu }))("of 0 lets %s refuse only a zero pivot", (_, make: any) => {
    const A = nearlySingular(2 ** -52);
    expectError(() => make(A), "ERR_SINGULAR");
    const factor = make(A, { minRcond: 0 });
    expect([...factor.solve([1, 1 + 2 ** -52])].map((value) => value + 0)).toEqual([0, 1]);
    expect(Math.round(factor.logDet().logAbs / Math.LN2)).toBe(-52);
    expectError(() => make(nearlySingular(0), { minRcond: 0 }), "ERR_SINGULAR");
  });

  it("judges a triangle only if it is given, and otherwise each diagonal block", () => {
    const b = range(700).fill(1);
    const reversed = range(700).reverse();
    for (const A of [growth, growth.permute(reversed, null)]) {
      expect(Math.abs(solve(A, b)[699] / ((1.05 ** 700 - 1) / 0.05) - 1)).toBeLessThan(1e-10);
      expectError(() => solve(A, b, { minRcond: 1e-10 }), "ERR_SINGULAR");
    }

    const withBlock = (gap: number) =>
      block([
        [growth, null],
        [null, nearlySingular(gap)],
      ]);
    expect(lu(withBlock(1), { minRcond: 1e-3 }).stats.blocks).toBe(701);
    expect(expectError(() => lu(withBlock(1e-6), { minRcond: 1e-3 }), "ERR_SINGULAR").row).toBeGreaterThan(699);
  });

  it("does not take a badly scaled triangle for an ill-conditioned one", () => {
    const random = seeded(3);
    const powers = () => range(85).map(() => 2 ** (random(301) - 150));
    const T = matrixOf(dominant([85, 85], scattered(random, "float64", 85, 85, 4)), { dtype: "float64" }).tril();
    const A = T.scaleRows(powers()).scaleCols(powers());
    expect(lu(A, { minRcond: 1e-12 }).stats.blocks).toBe(85);
    expect(solve(A, range(85), { minRcond: 1e-12 })).toEqual(solve(A, range(85)));
  });

  it.each([-1, 2, Number.NaN, "0"])("refuses %j", (minRcond: any) => {
    expectError(() => lu(eye(2), { minRcond }), "ERR_ARGUMENT", "minRcond");
  });
});

describe("ldl with no pivoting", () => {
  it("factors a quasi-definite matrix with a diagonal D, in an order that the values do not change", () => {
    forSystems(
      ({ dtype, itype, n, random, epsilon }) => {
        const m = 1 + random(n);
        const B = scattered(random, dtype, n, m, 2).map(({ i, j, value }) => ({
          i,
          j: j + n,
          value: c(60 * value.re, 60 * value.im),
        }));
        const corner = definite(random, dtype, m, 0).entries.map(({ i, j, value }) => ({
          i: i + n,
          j: j + n,
          value: neg(value),
        }));
        const entries = [...definite(random, dtype, n, 1).entries, ...B, ...adjointEntries(B), ...corner];
        const problem = renumbered({ shape: [n + m, n + m], entries }, shuffled(random, n + m));
        const A = matrixOf(problem, { dtype, itype });

        const factor = ldl(A, { pivoting: false });
        const b = randomVector(random, dtype, n + m);
        expect(backwardError(problem, factor.solve(b), b)).toBeLessThan(8 * epsilon);
        expect([factor.inertia, factor.stats.delayedPivots]).toEqual([{ positive: n, negative: m, zero: 0 }, 0]);

        const { D, rowOrder } = factor.factors();
        expect(D.nnz).toBe(n + m);
        expect([...factor.update(A.add(eye(n + m, { dtype }), { alpha: 1e5 })).factors().rowOrder]).toEqual([
          ...rowOrder,
        ]);
      },
      4,
      25,
      1,
    );
  });

  it("pivots after all where rounding has made a zero, or the matrix is singular", () => {
    const A = fromDense([
      [1e-10, 1, 1, 0],
      [1, -1e-10, 0, 0],
      [1, 0, -1e-10, 1],
      [0, 0, 1, 1],
    ]);
    const x = ldl(A, { pivoting: false, ordering: "natural" }).solve(A.matvec([1, 2, 3, 4]));
    expect([...x].map((value) => Number(value.toFixed(12)))).toEqual([1, 2, 3, 4]);
    expect(ldl(nearlySingular(0), { pivoting: false, allowSingular: true }).inertia.zero).toBe(1);
  });

  it("names a zero pivot, and is still right beside a tiny one", () => {
    expectError(
      () =>
        ldl(
          fromDense([
            [0, 1],
            [1, 0],
          ]),
          { pivoting: false },
        ),
      "ERR_SINGULAR",
      "pivoting: false",
    );

    const factor = ldl(
      fromDense([
        [1e-20, 1],
        [1, -1e-20],
      ]),
      { pivoting: false },
    );
    expect([...factor.solve([2, 3])].map((value) => value.toFixed(12))).toEqual(["3.000000000000", "2.000000000000"]);
    expect([factor.inertia.negative, Math.abs(factor.logDet().logAbs) < 1e-12]).toEqual([1, true]);
  });
});

it("tells a complex symmetric matrix to use lu", () => {
  const A = fromDense(
    [
      [
        { re: 2, im: 1 },
        { re: 0, im: 1 },
      ],
      [{ re: 0, im: 1 }, 3],
    ],
    { dtype: "complex128" },
  );
  expectError(() => ldl(A), "ERR_ARGUMENT", "use lu");
  expect(expectError(() => ldl(A.triu()), "ERR_ARGUMENT").message.includes("use lu")).toBe(false);
});

it("has stats that say what was done", () => {
  const A = matrixOf(grid([9, 9]), { dtype: "float64" });
  const orderings: any[] = ["auto", "nested-dissection", "natural", range(81).reverse()];
  expect(orderings.map((ordering) => cholesky(A, { ordering }).stats.ordering)).toEqual([
    "amd",
    "nested-dissection",
    "natural",
    "given",
  ]);
  expect(qr(A).stats).toMatchObject({ method: "qr", ordering: "column-amd", blocks: 1, attempts: 1 });
  for (const factor of [cholesky(A), lu(A), qr(A)]) expect(factor.stats.bytes).toBeGreaterThan(8 * factor.nnz);

  const hollow = block([
    [null, A],
    [A, null],
  ]);
  expect([ldl(A).stats.delayedPivots, ldl(hollow).stats.delayedPivots > 0]).toEqual([0, true]);
});

describe("solveTriangular", () => {
  it("uses one triangle, and its diagonal or ones", () => {
    forSystems(
      ({ dtype, itype, n, random, epsilon }) => {
        const whole = dominant([n, n], scattered(random, dtype, n, n, 2));
        const [triangle, unitDiagonal] = [pick(random, ["lower", "upper"] as const), random(2) === 1];
        const kept = whole.entries.filter(({ i, j }) => (i === j ? !unitDiagonal : i > j === (triangle === "lower")));
        const ones = unitDiagonal ? range(n).map((i) => ({ i, j: i, value: c(1) })) : [];

        const A = matrixOf(whole, { dtype, itype });
        const b = randomVector(random, dtype, n);
        const x = solveTriangular(pick(random, [A, A.toCSC(), A.toLL()]), b, { triangle, unitDiagonal });
        expect(backwardError({ shape: [n, n], entries: [...kept, ...ones] }, x, b)).toBeLessThan(8 * epsilon);
      },
      6,
      20,
    );
  });

  it("needs no stored unit diagonal, ignores the other triangle, and writes to out", () => {
    const out = new Float64Array(3);
    const A = fromDense([
      [0, Number.NaN, 0],
      [2, 0, 0],
      [-1, 4, Infinity],
    ]);
    expect(solveTriangular(A, [1, 4, 10], { unitDiagonal: true, out })).toBe(out);
    expect([...out]).toEqual([1, 2, 3]);

    const whole = fromDense(
      [
        [2, 9],
        [1, 2],
      ],
      { dtype: "int32" },
    );
    expect(solveTriangular(whole, dense({ shape: [2, 1], data: [2, 2] })).toArray()).toEqual([[1], [0.5]]);
    expect([...solveTriangular(whole, [10, 1], { triangle: "upper", unitDiagonal: true })]).toEqual([1, 1]);
  });

  it("gives any solution that its dtype can hold, as solve and lu do", () => {
    const doubling = diags([1, -2], [0, -1], { shape: [1500, 1500] });
    const start = range(1500).map((i) => (i ? 0 : 2 ** -800));
    for (const solver of [solveTriangular, solve, (A: any, b: any) => lu(A).solve(b)] as any[]) {
      expect(solver(doubling, start)[1499]).toBe(2 ** 699);
      expect([...solver(eye(2), [1e-200, 1e200])]).toEqual([1e-200, 1e200]);
      const wide = diags(Float32Array.of(2 ** -80, 2 ** 80));
      expect([...solver(wide, Float32Array.of(1, 1))]).toEqual([2 ** 80, 2 ** -80]);
    }
  });

  it("refuses a zero on the diagonal, and a matrix that is not square", () => {
    expect(
      expectError(
        () =>
          solveTriangular(
            fromDense([
              [1, 5],
              [2, 0],
            ]),
            [1, 1],
          ),
        "ERR_SINGULAR",
      ).column,
    ).toBe(1);
    expectError(() => solveTriangular(fromDense([[1, 0]]), [1]), "ERR_SHAPE");
  });
});

describe("solve", () => {
  it("is right on both sides of the largest size that it solves in one call", () => {
    for (const size of [2, 3, 20, 128, 129]) {
      forSystems(({ dtype, itype, random, epsilon }) => {
        const problem = scrambled(random, dominant([size, size], scattered(random, dtype, size, size, 1 + random(3))));
        const b = randomVector(random, pick(random, [dtype, dtype, "complex64"]), size);
        expect(backwardError(problem, solve(matrixOf(problem, { dtype, itype }), b), b)).toBeLessThan(8 * epsilon);
      }, 1);
    }
  });

  it("refuses a small matrix that only rounding keeps from being singular", () => {
    forSystems(
      ({ dtype, n, random }) => {
        const A = matrixOf(scrambled(random, grid([n, 3], 0)), { dtype }).scale(0.1);
        expectError(() => solve(A, randomVector(random, dtype, 3 * n)), "ERR_SINGULAR");
      },
      4,
      12,
      1,
    );
  });

  it.each([0, 1e-300, 1e300])("takes a small system whose right-hand side is of size %d", (size) => {
    const A = fromDense([
      [2, 1],
      [1, 3],
    ]);
    for (const x of [solve(A, [3 * size, 4 * size]), lu(A).solve([3 * size, 4 * size])])
      expect([...x].every((value) => Math.abs(value - size) <= 1e-15 * size)).toBe(true);
  });

  it("gives each solution a buffer of its own", () => {
    const A = matrixOf(grid([13, 13]), { dtype: "float64" });
    const b = randomVector(seeded(1), "float64", 169);
    for (const x of [solve(A, b), cholesky(A).solve(b), lu(A).solve(b, { system: "T" })] as any[])
      expect([x.byteOffset, x.buffer.byteLength]).toEqual([0, 8 * 169]);
  });
});
