import { encodeMatrix, fromDense, readDense, readHeader, readMatrix, readVector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { c, range } from "../support/dense.js";
import { pick, seeded } from "../support/random.js";
import { fileOf, read } from "../support/text.js";
import { expectError } from "../support/values.js";

const READERS = [readMatrix, readDense, readVector, readHeader];
const RATINGS = "userId,movieId,rating,timestamp / 1,2,2.5,1260759144";
const GRID = ",0,1,2 / 0,4,1,0 / 1,1,4,1 / 2,0,1,4";

describe("the option columns", () => {
  it("is named by the error for too many columns, and reads them", () => {
    const { message } = expectError(() => read(RATINGS), "ERR_FORMAT", "(userId, movieId, rating, timestamp)");
    expect([message.includes("{ columns }"), message.includes("complex")]).toEqual([true, false]);

    const columns = { row: "userId", col: "movieId", value: "rating" };
    const rows = [
      [0, 0, 0],
      [0, 0, 2.5],
    ];
    expect(read(RATINGS, { columns }).toArray()).toEqual(rows);
    expect(readDense(fileOf(RATINGS), { columns }).toArray()).toEqual(rows);
    expect(readHeader(fileOf(RATINGS), { columns }).shape).toEqual([2, 3]);
  });

  it.each([
    [{ row: 1, col: 0, value: null }, [2, 1, 1]],
    [{ row: "USERID", col: 1 }, [1, 2, 2.5]],
    [{ value: "timestamp" }, [1, 2, 1260759144]],
    [{ row: "movieId", value: 2 }, [2, 1, 2.5]],
  ])("completes %j", (columns, [i, j, value]) => {
    const A = read(RATINGS, { columns });
    expect([A.nnz, A.get(i, j)]).toEqual([1, value]);
  });

  it("picks three out of random columns of numbers and text", () => {
    const random = seeded(2);
    for (let trial = 0; trial < 300; trial++) {
      const width = 3 + random(6);
      const free = range(width);
      const [row, col, value] = range(3).map(() => free.splice(random(free.length), 1)[0]);
      const fillers = range(width).map(() => pick(random, ["7", "note", '"a b"', "2026-01-02", "0.25"]));
      const entries = range(1 + random(4)).map((k) => [random(5), k, 0.5 + random(9)]);
      const lines = entries.map(([i, j, x]) => fillers.with(row, `${i}`).with(col, `${j}`).with(value, `${x}`));

      const names = range(width).map((k) => `field_${k}`);
      const isByName = random(2) === 0;
      const separator = pick(random, [",", ";", "\t", " "]);
      const header = isByName || random(2) ? [names] : [];
      const text = [...header, ...lines].map((cells) => cells.join(separator)).join("\n");
      const columns = isByName ? { row: names[row], col: names[col], value: names[value] } : { row, col, value };

      const A = read(text, { columns });
      const values = entries.map((entry) => entry[2]);
      expect([A.nnz, entries.map(([i, j]) => A.get(i, j))], text).toEqual([entries.length, values]);
      expect([...readVector(fileOf(text), { columns: { value: columns.value } })], text).toEqual(values);
    }
  });

  it("reads the entries of a vector, and keeps an imaginary part with its real one", () => {
    const columns = { row: "node", value: "load" };
    expect([...readVector(fileOf("load,node / 1.5,3 / 2,1"), { columns, indexBase: 1 })]).toEqual([2, 0, 1.5]);
    expect(read("a,b,re,im / 0,1,2,3", { columns: { row: "b", col: "a", value: "re" } }).get(1, 0)).toEqual(c(2, 3));
    const ours = "# shape=2x2 field=complex layout=coordinate / 0,1,2,3";
    expect(read(ours, { columns: { row: 1, col: 0, value: 2 } }).get(1, 0)).toEqual(c(2, 3));
  });

  it.each([
    [RATINGS, { row: "user" }, "ERR_FORMAT", "the columns are userId, movieId, rating, timestamp"],
    [RATINGS, { value: 4 }, "ERR_FORMAT", "the table has 4 columns"],
    [RATINGS, { row: 0, col: "userId" }, "ERR_FORMAT", "chooses userId twice"],
    ["0,1,2", { row: "a" }, "ERR_FORMAT", "no header row"],
    ["a,a,b / 0,1,2", { row: "a" }, "ERR_FORMAT", "2 columns have that name"],
    ["0,1,2,3", { row: 0, col: 1 }, "ERR_FORMAT", "could be in any of position 2, position 3"],
    [RATINGS, { row: -1 }, "ERR_ARGUMENT", "columns.row is -1"],
    [RATINGS, { row: null }, "ERR_ARGUMENT", "columns.row is null"],
    [RATINGS, { column: 1 }, "ERR_ARGUMENT", 'unknown option "column"'],
    [RATINGS, {}, "ERR_ARGUMENT", "chooses nothing"],
  ] as const)("refuses for %j the choice %j", (text, columns, code, message) => {
    expectError(() => read(text, { columns }), code, message);
  });
});

describe("the option layout", () => {
  it("says whether a plain table is entries or a grid", () => {
    const rows = [
      [4, 1, 0],
      [1, 4, 1],
      [0, 1, 4],
    ];
    expect(read(GRID).shape).toEqual([5, 5]);
    expect(read(GRID, { layout: "array" }).toArray()).toEqual(rows);
    expect(readHeader(fileOf(GRID), { layout: "array" })).toMatchObject({ layout: "array", shape: [3, 3] });
    expect(readDense(fileOf("0,1,5"), { layout: "coordinate" }).toArray()).toEqual([[0, 5]]);
    expect([...readVector(fileOf("2,0,5"), { layout: "coordinate" })]).toEqual([0, 0, 5]);
  });

  it.each([",0,1,2,3 / 0,4,1,0,0", "1 2 3 4 5", "0.5,1,2", "4,-1,0", "1 / 2"])(
    "is named by the error for %j",
    (text) => {
      expectError(() => read(text), "ERR_FORMAT", '{ layout: "array" }');
    },
  );

  it("does not go with the options of entries", () => {
    for (const other of [{ indexBase: 1 }, { columns: { row: 0 } }])
      expectError(() => read(GRID, { layout: "array", ...other }), "ERR_ARGUMENT", "reads a grid");
  });
});

describe("a file that says what it is", () => {
  const column = fromDense([[1], [2]]);

  it.each(["mtx", "rb", "npz", "petsc", "csv"] as const)("as %s, must agree with the options", (format) => {
    const bytes = encodeMatrix(column, { format });
    expect(readMatrix(bytes, { layout: "coordinate" }).toArray()).toEqual([[1], [2]]);
    for (const reader of READERS) {
      expectError(() => reader(bytes, { layout: "array" }), "ERR_FORMAT", "it says that it holds entries");
      if (format === "csv") continue;
      expectError(() => reader(bytes, { columns: { value: 2 } }), "ERR_FORMAT", "{ columns } chooses nothing");
      expectError(() => reader(bytes, { shape: [3, 1] }), "ERR_SHAPE", "holds a 2 × 1 matrix");
    }
  });

  it("has the caller's symmetry in its header", () => {
    const bytes = encodeMatrix(fromDense([[1]]), { format: "npz" });
    expect(readHeader(bytes, { symmetry: "symmetric" }).symmetry).toBe("symmetric");
  });
});
