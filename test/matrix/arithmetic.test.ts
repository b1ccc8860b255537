import { coo, csr, dense as denseMatrix, eye, fromDense, ll } from "nonzeros";
import { describe, expect, it } from "vitest";
import { forMatrices, randomMatrix } from "../support/arbitraries.js";
import {
  addDense,
  adjointDense,
  c,
  denseFromEntries,
  isZero,
  mapDense,
  matmulDense,
  neg,
  nonzerosIn,
  range,
  tabulate,
  times,
  transposeDense,
  ZERO,
} from "../support/dense.js";
import { PATTERNS } from "../support/patterns.js";
import { cooFromEntries, pick, seeded, smallValue, smallValues, vectorOf } from "../support/random.js";
import { forEachSetting } from "../support/settings.js";
import {
  expectError,
  expectMatrix,
  expectValues,
  fromScalar,
  SIGNED_DTYPES,
  TYPE_PAIRS,
  toInput,
} from "../support/values.js";

function expectWithoutZeros(A: any, expected: any) {
  expectMatrix(A, expected);
  expect([A.nnz, A.symmetry]).toEqual([nonzerosIn(expected), "general"]);
}

it("adds, subtracts and multiplies entry by entry", () => {
  forMatrices(({ A, dense, dtype, rows, cols, random }) => {
    const { A: B, dense: b } = randomMatrix(random, dtype, rows, cols);
    const alpha = smallValue(random, dtype);
    expectWithoutZeros(A.add(B, { alpha: toInput(dtype, alpha) }), addDense(dense, b, alpha));
    expectWithoutZeros(A.sub(B), addDense(dense, b, c(-1)));
    expectWithoutZeros(
      A.multiply(B),
      mapDense(dense, (value, i, j) => times(value, b.at[i][j])),
    );
    expect([A.sub(A).nnz, A.sub(A, { storeZeros: true }).nnz]).toEqual([0, A.find().data.length]);
    expect([A.equals(B), A.equals(A.add(B).sub(B))]).toEqual([nonzerosIn(addDense(dense, b, c(-1))) === 0, true]);
    expect(A.add(B).format).toBe(A.format === "csc" ? "csc" : "csr");
    expectMatrix(A, dense);
  });
});

it("multiplies by sparse and by dense matrices", () => {
  forMatrices(({ A, dense, dtype, cols, random }) => {
    const { A: B, dense: b } = randomMatrix(random, dtype, cols, pick(random, [cols, random(6)]));
    const product = matmulDense(dense, b);
    expectWithoutZeros(A.matmul(B), product);
    const D = A.matmul(B.toDense({ order: pick(random, ["row", "column"]) }));
    expect(D.shape).toEqual([product.rows, product.cols]);
    expectValues(dtype, D.data, product.at.flat());
  });
});

it("forms Gram products", () => {
  forMatrices(({ A, dense, dtype, rows, random }) => {
    const d = smallValues(random, pick(random, [dtype, "float64"]), rows);
    const adjoint = adjointDense(dense);
    expectWithoutZeros(A.gram(), matmulDense(adjoint, dense));
    expectWithoutZeros(
      A.gram(vectorOf(dtype, d)),
      matmulDense(
        adjoint,
        mapDense(dense, (value, i) => times(d[i], value)),
      ),
    );
  });
  const A = fromDense([
    [c(0.1, 0.3), c(2)],
    [c(0.3, -0.7), c(0, 1)],
  ]);
  expect(A.gram([0.7, 1.3]).isHermitian()).toBe(true);
});

it("scales, out of place and in place", () => {
  forMatrices(({ A, dense, dtype, rows, cols, random }) => {
    const [s, down, across] = [
      smallValue(random, dtype),
      smallValues(random, dtype, rows),
      smallValues(random, dtype, cols),
    ];
    const cases = [
      ["scale", toInput(dtype, s), mapDense(dense, (value) => times(s, value))],
      ["scaleRows", vectorOf(dtype, down), mapDense(dense, (value, i) => times(down[i], value))],
      ["scaleCols", vectorOf(dtype, across), mapDense(dense, (value, _, j) => times(across[j], value))],
    ] as const;
    for (const [method, argument, expected] of cases) {
      const B = A[method](argument);
      expectMatrix(B, expected);
      expect([B.dtype, B.symmetry]).toEqual([dtype, method === "scale" && s.im === 0 ? A.symmetry : "general"]);
      const general = A.H.withSymmetry("general")[pick(random, ["toCSR", "toCSC", "toCOO", "toLL"])]();
      const target = (general.format === "ll" && random(2) ? general.view() : general).H;
      expect(target[method](argument, { inPlace: true })).toBe(target);
      expectMatrix(target, expected);
    }
    expectMatrix(A.neg(), mapDense(dense, neg));
    expect(A.neg().symmetry).toBe(A.symmetry);
    expectMatrix(A, dense);
  });
});

