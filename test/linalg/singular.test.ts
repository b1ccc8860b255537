import { cg, cholesky, fromDense, ldl, lu, qr, readMatrix, solve } from "nonzeros";
import { describe, expect, it } from "vitest";
import { c, range } from "../support/dense.js";
import { definite, forSystems, grid, matrixOf, renumbered, shuffled } from "../support/systems.js";
import { expectError, FLOATING_DTYPES } from "../support/values.js";

describe("a singular matrix", () => {
  it.each(FLOATING_DTYPES)("is reported in %s, though no pivot is zero", (dtype) => {
    for (const sides of [[2], [50], [9, 11], [6, 5, 7], [40, 40]]) {
      const A = matrixOf(grid(sides, 0), { dtype }).scale(0.1);
      for (const run of [cholesky, ldl, lu, () => solve(A, range(A.shape[0]))])
        expectError(() => run(A), "ERR_SINGULAR", /row \d+ and column \d+ depend on the others/);
      expect(ldl(A, { allowSingular: true }).inertia).toEqual({ positive: A.shape[0] - 1, negative: 0, zero: 1 });
      expect(qr(A).rank).toBe(A.shape[0] - 1);
    }
  });

  it("has a row and a column at fault named in the user's numbering", () => {
    forSystems(({ dtype, itype, n, random }) => {
      const [rows, cols] = [shuffled(random, n + 2), shuffled(random, n + 2)];
      const block = [
        [1, 2],
        [2, 4],
      ].flatMap((row, i) => row.map((value, j) => ({ i: n + i, j: n + j, value: c(value) })));
      const problem = { shape: [n + 2, n + 2], entries: [...definite(random, dtype, n).entries, ...block] };
      for (const order of [rows, cols]) {
        const A = matrixOf(renumbered(problem, rows, order), { dtype, itype });
        const { row, column } = expectError(
          () => solve(A, range(n + 2)),
          "ERR_SINGULAR",
          "solve: the matrix is singular",
        );
        expect([rows.slice(n).includes(row), order.slice(n).includes(column)]).toEqual([true, true]);
      }
    }, 4);
  });

  it.each([
    [
      [
        [1, 2, 0],
        [0, 0, 0],
        [3, 1, 1],
      ],
      "row 1 has only zeros",
    ],
    [
      [
        [1, 2, 0],
        [3, 1, 0],
        [5, 1, 0],
      ],
      "column 2 has only zeros",
    ],
    [
      [
        [1, 1, 1],
        [1, 0, 0],
        [2, 0, 0],
      ],
      /row [12] and column [12] depend/,
    ],
    [
      [
        [1, 2, 3],
        [4, 5, 6],
        [7, 8, 9],
      ],
      "depend on the others",
    ],
    [
      [
        [1, 0, 0],
        [1, 0, 0],
        [1, 1, 1],
      ],
      "row 1 and column 1",
    ],
    [
      [
        [0, 0, 0],
        [0, 0, 0],
        [0, 0, 0],
      ],
      "row 0 has only zeros",
    ],
  ])("%j is refused, or with allowSingular still factored", (rows, message) => {
    for (const storeZeros of [false, true]) {
      const A = fromDense(rows, { storeZeros });
      expectError(() => solve(A, [1, 1, 1]), "ERR_SINGULAR", storeZeros ? "singular" : message);
      const factorization = lu(A, { allowSingular: true });
      const { L, U, rowOrder, colOrder } = factorization.factors();
      expect(L.matmul(U).equals(A.permute(rowOrder, colOrder), { atol: 1e-14 })).toBe(true);
      expect(factorization.rcond()).toBeLessThan(2 ** -52);
      expectError(() => factorization.solve([1, 1, 1]), "ERR_SINGULAR", "singular");
    }
  });

  it("that was read from 0 but counts from 1 names the index base", () => {
    const A = readMatrix(Buffer.from("1 1 4\n1 2 1\n2 1 1\n2 2 3\n"));
    for (const run of [cholesky, ldl, lu, () => solve(A, [1, 1, 1]), () => solve(A.tril(), [1, 1, 1])])
      expectError(() => run(A), "ERR_SINGULAR", /row 0 has only zeros.*\{ indexBase: 1 \}/);
    for (const solver of [solve, cg]) expectError(() => solver(A, [1, 1]), "ERR_SHAPE", /b has 2 entries.*indexBase/);
  });

  it("is judged by its condition, and not by its pivots", () => {
    // A tiny entry in the corner keeps it from being a triangle, which only a zero on its diagonal makes singular.
    const entry = (n: number, i: number, j: number) => (i === j ? 1 : i < j ? -1 : i - j === n - 1 ? 2 ** -90 : 0);
    const nearTriangle = (n: number) => fromDense(range(n).map((i) => range(n).map((j) => entry(n, i, j))));
    for (const run of [(n: number) => solve(nearTriangle(n), range(n)), (n: number) => lu(nearTriangle(n))]) {
      run(40);
      expectError(() => run(60), "ERR_SINGULAR", /reciprocal condition after scaling is \S+, below 2.2e-16/);
    }
    const close = 1 + 2 ** -46;
    expect([
      ...solve(
        fromDense([
          [1, 1],
          [1, close],
        ]),
        [2, 1 + close],
      ),
    ]).toEqual([1, 1]);
    expect(
      lu(
        fromDense([
          [1, 2],
          [2, 4],
        ]),
        { allowSingular: true },
      ).logDet(),
    ).toEqual({ sign: 0, logAbs: -Infinity });
  });
});
