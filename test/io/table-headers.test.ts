// What the top of a table says: row labels, names, titles, and the headers of KONECT and R.
import { encodeMatrix, readDense, readHeader, readMatrix, readVector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { range } from "../support/dense.js";
import { pick, type Random, seeded } from "../support/random.js";
import { fileOf, read } from "../support/text.js";
import { expectError } from "../support/values.js";

/** The stored entries as "row,col=value". */
const entriesOf = (A: any) =>
  A.toArray().flatMap((row: number[], i: number) => row.flatMap((value, j) => (value ? [`${i},${j}=${value}`] : [])));
const dense = (text: string, options?: any) => readDense(fileOf(text), options).toArray();
const vector = (text: string, options?: any) => [...readVector(fileOf(text), options)];

/** A data frame in one of the ways that R and pandas save it. */
function saved(random: Random, names: string[], rows: number[][]): string {
  const separator = pick(random, [" ", "\t", ",", ";"]);
  const quote = pick(random, ["", '"']);
  const style = pick(random, separator === " " ? ["short", "no labels"] : ["short", "no labels", "from 0", "from 1"]);
  const labelOf = (k: number) => (style === "no labels" ? [] : [`${quote}${style === "from 0" ? k : k + 1}${quote}`]);
  const header = [...(style.startsWith("from") ? [""] : []), ...names].map((name) => quote + name + quote);
  const lines = [header, ...rows.map((row, k) => [...labelOf(k), ...row])];
  return lines.map((cells) => cells.join(separator)).join(pick(random, ["\n", "\r\n"]));
}

describe("row labels with no name above them", () => {
  it.each([
    "i j x / 1 1 1 4.5 / 2 3 1 5.5",
    "i\tj\tx / 1\t1\t1\t4.5 / 2\t3\t1\t5.5",
    "i,j,x / 1,1,1,4.5 / 2,3,1,5.5",
    "  i j   x / 7 1 1 4.5 / 4 3 1 5.5",
    "x j i / first 4.5 1 1 / second 5.5 1 3",
    "user item rating / 1 1 1 4.5 / 2 3 1 5.5",
    "V1 V2 V3 / 9 1 1 4.5 / 2 3 1 5.5",
    '"1" 1 1 4.5 / "2" 3 1 5.5',
    ",Unnamed: 0,a,b,c / 0,0,1,1,4.5 / 1,1,3,1,5.5",
  ])("are skipped in %j", (text) => {
    expect(entriesOf(read(text))).toEqual(["1,1=4.5", "3,1=5.5"]);
  });

  it.each([
    "V1 V2 V3 / 1 4 1 0 / 2 1 4 7",
    "height weight age / 1 4 1 0 / 2 1 4 7",
    "a,b,c / a,4,1,0 / b,1,4,7",
    "     [,1] [,2] [,3] / [1,]    4    1    0 / [2,]    1    4    7",
    '"","1","2","3" / "1",4,1,0 / "2",1,4,7',
    '"1","2","3" / 4,1,0 / 1,4,7',
    "1\t2\t3 / 1\t4\t1\t0 / 2\t1\t4\t7",
    "   0  1  2 / 0  4  1  0 / 1  1  4  7",
    "name,a,b,c / one,4,1,0 / two,1,4,7",
    ",10,20,30 / 10,4,1,0 / 20,1,4,7",
    "id,0,1,2 / 0,4,1,0 / 1,1,4,7",
    '"a" 4 1 0 / "b" 1 4 7',
  ])("are skipped in the grid %j", (text) => {
    expect(dense(text)).toEqual([
      [4, 1, 0],
      [1, 4, 7],
    ]);
  });

  it.each(["x / 1 1.5 / 2 3", "load / 1,1.5 / 2,3", '"x" / "a" 1.5 / "b" 3', ",load / a,1.5 / b,3"])(
    "are skipped in the vector %j",
    (text) => expect(vector(text)).toEqual([1.5, 3]),
  );

  it("are skipped in random data frames, however they were saved", () => {
    const random = seeded(1);
    for (let trial = 0; trial < 300; trial++) {
      const rows = range(2 + random(5)).map((k) => [random(9), k, 1.5 + random(9)]);
      const expected = rows.map(([i, j, value]) => `${i},${j}=${value}`).sort();
      const names = pick(random, ["i j x", "from to weight", "V1 V2 V3", "user item rating"]).split(" ");
      const text = saved(random, names, rows);
      expect(entriesOf(read(text)), text).toEqual(expected);
      expect(dense(text), text).toEqual(rows);

      const pairs = rows.map((row) => row.slice(0, 2));
      const edges = saved(random, ["from", "to"], pairs);
      expect(entriesOf(read(edges)), edges).toEqual(pairs.map(([i, j]) => `${i},${j}=1`).sort());

      const values = rows.map((row) => row.slice(2));
      const column = saved(random, ["x"], values);
      expect(vector(column), column).toEqual(values.flat());
    }
  });

  it.each([
    ["Diagonal matrix / 1 1 4 / 2 2 5", ["1,1=4", "2,2=5"]],
    ["my matrix / 1 1 4 / 2 2 5", ["1,1=4", "2,2=5"]],
    ["Case 12 / 1 1 4 / 2 2 5", ["1,1=4", "2,2=5"]],
    ["Edges / 1 2 / 2 3", ["1,2=1", "2,3=1"]],
    ["from to / 1 2 0.5 / 2 3 1.5", ["1,2=0.5", "2,3=1.5"]],
    ["from to / 1 2 5 / 1 3 6", ["1,2=5", "1,3=6"]],
  ])("are not seen in %j", (text, entries) => {
    expect(entriesOf(read(text))).toEqual(entries);
  });

  it("are not guessed at", () => {
    const text = "from to / 4 1 2 / 9 2 3";
    expectError(() => read(text), "ERR_FORMAT", /:1: .*may start with row labels.*\{ columns \}/);
    expect(entriesOf(read(text, { columns: { row: 1, col: 2, value: null } }))).toEqual(["1,2=1", "2,3=1"]);
    expectError(() => dense("Spring Loads / 1 5 2 / 2 6 3"), "ERR_FORMAT", "put # before a title");
    expectError(() => dense(",10,20 / 5,0,1"), "ERR_FORMAT", "line 1 starts with an empty cell");
    expectError(() => vector("x / 1,5 / 2,7"), "ERR_SHAPE", '{ decimal: "," }');
  });
});

describe("named columns that are no values", () => {
  it.each([
    ["source,target,timestamp / 0,1,1082040961", "0,1=1"],
    ["edge_id,source,target / 0,1,2", "1,2=1"],
    ["source,target,entry_id / 0,1,2", "0,1=1"],
    ["Index,Source,Target,TIMESTAMP / 5,0,1,9", "0,1=1"],
    ["user_id,item_id,timestamp / 0,1,9", "0,1=1"],
    ["# u v timestamp / 0 1 9", "0,1=1"],
    ["source_id,target_id,timestamp,cost / 0,1,9,3", "0,1=3"],
    ["source,target,time / 0,1,7", "0,1=7"],
    ["user_id,item_id,paid / 0,1,7", "0,1=7"],
  ])("%j holds %s", (text, entry) => {
    expect(entriesOf(read(text))).toEqual([entry]);
  });

  it("does not guess among three ids", () => {
    expectError(() => read("edge_id,user_id,item_id / 0,1,2"), "ERR_FORMAT", "choose them with { columns }");
  });
});

describe("lines above the numbers", () => {
  it.each(["a b / b 1 / 1 2 / 2 3", "a,b / b,c / 1,2", "a b 1 / c a 2 / 1 2 3", "from to / a b / b c / 1 2"])(
    "are not dropped as titles in %j",
    (text) => {
      for (const reader of [readMatrix, readDense, readHeader])
        expectError(() => reader(fileOf(text)), "ERR_FORMAT", "labels are not read");
    },
  );

  it.each([
    "Road network / Version 2",
    "Graph of roads / List of edges",
    "Bridge model / Bridge deck / from to",
    "A graph / km km",
  ])("are skipped in %j", (titles) => expect(entriesOf(read(`${titles} / 1 2 / 2 3`))).toEqual(["1,2=1", "2,3=1"]));

  it("are not dropped where a labelled row has no values", () => {
    expect(expectError(() => dense(",a,b / one,, / two,1,2"), "ERR_FORMAT", "is empty").line).toBe(2);
    expect(expectError(() => vector('"x" / "a" NA / "b" 2'), "ERR_FORMAT", '"NA"').line).toBe(2);
    const chosen = () => vector("name,load / a, / b,2", { columns: { value: 1 } });
    expect(expectError(chosen, "ERR_FORMAT", "is empty").line).toBe(2);
  });
});

describe("an empty cell in one column", () => {
  it.each([
    ['load / 1.5 / "" / 3', 3],
    ['load / "" / 1.5 / 3', 2],
    ['"1.5"\r\n"3"\r\n""\r\n', 3],
    [`${"1 / ".repeat(500)} "" / 3`, 501],
  ])("is refused with its line (%#)", (text, line) => {
    for (const reader of [readVector, readDense])
      expect(expectError(() => reader(fileOf(text)), "ERR_FORMAT", "the cell is empty").line).toBe(line);
  });

  it("is not closed up between tabs either", () => {
    expectError(() => dense("1\t\t3 / \t5\t6"), "ERR_FORMAT", ":1: cell 2 is empty");
    expectError(() => dense("4\t\t / \t5\t / \t\t6"), "ERR_FORMAT", ":2: the line has 2 cells");
  });

  it("is told from a blank line and from a row of empty cells", () => {
    expect(vector('"" / load / 1.5 /  / 3')).toEqual([1.5, 3]);
    expect(vector("load;; / 1.5;; / ;; / 3;;")).toEqual([1.5, 3]);
    expect(entriesOf(read('0,1,2 / "" / 1,0,3'))).toEqual(["0,1=2", "1,0=3"]);
  });
});

describe("KONECT's header", () => {
  it.each([
    ["% sym unweighted / % 2 3 3 / 1 2 / 2 3", [3, 3], "0,1=1 1,0=1 1,2=1 2,1=1"],
    ["% sym unweighted / 1\t2 / 3\t2", [3, 3], "0,1=1 1,0=1 1,2=1 2,1=1"],
    ["% sym positive / 1 2 1 / 2 1 2 / 2 2 5", [2, 2], "0,1=3 1,0=3 1,1=5"],
    ["% asym unweighted / 1 3 ", [3, 3], "0,2=1"],
    ["% asym positive / % 2 4 4 / 1 2 1 1082008561 / 1 2  1 1082008999", [4, 4], "0,1=2"],
    ["% bip posweighted / % 1 2 5 / 1 3 4.5 99", [2, 5], "0,2=4.5"],
    ["% bip unweighted / 1 3", [1, 3], "0,2=1"],
  ])("is obeyed in %j", (text, shape, entries) => {
    for (const A of [read(text), readDense(fileOf(text))])
      expect([A.shape, entriesOf(A).join(" ")]).toEqual([shape, entries]);
  });

  it("gives way to the caller", () => {
    const text = "% sym unweighted / % 2 3 3 / 1 2 / 2 3";
    expect(readHeader(fileOf(text))).toMatchObject({ shape: [3, 3], symmetry: "symmetric", field: "pattern" });
    expect(read(text, { keepSymmetry: true }).symmetry).toBe("symmetric");
    expect(read(text, { indexBase: 0 }).shape).toEqual([3, 4]);
    expect(entriesOf(read(text, { indexBase: 1 }))).toEqual(["0,1=1", "1,2=1"]);
    expect(entriesOf(read(text, { symmetry: "general" }))).toEqual(["0,1=1", "1,2=1"]);
    expect(entriesOf(read("% asym positive / 1 2 1 77", { columns: { value: 3 } }))).toEqual(["0,1=77"]);
  });

  it("is held against the entries", () => {
    expectError(() => read("% asym unweighted / % 3 3 3 / 1 2"), "ERR_FORMAT", "is it cut off?");
    expectError(() => read("% asym unweighted / % 1 3 3 / 1 4"), "ERR_FORMAT", "outside the 3 columns");
    expectError(() => read("% asym unweighted / 0 1"), "ERR_FORMAT", "indices start at 1");
  });

  it("is not seen in other comments, nor in a file of ours that kept it", () => {
    expect(read("% sym positive definite / 1 2 3").shape).toEqual([2, 3]);
    const ours = encodeMatrix(read("0 1 5"), { format: "csv", comment: "% sym unweighted" });
    expect(readMatrix(ours).toArray()).toEqual([[0, 5]]);
  });
});

it("obeys the title of R's summary of a sparse matrix", () => {
  const text = '3 x 3 sparse Matrix of class "dsCMatrix", with 2 entries  /   i j   x / 1 1 1 4.5 / 2 1 2 5.5';
  expect([read(text).shape, entriesOf(read(text))]).toEqual([
    [3, 3],
    ["0,0=4.5", "0,1=5.5", "1,0=5.5"],
  ]);
});
