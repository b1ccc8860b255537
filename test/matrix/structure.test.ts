import { eye, fromDense, linearFill } from "nonzeros";
import { expect, it } from "vitest";
import { forMatrices, randomSelector, selectDense } from "../support/arbitraries.js";
import { denseFromEntries, mapDense, range, tabulate, ZERO } from "../support/dense.js";
import { expectDense, expectError, expectMatrix, expectValues, fromScalar } from "../support/values.js";

it("slices and views by every kind of selector", () => {
  forMatrices(({ A, dense, rows, cols, random }) => {
    const [down, across] = [rows, cols].map((size) => randomSelector(random, size, size && random(size + 3)));
    const expected = selectDense(dense, down.indices, across.indices);
    for (const B of [A.slice(down.selector, across.selector), A.view(down.selector, across.selector)]) {
      expectMatrix(B, expected);
      expect([B.symmetry, B.nnz]).toEqual(["general", B.find().data.length]);
    }
  });
});

it("takes entries and diagonals", () => {
  forMatrices(({ A, dense, dtype, rows, cols, random }) => {
    const pairs = range(rows * cols && 5).map(() => [random(rows), random(cols)]);
    expectValues(
      dtype,
      A.take(
        pairs.map(([i]) => i),
        pairs.map(([, j]) => j),
      ),
      pairs.map(([i, j]) => dense.at[i][j]),
    );
    for (const k of [-7, -2, -1, 0, 1, 3])
      expectValues(
        dtype,
        A.diagonal(k),
        dense.at.flatMap((row, i) => row[i + k] ?? []),
      );
    const entries = [...A.entries()].map(([i, j, value]) => ({ i, j, value: fromScalar(dtype, value) }));
    expectDense(denseFromEntries(rows, cols, entries), dense);
  });
});

it("takes triangles, permutes and reshapes", () => {
  forMatrices(({ A, dense, rows, cols, random }) => {
    const k = random(9) - 4;
    expectMatrix(
      A.tril(k),
      mapDense(dense, (value, i, j) => (j - i <= k ? value : ZERO)),
    );
    expectMatrix(
      A.triu(k),
      mapDense(dense, (value, i, j) => (j - i >= k ? value : ZERO)),
    );
    const [p, q] = [rows, cols].map((size) =>
      range(size).reduce((order: number[], i) => order.toSpliced(random(i + 1), 0, i), []),
    );
    expectMatrix(A.permute(p, q), selectDense(dense, p, q));
    expectMatrix(A.permute(p, null), selectDense(dense, p, range(cols)));
    const flat = dense.at.flat();
    for (const [m, n] of [
      [cols, rows],
      [1, rows * cols],
    ])
      expectMatrix(
        A.reshape([m, n]),
        tabulate(m, n, (i, j) => flat[i * n + j]),
      );
    expectMatrix(A, dense);
  });
});

it("reads slices as Python does", () => {
  const A = linearFill([3, 5]);
  expect(A.slice([2, 0, 2], { start: 4, step: -2 }).toArray()).toEqual([
    [15, 13, 11],
    [5, 3, 1],
    [15, 13, 11],
  ]);
  const slices = [
    { start: -2 },
    { stop: -3 },
    { start: 9 },
    { start: -9, stop: 9, step: 3 },
    { step: -1, stop: 2 },
    { start: 1, stop: 3, step: -1 },
  ];
  expect(slices.map((cols) => A.slice(0, cols).toArray()[0])).toEqual([[4, 5], [1, 2], [], [1, 4], [5, 4], []]);
});

it("takes a long chain of views and adjoints", () => {
  const A = fromDense([
    [1, { re: 2, im: 1 }, 3],
    [4, 5, 6],
  ]);
  const V = range(20_001).reduce((B: any) => B.view({ step: -1 }, null).H, A);
  // Four steps bring it back, so one is left.
  expect(
    V.toArray()
      .flat()
      .map(({ re, im }: any) => [re, im + 0]),
  ).toEqual([
    [4, 0],
    [1, 0],
    [5, 0],
    [2, -1],
    [6, 0],
    [3, 0],
  ]);
});

it("keeps views live and slices not", () => {
  const A = linearFill([2, 2]);
  const [view, copy] = [A.view(1, null), A.slice(1, null)];
  A.data[3] = 40;
  expect([view.T.toArray(), copy.toArray()]).toEqual([[[3], [40]], [[3, 4]]]);
  expect(view.base).toBe(A);
});

it.each([
  ["slice", [-1, null], "ERR_INDEX", "slice: the row is -1"],
  ["slice", [null, [0, 3]], "ERR_INDEX", "columns[1] is 3, which is outside the 3 columns"],
  ["view", [[0.5], null], "ERR_INDEX", "not a whole number"],
  ["slice", [{ start: 0.5 }, null], "ERR_INDEX", "rows.start is 0.5"],
  ["slice", [{ step: 0 }, null], "ERR_ARGUMENT", "rows.step is 0"],
  ["slice", [{ end: 2 }, null], "ERR_ARGUMENT", 'unknown option "end"'],
  ["slice", [new Set([1]), null], "ERR_TYPE", "rows is a Set"],
  ["slice", ["all", null], "ERR_TYPE", 'the row is "all"'],
  ["take", [[0, 1], [0]], "ERR_SHAPE", "rows has 2 entries, but columns has 1"],
  ["permute", [[0, 2, 0], null], "ERR_ARGUMENT", "row 0 appears twice"],
  ["permute", [[0, 1], null], "ERR_SHAPE", "has 2 entries, but must have 3"],
  ["reshape", [[2, 4]], "ERR_SHAPE", "2 × 4 has 8 places"],
  ["tril", [0.5], "ERR_ARGUMENT", "k is 0.5"],
])("%s refuses %j", (method, args, code, message) => {
  expectError(() => (eye(3) as any)[method](...args), code, message);
});