it("takes parts and magnitudes, maps and prunes", () => {
  forMatrices(({ A, dense, dtype }) => {
    expectMatrix(
      A.real(),
      mapDense(dense, ({ re }) => c(re)),
    );
    expectMatrix(
      A.imag(),
      mapDense(dense, ({ im }) => c(im)),
    );
    const sizes = A.abs();
    expect(sizes.dtype).toBe(A.real().dtype);
    mapDense(dense, ({ re, im }, i, j) => {
      expect(Number(sizes.get(i, j))).toBeCloseTo(Math.hypot(re, im), 5);
      return ZERO;
    });
    const shifted = (value: any, i: number, j: number) => (isZero(value) ? value : c(value.re + i - 2 * j, value.im));
    expectMatrix(
      A.map((value: any, i: number, j: number) => toInput(dtype, shifted(fromScalar(dtype, value), i, j))),
      mapDense(dense, shifted),
    );
    expectWithoutZeros(A.prune(), dense);
    expectWithoutZeros(
      A.prune(3),
      mapDense(dense, (value) => (Math.hypot(value.re, value.im) > 3 ? value : ZERO)),
    );
  }, SIGNED_DTYPES);
});

describe.each(TYPE_PAIRS)("larger operands in $dtype with $itype, on every setting", ({ dtype, itype }) => {
  const random = seeded(8);
  const sample = (name: string) => {
    const { rows, cols, columnsOf } = PATTERNS[name];
    const entries = range(rows).flatMap((i) => columnsOf(i).map((j) => ({ i, j, value: smallValue(random, dtype) })));
    return {
      A: cooFromEntries([rows, cols], entries, { dtype, itype }).toCSR(),
      dense: denseFromEntries(rows, cols, entries),
    };
  };

  it("multiply dense matrices of every width", () => {
    for (const name of ["a regular mesh of height 2", "an arrow with empty rows at the end"]) {
      const { A, dense } = sample(name);
      const x = tabulate(dense.cols, 59, () => smallValue(random, dtype));
      const X = denseMatrix({ shape: [x.rows, x.cols], data: vectorOf(dtype, x.at.flat()) });
      const expected = vectorOf(dtype, matmulDense(dense, x).at.flat());
      forEachSetting(
        () =>
          expect(
            fromDense(A.matmul(X)).equals(fromDense(denseMatrix({ shape: [dense.rows, 59], data: expected }))),
          ).toBe(true),
        [2],
      );
    }
  });

  it("multiply by rows that have the same columns, or all but one", () => {
    // Runs of 1 to 7 rows, with 7, 8 or 9 entries. The last row of every third run differs in one place.
    const lists = range(21).flatMap((run) => {
      const columns = range(7 + (Math.floor(run / 7) % 3)).map((k) => (run % 2) + 3 * k);
      const other = columns.map((j, k) => j + Number(run % 3 === 0 && k === run % columns.length));
      return [...range(run % 7).map(() => columns), other];
    });
    const entries = lists.flatMap((columns, i) => columns.map((j) => ({ i, j, value: smallValue(random, dtype) })));
    const B = cooFromEntries([lists.length, 30], entries, { dtype, itype }).toCSR();

    const selected = range(6).flatMap((i) =>
      range(lists.length)
        .filter(() => random(6) >= i)
        .map((j) => ({ i, j, value: c(1 + random(3)) })),
    );
    const A = cooFromEntries([6, lists.length], selected, { dtype, itype }).toCSR();
    expectMatrix(
      A.matmul(B),
      matmulDense(denseFromEntries(6, lists.length, selected), denseFromEntries(lists.length, 30, entries)),
    );
  });

  it("add and multiply in several chunks, with long rows", () => {
    const { A, dense } = sample("an unstructured mesh, in several chunks");
    const x = smallValues(random, dtype, dense.cols).map(({ re }) => c(Math.sign(re)));
    const column = tabulate(dense.cols, 1, (j) => x[j]);
    const [sum, square] = [
      matmulDense(addDense(dense, transposeDense(dense)), column),
      matmulDense(dense, matmulDense(dense, column)),
    ];
    forEachSetting(() => {
      for (const [B, expected] of [
        [A.add(A.T), sum],
        [A.matmul(A), square],
      ]) {
        expectValues(dtype, B.matvec(vectorOf(dtype, x)), expected.at.flat());
        // Sharing is refused unless the rows are sorted.
        expect(csr({ shape: B.shape, indptr: B.indptr, indices: B.indices, data: B.data, copy: false }).nnz).toBe(
          B.nnz,
        );
      }
    }, [3]);
  });
});

