import { gzipSync } from "node:zlib";
import { readDense, readHeader, readLibsvm, readMatrix } from "nonzeros";
import { describe, expect, it } from "vitest";
import { range } from "../support/dense.js";
import { fileOf, read } from "../support/text.js";
import { expectError } from "../support/values.js";

function data(text: string, options?: any): any[] {
  const { matrix, labels } = readLibsvm(fileOf(text), options);
  return [matrix.toArray(), labels];
}

describe("LIBSVM", () => {
  it("gives features and labels, past comments, query ids and blank lines", () => {
    const text = "\ufeff# Made up\r / +1 qid:7 3:-2 1:0.5 # 9:9\r /  / -1\r / 2.5e0\t2:1e1#note";
    const rows = [
      [0.5, 0, -2],
      [0, 0, 0],
      [0, 10, 0],
    ];
    expect(data(text)).toEqual([rows, Float64Array.of(1, -1, 2.5)]);
    expect([read(text).toArray(), readDense(gzipSync(fileOf(text))).toArray()]).toEqual([rows, rows]);
    expect(readHeader(fileOf(text))).toMatchObject({
      format: "libsvm",
      shape: [3, 3],
      entries: 3,
      comments: ["Made up"],
    });
  });

  it("gives lists of labels if a line has several or none", () => {
    expect(data("1,0 1:4 / 2 1:5")[1]).toEqual([[1, 0], [2]]);
    expect(data("1,0 1:4 /  1:5")).toEqual([
      [[4], [5]],
      [[1, 0], []],
    ]);
    expect(data("1:4 2:5")).toEqual([[[4, 5]], [[]]]);
  });

  it("counts from 1 unless a 0 occurs, or the caller says otherwise", () => {
    expect(data("1 2:4")[0]).toEqual([[0, 4]]);
    expect(data("1 2:4 / 1 0:5")[0]).toEqual([
      [0, 0, 4],
      [5, 0, 0],
    ]);
    expect(data("1 2:4", { indexBase: 0 })[0]).toEqual([[0, 0, 4]]);
    expect(data("1 2:4", { shape: [1, 3] })[0]).toEqual([[0, 4, 0]]);
    expect(data("1 / 0")).toEqual([[[], []], Float64Array.of(1, 0)]);
    expectError(() => data("1 2:4", { shape: [2, 3] }), "ERR_SHAPE", "holds a 1 × 3 matrix");
  });

  it("is told from a table whose title has a time of day", () => {
    expect(read("12:30 / 0,0,4 / 1,1,5").shape).toEqual([2, 2]);
    expect(read("1 12:30 / 2 12:45 / 7", { layout: "array" }).toArray()).toEqual([[7]]);
    expect(read("1 / 0 / 1 3:4").shape).toEqual([3, 3]);
  });

  it("parses values straight into the dtype", () => {
    expect(data("1 1:9007199254740993", { dtype: "int64", itype: "int64" })[0]).toEqual([[9007199254740993n]]);
  });

  it("reads across blocks, and names a line far down", () => {
    const lines = range(20_000).map((i) => `${i % 3} ${1 + (i % 7)}:${i} 9:0.5`);
    const { matrix, labels } = readLibsvm(fileOf(lines.join("\r\n")));
    expect([matrix.shape, matrix.get(19_999, 0), matrix.sum(), labels[19_999]]).toEqual([[20_000, 9], 19_999, 2e8, 1]);
    expect(expectError(() => data([...lines, "1 2:x"].join("\r\n")), "ERR_FORMAT").line).toBe(20_001);
  });

  it.each([
    ["1 1:2 / 1 3:x", ':2: the value "x" is not a number'],
    ["1 1:2 / 1 3:1,5", ':2: the value "1,5" is not a number'],
    ["1 1:2 / 1 3:5%", ':2: the value "5%" is not a number'],
    ["1 1:2 / 1 3:4:5", ':2: the value "4:5" is not a number'],
    ["1 1:2 3:", ':1: "3:" is not a feature'],
    ["1 1:2 3", ':1: "3" is not a feature'],
    ["1 1:2 / cat 1:2", ':2: the label "cat" is not a number'],
    ["1 1:2 -3:1", ':1: the index in "-3:1" must be a whole number'],
    ["1 1:2 1.5:1", ':1: the index in "1.5:1" must be a whole number'],
    ["1:0.5 1:2 4:1", "label:weight is not read"],
  ])("refuses %j", (text, message) => {
    for (const reader of [readLibsvm, readMatrix]) expectError(() => reader(fileOf(text)), "ERR_FORMAT", message);
  });

  it("refuses what the options rule out", () => {
    expectError(() => data("1 1:2 / 1 4:1", { shape: [2, 3] }), "ERR_FORMAT", ':2: "4:1" is outside the 3 columns');
    expectError(() => data("1 0:2", { shape: [1, 0] }), "ERR_FORMAT", "outside the 0 columns");
    expectError(() => data("1 0:2", { indexBase: 1 }), "ERR_FORMAT", "a whole number from 1");
    expectError(() => data("1 1:0.5", { dtype: "int32" }), "ERR_FORMAT", ":1: the value 0.5 is not a whole number");
    expectError(() => data("1 4000000000:1"), "ERR_LIMIT", "4000000000 columns");
    expectError(() => data("MM coordinate real general / 1 1 1 / 1 1 1"), "ERR_FORMAT", 'in the format "mtx"');
  });
});
