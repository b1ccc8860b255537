import { cholesky, coo, dense, eye, Factorization, fromDense, ldl, lu, operator, qr, solve } from "nonzeros";
import { describe, expect, it } from "vitest";
import { c, range } from "../support/dense.js";
import { expectError } from "../support/values.js";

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
    expectError(() => solve(A, [1]), "ERR_SHAPE", "b has 1 entry, but the matrix is 2 × 2");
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
