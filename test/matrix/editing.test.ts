import { dense as denseMatrix, eye, fromDense, linearFill, ll } from "nonzeros";
import { describe, expect, it } from "vitest";
import { forMatrices, randomEntries, randomMatrix, randomSelector, selectDense } from "../support/arbitraries.js";
import {
  addDense,
  c,
  type Dense,
  denseFromEntries,
  mapDense,
  nonzerosIn,
  plus,
  range,
  tabulate,
  times,
  ZERO,
} from "../support/dense.js";
import { cooFromEntries, pick, type Random, seeded, smallValue, smallValues, vectorOf } from "../support/random.js";
import { DTYPES, expectError, expectMatrix, toInput } from "../support/values.js";

/** Does one random edit to `target`, whose (i, j) is (rows[i], cols[j]) of the reference, and to the reference. */
function editBoth(random: Random, dtype: any, target: any, reference: Dense, rows: number[], cols: number[]) {
  const write = (i: number, j: number, value: any, adds: boolean) => {
    const row = reference.at[rows[i]];
    row[cols[j]] = adds ? plus(row[cols[j]], value) : value;
  };
  const [down, across] = [rows, cols].map(({ length }) => randomSelector(random, length, random(4)));
  const writeBlock = (block: Dense, adds: boolean) =>
    mapDense(block, (value, p, q) => write(down.indices[p], across.indices[q], value, adds) ?? ZERO);
  const size = [down.indices.length, across.indices.length] as const;
  const value = smallValue(random, dtype);
  const method = pick(random, [
    "set",
    "addAt",
    "put",
    "addTriplets",
    "addBlock",
    "assign",
    "fill",
    "clear",
    "setDiagonal",
    "shift",
  ]);
  if (method === "set" || method === "addAt") {
    const [i, j] = [random(rows.length), random(cols.length)];
    target[method](i, j, toInput(dtype, value));
    write(i, j, value, method === "addAt");
  } else if (method === "put" || method === "addTriplets") {
    const entries = randomEntries(random, dtype, rows.length, cols.length);
    target[method](
      entries.map(({ i }) => i),
      entries.map(({ j }) => j),
      vectorOf(
        dtype,
        entries.map((entry) => entry.value),
      ),
    );
    for (const entry of entries) write(entry.i, entry.j, entry.value, method === "addTriplets");
  } else if (method === "addBlock" || method === "assign") {
    const { A, dense } = randomMatrix(random, dtype, ...size);
    target[method](
      down.selector,
      across.selector,
      pick(random, [A, A.toDense({ order: "column" }), A.toArray(), A.toDense().data]),
    );
    writeBlock(dense, method === "addBlock");
  } else if (method === "fill" || method === "clear") {
    if (method === "fill") target.assign(down.selector, across.selector, toInput(dtype, value));
    else target.clear(down.selector, across.selector);
    writeBlock(
      tabulate(...size, () => (method === "fill" ? value : ZERO)),
      false,
    );
  } else if (method === "setDiagonal") {
    const k = random(5) - 2;
    const onDiagonal = range(rows.length).filter((i) => i + k >= 0 && i + k < cols.length);
    const values = smallValues(random, dtype, onDiagonal.length);
    target.setDiagonal(vectorOf(dtype, values), k);
    for (const [n, i] of onDiagonal.entries()) write(i, i + k, values[n], false);
  } else {
    const { A, dense } = randomMatrix(random, dtype, rows.length, cols.length);
    target.shift(toInput(dtype, value), A);
    mapDense(dense, (entry, i, j) => write(i, j, times(value, entry), true) ?? ZERO);
  }
}

it("edits an LL matrix, directly and through views, as the dense reference is edited", () => {
  forMatrices(({ A, dense, dtype, rows, cols, random }) => {
    const L = A.prune().toLL();
    for (let step = 0; step < 6 && rows * cols > 0; step++) {
      const [down, across] = [rows, cols].map((size) => randomSelector(random, size, 1 + random(size + 1)));
      if (random(2)) editBoth(random, dtype, L, dense, range(rows), range(cols));
      else editBoth(random, dtype, L.view().view(down.selector, across.selector), dense, down.indices, across.indices);
      expect([L.nnz, L.countNonzero()]).toEqual(Array(2).fill(nonzerosIn(dense)));
    }
    expectMatrix(L, dense);
  });
});

it("deletes rows and columns, and resizes", () => {
  forMatrices(({ A, dense, rows, cols, random }) => {
    const L = A.withSymmetry("general").toLL();
    const [down, across] = [rows, cols].map((size) => randomSelector(random, size, size && random(3)));
    L.deleteRows(down.selector);
    L.deleteCols(across.selector);
    const left = selectDense(
      dense,
      range(rows).filter((i) => !down.indices.includes(i)),
      range(cols).filter((j) => !across.indices.includes(j)),
    );
    expectMatrix(L, left);
    const [m, n] = [random(7), random(7)];
    L.resize([m, n]);
    L.compress();
    expectMatrix(
      L,
      tabulate(m, n, (i, j) => left.at[i]?.[j] ?? ZERO),
    );
    expect(L.T.shape).toEqual([n, m]);
  });
});

