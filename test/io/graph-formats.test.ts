import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { encodeMatrix, fromDense, readDense, readGraph, readHeader, readMatrix } from "nonzeros";
import { describe, expect, it } from "vitest";
import { range } from "../support/dense.js";
import { temporaryFolder } from "../support/processes.js";
import { fileOf, read } from "../support/text.js";
import { expectError } from "../support/values.js";

/** The path 0 – 1 – 2, with these weights going up and these coming down. */
const path = (a: number, b: number, c = a, d = b) => [
  [0, a, 0],
  [c, 0, b],
  [0, d, 0],
];

function graph(file: Uint8Array, options?: any) {
  const { matrix, labels, directed } = readGraph(file, options);
  return [matrix.toArray(), labels, directed];
}

describe("METIS", () => {
  it.each([
    ["3 2 / 2 / 1 3 / 2", path(1, 1)],
    ["% A path\r / 3 2 0\r / 2\r / % The middle\r / \t3 1 \r / 2\r / \r / ", path(1, 1)],
    ["3 2 1 / 2 5 / 1 5 3 6.5 / 2 6.5", path(5, 6.5)],
    ["3 2 10 / 7 2 / 8 1 3 / 9 2", path(1, 1)],
    ["3 2 011 2 / 7 0 2 5 / 8 0 1 5 3 6 / 9 0 2 6", path(5, 6)],
    ["3 2 100 / 7 2 / 8 1 3 / 9 2", path(1, 1)],
    ["3 2 111 / 4 7 2 5 / 4 8 1 5 3 6 / 4 9 2 6", path(5, 6)],
    ["3 1 /  / 3 / 2", path(0, 1)],
    ["3 1 / 2 / 1", path(1, 0)],
  ])("reads %j", (text, rows) => {
    expect([read(text).toArray(), readDense(fileOf(text)).toArray()]).toEqual([rows, rows]);
    expect(graph(gzipSync(fileOf(text)))).toEqual([rows, null, false]);
    expect(readHeader(fileOf(text))).toMatchObject({ format: "metis", shape: [3, 3], symmetry: "symmetric" });
  });

  it("is told by its name or by format if it is a valid table as well", () => {
    const triangle = fileOf("3 3 / 2 3 / 1 3 / 1 2");
    const file = join(temporaryFolder(), "triangle.graph");
    writeFileSync(file, triangle);
    expect([readMatrix(file).nnz, readMatrix(triangle, { format: "metis" }).nnz, readGraph(file).labels]).toEqual([
      6,
      6,
      null,
    ]);
    expect([readMatrix(triangle).nnz, readMatrix(file, { layout: "coordinate" }).nnz]).toEqual([4, 4]);

    writeFileSync(file, fileOf("1 2 / 2 3"));
    expect(readMatrix(file).nnz).toBe(2);
    writeFileSync(file, fileOf("3 2 / 2 / 1 4 / 2"));
    expectError(() => readMatrix(file), "ERR_FORMAT", ':3: the neighbour "4" is not one of the vertices 1 to 3');
  });

  it("is not blamed for a table's own fault", () => {
    expectError(() => read("3 2 / 1 2 / 3"), "ERR_FORMAT", ":3: the line has 1 cell");
  });

  it("reads across blocks", () => {
    const n = 20_000;
    const ring = range(n).map((i) => `${1 + ((i + 1) % n)} ${i} ${1 + ((i + n - 1) % n)} ${(i + n - 1) % n}`);
    const A = read([`${n} ${n} 1`, ...ring].join("\n"));
    expect([A.nnz, A.sum(), A.get(0, n - 1)]).toEqual([2 * n, n * (n - 1), n - 1]);
  });

  it.each([
    ["3 2 / 2 / 1 3", ":1: the METIS header declares 3 vertices, but 2 lines follow; is the file cut off?"],
    ["3 3 / 2 / 1 3 / 2", ":1: the METIS header declares 3 edges"],
    ["2 1 / 2 / 1 / 1", ':4: "1" follows the 2 vertices'],
    ["2 1 / 0 / 1", ':2: the neighbour "0"'],
    ["2 1 1 / 2 5 / 1", ":3: the line is too short"],
    ["2 1 1 / 2 5 / 1 x", ':3: the value "x" is not a number'],
    ["2 1 1 / 2 5 / 1 6", "is not symmetric"],
    ["3 1 / % note / 2 / 3 / ", ":3: vertex 1 lists 2, but 2 does not list 1"],
    ["2 1 7 / 2 / 1", ':1: "2 1 7" is not a METIS header'],
  ])("refuses %j", (text, message) => {
    expectError(() => read(text, { format: "metis" }), "ERR_FORMAT", message);
  });

  it("refuses a huge size before it allocates", () => {
    expectError(() => read("900000000000 0", { format: "metis" }), "ERR_LIMIT", "dimension");
  });
});