it("sorts a product's long rows whose columns lie far apart", () => {
  const columns = range(300).map((k) => (k * 7919 * 331) % 3_000_000);
  const B = coo({ shape: [300, 3_000_000], row: range(300), col: columns, data: columns.map((j) => j + 1) });
  const { indices, data } = fromDense([range(300).fill(1), range(300).fill(1)]).matmul(B);
  const sorted = columns.toSorted((a, b) => a - b);
  expect([[...indices], [...data]]).toEqual([[...sorted, ...sorted], [...sorted, ...sorted].map((j) => j + 1)]);
});

it("promotes mixed operands, and widens for a scalar only if it must", () => {
  const [ints, singles] = [eye(2, { dtype: "int32" }), eye(2, { dtype: "float32", itype: "int64" })];
  const results = [
    ints.add(singles),
    ints.matmul(ints),
    ints.scale(2),
    ints.scale(0.5),
    singles.scale(c(0, 1)),
    ints.sub(ints.astype("uint32")),
    ints.map((value) => value / 2),
    ints.map(String, { dtype: "int64" }),
  ];
  expect(results.map(({ dtype }) => dtype)).toEqual([
    "float64",
    "int32",
    "int32",
    "float64",
    "complex64",
    "int64",
    "float64",
    "int64",
  ]);
  expect([results[0].itype, results[3].get(1, 1), results[6].get(1, 1)]).toEqual(["int64", 0.5, 0.5]);
});

it("lets an entry that is not stored add nothing against a NaN", () => {
  const [A, B] = [
    fromDense([
      [Number.NaN, 0],
      [0, 1],
    ]),
    fromDense([
      [0, 0],
      [0, 2],
    ]),
  ];
  for (const C of [A.multiply(B), A.matmul(B)])
    expect(C.toArray()).toEqual([
      [0, 0],
      [0, 2],
    ]);
  expect([A.prune(5).nnz, A.equals(A)]).toEqual([1, false]);
});

it("compares within a tolerance", () => {
  const A = fromDense([
    [1, 100],
    [100.001, 0],
  ]);
  expect(
    [undefined, { rtol: 1e-4 }, { rtol: 1e-6 }, { atol: 0.01 }].map((tolerance) => A.isSymmetric(tolerance)),
  ).toEqual([false, true, false, true]);
  expect(A.equals(eye(3))).toBe(false);
  expect(fromDense([[2n ** 62n]]).equals(fromDense([[2n ** 62n + 1n]]))).toBe(false);
});

it("refuses bad operands by name, and changes nothing", () => {
  const A = fromDense(
    [
      [1, 2],
      [2, 3],
    ],
    { dtype: "int32" },
  );
  const S = A.withSymmetry("symmetric");
  const inPlace = { inPlace: true } as const;
  expectError(() => A.add(eye(3)), "ERR_SHAPE", "add: B is 3 × 3, but must be 2 × 2");
  expectError(() => A.matmul(eye(3).toDense()), "ERR_SHAPE", "must have 2 rows");
  expectError(() => A.multiply([[1]] as any), "ERR_TYPE", "multiply: B is an array");
  expectError(() => A.matmul(A, { keepZeros: true } as any), "ERR_ARGUMENT", 'unknown option "keepZeros"');
  expectError(() => A.scaleCols([1]), "ERR_SHAPE", "d has 1 entry");
  expectError(() => A.scale(0.5, inPlace), "ERR_TYPE", "int32 cannot hold");
  expectError(() => A.scaleRows([2, 0.5], inPlace), "ERR_TYPE", "d[1] is 0.5");
  expectError(() => S.scaleRows([1, 2], inPlace), "ERR_ARGUMENT", "would not be symmetric");
  expectError(() => A.view().scale(2, inPlace), "ERR_ARGUMENT", "views of an LL matrix");
  expectError(() => A.map(() => "x"), "ERR_TYPE", 'the result for (0, 0) is "x"');
  expectError(() => A.prune(-1), "ERR_ARGUMENT", "tolerance is -1");
  expect([A.toArray(), S.scale(2, inPlace).toArray()]).toEqual([
    [
      [1, 2],
      [2, 3],
    ],
    [
      [2, 4],
      [4, 6],
    ],
  ]);
  const L = ll({ shape: [1, 1] });
  L.set(0, 0, 3);
  expect([L.scale(0).nnz, L.scale(0, inPlace).nnz]).toEqual([0, 0]);
});

it("adds matrices whose patterns are the same, or differ in one place only", () => {
  const n = 200_000;
  const rowOf = (last: number) =>
    csr({
      shape: [1, n + 1],
      indptr: [0, n],
      indices: new Int32Array(n).map((_, k) => (k < n - 1 ? k : last)),
      data: new Float64Array(n).fill(1),
    });
  const [same, different] = [n - 1, n].map((last) => rowOf(n - 1).add(rowOf(last), { alpha: 2 }));
  expect([same.nnz, ...same.data.slice(-2), different.nnz, ...different.data.slice(-3)]).toEqual([
    n,
    3,
    3,
    n + 1,
    3,
    1,
    2,
  ]);
});
