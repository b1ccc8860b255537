import { coo, csr, vector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { forMatrices, pick } from "../support/arbitraries.js";
import { c, conj, mapDense, transposeDense } from "../support/dense.js";
import { DTYPES, expectError, expectMatrix, ITYPES, isComplex, isUnsigned } from "../support/values.js";

const rowOf = (data: any) =>
  csr({ shape: [1, data.length], indptr: [0, data.length], indices: [...Array(data.length).keys()], data });

it("reads every kind of matrix as the dense reference does", () => {
  forMatrices(({ A, dense }) => expectMatrix(A, dense));
});

it("converts to CSR, keeping the symmetry and sharing no values", () => {
  forMatrices(({ A, dense }) => {
    const B = A.toCSR();
    expectMatrix(B, dense);
    expect([B.format, B.symmetry, B.itype]).toEqual(["csr", A.symmetry, A.itype]);
    // The arrays are those of the lower triangle, or the maker would refuse them.
    expectMatrix(
      csr({ shape: B.shape, indptr: B.indptr, indices: B.indices, data: B.data, symmetry: B.symmetry }),
      dense,
    );
    for (const values of [B.data, A.find().data]) new Uint8Array(values.buffer).fill(1);
    expectMatrix(A, dense);
  });
});

describe("proxies", () => {
  it("transpose and conjugate", () => {
    forMatrices(({ A, dense }) => {
      expectMatrix(A.T, transposeDense(dense));
      expectMatrix(A.conj, mapDense(dense, conj));
      expectMatrix(A.H, mapDense(transposeDense(dense), conj));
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
  [[1, 0], "ERR_INDEX", "get: the row is 1, which is outside the 1 rows"],
  [[0, -1], "ERR_INDEX", "the column is -1"],
  [[0, 0.5], "ERR_INDEX", "not a whole number"],
  [["0", 0], "ERR_TYPE", 'the row is "0"'],
])("get refuses %j", (args, code, message) => {
  expectError(() => (rowOf([1, 2]) as any).get(...args), code, message);
});
