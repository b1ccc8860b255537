// Operations on each row or each column.
import { coo, diags, fromDense, vector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { forMatrices, selectDense } from "../support/arbitraries.js";
import { type C, c, isZero, MIRRORS, mapDense, neg, plus, range, transposeDense, ZERO } from "../support/dense.js";
import { pick } from "../support/random.js";
import { expectError, expectMatrix, expectValues, fromScalar, isComplex, SIGNED_DTYPES } from "../support/values.js";

const compare = (a: C, b: C) => a.re - b.re || a.im - b.im;
const size = ({ re, im }: C) => Math.hypot(re, im);
const storedIn = (A: any): { i: number; j: number; value: C }[] =>
  [...A.entries()].map(([i, j, value]) => ({ i, j, value: fromScalar(A.dtype, value) }));

describe("getRow and getCol", () => {
  it("give copies of the stored entries", () => {
    forMatrices(({ A, dense, dtype, rows, cols }) => {
      const stored = storedIn(A);
      for (const i of range(rows)) {
        const { indices, data } = A.getRow(i);
        expect(indices).toEqual(Int32Array.from(stored.filter((entry) => entry.i === i).map(({ j }) => j)));
        expectValues(
          dtype,
          data,
          Array.from(indices, (j: number) => dense.at[i][j]),
        );
        data.fill(dtype.endsWith("int64") ? 9n : 9);
      }
      for (const j of range(cols)) {
        const { indices, data } = A.getCol(j);
        expect([...indices]).toEqual(stored.filter((entry) => entry.j === j).map(({ i }) => i));
        expectValues(
          dtype,
          data,
          Array.from(indices, (i: number) => dense.at[i][j]),
        );
      }
      expectMatrix(A, dense);
    });
  });

  it("give numbers beyond 2^31, and refuse an index out of range", () => {
    const A = coo({ shape: [2, 2 ** 40], row: [1], col: [2 ** 39], data: [5] });
    expect([A.getRow(1).indices, A.T.getCol(1).indices, A.argmax(1)]).toEqual(
      [[2 ** 39], [2 ** 39], [0, 2 ** 39]].map((list) => Float64Array.from(list)),
    );
    expectError(() => A.getRow(2), "ERR_INDEX", "getRow: the row is 2");
  });
});

it("gives a compressed pattern as numbers, in copies", () => {
  const A = fromDense(
    [
      [0, 5],
      [6, 7],
    ],
    { itype: "int64" },
  );
  A.pattern().indices.fill(0);
  expect(A.pattern()).toEqual({ indptr: Int32Array.of(0, 1, 3), indices: Int32Array.of(1, 0, 1) });
});

it("finds the first extreme, among the zeros too", () => {
  forMatrices(({ A, dense, rows, cols }) => {
    for (const [name, sign] of Object.entries({ argmin: 1, argmax: -1 })) {
      const first = (line: C[]) => line.findIndex((value) => line.every((other) => sign * compare(value, other) <= 0));
      for (const [axis, lines] of [transposeDense(dense).at, dense.at].entries()) {
        if ([rows, cols][axis] === 0) expectError(() => A[name](axis), "ERR_SHAPE", "no value");
        else expect(A[name](axis)).toEqual(Int32Array.from(lines.map(first)));
      }

      const place = first(dense.at.flat());
      if (place < 0) expectError(() => A[name](), "ERR_SHAPE");
      else expect(A[name]()).toEqual([Math.floor(place / cols), place % cols]);
    }
  }, SIGNED_DTYPES);

  const A = fromDense([
    [0, 9, 0],
    [0, Number.NaN, Number.NaN],
  ]);
  expect([A.argmax(), A.argmin(), [...A.argmin(1)]]).toEqual([
    [1, 1],
    [1, 1],
    [0, 1],
  ]);
});

describe("norms of lines", () => {
  const NORMS = new Map<number, (line: C[]) => number>([
    [1, (line) => line.reduce((sum, value) => sum + size(value), 0)],
    [2, (line) => Math.hypot(...line.map(size))],
    [Infinity, (line) => Math.max(0, ...line.map(size))],
  ]);

  it("measure and normalize", () => {
    forMatrices(({ A, dense, dtype, random }) => {
      const [axis, [p, normOf]] = [random(2), pick(random, [...NORMS])];
      const expected = (axis === 0 ? transposeDense(dense) : dense).at.map(normOf);
      const digits = ["float32", "complex64"].includes(dtype) ? 5 : 13;
      expect(Array.from(A.norm(p, { axis }), Number)).toEqual(expected.map((norm) => expect.closeTo(norm, digits)));

      const N = A.normalize({ axis, norm: p });
      mapDense(dense, (value, i, j) => {
        const [found, norm] = [fromScalar(N.dtype, N.get(i, j)), expected[axis === 0 ? j : i] || 1];
        expect(size(c(found.re - value.re / norm, found.im - value.im / norm))).toBeCloseTo(0, digits);
        return value;
      });
    }, SIGNED_DTYPES);
  });

  it("stay in range", () => {
    const scales = [2 ** 1021, 2 ** -1074, 0];
    const A = fromDense(
      scales.map((s) => [3 * s, -4 * s]),
      { storeZeros: true },
    );
    expect([...A.norm(2, { axis: 1 })]).toEqual(scales.map((s) => 5 * s));
    expect(A.normalize().toArray()).toEqual([
      [0.6, -0.8],
      [0.6, -0.8],
      [0, -0],
    ]);
    expect(
      fromDense([[1.5e308, 1.5e308]])
        .normalize({ norm: 1 })
        .toArray(),
    ).toEqual([[0.5, 0.5]]);
    for (const p of NORMS.keys())
      expect([
        ...fromDense([
          [Number.NaN, 1],
          [Infinity, 1],
        ]).norm(p, { axis: 1 }),
      ]).toEqual([Number.NaN, Infinity]);
  });

  it("refuse other orders, and leave norm fit to be a callback", () => {
    const A: any = fromDense([[1, -2]]);
    expectError(() => A.norm("fro", { axis: 0 }), "ERR_ARGUMENT", "one of 1, 2, Infinity");
    expectError(() => A.normalize({ norm: 3 }), "ERR_ARGUMENT", "normalize: norm is 3");
    expect([[1, Infinity].map(A.norm.bind(A)), A.norm(1, {}), A.norm(1, null)]).toEqual([[2, 3], 2, 2]);
  });
});

describe("topK", () => {
  it("keeps the greatest stored entries, and the first of equal ones", () => {
    forMatrices(
      ({ A, dense, random }) => {
        const [k, axis] = [random(5), random(2)];
        const stored = storedIn(A);
        const isKept = (i: number, j: number) =>
          stored
            .filter((entry) => (axis === 1 ? entry.i === i : entry.j === j))
            .sort((a, b) => b.value.re - a.value.re)
            .slice(0, k)
            .some((entry) => entry.i === i && entry.j === j);

        const top = A.topK(k, { axis });
        expectMatrix(
          top,
          mapDense(dense, (value, i, j) => (isKept(i, j) ? value : ZERO)),
        );
        expect(top.nnz).toBe(stored.filter(({ i, j }) => isKept(i, j)).length);
      },
      SIGNED_DTYPES.filter((dtype) => !isComplex(dtype)),
    );
  });

  it("takes a long row, puts a NaN first, and refuses complex values", () => {
    const values = range(1000).map((j) => 1 + ((j * 377) % 1000));
    expect([...fromDense([values]).topK(100).data]).toEqual(values.filter((value) => value > 900));
    expect(
      fromDense([[1, Number.NaN, 3, 2]])
        .topK(2)
        .toArray(),
    ).toEqual([[0, Number.NaN, 3, 0]]);
    expectError(() => diags([c(1, 1)]).topK(1), "ERR_TYPE", "has no order");
  });
});

it("measures the bandwidth", () => {
  forMatrices(({ A }) => {
    const offsets = storedIn(A).map(({ i, j }) => j - i);
    expect(A.bandwidth()).toEqual({ lower: Math.max(0, ...offsets.map((k) => 0 - k)), upper: Math.max(0, ...offsets) });
  });
});

describe("masks", () => {
  it("select as the list of their truthy places does", () => {
    forMatrices(({ A, dense, rows, cols, random }) => {
      const [down, across] = [rows, cols].map((count) => range(count).map(() => random(2)));
      const spell = (bits: number[]) =>
        pick<unknown>(random, [
          bits.map(Boolean),
          { mask: Uint8Array.from(bits) },
          { mask: bits.map((bit) => (bit ? "yes" : null)) },
          { mask: vector("complex128", bits) },
        ]);
      const [chosenRows, chosenCols] = [down, across].map((bits) => range(bits.length).filter((k) => bits[k]));
      for (const method of ["slice", "view"])
        expectMatrix(A[method](spell(down), spell(across)), selectDense(dense, chosenRows, chosenCols));
    });
  });

  it("must have one item for each line", () => {
    const A: any = diags([1, 2, 3]);
    expectError(() => A.slice([true, false]), "ERR_SHAPE", "has 2 items, but the matrix has 3 rows");
    expectError(() => A.slice(null, [true, 2, 0]), "ERR_TYPE", "columns[1] is 2, but must be true or false");
    expectError(() => A.slice({ mask: [1, 1, 1], step: 2 }), "ERR_ARGUMENT", 'unknown option "step"');
  });
});

it("mirrors one triangle", () => {
  forMatrices(({ A, dense, rows, cols, random }) => {
    if (rows !== cols) return;
    const [symmetry, from] = [pick(random, Object.keys(MIRRORS)), pick(random, ["lower", "upper"])];
    const mirror = MIRRORS[symmetry];
    const isAllowed = range(rows).every((i) => isZero(plus(dense.at[i][i], neg(mirror(dense.at[i][i])))));
    if (!isAllowed) return void expectError(() => A.withSymmetry(symmetry, { from }), "ERR_ARGUMENT", "the diagonal");

    const S = A.withSymmetry(symmetry, { from });
    expect(S.symmetry).toBe(symmetry);
    expectMatrix(
      S,
      mapDense(dense, (value, i, j) => ((from === "lower" ? j <= i : j >= i) ? value : mirror(dense.at[j][i]))),
    );
  });
});
