// MATLAB, LIBSVM, METIS and DIMACS files and edge lists, against the figures that are listed with them.
import { readGraph, readHeader, readLibsvm, readMatrix } from "nonzeros";
import { describe, expect, it } from "vitest";
import { CORPUS, listing } from "../support/corpus.js";

const matrixOf = (read: (file: string) => any) => (file: string) => read(file).matrix;
const READERS: Record<string, ((file: string) => any)[]> = {
  mat: [readMatrix],
  libsvm: [readMatrix, matrixOf(readLibsvm)],
  metis: [readMatrix, matrixOf(readGraph)],
  dimacs: [readMatrix, matrixOf(readGraph)],
  labelled: [matrixOf(readGraph)],
};

describe.skipIf(!CORPUS).each(Object.keys(READERS))("the corpus's %s", (folder) => {
  it("has files", () => expect(listing(folder).length).toBeGreaterThan(2));

  it.each(listing(folder))("$file has its listed shape, entries and sum", ({ location, shape, entries, sum_abs }) => {
    for (const read of READERS[folder]) {
      const A = read(location);
      expect([A.shape.join("x"), A.nnz]).toEqual([shape, Number(entries)]);
      expect(A.abs().sum() / Number(sum_abs)).toBeCloseTo(1, 13);
    }
    if (folder !== "labelled") expect(readHeader(location).format).toBe(folder);
  });
});
