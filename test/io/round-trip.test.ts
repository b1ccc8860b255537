import { coo, dense, encodeMatrix, fromDense, readDense, readHeader, readMatrix, readVector, vector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { forMatrices, randomEntries } from "../support/arbitraries.js";
import { c, denseFromEntries, range } from "../support/dense.js";
import { cooFromEntries, seeded, smallValues, vectorOf } from "../support/random.js";
import { forEachSetting } from "../support/settings.js";
import { DTYPES, expectError, expectMatrix, expectValues, isComplex } from "../support/values.js";

const FORMATS = ["mtx", "rb", "npz", "csv", "tsv", "petsc"] as const;
const SYMMETRIES = ["symmetric", "hermitian", "skew-symmetric"];
/** A wrapped negative number is too large to be exact in PETSc's doubles. */
const dtypesFor = (format: string) => DTYPES.filter((dtype) => format !== "petsc" || dtype !== "uint64");

function extremesOf(dtype: string, format: string): any[] {
  if (dtype === "int32") return [-(2 ** 31), 2 ** 31 - 1, 0];
  if (dtype === "uint32") return [2 ** 32 - 1, 0];
  if (dtype.endsWith("int64") && format === "petsc") return [2n ** 62n, 0n];
  if (dtype === "int64") return [-(2n ** 63n), 2n ** 63n - 1n, 2n ** 53n + 1n];
  if (dtype === "uint64") return [2n ** 64n - 1n, 10n ** 16n, 10n ** 8n];
  const wide =
    format === "petsc" ? [] : ["0.1", "-1e-4000", "1.1e4932", "4e-4951", "0.33333333333333333333333333333333333"];
  const parts = [
    0.1,
    -1 / 3,
    -0,
    0,
    5e-324,
    Number.MAX_VALUE,
    1e-45,
    1e21,
    1e17,
    123456,
    Infinity,
    -Infinity,
    Number.NaN,
    ...wide,
  ];
  return isComplex(dtype) ? parts.map((re, k) => ({ re, im: parts.at(-k - 1) })) : parts;
}

/** Tells −0 from 0, and is exact for every dtype. */
const spelled = (values: Iterable<any>) =>
  Array.from(values, (value) => (value.re === undefined ? [value] : [value.re, value.im]))
    .flat()
    .map((part) => (Object.is(part, -0) ? "-0" : String(part)));

describe.each(FORMATS)("%s", (format) => {
  it("brings back every kind of matrix", () => {
    forMatrices(({ A, dense, dtype }) => {
      const B = readMatrix(encodeMatrix(A, { format }), { dtype });
      expect(B.dtype).toBe(dtype);
      expectMatrix(B, dense);
    }, dtypesFor(format));
  });

  it.each(SYMMETRIES)("brings back %s storage", (symmetry: any) => {
    for (const dtype of dtypesFor(format).filter((name) => symmetry !== "skew-symmetric" || !name.startsWith("u"))) {
      const entries = randomEntries(seeded(3), dtype, 5, 5, symmetry);
      const bytes = encodeMatrix(cooFromEntries([5, 5], entries, { dtype, symmetry }).toCSC(), { format });
      const isRecorded = format === "mtx" || format === "rb";
      const B = readMatrix(bytes, { dtype, keepSymmetry: true, symmetry: isRecorded ? undefined : symmetry });
      expect(B.symmetry).toBe(isRecorded && symmetry === "hermitian" && !isComplex(dtype) ? "symmetric" : symmetry);
      expectMatrix(B, denseFromEntries(5, 5, entries, symmetry));
    }
  });

  it.each(DTYPES)("keeps the bits of %s at its extremes", (dtype) => {
    const data: any = vector(dtype, extremesOf(dtype, format));
    const A = coo({ shape: [data.length, 2], row: range(data.length), col: range(data.length).fill(1), data });
    expect(spelled(readMatrix(encodeMatrix(A, { format }), { dtype }).data)).toEqual(spelled(data));
    expect(spelled(readVector(encodeMatrix(data, { format }), { dtype }))).toEqual(spelled(data));
  });

  it.each([
    [2, 3],
    [3, 3],
    [1, 4],
    [4, 1],
    [0, 0],
    [0, 3],
    [3, 0],
  ])("brings back a dense %i × %i matrix", (rows, cols) => {
    for (const dtype of ["int32", "complex64"] as const) {
      const values = smallValues(seeded(rows), dtype, rows * cols);
      const A = dense({ shape: [rows, cols], data: vectorOf(dtype, values) });
      for (const each of [A, fromDense(A).toDense({ order: "column" })]) {
        const bytes = encodeMatrix(each, { format });
        const B = readDense(bytes, { dtype });
        expect(B.shape).toEqual([rows, cols]);
        expectValues(dtype, B.data, values);
        expect(readMatrix(bytes, { dtype }).toArray()).toEqual(A.toArray());
      }
      expect(readDense(encodeMatrix(fromDense(A), { format }), { dtype }).toArray()).toEqual(A.toArray());
    }
  });

  it("brings back an empty vector, and a plain array", () => {
    expect(readVector(encodeMatrix([], { format }))).toEqual(new Float64Array());
    expect(readVector(encodeMatrix([1.5, 2], { format }))).toEqual(Float64Array.of(1.5, 2));
    expectValues("complex128", readVector(encodeMatrix([c(1, 2), c(3)], { format })), [c(1, 2), c(3)]);
  });

  it("loads the same values with no dtype", () => {
    const one = (data: any) =>
      readMatrix(encodeMatrix(coo({ shape: [1, 1], row: [0], col: [0], data }), { format })).get(0, 0);
    expect(one(Float32Array.of(0.1))).toBe(Math.fround(0.1));
    if (format === "petsc") return;
    expect(one(BigInt64Array.of(-(2n ** 60n) - 1n))).toBe(-(2n ** 60n) - 1n);
    expect(one(BigUint64Array.of(2n ** 64n - 1n))).toBe(2n ** 64n - 1n);
  });

  it("writes and reads many blocks, with long and empty rows", () => {
    const n = 150_000;
    const row = Int32Array.from(range(n), (k) => (k < n / 2 ? 7 : 3 * k));
    const data = Float64Array.from(row, (_, k) => Math.sin(k) * 10 ** ((k % 41) - 20));
    const A = coo({ shape: [3 * n + 5, n], row, col: range(n), data }).toCSR();
    forEachSetting(() => {
      for (const each of [A, A.toCSC()]) {
        const B = readMatrix(encodeMatrix(each, { format }), { dtype: "float64" });
        expect([B.shape, B.nnz]).toEqual([A.shape, n]);
        expect(data.findIndex((value, k) => B.get(row[k], k) !== value)).toBe(-1);
      }
    }, [3]);
  });

  it("describes the file in its header, and keeps a comment as text", () => {
    const comment = "%%MatrixMarket é\r\n1 1 1\rcol,row,value";
    const bytes = encodeMatrix(
      fromDense([
        [1, 2, 0],
        [0, 0, 3],
      ]),
      { format, comment },
    );
    const comments =
      { petsc: [], rb: ["%%MatrixMarket e 1 1 1 col,row,value"] }[format as string] ?? comment.split(/\r\n?/);
    expect(readHeader(bytes)).toEqual({
      format,
      layout: "coordinate",
      shape: [2, 3],
      entries: 3,
      field: "real",
      symmetry: "general",
      comments,
    });
    expect(readMatrix(bytes).toArray()).toEqual([
      [1, 2, 0],
      [0, 0, 3],
    ]);
  });

  it("gives the right matrix or an error, wherever the file is cut", () => {
    const A = fromDense([
      [1, 2, 0],
      [0, 0, 3],
    ]);
    const bytes = encodeMatrix(A, { format: format === "csv" || format === "tsv" ? `${format}.gz` : format });
    for (let length = 0; length < bytes.length; length++) {
      const read = () => readMatrix(bytes.subarray(0, length));
      const lacksOnlyLineEnd = length === bytes.length - 1 && (format === "mtx" || format === "rb");
      if (lacksOnlyLineEnd) expect(read().toArray()).toEqual(A.toArray());
      else expectError(read, "ERR_FORMAT", "<bytes>");
    }
  });
});
