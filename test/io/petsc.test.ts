import { gzipSync } from "node:zlib";
import { encodeMatrix, fromDense, info, readDense, readMatrix, readVector, vector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { c } from "../support/dense.js";
import { bytesOf, expectError } from "../support/values.js";

const [MATRIX, VECTOR] = [1211216, 1211214];
const int32s = (...values: number[]) => bytesOf(Int32Array.from(values)).swap32();
const int64s = (...values: number[]) => bytesOf(BigInt64Array.from(values, BigInt)).swap64();
const doubles = (...values: number[]) => bytesOf(Float64Array.from(values)).swap64();
const floats = (...values: number[]) => bytesOf(Float32Array.from(values)).swap32();
const file = (...parts: Uint8Array[]) => Buffer.concat(parts);

const ROWS = [
  [1, 2, 0],
  [0, 0, 3],
];
const PATTERN = [MATRIX, 2, 3, 3, 2, 1, 0, 1, 2];

describe("PETSc's binary format", () => {
  it("is written as PETSc's default build reads it", () => {
    const encoded = (value: any) => Buffer.from(encodeMatrix(value, { format: "petsc" }));
    expect(encoded(fromDense(ROWS, { dtype: "float32", itype: "int64", format: "csc" }))).toEqual(
      file(int32s(...PATTERN), doubles(1, 2, 3)),
    );
    expect(encoded([c(1, 2)])).toEqual(file(int32s(VECTOR, 1), doubles(1, 2)));
    if (info().longDoubleBits > 53)
      expectError(() => encoded(vector("complex256", [{ re: 1, im: "0.1" }])), "ERR_TYPE", 'astype("complex128")');
  });

  it.each([int32s, int64s])("is read from any build, alone or before a vector (%#)", (integers) => {
    for (const [values, dtype] of [
      [doubles, "float64"],
      [floats, "float32"],
    ] as const) {
      const options = dtype === "float32" ? { dtype } : {};
      const matrix = file(integers(...PATTERN), values(1, 2, 3));
      const system = file(matrix, integers(VECTOR, 2), values(7, 8));
      for (const bytes of [matrix, system, gzipSync(system)]) {
        const A = readMatrix(bytes, options);
        expect([A.dtype, A.itype, A.toArray()]).toEqual([dtype, "int32", ROWS]);
      }
      expect([...readVector(system, options)]).toEqual([7, 8]);
    }
    expect(readMatrix(file(integers(...PATTERN), doubles(1, 0, 2, 0, 3, 4))).get(1, 2)).toEqual(c(3, 4));
    expect(readDense(file(integers(MATRIX, 2, 3, -1), doubles(...ROWS.flat()))).toArray()).toEqual(ROWS);
  });

  it.each([
    [[MATRIX, 2, 3, 3, 2, 2, 0, 1, 2], "declares 3 entries, but its rows have 4"],
    [[MATRIX, 2, 3, 3, 4, -1, 0, 1, 2], "row 1 has the length -1"],
    [[MATRIX, 2, 3, 3, 2, 1, 0, 1, 3], "entry 2 is in column 3"],
    [[MATRIX, -2, 3, 3], "header is damaged"],
    [[MATRIX, 2e9, 2e9, 2e9], "do not fit the 2000000000 entries"],
    [[1211218, 6], "neither a matrix nor a vector"],
  ])("refuses %j", (integers, message) => {
    expectError(() => readMatrix(file(int32s(...integers), doubles(1, 2, 3))), "ERR_FORMAT", message);
  });
});