describe.each(DTYPES)("assembly in %s", (dtype) => {
  const random = seeded(4);
  const triplets = (entries: any[]) => [
    entries.map(({ i }) => i),
    entries.map(({ j }) => j),
    vectorOf(
      dtype,
      entries.map(({ value }) => value),
    ),
  ];

  it.each(["general", "symmetric", "hermitian", "skew-symmetric"])(
    "adds triplets in bulk to %s storage, in LL and into a fixed pattern",
    (symmetry) => {
      const entries = range(12).flatMap(() => randomEntries(random, dtype, 30, 30, symmetry));
      const expected = denseFromEntries(30, 30, entries, symmetry);
      expect(entries.length).toBeGreaterThan(2048);
      const L: any = ll({ shape: [30, 30], dtype, symmetry: symmetry as any });
      L.addTriplets(...triplets(entries.slice(0, 50)));
      L.addTriplets(...triplets(entries.slice(50)));
      expectMatrix(L, expected);
      expect(L.find().data.length).toBe(nonzerosIn(expected));
      for (const format of ["toCSR", "toCSC"]) {
        const A = cooFromEntries([30, 30], entries, { dtype, symmetry })[format]();
        A.addTriplets(...triplets(entries));
        for (const { i, j, value } of entries.slice(0, 9)) A.addAt(i, j, toInput(dtype, value));
        A.addTriplets(...triplets(entries.slice(9, 20)));
        expectMatrix(A, addDense(denseFromEntries(30, 30, entries.slice(0, 20), symmetry), expected, c(2)));
      }
    },
  );
});

it("skips what a block has above the diagonal of symmetric storage", () => {
  const K = ll({ shape: [3, 3], symmetry: "symmetric" });
  K.addBlock(
    [2, 0],
    [2, 0],
    [
      [1, 2],
      [2, 3],
    ],
  );
  const fixed = K.toCSC();
  fixed.addBlock([0, 2], [0, 2], denseMatrix({ shape: [2, 2], data: [3, 2, 2, 1] }));
  expect([K.nnz, K.toArray(), fixed.toArray()]).toEqual([
    3,
    [
      [3, 0, 2],
      [0, 0, 0],
      [2, 0, 1],
    ],
    [
      [6, 0, 4],
      [0, 0, 0],
      [4, 0, 2],
    ],
  ]);
  K.shift(2, fixed.withSymmetry("general"));
  K.shift(1);
  K.clear(0, { start: 1 });
  expect(K.toArray()).toEqual([
    [16, 0, 0],
    [0, 1, 0],
    [0, 0, 6],
  ]);
});

it.each(["general", "symmetric"] as const)(
  "clears a few lines or many of a larger %s matrix, between other edits",
  (symmetry) => {
    const [n, random] = [80, seeded(6)];
    const L = ll({ shape: [n, n], symmetry });
    const reference = tabulate(n, n, () => ZERO);
    const write = (i: number, j: number, value: number) => {
      reference.at[i][j] = c(value);
      if (symmetry === "symmetric") reference.at[j][i] = c(value);
    };
    for (let step = 0; step < 120; step++) {
      for (let added = random(step % 40 === 0 ? 9000 : 60); added > 0; added--) {
        const [i, j] = [random(n), random(n)].sort((a, b) => (symmetry === "symmetric" ? b - a : 0));
        const value = random(3);
        L.set(i, j, value);
        write(i, j, value);
      }
      const [few, many] = [pick(random, [1, 1, 3, 20]), pick(random, [n, 70])].map((length) =>
        randomSelector(random, n, length),
      );
      const [down, across] = random(2) ? [few, many] : [many, few];
      L.clear(down.selector, across.selector);
      for (const i of down.indices) for (const j of across.indices) write(i, j, 0);
      expect(L.countNonzero()).toBe(nonzerosIn(reference));
      if (step % 50 === 49) L.compress();
    }
    expectMatrix(L, reference);
  },
);

it("removes an entry that cancels, unless it stores zeros", () => {
  for (const storeZeros of [false, true]) {
    const L = ll({ shape: [1, 1], storeZeros, sizeHint: 5 });
    L.addAt(0, 0, 1);
    L.addAt(0, 0, -1);
    expect([L.nnz, L.copy().storeZeros, L.toCSR().nnz]).toEqual([+storeZeros, storeZeros, +storeZeros]);
    L.storeZeros = false;
    L.set(0, 0, 0);
    expect(L.nnz).toBe(0);
  }
});

