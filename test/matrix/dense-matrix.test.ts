import { dense, diags, eye, fromDense, lu, solve } from "nonzeros";
import { expect, it } from "vitest";
import { forMatrices, randomMatrix } from "../support/arbitraries.js";
import {
  type Dense,
  mapDense,
  matmulDense,
  multiplyDense,
  range,
  tabulate,
  times,
  transposeDense,
} from "../support/dense.js";
import { pick, seeded, smallValue, smallValues, vectorOf } from "../support/random.js";
import { expectDense, expectError, expectValues, fromScalar } from "../support/values.js";

const ORDERS = ["row", "column"] as const;

function expectEqual(M: any, expected: Dense) {
  expectDense(
    tabulate(M.shape[0], M.shape[1], (i, j) => fromScalar(M.dtype, M.get(i, j))),
    expected,
  );
}

it("reads lines, transposes, multiplies and scales, in either order", () => {
  forMatrices(({ A, dense: a, dtype, rows, cols, random }) => {
    const M = A.toDense({ order: pick(random, ORDERS) });
    for (const i of range(rows)) expectValues(dtype, M.getRow(i), a.at[i]);
    for (const j of range(cols)) expectValues(dtype, M.getCol(j), transposeDense(a).at[j]);
    expectEqual(M.T, transposeDense(a));

    const [x, y] = [cols, rows].map((n) => smallValues(random, dtype, n));
    expectValues(dtype, M.matvec(vectorOf(dtype, x)), multiplyDense(a, x));
    expectEqual(
      M.scaleCols(vectorOf(dtype, x)),
      mapDense(a, (value, _, j) => times(value, x[j])),
    );
    expectEqual(
      M.scaleRows(vectorOf(dtype, y)),
      mapDense(a, (value, i) => times(value, y[i])),
    );

    const { A: B, dense: b } = randomMatrix(random, dtype, cols, random(4));
    for (const factor of [B, B.toDense({ order: pick(random, ORDERS) })])
      expectEqual(M.matmul(factor), matmulDense(a, b));
  });
});

it("multiplies in many tasks, with promotion", () => {
  const random = seeded(1);
  const [a, b] = [
    [20, 9],
    [9, 1100],
  ].map(([rows, cols]) => tabulate(rows, cols, () => smallValue(random, "int32")));
  const [A, B] = [a, b].map(({ at }) => at.map((row) => row.map(({ re }) => re)));
  const product = dense(A, { dtype: "int32" }).matmul(dense(B, { dtype: "float32", order: "column" }));
  expect(product.dtype).toBe("float64");
  expectEqual(product, matmulDense(a, b));
});

it("shares its values with its transpose, and may multiply into them", () => {
  const M = dense([
    [1, 2],
    [3, 4],
  ]);
  M.T.set(1, 0, 5);
  expect([M.toArray(), M.T.data === M.data]).toEqual([
    [
      [1, 5],
      [3, 4],
    ],
    true,
  ]);

  M.matvec([1, 1], { out: M.data.subarray(0, 2), alpha: 2, beta: 1 });
  expect(M.getRow(0)).toEqual(Float64Array.of(13, 19));
});

it("says what it got, and what to do", () => {
  const [A, M]: any[] = [
    diags([1, 2]),
    dense([
      [1, 2],
      [3, 4],
    ]),
  ];
  const refusals: [() => unknown, string][] = [
    [() => A.add(M), "add: B is a DenseMatrix, but must be a sparse matrix; fromDense makes one"],
    [() => solve([[1]] as any, [1]), "fromDense makes one"],
    [() => A.add(A.lazy()), "its toCSR() forms one"],
    [() => A.add(lu(A)), "B is an LUFactorization"],
    [() => A.matmul([1, 2]), "for a vector, use matvec"],
    [() => A.lazy().matmul(new Float64Array(2)), "for a vector, use matvec"],
    [() => M.matmul([[1], [2]]), "dense makes one of nested arrays"],
    [() => A.matvec(M), "x is a DenseMatrix, but must be a vector; for a matrix, use matmul"],
  ];
  for (const [run, message] of refusals) expectError(run, "ERR_TYPE", message);

  expectError(() => dense([[1, 2], [3]]), "ERR_SHAPE", "row 1 has 1 value");
  expectError(() => M.matmul(eye(3)), "ERR_SHAPE", "must have 2 rows");
  expectError(() => M.getCol(2), "ERR_INDEX");
  expect(fromDense(dense([])).shape).toEqual([0, 0]);
});
