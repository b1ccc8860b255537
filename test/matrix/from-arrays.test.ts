import { CSRMatrix, coo, csr, isSparse, vector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { range } from "../support/dense.js";
import { seeded } from "../support/random.js";
import { forEachSetting } from "../support/settings.js";
import { detach, expectError, ITYPES } from "../support/values.js";

const rows = { shape: [2, 3], indptr: [0, 2, 3], indices: [0, 2, 1], data: [1, 2, 3] };
const triplets = { shape: [2, 3], row: [1, 0], col: [1, 2], data: [3, 2] };

describe("csr", () => {
  it("sorts rows, sums duplicates and keeps zeros", () => {
    const A = csr({ shape: [2, 3], indptr: [0, 3, 4], indices: [2, 0, 2, 1], data: [1, 0, 4, 3] });
    expect([A.nnz, [...A.indptr], [...A.indices], [...A.data]]).toEqual([3, [0, 2, 3], [0, 2, 1], [0, 5, 3]]);
    expect([A.format, A.shape, A.dtype, A.itype, A.symmetry, A.byteLength]).toEqual([
      "csr",
      [2, 3],
      "float64",
      "int32",
      "general",
      48,
    ]);
  });

  it("takes its dtype from the data", () => {
    const dtypeOf = (data: any) => csr({ ...rows, data }).dtype;
    const data = [
      Float32Array.of(1, 2, 3),
      [1n, 2n, 3n],
      [1, { re: 1, im: 2 }, "3"],
      Int8Array.of(1, 2, 3),
      vector("float128", 3),
    ];
    expect(data.map(dtypeOf)).toEqual(["float32", "int64", "complex128", "float64", "float128"]);
  });

  it("owns its pattern, and copies its values unless told not to", () => {
    const given = {
      ...rows,
      indptr: Int32Array.from(rows.indptr),
      indices: Int32Array.from(rows.indices),
      data: Float64Array.from(rows.data),
    };
    const [copied, shared] = [csr(given), csr({ ...given, copy: false })];
    for (const array of [given.indices, given.indptr, copied.indices, shared.indptr]) (array as Int32Array).fill(1e9);
    given.data[0] = 10;
    expect(shared.data).toBe(given.data);
    expect([...copied.matvec([1, 1, 1]), ...shared.matvec([1, 1, 1])]).toEqual([3, 3, 12, 3]);
  });

  it.each([
    [
      { shape: [2, 10], indptr: [0, 1, 2], indices: [11, 5], data: [1, 1] },
      "ERR_INDEX",
      "csr: indices[0] is 11, which is outside the 10 columns",
    ],
    [{ indices: Int32Array.of(0, -1, 1) }, "ERR_INDEX", "indices[1] is -1"],
    [{ indices: BigInt64Array.of(0n, 2n ** 32n, 1n) }, "ERR_INDEX", "indices[1] is 4294967296"],
    [{ indices: Float64Array.of(0, 1.5, 1) }, "ERR_INDEX", "indices[1] is 1.5, which is not a whole number"],
    [{ indices: [0, "2", 1] }, "ERR_TYPE", 'indices[1] is "2"'],
    [{ indices: [0, 1] }, "ERR_SHAPE", "indices has 2 entries, but data has 3"],
    [{ indptr: [0, 3] }, "ERR_SHAPE", "indptr has 2 entries, but the shape calls for 3"],
    [{ indptr: [1, 2, 3] }, "ERR_INDEX", "indptr[0] is 1"],
    [{ indptr: [0, 3, 2] }, "ERR_INDEX", "indptr[2] is 2, but must not be below"],
    [{ indptr: [0, 9, 3] }, "ERR_INDEX", "indptr[1] is 9"],
    [{ indptr: [0, 1, 2] }, "ERR_INDEX", "must be the number of entries, 3"],
    [{ shape: [2] }, "ERR_SHAPE", "must be [rows, columns]"],
    [{ shape: [2, -3] }, "ERR_SHAPE", "shape[1] is -3"],
    [{ data: undefined }, "ERR_TYPE", "data is undefined"],
    [{ data: [1, 1.5, 2], dtype: "int32" }, "ERR_TYPE", "data[1] is 1.5, which int32 cannot hold"],
    [{ dtype: "double" }, "ERR_ARGUMENT", 'dtype is "double"'],
    [{ itype: "uint32" }, "ERR_ARGUMENT", 'itype is "uint32"'],
    [{ values: [] }, "ERR_ARGUMENT", 'unknown option "values"'],
    [{ symmetry: "symmetric" }, "ERR_SHAPE", "must be square"],
    [{ copy: false }, "ERR_ARGUMENT", "data needs converting"],
    [{ copy: false, data: new Float64Array(3), indices: [2, 0, 1] }, "ERR_ARGUMENT", "data needs sorting"],
  ])("refuses bad input %#", (change, code, message) => {
    expectError(() => csr({ ...rows, ...change } as any), code, message);
  });

  it("finds a bad index anywhere in a long array", () => {
    for (const at of [0, 63, 64, 150, 199]) {
      const indices = Int32Array.from(range(200), (k) => (k === at ? 200 : k));
      expectError(
        () => csr({ shape: [1, 200], indptr: [0, 200], indices, data: new Float64Array(200) }),
        "ERR_INDEX",
        `indices[${at}]`,
      );
    }
  });

  it("refuses a detached array, and direct construction", () => {
    const data = new Float64Array(3);
    detach(data);
    expectError(() => csr({ ...rows, data }), "ERR_TYPE", "detached");
    expectError(() => new (CSRMatrix as any)(rows), "ERR_ARGUMENT", "use a maker");
  });
});

describe("coo", () => {
  it("keeps its triplets as given, and follows changes to their values", () => {
    const A = coo({ shape: [1, 2], row: [0, 0, 0], col: [1, 0, 1], data: [2, 1, -5] });
    expect([A.nnz, [...A.col], A.get(0, 1), [...A.matvec([0, 1])]]).toEqual([3, [1, 0, 1], -3, [-3]]);
    A.data[2] = 5;
    expect([A.get(0, 1), [...A.matvec([0, 1])], [...A.toCSR().data]]).toEqual([7, [7], [1, 7]]);
  });

  it("widens its itype for a dimension past 2^31, at no cost in memory", () => {
    const A = coo({ shape: [2 ** 40, 2 ** 41], row: [2 ** 39], col: [2 ** 40 + 1], data: [5] });
    expect([A.itype, A.row[0], A.get(2 ** 39, 2 ** 40 + 1), A.T.get(1, 2 ** 39)]).toEqual(["int64", 2n ** 39n, 5, 0]);
    expectError(() => A.toCSR(), "ERR_LIMIT", /needs an array of \d+ elements/);
  });

  it.each(ITYPES)("sorts and sums many shuffled triplets with %s indices, in the order given", (itype) => {
    const random = seeded(5);
    const [n, shape] = [150_000, [70_000, 900]];
    // Row 7 is long, and the last rows are empty.
    const row = range(n).map((k) => (k % 20 === 0 ? 7 : k % 3 === 0 ? random(1500) : random(69_000)));
    const [col, data] = [range(n).map(() => random(900)), range(n).map((k) => Math.sin(k))];
    const sums = new Map<number, number>();
    for (const k of range(n)) sums.set(row[k] * 900 + col[k], (sums.get(row[k] * 900 + col[k]) ?? 0) + data[k]);
    const expected = [...sums].sort((a, b) => a[0] - b[0]).join(" ");
    forEachSetting(() => {
      const A = coo({ shape, row, col, data, itype }).toCSR();
      for (const found of [A.find(), A.T.toCSR().T.find()]) {
        const actual = Array.from(found.data, (value, k) => [Number(found.row[k]) * 900 + Number(found.col[k]), value]);
        expect(actual.join(" ") === expected).toBe(true);
      }
    }, [1, 5]);
  });

  it.each([
    [{ row: [2, 0] }, "ERR_INDEX", "coo: row[0] is 2, which is outside the 2 rows"],
    [{ col: [1, Number.NaN] }, "ERR_INDEX", "col[1] is NaN"],
    [{ col: [1] }, "ERR_SHAPE", "col has 1 entry, but data has 2"],
    [{ shape: [3, 3], symmetry: "symmetric" }, "ERR_INDEX", "(0, 2) is above the diagonal"],
    [
      { shape: [3, 3], col: [1, 0], symmetry: "skew-symmetric" },
      "ERR_ARGUMENT",
      "(1, 1) is 3, but the diagonal of a skew-symmetric matrix must be zero",
    ],
    [
      { shape: [3, 3], col: [1, 0], data: [{ re: 1, im: 2 }, 1], symmetry: "hermitian" },
      "ERR_ARGUMENT",
      "is 1+2i, but the diagonal of a hermitian matrix must be real",
    ],
  ])("refuses bad input %#", (change, code, message) => {
    expectError(() => coo({ ...triplets, ...change } as any), code, message);
  });
});

it("tells sparse matrices from anything else", () => {
  const A = csr(rows);
  expect([A, A.H, coo(triplets), rows, null, Object.create(A)].map(isSparse)).toEqual([
    true,
    true,
    true,
    false,
    false,
    false,
  ]);
});
