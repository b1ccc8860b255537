import { deserialize, fromDense, serialize } from "nonzeros";
import { expect, it } from "vitest";
import { forMatrices } from "../support/arbitraries.js";
import { expectError, expectMatrix } from "../support/values.js";

it("restores every matrix after a transfer, and leaves the original whole", () => {
  forMatrices(({ A, dense }) => {
    const serialized = serialize(A);
    const transfer = Object.values(serialized).flatMap((field) => field.buffer ?? []);
    const B = deserialize(structuredClone(serialized, { transfer }));
    expectMatrix(B, dense);
    expectMatrix(A, dense);
    expect(B).toMatchObject({
      format: A.base ? "csr" : A.format,
      dtype: A.dtype,
      itype: A.itype,
      symmetry: A.symmetry,
    });
    if (!A.base) expect(B.nnz).toBe(A.nnz);
  });
  expect(deserialize(serialize(fromDense([[0]], { format: "ll", storeZeros: true })))).toMatchObject({
    nnz: 1,
    storeZeros: true,
  });
});

// Version 1 as it was first written. Every later release must read these.
const STORED = { version: 1, shape: [2, 2], itype: "int32", symmetry: "symmetric" } as const;
const CSR = {
  ...STORED,
  format: "csr",
  dtype: "float64",
  indptr: Int32Array.of(0, 0, 1),
  indices: Int32Array.of(0),
  data: Float64Array.of(1.5),
} as const;
const LL = {
  ...STORED,
  format: "ll",
  dtype: "float128",
  row: Int32Array.of(1),
  col: Int32Array.of(0),
  storeZeros: false,
} as const;

it.each([
  CSR,
  { ...CSR, format: "csc", indptr: Int32Array.of(0, 1, 1), indices: Int32Array.of(1) },
  { ...LL, longDoubleBits: 53, data: Uint32Array.of(0, 0x3ff80000) },
  { ...LL, longDoubleBits: 64, data: Uint32Array.of(0, 0xc0000000, 0x3fff, 0) },
  { ...LL, format: "coo", longDoubleBits: 113, data: Uint32Array.of(0, 0, 0, 0x3fff8000) },
])("reads version 1, whatever long double wrote it: %#", (stored) => {
  expect(
    deserialize(stored as any)
      .toArray()
      .flat()
      .map(Number),
  ).toEqual([0, 1.5, 1.5, 0]);
});

it.each([
  [null, "ERR_FORMAT", "the argument is null"],
  [{ ...CSR, version: 2 }, "ERR_FORMAT", "needs a newer nonzeros"],
  [{ ...CSR, format: "bsr" }, "ERR_FORMAT", 'format is "bsr"'],
  [{ ...CSR, data: { 0: 1.5 } }, "ERR_FORMAT", "data is an object"],
  [{ ...CSR, dtype: "complex128" }, "ERR_FORMAT", "a multiple of 2"],
  [{ ...LL, data: new Uint32Array(4) }, "ERR_FORMAT", "longDoubleBits is undefined"],
  [{ ...CSR, indices: Int32Array.of(7) }, "ERR_INDEX", "deserialize: indices[0] is 7"],
  [{ ...CSR, indptr: undefined }, "ERR_TYPE", "deserialize: indptr is undefined"],
])("refuses damage %#", (stored, code, message) => {
  expectError(() => deserialize(stored as any), code, message);
});

it("reads x87 bits with no leading one as NaN, as the kernels do", () => {
  const one = serialize(fromDense([[1]], { dtype: "float128" }));
  for (const exponent of [0x3fff, 0x7fff]) {
    const A = deserialize({
      ...one,
      longDoubleBits: 64,
      data: Uint32Array.of(0, exponent === 0x3fff ? 2 ** 30 : 0, exponent, 0),
    });
    expect([Number(A.get(0, 0)), A.astype("float64").get(0, 0)]).toEqual([Number.NaN, Number.NaN]);
  }
});