describe("DIMACS", () => {
  it.each([
    ["c roads / c / p sp 3 2 / c arcs / a 1 2 5 / a 2 3 6", path(5, 6, 0, 0), true],
    ["p max 3 3\r / n 1 s\r / n 3 t\r / a 1 2 5\r /  a  3 2 6\r / a 1 2 1\r / ", path(6, 0, 0, 6), true],
    ["p min 3 2 / n 1 4 / a 1 2 0 9 -5 / a 2 3 1 8 6", path(-5, 6, 0, 0), true],
    ["p asn 3 1 / n 1 / a 1 2 5", path(5, 0, 0, 0), true],
    ["p cut 3 1 / a 3 2 5", path(0, 0, 0, 5), true],
    ["p edge 3 2 / e 1 2 / e 3 2 / n 1 40", path(1, 1), false],
    ["p col 3 4 / e 1 2 / e 2 1 / e 2 3 / e 3 2", path(1, 1), false],
    ["p edge 3 2 / e 1 2 / e 2 1 / e 2 3 / e 3 2", path(1, 1), false],
    ["p edge 3 3 / e 1 2 4 / e 2 1 1 / e 2 3 6", path(5, 6), false],
    ["p edge 3 2 / e 1 2 / e 1 0", path(1, 1), false],
    ["p edge 3 0", path(0, 0), false],
  ])("reads %j", (text, rows, directed) => {
    expect(read(text).toArray()).toEqual(rows);
    expect(graph(gzipSync(fileOf(text)))).toEqual([rows, null, directed]);
    expect(readHeader(fileOf(text))).toMatchObject({ format: "dimacs", shape: [3, 3] });
  });

  it("lets columns choose what an arc's value is", () => {
    const chosen = (value: any) => read("p min 2 1 / a 1 2 3 9 5", { columns: { value } }).get(0, 1);
    expect(["lower", "capacity", "cost", null].map(chosen)).toEqual([3, 9, 5, 1]);
    expectError(() => chosen("flow"), "ERR_FORMAT", 'must be "lower" or "capacity" or "cost" or null');
  });

  it("reads a long list of edges that are counted twice", () => {
    expect(read(["p edge 51 100", ...range(50).map((i) => `e 51 ${i + 1}`)].join("\n")).nnz).toBe(100);
  });

  it("leaves a table with such a title a table", () => {
    expect(read("p tw 3 2 / 1 2 / 2 3").shape).toEqual([3, 4]);
  });

  it.each([
    ["p sp 3 2 / a 1 2 5", ":1: the problem line declares 2 arcs, but 1 follow; is the file cut off?"],
    ["p edge 3 2 / e 1 2", "declares 2 edges, but 1 follow"],
    ["p sp 3 1 / a 1 2 5 / a 1 3 5 / a 2 3 5", "declares 1 arcs, but 3 follow"],
    ["p sp 3 1 / a 1 4 5", ":2: column 4 is outside the 3 columns that line 1 declares"],
    ["p sp 3 1 / a 0 1 5", "pass { indexBase: 0 }"],
    ["p edge 3 2 / e 0 1 / e 1 3", ":3: column 3 is outside the 3 columns that line 1 declares, counted from 0"],
    ["p edge 0 1 / e 0 0", ":2: row 0 is outside the 0 rows that line 1 declares, counted from 0"],
    ["p sp 3 1 / a 1 2", ':2: "a 1 2" is not a line "a from to length"'],
    ["p sp 3 1 / a 1 2 3 4", ':2: "a 1 2 3 4" is not a line'],
    ["p sp 3 2 / a 1 2 3 / e 1 2 3", ':3: "e 1 2 3" is not a line'],
    ["p sp 3 1 / a 1 2 1,5", ':2: the value "1,5" is not a number'],
  ])("refuses %j", (text, message) => {
    expectError(() => read(text), "ERR_FORMAT", message);
  });

  it("refuses a huge size before it allocates", () => {
    expectError(() => read("p sp 900000000000 1 / a 1 2 3"), "ERR_LIMIT", "dimension");
    expectError(() => read("p sp 9 2000000000 / a 1 2 3"), "ERR_FORMAT", "cut off");
  });
});

describe("readGraph of a matrix file", () => {
  it.each(["mtx", "csv", "npz", "mat"] as const)("numbers the vertices of %s, and mirrors on request", (format) => {
    const file = (rows: number[][]) => encodeMatrix(fromDense(rows), { format });
    expect(graph(file(path(5, 0, 2, 6)))).toEqual([path(5, 0, 2, 6), null, true]);
    expect(graph(file(path(5, 0, 2, 6)), { directed: false })).toEqual([path(7, 6), null, false]);
    expect(graph(file(path(5, 6)), { directed: false })).toEqual([path(5, 6), null, false]);
    expectError(() => graph(file([[1, 2]])), "ERR_SHAPE", "1 × 2 matrix, but a graph's is square");
  });

  it("takes a symmetric file for undirected, and a grid's zeros for no edges", () => {
    expect(graph(fileOf("MM coordinate pattern symmetric / 3 3 2 / 2 1 / 3 2"))).toEqual([path(1, 1), null, false]);
    expect(readGraph(fileOf("0,4 / 0,0"), { layout: "array" }).matrix.nnz).toBe(1);
  });
});
