import { readDense, readHeader, readMatrix, readVector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { c, range } from "../support/dense.js";
import { forEachSetting } from "../support/settings.js";
import { fileOf, read } from "../support/text.js";
import { expectError } from "../support/values.js";

const ROWS = [
  [0, 1.5, 0],
  [-2, 0, 30],
];

describe("lines of row, column and value", () => {
  it.each([
    "0,1,1.5 / 1,0,-2 / 1,2,30",
    "0 1 1.5 /  1\t0   -2  # note / % comment / 1 2 3e1 / ",
    "0\t1\t1.5 / 1\t\t0\t-2 / 1 2\t30",
    "0, 1, 1.5, / 1 ,0 ,-2 ,, / ,,, /  / 1,2,30 # note",
    "0|1|1.5 / 1|0|-2 / 1|2|30\x1a",
    "0.0e+00,1.0e+00,1.5 / 1.0,0.0,−2 / 1.,2.,\u00a030\u00a0",
    '\uFEFF"0","1","1.5"\r\n"1"," 0 ","-2"\r\n"",""\r\n"1","2","30"\r\n',
    "0;1;1,5\r1;0;-2\r;;\r1;2;30,0",
    "0\t1\t1,5 / 1\t0\t-2 / 1\t2\t30",
    "0 1 1,5 / 1 0 -2 / 1 2 3,0E1",
    '0,1,"1,5" / 1,0,-2 / 1,2,30',
    "sep=; / Stiffness 2026;; / ;; / Zeile;Spalte;Wert / 0;1;1,500 / 1;0;-2 / 1;2;30",
    "Exported on 21 Dec, 10:15 / a,b,weight / ,,kN / 0,1,1.5 / 1,0,-2 / 1,2,30",
    ",, / ,,ROW,COL,VALUE / ,,0,1,1.5 / ,,1,0,-2 / ,,1,2,30",
    "row,col,value / -,-,kN / 0,1,1.5 / 1,0,-2 / 1,2,30",
    "value,col,row / 1.5,1,0 / -2,0,1 / 30,2,1",
    "# col row data / 1 0 1.5 / 0 1 -2 / 2 1 30",
    ",row,col,value / 0,0,1,1.5 / 1,1,0,-2 / 2,1,2,30",
    ",0,1,2 / 0,0,1,1.5 / 1,1,0,-2 / 2,1,2,30",
    '"i" "j" "x" / "1" 0 1 1.5 / "2" 1 0 -2 / "3" 1 2 30',
    "\tfrom node\tto node\tw / 0\t0\t1\t1.5 / 1\t1\t0\t-2 / 2\t1\t2\t30",
    'Source,Target,Type,Id,Label,Weight / 0,1,Directed,7,"a, ""b""",1.5 / 1,0,Directed,8,,-2 / 1,2,Directed,9,c,30',
    "0,1,1 / 1,2,30 / 0,1,0.5 / 1,0,-2",
  ])("reads %j", (text) => {
    expect(read(text).toArray()).toEqual(ROWS);
  });

  it("reads UTF-16 and a legacy code page", () => {
    const text = "Größe\r\n0\t1\t1.5\r\n1\t0\t-2\r\n1\t2\t30\r\n";
    for (const bytes of [Buffer.from(`\uFEFF${text}`, "utf16le"), Buffer.from(text, "latin1")])
      expect(readMatrix(bytes).toArray()).toEqual(ROWS);
  });

  it("reads an edge list, with a base, a shape or a symmetry", () => {
    const text = "# Directed graph / # FromNodeId\tToNodeId / 1\t2 / 1\t3";
    expect(readHeader(fileOf(text))).toMatchObject({
      format: "tsv",
      shape: [2, 4],
      entries: 2,
      field: "pattern",
      comments: ["Directed graph", "FromNodeId\tToNodeId"],
    });
    expect(read(text, { indexBase: 1 }).toArray()).toEqual([[0, 1, 1]]);
    expect(read(text, { indexBase: 1, shape: [2, 3], dtype: "int32" }).toArray()).toEqual([
      [0, 1, 1],
      [0, 0, 0],
    ]);
    expect(read(text, { indexBase: 1, symmetry: "symmetric" }).toArray()).toEqual([
      [0, 1, 1],
      [1, 0, 0],
      [1, 0, 0],
    ]);
    expect(read("row,col,value").shape).toEqual([0, 0]);
    expect(read("# nothing", { shape: [2, 2] }).shape).toEqual([2, 2]);
  });

  it("takes four cells for a complex entry only when something says so", () => {
    expect(read("0,0,1,2", { dtype: "complex64" }).get(0, 0)).toEqual(c(1, 2));
    expect(read("row,col,imag,real / 0,0,2,1").get(0, 0)).toEqual(c(1, 2));
    expectError(() => read("0,0,1,2"), "ERR_FORMAT", "a complex dtype reads the last two");
  });

  it("still knows our shape after a spreadsheet has saved the file", () => {
    expect(read('"# shape=3x4 field=real layout=coordinate";; / 0;1;1,5').shape).toEqual([3, 4]);
  });

  it.each([
    ["0,0,1 / 1,1,2,5", 2, "the line has 4 cells, but the table has 3"],
    ["0,0,1 / 1,1", 2, "the line has 2 cells, but the table has 3"],
    ["0,0,1 / 1,,2", 2, "cell 2 is empty"],
    ["0,0,1 / ,1,2,3", 2, "the table has 3"],
    ["0,x,1 / 1,1,2", 1, 'the column "x" is not a number'],
    ["a,b,3 / 1,1,2", 1, 'the row "a" is not a number'],
    ["0,0,1 / #N/A,1,2", 2, 'the row "#N/A" is not a number'],
    ["0,0,1 / 1,1,5%", 2, 'the value "5%" is not a number'],
    ["0;0;1 / 1;1;1 234,5", 2, 'the value "1 234,5" is not a number'],
    ['0,0,1 / 1,1,"1,234.5"', 2, 'the value "1,234.5" is not a number'],
    ['0,0,1 / 1,1,"2', 2, "is not a number"],
    ["0,0,1 / Total,,1", 2, 'the row "Total" is not a number'],
    ["0,0,1 / 1.5,1,2", 2, "the row 1.5 is not a whole number"],
    ["0,0,1 / -1,1,2", 2, "indices start at 0"],
    ["0;0;1.234 / 1;1;2,5", 2, '"2,5" has a comma, but "1.234" on line 1 has a point'],
    ["0\t0\t1 / 1\t1\t1,234", 2, 'pass { decimal: "," }'],
    ["alice,bob / carol,dave", 1, "where a Matrix Market banner or a line of numbers should be"],
    ["from,to / alice,bob / carol,dave / 1,2", 2, "alice,bob"],
    ["source,target / alice,bob", 2, 'the row "alice" is not a number'],
    ["source,target,a,b / 0,1,2,3", 2, "could be in any of a, b"],
    ["col,other,value / 0,1,2", 2, "leave in doubt which is the row"],
    ["1 / 2", 1, "readDense and readVector read plain tables"],
    ["% no banner / 2 2 2 / 1 1 5 / 2 1 6", 2, "the size line of a Matrix Market file with no banner"],
    ["# shape=2x2 field=real layout=coordinate / 2,0,1", 2, "row 2 is outside the 2 rows that its comment declares"],
    ["# shape=2x2 field=real layout=coordinate / 1,0,", 2, "the line has 2 cells, but the table has 3"],
    ["# only a comment", 1, "holds no numbers"],
  ])("refuses %j", (text, line, message) => {
    expect(expectError(() => read(text), "ERR_FORMAT", message).line).toBe(line);
  });

  it("obeys the options, and names the line that breaks them", () => {
    expect(read("0\t0\t1,234", { decimal: "," }).get(0, 0)).toBe(1.234);
    expectError(() => read("0;0;1.234", { decimal: "," }), "ERR_FORMAT", '"1.234" is not a number');
    expectError(() => read("0,1,1", { indexBase: 1 }), "ERR_FORMAT", "indices start at 1");
    expectError(() => read("0,0,1 / 0,2,1", { shape: [2, 2] }), "ERR_FORMAT", ":2: column 2 is outside the 2 columns");
    expectError(() => read("1,0,1 / 0,1,2", { symmetry: "symmetric" }), "ERR_FORMAT", ":2: the entry (0, 1) is 2");
    expectError(() => read("0,0 / 2000000000,0"), "ERR_LIMIT", ":2: the index 2000000000");
    expectError(() => read("0,0 / 1,1", { limits: { entries: 1 } }), "ERR_LIMIT", "{ limits: { entries } }");
    expect(read("0,3000000000", { limits: { dimension: 4e9 } }).itype).toBe("int64");
    expect(read("0,3", { limits: { dimension: 4e9 } }).itype).toBe("int32");
  });

  it("finds a decimal comma, and a fault, far from the top", () => {
    const lines = range(400_000).map((k) => `${k};${k % 7};${k}`);
    const bytesWith = (line: string) => Buffer.from(lines.with(399_000, line).join("\r\n"));
    forEachSetting(
      () => expect(readMatrix(bytesWith("399000;0;0,25")).sum()).toBe((399_999 * 400_000) / 2 - 399_000 + 0.25),
      [3],
    );
    expect(expectError(() => readMatrix(bytesWith("1;2;3;4")), "ERR_FORMAT", "4 cells").line).toBe(399_001);
  });
});

describe("plain tables", () => {
  it.each([
    "0,1.5,0 / -2,0,30",
    "A title / x;y;z / 0;1,5;0 / ;; / -2;0;30",
    '"","V1","V2","V3" / "a",0,1.5,0 / "b",-2,0,30',
    ",0,1,2 / 0,0,1.5,0 / 1,-2,0,30",
    "   0.0000000e+00   1.5000000e+00   0.0000000e+00 /   -2.0000000e+00   0.0000000e+00   3.0000000e+01",
  ])("reads %j", (text) => {
    expect(readDense(fileOf(text)).toArray()).toEqual(ROWS);
  });

  it.each([
    "1.5 / 2 / nan",
    "1.5,2,nan",
    "b / 1.5 /  / 2 / NaN",
    "Load case 1 / b / 1,5; / 2; / nan;",
    ",0 / 0,1.5 / 1,2 / 2,nan",
    "1,5 / 2 / nan",
  ])("reads the vector %j", (text) => {
    expect([...readVector(fileOf(text))]).toEqual([1.5, 2, Number.NaN]);
  });

  it("refuses ragged and missing values, and a matrix as a vector", () => {
    expectError(() => readDense(fileOf("1,2,3 / 4,5")), "ERR_FORMAT", ":2: the line has 2 cells, but the table has 3");
    expectError(() => readDense(fileOf("a,b,c / 1,2, / 3,4,")), "ERR_FORMAT", ":2: the line has 2 cells");
    expectError(() => readVector(fileOf("load / about 1.5 / 2")), "ERR_FORMAT", ':2: "about 1.5" is neither');
    for (const first of ["NA", "#N/A", "1O.5", "-", "１．５"])
      expectError(() => readVector(fileOf(`${first} / 2`)), "ERR_FORMAT", `:1: the value "${first}"`);
    expectError(() => readVector(fileOf("1,5 / 2,5")), "ERR_SHAPE", "holds a 2 × 2 matrix");
    expect([...readVector(fileOf("1,5 / 2,5"), { decimal: "," })]).toEqual([1.5, 2.5]);
    expectError(
      () => readDense(fileOf("# shape=2x1 field=real layout=array / 1")),
      "ERR_FORMAT",
      "declares a 2 × 1 table, but it is 1 × 1",
    );
    expectError(
      () => readDense(fileOf("MM coordinate real general / 100000 100000 0")),
      "ERR_LIMIT",
      "a dense 100000 × 100000 matrix",
    );
  });
});
