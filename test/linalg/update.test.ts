// update, out and unrefined solves.
import { cholesky, dense, diags, eye, fromDense, gmres, ldl, lu, qr, vector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { blockTriangular, scrambled, withOtherValues } from "../support/block-systems.js";
import { c, range } from "../support/dense.js";
import { pick, seeded, smallValue } from "../support/random.js";
import { adjointOf, backwardError, definite, forSystems, grid, matrixOf, randomVector } from "../support/systems.js";
import { expectError } from "../support/values.js";

const rounded = (x: Iterable<number>) => Array.from(x, (value) => Number(value.toFixed(10)) + 0);
const band = (corner: number) =>
  fromDense([
    [corner, 2, 0],
    [1, 4, 1],
    [0, 2, 6],
  ]);

describe("update", () => {
  it("keeps the pivots of a circuit, and all its results follow the new values", () => {
    forSystems(
      ({ dtype, itype, n, random, epsilon }) => {
        const sizes = range(n).map(() => pick(random, [1, 2, 5, 70]));
        const first = scrambled(random, blockTriangular(random, dtype, sizes));
        const factor = lu(matrixOf(first, { dtype, itype }));
        const b = randomVector(random, dtype, first.shape[0]);
        const out = vector(dtype, b.length);
        expect(factor.nnz).toBeGreaterThan(0);

        for (const _ of range(2)) {
          const problem = withOtherValues(random, first);
          const A = matrixOf(problem, { dtype, itype });
          expect(factor.update(A)).toBe(factor);
          expect(factor.solve(b, { out, refine: false })).toBe(out);
          expect(factor.stats.keptPivots).toBe(true);
          expect(backwardError(problem, out, b)).toBeLessThan(100 * epsilon);
          expect(backwardError(adjointOf(problem), factor.solve(b, { system: "H" }), b)).toBeLessThan(8 * epsilon);

          const fresh = lu(A);
          expect(Math.abs(factor.logDet().logAbs - fresh.logDet().logAbs)).toBeLessThan(1e-2);
          for (const equilibrated of [false, true])
            expect(Math.abs(Math.log2(factor.rcond({ equilibrated }) / fresh.rcond({ equilibrated })))).toBeLessThan(3);
          const { L, U, rowOrder, colOrder } = factor.factors();
          expect(factor.nnz).toBe(L.nnz + U.nnz - b.length);
          expect(Number(L.matmul(U).sub(A.permute(rowOrder, colOrder)).norm(1))).toBeLessThan(
            100 * epsilon * Number(A.norm(1)),
          );
        }
      },
      2,
      5,
      1,
    );
  });

  it.each(Object.entries({ cholesky, ldl: (A: any) => ldl(A, { pivoting: false }) }))(
    "keeps the storage of a sparse %s",
    (method, make: any) => {
      forSystems(
        ({ dtype, itype, n, random, epsilon }) => {
          const first = definite(random, dtype, n, 2);
          const factor = make(matrixOf(first, { dtype, itype }));
          const extra = range(n).map((i) => ({ i, j: i, value: c(random(9)) }));
          const problem = { ...first, entries: [...first.entries, ...extra] };
          const A = matrixOf(problem, { dtype, itype });
          const b = randomVector(random, dtype, n);

          expect(backwardError(problem, factor.update(A).solve(b, { refine: false }), b)).toBeLessThan(20 * epsilon);
          expect(factor.stats).toMatchObject({ method, path: "rows", keptPivots: true });
          const { L, D = eye(n, { dtype }), rowOrder } = factor.factors();
          const error = L.matmul(D).matmul(L.H).sub(A.permute(rowOrder, rowOrder)).norm(1);
          expect(Number(error)).toBeLessThan(20 * epsilon * Number(A.norm(1)));
        },
        3,
        40,
        1,
      );
    },
  );

  it("refuses to make a Cholesky factor of new values that are indefinite or unsymmetric", () => {
    const factor = cholesky(
      fromDense([
        [2, 1],
        [1, 2],
      ]),
    );
    expectError(
      () =>
        factor.update(
          fromDense([
            [2, 3],
            [3, 2],
          ]),
        ),
      "ERR_NOT_POSITIVE_DEFINITE",
    );
    expectError(
      () =>
        factor.update(
          fromDense([
            [2, 1],
            [0.5, 2],
          ]),
        ),
      "ERR_ARGUMENT",
      "must be symmetric",
    );
    expectError(
      () =>
        factor.update(
          fromDense([
            [2, 2],
            [2, 2],
          ]),
        ),
      "ERR_SINGULAR",
    );
    expect(rounded(factor.solve([3, 3], { refine: false }))).toEqual([1, 1]);
  });

  it("gives a small residual or refuses, whatever the new values", () => {
    forSystems(
      ({ dtype, itype, n, random, epsilon }) => {
        const first = scrambled(random, blockTriangular(random, dtype, [1, n, 2]));
        const factor = lu(matrixOf(first, { dtype, itype }));
        const b = randomVector(random, dtype, n + 3);

        let current = first;
        for (const _ of range(4)) {
          const entries = first.entries.map((entry) => ({ ...entry, value: smallValue(random, dtype) }));
          const A = matrixOf({ ...first, entries }, { dtype, itype });
          if (lu(A, { allowSingular: true }).logDet().logAbs < -1) {
            // The determinant is a whole number, so it is zero.
            expectError(() => factor.update(A).solve(b), "ERR_SINGULAR");
            factor.update(matrixOf(current, { dtype, itype }));
          } else {
            factor.update(A);
            current = { ...first, entries };
          }
          expect(backwardError(current, factor.solve(b, { refine: false }), b)).toBeLessThan(2000 * epsilon);
        }
      },
      10,
      6,
      1,
    );
  });

  it("pivots afresh where the new values make a pivot unstable", () => {
    const factor = lu(band(5)).update(band(1e-19));
    expect(rounded(factor.solve([4, 12, 22], { refine: false }))).toEqual([1, 2, 3]);
  });

  it.each([2 ** 900, 2 ** -900, 2 ** 40])("scales afresh for values %d times as large", (scale) => {
    const factor = lu(band(5).scale(scale > 1 ? 2 ** -100 : 2 ** 100)).update(band(5).scale(scale));
    expect(
      rounded(
        factor.solve(
          [9, 12, 22].map((value) => value * scale),
          { refine: false },
        ),
      ),
    ).toEqual([1, 2, 3]);
    expect(factor.stats.keptPivots).toBe(false);
  });

  it("sees changes that were made to the same matrix in place, but only when it is called", () => {
    const A = band(5);
    const factor = lu(A).update(A);
    A.data[0] = 6;
    expect(rounded(factor.solve([9, 12, 22]))).toEqual([1, 2, 3]);
    expect(rounded(factor.update(A).solve([10, 12, 22]))).toEqual([1, 2, 3]);
  });

  it("leaves a factorization that refactor made from it alone", () => {
    const factor = lu(band(5));
    const other = factor.refactor(band(5));
    factor.update(band(7));
    expect(rounded(other.solve([9, 12, 22]))).toEqual([1, 2, 3]);
  });

  it("refuses a mesh that has lost its ground, and then still solves the old system", () => {
    const grounded = grid([12, 12], 1);
    const factor = lu(matrixOf(grounded, { dtype: "float64" }));
    const floating = matrixOf(grid([12, 12], 0), { dtype: "float64" }).scale(0.1);
    expectError(() => factor.update(floating), "ERR_SINGULAR");

    const b = randomVector(seeded(1), "float64", 144);
    for (const refine of [false, true])
      expect(backwardError(grounded, factor.solve(b, { refine }), b)).toBeLessThan(1e-14);
  });

  it("finds at the next refined solve that a matrix with no small pivot has become singular", () => {
    // The inverse of this band grows as ratio^n, and the corner only makes it one block.
    const n = 60;
    const chain = (ratio: number) =>
      fromDense(
        range(n).map((i) =>
          range(n).map((j) => (i === j ? 1 : j === i + 1 ? -ratio : j === 0 && i === n - 1 ? 1e-60 : 0)),
        ),
      );
    const factor = lu(chain(0.5));
    expectError(() => lu(chain(4)), "ERR_SINGULAR");
    expectError(() => factor.update(chain(4)).solve(range(n)), "ERR_SINGULAR");
    expect(factor.update(chain(0.25)).solve(range(n).fill(0.75))[0].toFixed(12)).toBe("1.000000000000");
  });

  it("lets an unrefined solve refuse a generator that has lost its leak", () => {
    const n = 30;
    const generator = (leak: number) => {
      const diagonal = range(n).map((i) => -(i < n - 1 ? 0.3 : 0) - (i > 0 ? 0.1 : 0) - (i === n - 1 ? leak : 0));
      return diags([range(n - 1).fill(0.1), diagonal, range(n - 1).fill(0.3)], [-1, 0, 1]);
    };
    expectError(() => lu(generator(1)).update(generator(0)).solve(range(n).fill(1), { refine: false }), "ERR_SINGULAR");
  });

  it.each(Object.entries({ cholesky, ldl, lu, qr }))(
    "of %s takes a smaller pattern and a larger one",
    (_, make: any) => {
      forSystems(
        ({ dtype, itype, n, random, epsilon }) => {
          const factor = make(matrixOf(definite(random, dtype, n, 1), { dtype, itype }));
          const b = randomVector(random, dtype, n);
          for (const perRow of [0, 3]) {
            const problem = definite(random, dtype, n, perRow);
            expect(factor.update(matrixOf(problem, { dtype, itype }))).toBe(factor);
            expect(backwardError(problem, factor.solve(b), b)).toBeLessThan(8 * epsilon);
            expect(backwardError(problem, factor.solve(b, { refine: false }), b)).toBeLessThan(100 * epsilon);
          }
        },
        2,
        30,
        1,
      );
    },
  );

  it.each(Object.entries({ cholesky, ldl, lu, qr }))("of %s refuses bad input, and changes nothing", (_, make: any) => {
    const A = fromDense(
      [
        [2, 1],
        [1, 2],
      ],
      { dtype: "float32" },
    );
    const factor = make(A);
    expectError(() => factor.update(A.astype("float64")), "ERR_TYPE", "needs float64 factors, but these are float32");
    expectError(() => factor.update(A.astype("complex64")), "ERR_TYPE");
    expectError(() => factor.update(A.slice(0)), "ERR_SHAPE");
    expectError(() => factor.update(A.scale(Number.NaN)), "ERR_ARGUMENT");
    expect([...factor.solve([3, 3])].map((value) => value.toFixed(5))).toEqual(["1.00000", "1.00000"]);

    const wide = make(A.astype("complex128")).update(A.scale(3));
    expect([wide.dtype, rounded([...wide.solve([9, 9])].map(({ re }) => re))[0]]).toEqual(["complex128", 1]);
  });

  it("gives the new inertia, and a new preconditioner", () => {
    const factor = ldl(
      fromDense([
        [2, 1],
        [1, 2],
      ]),
    );
    expect(factor.inertia.negative).toBe(0);
    expect(
      factor.update(
        fromDense([
          [2, 1],
          [1, -2],
        ]),
      ).inertia.negative,
    ).toBe(1);
    expect(gmres(band(9), [1, 2, 3], { preconditioner: lu(band(5)).update(band(9)) }).iterations).toBe(1);
  });
});

describe("out", () => {
  it.each([true, false])("may be b, a wider vector, a plain array or a dense matrix, with refine %s", (refine) => {
    const factor = lu(band(5).astype("float32"));
    const b = Float32Array.of(9, 12, 22);
    const near = (x: Iterable<number>) => Array.from(x, (value) => Number(value.toFixed(4)));
    for (const out of [new Float64Array(3), [0, 0, 0], b])
      expect(near(factor.solve(b, { out, refine }))).toEqual([1, 2, 3]);

    const B = dense({ shape: [3, 2], data: Float64Array.of(9, 18, 12, 24, 22, 44) });
    const X = dense({ shape: [3, 2], order: "column", data: new Float64Array(6) });
    expect(factor.solve(B, { out: X, refine })).toBe(X);
    expect([near(X.data), near(factor.solve(B, { out: B, refine }).data)]).toEqual([
      [1, 2, 3, 2, 4, 6],
      [1, 2, 2, 4, 3, 6],
    ]);
  });

  it.each([true, false])(
    "is refused if it does not fit, and is not written by a solve that fails, with refine %s",
    (refine) => {
      const factor = lu(band(5).scale(1e-200));
      expectError(() => factor.solve([1, 2, 3], { out: new Float32Array(3), refine }), "ERR_TYPE");
      expectError(() => factor.solve([1, 2, 3], { out: new Float64Array(4), refine }), "ERR_SHAPE");
      expectError(() => factor.solve(dense({ shape: [3, 1] }), { out: new Float64Array(3), refine }), "ERR_TYPE");

      const b = Float64Array.of(1e200, 2, 3);
      expectError(() => factor.solve(b, { out: b, refine }), "ERR_LIMIT");
      expect([...b]).toEqual([1e200, 2, 3]);
    },
  );

  it("has the length of the solution of a rectangular system, and does not change an earlier result", () => {
    const factor = qr(
      fromDense([
        [1, 0],
        [0, 1],
        [1, 1],
      ]),
    );
    const first = factor.solve([1, 2, 3], { refine: false });
    expect(rounded(factor.solve([2, 1, 3], { out: new Float64Array(2), refine: false }))).toEqual([2, 1]);
    expect(rounded(first)).toEqual([1, 2]);
  });
});