it("reads an operand that is a view or a proxy of the same matrix first", () => {
  const L = linearFill([2, 2]).toLL();
  L.assign(null, null, L.T);
  expect(L.toArray()).toEqual([
    [1, 3],
    [2, 4],
  ]);
  L.shift(1, L.view([1, 0], null));
  expect(L.toArray()).toEqual([
    [3, 7],
    [3, 7],
  ]);
  const A = linearFill([1, 2]);
  A.addTriplets([0, 0], [1, 0], A.data);
  expect(A.toArray()).toEqual([[3, 3]]);
});

it("fills one long row backwards, removes from it, and holds any shape", () => {
  const n = 200_000;
  const L = ll({ shape: [2 ** 50, 2 ** 50] });
  for (let k = n; k > 0; k--) L.addAt(2 ** 40, k * 2 ** 32, k);
  for (let k = 1; k <= n; k += 2) L.set(2 ** 40, k * 2 ** 32, 0);
  const { col, data } = L.find();
  expect([L.itype, L.nnz, data.every((value, k) => value === 2 * k + 2 && Number(col[k]) === value * 2 ** 32)]).toEqual(
    ["int64", n / 2, true],
  );
});

describe("a refused edit changes nothing", () => {
  const lower = fromDense(
    [
      [1, 0],
      [2, 0],
    ],
    { dtype: "int32" },
  );
  const symmetric = lower.add(lower.T).withSymmetry("symmetric");
  it.each([
    [
      lower,
      "addTriplets",
      [
        [0, 1],
        [0, 1],
        [1, 1],
      ],
      "ERR_INDEX",
      "(1, 1) is not stored",
    ],
    [
      lower.toCSC(),
      "addTriplets",
      [[...Array(3000).fill(1), 0], [...Array(3000).fill(0), 1], 1],
      "ERR_INDEX",
      "(0, 1) is not stored",
    ],
    [lower, "set", [0, 0, 0.5], "ERR_TYPE", "set: the value is 0.5, which int32 cannot hold"],
    [
      lower.toLL(),
      "put",
      [
        [0, 2],
        [0, 0],
        [5, 5],
      ],
      "ERR_INDEX",
      "rows[1] is 2",
    ],
    [
      lower.toLL(),
      "put",
      [[0, 1], [0, 0], [5]],
      "ERR_SHAPE",
      "values has 1 entry, but must have 2, one for each position",
    ],
    [
      lower.toLL(),
      "addBlock",
      [
        [0, 1],
        [0, 1],
        [[1, 2], [3]],
      ],
      "ERR_SHAPE",
      "row 1 has 1 value",
    ],
    [lower.toLL(), "addBlock", [[0, 1], [0], [[1, 2]]], "ERR_SHAPE", "the block is 1 × 2, but the selection is 2 × 1"],
    [lower.toLL(), "assign", [null, null, eye(2).scale(0.5)], "ERR_TYPE", "int32 cannot hold"],
    [lower.toLL(), "setDiagonal", [[1, 2, 3]], "ERR_SHAPE", "must have 2"],
    [lower.toLL(), "shift", [1, eye(3)], "ERR_SHAPE", "B is 3 × 3"],
    [lower.toLL(), "deleteRows", [[0, 2]], "ERR_INDEX", "rows[1] is 2"],
    [lower.toLL(), "deleteCols", [], "ERR_ARGUMENT", "the columns to delete"],
    [symmetric, "addAt", [0, 1, 1], "ERR_INDEX", "above the diagonal"],
    [symmetric.toLL(), "assign", [null, null, 7], "ERR_INDEX", "above the diagonal"],
    [symmetric.toLL(), "shift", [1, lower], "ERR_ARGUMENT", "is not symmetric"],
    [symmetric.toLL(), "deleteRows", [[0]], "ERR_ARGUMENT", "would not be symmetric"],
    [symmetric.toLL(), "resize", [[2, 3]], "ERR_SHAPE", "must be square"],
    [ll({ shape: [2, 2], symmetry: "skew-symmetric" }), "put", [[1, 1], [0, 1], 3], "ERR_ARGUMENT", "must be zero"],
  ] as any[])("case %#", (A, method, args, code, message) => {
    const before = [A.nnz, A.toArray()];
    expectError(() => A[method](...args), code, message);
    expect([A.nnz, A.toArray()]).toEqual(before);
  });

  it("when the matrix shrinks under a view, an operator or an argument", () => {
    const L = linearFill([3, 3]).toLL();
    const [view, lazy] = [L.view([2], null), L.lazy()];
    const shrinking = Object.defineProperty([0], 0, { get: () => L.resize([1, 1]) ?? 5 });
    expectError(() => L.put([2], [2], shrinking), "ERR_SHAPE", "resized while the arguments were being read");
    expectError(() => view.toCSR(), "ERR_INDEX", "has shrunk to 1 × 1");
    expectError(() => view.set(0, 0, 1), "ERR_INDEX", "has shrunk");
    expectError(() => lazy.matvec([1, 1, 1]), "ERR_SHAPE", "has been resized");
    expect(L.toArray()).toEqual([[1]]);
  });
});
