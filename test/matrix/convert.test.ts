import { coo, csc, csr, fromDense, vector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { forMatrices } from "../support/arbitraries.js";
import { addDense, adjointDense, c, conj, MIRRORS, mapDense, nonzerosIn, transposeDense } from "../support/dense.js";
import { pick } from "../support/random.js";
import { forEachSetting } from "../support/settings.js";
import {
  DTYPES,
  expectDense,
  expectError,
  expectMatrix,
  expectValues,
  fromVector,
  ITYPES,
  isComplex,
  isUnsigned,
} from "../support/values.js";

const rowOf = (data: any) =>
  csr({ shape: [1, data.length], indptr: [0, data.length], indices: [...Array(data.length).keys()], data });

it("reads every kind of matrix as the dense reference does", () => {
  forMatrices(({ A, dense }) => expectMatrix(A, dense));
});

it("converts between the formats, keeping the symmetry and sharing no values", () => {
  forMatrices(({ A, dense, random }) => {
    const format = pick(random, ["csr", "csc", "coo", "ll"]);
    const B = A[`to${format.toUpperCase()}`]();
    expectMatrix(B, dense);
    expect([B.format, B.symmetry, B.itype]).toEqual([format, A.symmetry, A.itype]);
    // The arrays are those of the lower triangle, or the maker would refuse them.
    const { shape, indptr, indices, row, col, data, symmetry } = B;
    if (indptr) expectMatrix((format === "csr" ? csr : csc)({ shape, indptr, indices, data, symmetry }), dense);
    if (row) expectMatrix(coo({ shape, row, col, data, symmetry }), dense);
    const copy = A.copy();
    expectMatrix(copy, dense);
    expect([copy.format, copy.symmetry]).toEqual([A.base ? "csr" : A.format, A.symmetry]);
    for (const values of [B.data, copy.data, A.find().data]) new Uint8Array(values?.buffer).fill(1);
    for (const list of [B, copy]) list.clear?.();
    expectMatrix(A, dense);
  });
});

it("converts to dense and back", () => {
  forMatrices(({ A, dense, dtype, rows, cols, random }) => {
    const [order, format] = [pick(random, ["row", "column"]), pick(random, ["csr", "csc", "coo", "ll"] as const)];
    const D = A.toDense({ order });
    expectValues(dtype, D.data, (order === "row" ? dense : transposeDense(dense)).at.flat());
    expectDense({ rows, cols, at: A.toArray().map((row: any) => fromVector(dtype, row)) }, dense);
    const B = fromDense(D, { format });
    expectMatrix(B, dense);
    expect([B.format, B.nnz, fromDense(D, { storeZeros: true }).nnz]).toEqual([format, nonzerosIn(dense), rows * cols]);
    if (rows > 0) expectMatrix(fromDense(A.toArray(), { dtype }), dense);
  });
});

it("expands symmetric storage, and folds only a matrix that has the symmetry", () => {
  forMatrices(({ A, dense, rows, cols }) => {
    const general = A.withSymmetry("general");
    expectMatrix(general, dense);
    expect(general.symmetry).toBe("general");
    for (const [symmetry, mirror] of Object.entries(MIRRORS)) {
      const holds = rows === cols && nonzerosIn(addDense(dense, mapDense(transposeDense(dense), mirror), c(-1))) === 0;
      if (symmetry !== "skew-symmetric")
        expect(symmetry === "symmetric" ? A.isSymmetric() : A.isHermitian()).toBe(holds);
      if (!holds)
        expectError(() => general.withSymmetry(symmetry), rows === cols ? "ERR_ARGUMENT" : "ERR_SHAPE", symmetry);
      if (!holds) continue;
      expectMatrix(general.withSymmetry(symmetry), dense);
      expect(general.withSymmetry(symmetry).symmetry).toBe(symmetry);
    }
  });
});

describe("proxies", () => {
  it("transpose and conjugate", () => {
    forMatrices(({ A, dense }) => {
      expectMatrix(A.T, transposeDense(dense));
      expectMatrix(A.conj, mapDense(dense, conj));
      expectMatrix(A.H, adjointDense(dense));
    });
  });

  it("are live, and lead back to their matrix", () => {
    const A = rowOf([1, 2]);
    const { T } = A;
    A.data[1] = 9;
    expect(T.get(1, 0)).toBe(9);
    for (const same of [A.T.T, A.H.H, A.conj.conj, A.T.conj.H, A.T.base, A.T.H.base]) expect(same).toBe(A);
    expect(A.T.conj).toBe(A.H);
  });
});

describe("astype", () => {
  it("converts between the dtypes and itypes", () => {
    const signed = DTYPES.filter((dtype) => !isUnsigned(dtype));
    forMatrices(({ A, dense, random }) => {
      const [dtype, itype] = [pick(random, DTYPES), pick(random, ITYPES)];
      const B = A.astype(dtype, { itype });
      expect([B.dtype, B.itype, B.symmetry]).toEqual([dtype, itype, A.symmetry]);
      expectMatrix(
        B,
        mapDense(dense, (value) => (isComplex(dtype) ? value : c(value.re))),
      );
    }, signed);
  });

  it("makes integers as typed arrays do", () => {
    const values = [1.9, -1.9, 2 ** 31, -(2 ** 32) - 3, 1e19, -1e30, Number.NaN, Infinity];
    expect(rowOf(values).astype("int32").data).toEqual(Int32Array.from(values));
    expect(rowOf(vector("float128", values)).astype("uint32").data).toEqual(Uint32Array.from(values));
    const wholes = values.map((value) => (Number.isFinite(value) ? BigInt(Math.trunc(value)) : 0n));
    expect(rowOf(values).astype("int64").data).toEqual(BigInt64Array.from(wholes));
  });

  it("sums duplicates before it cuts them", () => {
    expect(
      coo({ shape: [1, 1], row: [0, 0], col: [0, 0], data: [0.6, 0.6] })
        .astype("int32")
        .get(0, 0),
    ).toBe(1);
  });
});

it.each([
  [[1, 0], "ERR_INDEX", "get: the row is 1, which is outside the 1 row"],
  [[0, -1], "ERR_INDEX", "the column is -1"],
  [[0, 0.5], "ERR_INDEX", "not a whole number"],
  [["0", 0], "ERR_TYPE", 'the row is "0"'],
])("get refuses %j", (args, code, message) => {
  expectError(() => (rowOf([1, 2]) as any).get(...args), code, message);
});

it.each([
  ["near", (i: number, k: number) => (i + k * k) % 20_000],
  ["far from", (i: number, k: number) => (i * 7919 + k * 4001) % 20_000],
])("transposes a large matrix whose rows have columns %s those of the row before", (_name, columnOf) => {
  const row = new Int32Array(100_000).map((_, k) => k / 5);
  const col = row.map((i, k) => columnOf(i, k % 5));
  const data = vector(
    "complex64",
    Array.from(row, (i, k) => c(i, col[k])),
  );
  for (const itype of ITYPES) {
    const A = coo({ shape: [20_000, 20_000], row, col, data, itype }).toCSR();
    forEachSetting(() => {
      // Each value names its own position, and sharing is refused unless the rows are sorted.
      const { shape, indptr, indices, data: values } = A.H.toCSR();
      const found = csr({ shape, indptr, indices, data: values, copy: false }).find();
      const parts = new Float32Array(found.data.buffer);
      const isRight = (k: number) =>
        parts[2 * k] === Number(found.col[k]) && -parts[2 * k + 1] === Number(found.row[k]);
      expect([found.data.length, row.every((_, k) => isRight(k))]).toEqual([100_000, true]);
    });
  }
});
