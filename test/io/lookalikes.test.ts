import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readDense, readHeader, readMatrix, readVector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { listing } from "../support/corpus.js";
import { temporaryFolder } from "../support/processes.js";
import { fileOf, read } from "../support/text.js";
import { expectError } from "../support/values.js";

/** The 1 × 1 matrix "A", as version 4 of MATLAB saves it. */
function matlab4(isLittleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(30));
  for (const [k, number] of [isLittleEndian ? 0 : 1000, 1, 1, 0, 2].entries())
    view.setInt32(4 * k, number, isLittleEndian);
  view.setUint8(20, "A".charCodeAt(0));
  view.setFloat64(22, 1.5, isLittleEndian);
  return new Uint8Array(view.buffer);
}

describe("a format that is not read", () => {
  it.each([
    ["METIS", fileOf("% a path / 4 2 / 2 / 1 3 / 2 / ")],
    ["METIS", fileOf("3 2 011 / 7 2 5 / 8 1 5 3 6 / 9 2 6")],
    ["DIMACS", fileOf("c roads / p sp 3 2 / a 1 2 5 / a 2 3 6")],
    ["DIMACS", fileOf("p edge 3 2 / e 1 2 / e 2 3")],
    ["LIBSVM", fileOf("+1 1:0.5 7:2 / -1 qid:3 2:1e-3 # note")],
    ["LIBSVM", fileOf("1,2 4:1 / 0 5:1")],
    ["MATLAB .mat file of version 4", matlab4(true)],
    ["MATLAB .mat file of version 4", matlab4(false)],
    ["Octave binary", fileOf("Octave-1-L\0\x01\0\0\0A")],
  ])("is named: %s (%#)", (name, bytes) => {
    for (const reader of [readMatrix, readDense, readVector, readHeader])
      expectError(() => reader(bytes), "ERR_FORMAT", name);
  });

  it("is not blamed for a table's own fault", () => {
    expectError(() => read("3 2 / 1 2 / 3"), "ERR_FORMAT", ":3: the line has 1 cells");
  });

  it("is told by its name if it is a METIS graph and a valid table as well", () => {
    const triangle = fileOf("3 3 / 2 3 / 1 3 / 1 2");
    const path = join(temporaryFolder(), "triangle.graph");
    writeFileSync(path, triangle);
    expectError(() => readMatrix(path), "ERR_FORMAT", "METIS");
    expect([readMatrix(triangle).nnz, readMatrix(path, { layout: "coordinate" }).nnz]).toEqual([4, 4]);

    writeFileSync(path, fileOf("1 2 / 2 3"));
    expect(readMatrix(path).nnz).toBe(2);
  });

  for (const [folder, name] of Object.entries({ metis: "METIS", dimacs: "DIMACS", libsvm: "LIBSVM", mat: "MATLAB" }))
    for (const { file, location } of listing(folder))
      it(`is named for the corpus's ${file}`, () => {
        expectError(() => readMatrix(location), "ERR_FORMAT", `it is a ${name}`);
      });
});
