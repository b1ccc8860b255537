import { encodeMatrix, fromDense, readDense, readHeader, readMatrix, readVector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { npy, zip } from "../support/archives.js";
import { c } from "../support/dense.js";
import { bytesOf, DTYPES, expectError } from "../support/values.js";

const ints = (...values: number[]) => npy("<i4", [values.length], Int32Array.from(values));
const doubles = (shape: number[], values: number[], isFortranOrder = false) =>
  npy("<f8", shape, Float64Array.from(values), isFortranOrder);
const format = (name: string) => npy("|S3", [], name);
const npz = (arrays: Record<string, Uint8Array | undefined>, options?: any) =>
  zip(
    Object.fromEntries(
      Object.entries({ shape: ints(2, 4), ...arrays }).flatMap(([name, bytes]) =>
        bytes ? [[`${name}.npy`, bytes]] : [],
      ),
    ) as any,
    options,
  );

const ROWS = [
  [1, 2, 0, 0],
  [0, 0, 3, 0],
];
const DATA = doubles([3], [1, 2, 3]);
const CSR = { format: format("csr"), indptr: ints(0, 2, 3), indices: ints(0, 1, 2), data: DATA };
const COO = { format: format("coo"), data: DATA };
const BSR = { format: format("bsr"), indptr: ints(0, 2), indices: ints(1, 0) };
const DIA = { format: format("dia"), offsets: ints(1, 0, 9) };

describe(".npz", () => {
  it.each(
    Object.entries({
      csr: CSR,
      "unsorted and repeated csr": {
        ...CSR,
        indptr: ints(0, 3, 4),
        indices: ints(1, 0, 1, 2),
        data: doubles([4], [1.5, 1, 0.5, 3]),
      },
      "a Unicode format": { ...CSR, format: npy("<U3", [], Uint32Array.of(99, 115, 114)) },
      "big-endian arrays": {
        ...CSR,
        indices: npy(">i2", [3], bytesOf(Int16Array.of(0, 1, 2)).swap16()),
        data: npy(">f8", [3], bytesOf(Float64Array.of(1, 2, 3)).swap64()),
      },
      csc: {
        format: format("csc"),
        indptr: npy("<i8", [5], BigInt64Array.of(0n, 1n, 2n, 3n, 3n)),
        indices: ints(0, 0, 1),
        data: DATA,
      },
      "row and col": { ...COO, row: ints(0, 0, 1), col: ints(0, 1, 2) },
      coords: { ...COO, coords: npy("<i4", [2, 3], Int32Array.of(0, 0, 1, 0, 1, 2)) },
      "coords in Fortran order": { ...COO, coords: npy("<i4", [2, 3], Int32Array.of(0, 0, 0, 1, 1, 2), true) },
      bsr: { ...BSR, data: doubles([2, 2, 2], [0, 0, 3, 0, 1, 2, 0, 0]) },
      "bsr in Fortran order": { ...BSR, data: doubles([2, 2, 2], [0, 1, 3, 0, 0, 2, 0, 0], true) },
      dia: { ...DIA, data: doubles([3, 3], [7, 2, 3, 1, 0, 7, 7, 7, 7]) },
      "dia in Fortran order": { ...DIA, data: doubles([3, 3], [7, 1, 7, 2, 0, 7, 3, 7, 7], true) },
    }),
  )("reads %s, stored or deflated", (_name, arrays) => {
    for (const method of [0, 8])
      expect(readMatrix(npz(arrays, { method, comment: "a comment" })).toArray()).toEqual(ROWS);
  });

  it.each([
    ["|b1", Uint8Array.of(1, 0, 2), [1, 0, 1]],
    ["|i1", Int8Array.of(-1, 2, 3), [-1, 2, 3]],
    ["|u1", Uint8Array.of(255, 2, 3), [255, 2, 3]],
    ["<i2", Int16Array.of(-300, 2, 3), [-300, 2, 3]],
    ["<u2", Uint16Array.of(65535, 2, 3), [65535, 2, 3]],
    ["<f2", Uint16Array.of(0xbe00, 1, 0x7c00), [-1.5, 2 ** -24, Infinity]],
  ])("loads %s as float64", (descr, data, values) => {
    expect(readMatrix(npz({ ...CSR, data: npy(descr, [3], data) })).data).toEqual(Float64Array.from(values));
  });

  it.each(DTYPES)("keeps the dtype %s", (dtype) => {
    expect(readMatrix(encodeMatrix(fromDense(ROWS, { dtype }), { format: "npz" })).dtype).toBe(dtype);
  });

  it.each([
    [64, [0, 0xc0000000, 0x3fff, 0]],
    [64, [0, 0xc0000000, 0x7f313fff, 0x7f31]],
    [113, [0, 0, 0, 0x3fff8000]],
  ])("reads 1.5 with %i bits, whether or not the file says so", (bits, words) => {
    const arrays = {
      format: format("coo"),
      row: ints(0),
      col: ints(0),
      data: npy("<f16", [1], Uint32Array.from(words)),
    };
    for (const marker of [undefined, npy("<i8", [], BigInt64Array.of(BigInt(bits)))])
      expect(String(readMatrix(npz({ ...arrays, long_double_bits: marker })).get(0, 0))).toBe("1.5");
  });

  it("reads long doubles from a platform where they are doubles", () => {
    const A = readMatrix(npz({ ...CSR, long_double_bits: npy("<i8", [], BigInt64Array.of(53n)) }));
    expect([A.dtype, String(A.get(1, 2))]).toEqual(["float128", "3"]);
  });

  it("reads one-dimensional sparse arrays, and dense ones", () => {
    for (const arrays of [
      { ...CSR, indptr: ints(0, 3) },
      { ...COO, coords: npy("<i4", [1, 3], Int32Array.of(0, 1, 2)) },
    ])
      expect([...readVector(npz({ ...arrays, shape: ints(4) }))]).toEqual([1, 2, 3, 0]);
    expect(readDense(doubles([2, 2], [1, 2, 3, 4], true)).toArray()).toEqual([
      [1, 3],
      [2, 4],
    ]);
    expect([...readVector(npy(">c8", [1], bytesOf(Float32Array.of(1, 2)).swap32()))]).toEqual([c(1, 2)]);
    const both = zip({ "A.npy": doubles([1, 1], [5]), "b.npy": DATA });
    expect([...readVector(both, { member: "b" })]).toEqual([1, 2, 3]);
    expectError(() => readDense(both), "ERR_FORMAT", "holds A.npy, b.npy; choose one with { member }");
  });

  it.each([
    [{ data: npy("|O", [3], "pickle") }, "(data.npy): it holds Python objects"],
    [{ data: npy("[('a', '<f8')]", [3], "") }, "it holds records"],
    [{ data: npy("<M8[ns]", [3], "") }, "the NumPy type '<M8[ns]'"],
    [{ data: npy("<U1", [3], "") }, "it holds text"],
    [{ shape: ints(2, 4, 4) }, "a 3-D array"],
    [{ shape: ints(2, -4) }, "cannot be negative"],
    [{ format: format("lil") }, 'its format is "lil"'],
    [{ indices: undefined }, 'it has no array "indices"'],
    [{ indices: ints(0, 1) }, '"indices" has the shape (2), but must have (3)'],
    [{ indices: ints(0, 1, 4) }, "entry 2 is in column 4, outside the 4 columns"],
    [{ indices: doubles([3], [0, 1, 1.5]) }, "1.5 is not an index"],
    [{ indptr: ints(0, 4, 3) }, "must not be below"],
    [{ data: doubles([3], [1, 2]) }, "ends within its data"],
    [{ data: doubles([2e9], [1, 2]) }, "ends within its data"],
    [{ data: doubles([3], [1, 2, 3, 4]) }, "8 bytes follow"],
    [{ ...COO, row: ints(0, -1, 1), col: ints(0, 1, 2) }, "in row -1"],
    [{ ...BSR, data: doubles([1, 2, 3], [1, 2, 3, 4, 5, 6]) }, "do not tile"],
    [{ ...BSR, data: doubles([2, 0, 2], []) }, "do not tile"],
  ])("refuses bad arrays (%#)", (change, message) => {
    expectError(() => readMatrix(npz({ ...CSR, ...change })), "ERR_FORMAT", message);
  });

  it("refuses sizes past the limits, though it gives their header", () => {
    const huge = npz({ ...CSR, data: doubles([1e12], []) });
    expect(readHeader(huge).entries).toBe(1e12);
    expectError(() => readMatrix(huge), "ERR_LIMIT", "{ limits: { entries } }");
    expectError(() => readMatrix(npz({ ...CSR, shape: ints(2e9, 4) })), "ERR_LIMIT", "{ limits: { dimension } }");
  });

  it("gives the right matrix or an error, whichever byte is damaged", () => {
    const bytes = encodeMatrix(fromDense(ROWS), { format: "npz" });
    const outcomes = Array.from(bytes, (byte, at) => {
      try {
        return String(readMatrix(bytes.with(at, byte ^ 0x10)).toArray());
      } catch (error: any) {
        return error.code;
      }
    });
    expect(new Set(outcomes)).toEqual(new Set([String(ROWS), "ERR_FORMAT", "ERR_LIMIT"]));
  });
});
