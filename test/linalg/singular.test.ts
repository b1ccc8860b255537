// Singular, indefinite, badly scaled and otherwise awkward input to the direct solvers.
import {
  cg,
  cholesky,
  coo,
  dense,
  diags,
  eye,
  Factorization,
  fromDense,
  ldl,
  lu,
  operator,
  qr,
  random as randomMatrix,
  solve,
} from "nonzeros";
import { describe, expect, it } from "vitest";
import { c, range, times } from "../support/dense.js";
import { seeded } from "../support/random.js";
import {
  backwardError,
  definite,
  distance,
  forSystems,
  grid,
  matrixOf,
  randomVector,
  renumbered,
  saddlePoint,
  shuffled,
  tall,
} from "../support/systems.js";
import { expectError, FLOATING_DTYPES, fromVector } from "../support/values.js";

const near = (values: number[], digits = 13) => values.map((value) => expect.closeTo(value, digits));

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

  it("is judged by its condition, and not by its pivots", () => {
    const triangle = (n: number) => fromDense(range(n).map((i) => range(n).map((j) => (i === j ? 1 : i < j ? -1 : 0))));
    for (const run of [(n: number) => solve(triangle(n), range(n)), (n: number) => lu(triangle(n))]) {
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

describe("cases that other libraries get wrong", () => {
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

describe("bad input", () => {
  const A = fromDense([
    [2, 1],
    [1, 2],
  ]);

  it("names the row of an indefinite matrix", () => {
    const B = coo({
      shape: [4, 4],
      row: [0, 1, 2, 3, 3],
      col: [0, 1, 2, 3, 0],
      data: [4, 1, -1, 2, 1],
      symmetry: "symmetric",
    });
    expect(expectError(() => cholesky(B), "ERR_NOT_POSITIVE_DEFINITE", "the pivot of row 2").row).toBe(2);
    expectError(
      () =>
        solve(
          fromDense([
            [1, 2],
            [2, 1],
          ]),
          [1, 1],
          { method: "cholesky" },
        ),
      "ERR_NOT_POSITIVE_DEFINITE",
      /row [01]/,
    );
    expectError(
      () => cholesky(A).refactor(A.neg()),
      "ERR_NOT_POSITIVE_DEFINITE",
      "refactor: the matrix is not positive definite",
    );
  });

  it("refuses a matrix that is not Hermitian, or not finite", () => {
    for (const factor of [cholesky, ldl]) {
      expectError(
        () =>
          factor(
            fromDense([
              [2, 1],
              [1.000001, 2],
            ]),
          ),
        "ERR_ARGUMENT",
        "A(0, 1) is 1 and A(1, 0) is 1.000001",
      );
      expectError(() => factor(A.tril()), "ERR_ARGUMENT", "must be symmetric (Hermitian)");
      expectError(() => factor(fromDense([[c(1, 1)]])), "ERR_ARGUMENT", "A(0, 0) is 1+1i");
    }
    for (const factor of [cholesky, ldl, lu, qr])
      expectError(
        () =>
          factor(
            fromDense([
              [1, 0],
              [Number.NaN, 1],
            ]).T,
          ),
        "ERR_ARGUMENT",
        "A(0, 1) is NaN",
      );
    expectError(() => solve(A, [1, Infinity]), "ERR_ARGUMENT", "b[1] is Infinity");
    expectError(
      () => lu(A).solve(dense({ shape: [2, 2], data: [1, 1, Number.NaN, 1] })),
      "ERR_ARGUMENT",
      "b(1, 0) is NaN",
    );
  });

  it("refuses wrong shapes, types and options", () => {
    const wide = fromDense([[1, 2, 3]]);
    for (const factor of [cholesky, ldl, lu]) expectError(() => factor(wide), "ERR_SHAPE", "must be square");
    expectError(() => qr(wide).logDet(), "ERR_SHAPE", "must be square");
    expectError(() => solve(A, [1]), "ERR_SHAPE", "b has 1 entries, but the matrix is 2 × 2");
    expectError(() => solve(A, dense({ shape: [3, 1] })), "ERR_SHAPE", "b has 3 rows");
    expectError(() => lu(A).refactor(eye(3)), "ERR_SHAPE", "A is 3 × 3");
    expectError(() => solve(A, A as any), "ERR_TYPE", "must be a vector or a DenseMatrix");
    expectError(
      () => solve(operator({ shape: [1, 1], matvec: (x) => x }), [1]),
      "ERR_TYPE",
      "needs an iterative method",
    );
    expectError(() => solve(A, [1, 1], { method: "svd" as any }), "ERR_ARGUMENT", 'method is "svd"');
    expectError(() => solve(A, [1, 1], { rtol: 1 }), "ERR_ARGUMENT", 'unknown option "rtol"');
    expectError(() => lu(A, { ordering: "metis" as any }), "ERR_ARGUMENT", 'ordering is "metis"');
    expectError(() => lu(A, { ordering: [0, 0] }), "ERR_ARGUMENT", "ordering");
    expectError(() => lu(A).solve([1, 1], { system: "C" as any }), "ERR_ARGUMENT", 'system is "C"');
    expectError(() => cholesky(A, { allowSingular: true } as any), "ERR_ARGUMENT", 'unknown option "allowSingular"');
    expectError(() => new (Factorization as any)({}), "ERR_ARGUMENT", "use cholesky()");
  });

  it("refuses a factor that cannot fit, with its size", () => {
    const n = 1_000_000;
    const arrow = coo({
      shape: [n, n],
      row: range(n),
      col: new Int32Array(n),
      data: new Float64Array(n).fill(1),
      symmetry: "symmetric",
    }).add(eye(n).scale(n));
    for (const factor of [cholesky, lu, qr])
      expectError(
        () => factor(arrow, { ordering: "natural" }),
        "ERR_LIMIT",
        /the factor would have [\d,]{15,} entries, and so needs \d+ GB/,
      );
  });
});

describe("orderings", () => {
  const fillOf = (A: any, ordering: any) => cholesky(A, { ordering }).nnz;

  it("stay near the n·log n fill of a grid, whatever its numbering", () => {
    const n = 90 * 90;
    const A = matrixOf(renumbered(grid([90, 90]), shuffled(seeded(1), n)), { dtype: "float64" });
    for (const ordering of ["amd", "nested-dissection"])
      expect(fillOf(A, ordering)).toBeLessThan(2.2 * n * Math.log2(n));
  });

  it("choose dissection for a solid", () => {
    const A = matrixOf(grid([24, 24, 24]), { dtype: "float64" });
    expect(fillOf(A, "auto")).toBe(fillOf(A, "nested-dissection"));
    expect(fillOf(A, "auto")).toBeLessThan(0.8 * fillOf(A, "amd"));
  });

  it("make no fill in a tree, and put dense rows last", () => {
    const [n, random] = [30_000, seeded(2)];
    const edges = range(n)
      .slice(1)
      .flatMap((i) => [{ i, j: 0 }, ...(i > 1 ? [{ i, j: 1 + random(i - 1) }] : [])]);
    const A = coo({
      shape: [n, n],
      row: edges.map(({ i }) => i),
      col: edges.map(({ j }) => j),
      data: edges.map(() => 1),
      symmetry: "symmetric",
    }).add(eye(n).scale(n));
    expect(fillOf(A, "amd")).toBe(n + edges.length);
    expect(fillOf(A, "nested-dissection")).toBeLessThan(1.2 * (n + edges.length));
  });

  it("dissect graphs that are in pieces, dense, or have vertices alike", () => {
    const scattered = randomMatrix([3000, 3000], { density: 2e-4, seed: 1 });
    const blocks = matrixOf(grid([25, 25]), { dtype: "float64" }).abs();
    const alike = coo({
      shape: [625, 1875],
      row: range(1875).map((j) => j % 625),
      col: range(1875),
      data: range(1875).fill(1),
    });
    for (const B of [
      eye(2000),
      scattered,
      randomMatrix([260, 260], { density: 0.3, seed: 2 }),
      alike.T.matmul(blocks).matmul(alike),
    ]) {
      const symmetric = B.add(B.T);
      const A = symmetric.add(diags([symmetric.sum(0).map((sum: number) => sum + 1)], [0]));
      const x = Float64Array.from(range(A.shape[0]), Math.sin);
      for (const factor of [cholesky, qr])
        expect(
          distance(
            fromVector("float64", factor(A, { ordering: "nested-dissection" }).solve(A.matvec(x))),
            fromVector("float64", x),
          ),
        ).toBeLessThan(1e-12);
    }
  });
});
