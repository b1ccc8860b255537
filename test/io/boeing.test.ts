import { readHeader, readMatrix, readVector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { c } from "../support/dense.js";
import { fileOf, read } from "../support/text.js";
import { expectError } from "../support/values.js";

const HEADER = `${"A title".padEnd(72)}KEY / 4 1 1 2 0 / RUA 2 2 3 0 / (3I2) (3I1) (2E8.2)`;
const CLEAN = `${HEADER} /  1 3 4 / 122 / 0.15E+03-.30E+01 / 0.50E+00 / `;
const ROWS = [
  [150, 0],
  [-3, 0.5],
];
/** A file of one column, with one line of values. */
const column = (format: string, line: string, count: number, type = "RRA") =>
  `T / 3 1 1 1 / ${type} ${count} 1 ${count} 0 / (2I2) (9I1) ${format} /  1 ${count + 1} / ${"123456789".slice(0, count)} / ${line} / `;

describe("Harwell-Boeing and Rutherford-Boeing", () => {
  it.each([
    ["(2D8.2)", "0.15D+03-.30d-01", [150, -0.03]],
    ["(1P,2D10.3)", " 1.500D 02-3.000D 00", [150, -3]],
    ["(1p2f6.2)", " 15.00 -3.00", [1.5, -0.3]],
    ["(-1P,2F6.2)", " 15.001.0E+1", [150, 10]],
    ["(3F5.2)", "  150-3000 1 2 ", [1.5, -30, 0.12]],
    ["(2E10.3)", " 0.150+103-0.300-101", [1.5e102, -3e-102]],
    ["(2(1X,ES9.2E3))", " 1.50E+002 -3.0E+000", [150, -3]],
    ["(3E25.16)", "1.5E+02 -3 .5", [150, -3, 0.5]],
    ["(2G10.3)", "  Infinity       NaN", [Infinity, Number.NaN]],
    ["(2E8.2)", "0.15E+030.30E+01  CARD 7", [150, 3]],
  ])("reads %s from %j", (format, line, values) => {
    expect([...read(column(format, line, values.length)).data]).toEqual(values);
  });

  it.each([
    ["CSA", c(3, 4)],
    ["cha", c(3, -4)],
    ["CZA", c(-3, -4)],
  ])("mirrors the type %s", (type, mirror) => {
    const text = `T / 3 1 1 1 / ${type} 2 2 1 0 / (3I2) (3I2) (2F4.1) /  1 2 2 /  2 /  3.0 4.0`;
    expect(read(text).toArray()).toEqual([
      [c(0), mirror],
      [c(3, 4), c(0)],
    ]);
    expectError(() => read(text, { dtype: "float64" }), "ERR_FORMAT", "float64 cannot hold the value 3+4i");
  });

  it("reads patterns, large integers, and unsorted and repeated rows", () => {
    expect(read("T / 2 1 1 0 / PSA 2 2 2 0 / (3I2) (3I2) /  1 3 3 /  2 1").toArray()).toEqual([
      [1, 1],
      [1, 0],
    ]);
    expect(read(column("(I20)", " 9007199254740993", 1, "ira")).get(0, 0)).toBe(2n ** 53n + 1n);
    expect(read(CLEAN.replace("122", "222")).toArray()).toEqual([
      [0, 0],
      [147, 0.5],
    ]);
  });

  it.each([
    ["CRLF", (text: string) => text.replaceAll("\n", "\r\n")],
    ["blank lines", (text: string) => `\n${text.replaceAll("\n", "\n  \n")}`],
    ["a blank title", (text: string) => text.replace(/.*/, "")],
    ["a title that looks like another format", (text: string) => text.replace(/.*/, "MATLAB 5.0 MAT-file")],
    ["a byte-order mark and no last line end", (text: string) => `\uFEFF${text.trimEnd()}`],
  ])("reads a file with %s", (_name, change) => {
    const text = change(String(fileOf(CLEAN)));
    for (const encoding of ["utf8", "utf16le"] as const)
      expect(readMatrix(Buffer.from(text, encoding)).toArray()).toEqual(ROWS);
  });

  it("gives its header without reading on, and its right-hand side as a vector", () => {
    expect(readHeader(fileOf(HEADER))).toMatchObject({
      format: "hb",
      shape: [2, 2],
      entries: 3,
      comments: ["A title", "KEY"],
    });
    const text = `${CLEAN.replace("2 0 / R", "2 1 / R").replace("(2E8.2)", "(2E8.2) (2F3.1) / FNN 1 0")}7.08.0`;
    expect(read(text).toArray()).toEqual(ROWS);
    expect([...readVector(fileOf(text))]).toEqual([7, 8]);
  });

  it.each([
    ["RUA", "RSE", 3, "an elemental (unassembled) matrix"],
    ["RUA", "QUA", 3, "whose values are in another file"],
    ["RUA", "RXA", 3, 'the type is "RXA"'],
    ["RUA 2", "RSA 3", 3, "must be square"],
    ["(2E8.2)", "(2A8)", 4, 'the format of the values is "(2A8)"'],
    ["(2E8.2)", "", 4, "no Fortran format for the values"],
    [" 1 3 4", " 0 2 3", undefined, "column pointer 1 is 0, but must be 1"],
    [" 1 3 4", " 1 5 4", undefined, "must not be below"],
    [" 1 3 4", " 1 3 5", undefined, "must be 4, as there are 3 entries"],
    ["122", "132", undefined, "entry 2 is in row 3, outside the 2 rows"],
    ["122", "12", 6, "field 3 of the row indices is blank"],
    ["-.30E+01", "********", 7, 'field 2 of the values is "********", which is not a number'],
    ["0.50E+00 / ", "", 7, "calls for 3 values, but the file has 2"],
    ["0.50E+00 / ", "0.50E+0", 8, "ends within the last of the values"],
    ["0.50E+00 / ", "0.50E+00 / 0.1E+00", 9, "more numbers follow"],
    ["2 2 3", "2 2 2000000000", 5, "no room for them"],
  ])("refuses %s changed to %j", (from, to, line, message) => {
    expect(expectError(() => read(CLEAN.replace(from, to)), "ERR_FORMAT", message).line).toBe(line);
  });

  it("refuses sizes past the limits", () => {
    expectError(() => read(CLEAN.replace("RUA 2", "RUA 2000000000")), "ERR_LIMIT", "{ limits: { dimension } }");
  });
});
