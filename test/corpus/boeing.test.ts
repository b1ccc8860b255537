import { dirname, join } from "node:path";
import { readMatrix, readVector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { CORPUS, listing, readPlainly } from "../support/corpus.js";
import { expectError, fromScalar } from "../support/values.js";

const files = listing("hb");
const named = (start: string) => files.find(({ file }) => file.startsWith(start))?.location as string;

describe.skipIf(!CORPUS)("public Harwell-Boeing and Rutherford-Boeing files", () => {
  it.each(files.filter(({ type }) => type.endsWith("A") && type !== "CSA"))(
    "$file has its listed shape and sum",
    (row) => {
      const A = readMatrix(row.location);
      expect(A.shape.join("x")).toBe(row.shape);
      expect(Number(A.abs().sum()) / Number(row.sum_abs_expanded)).toBeCloseTo(1, 12);
    },
  );

  it.each(files.filter(({ mtx_twin }) => mtx_twin))("$file equals its twin, to the digits that both print", (row) => {
    const A = readMatrix(row.location);
    const { entries } = readPlainly(join(dirname(row.location), row.mtx_twin));
    const decimals = Number(/\.(\d+)\)/.exec(row.formats)?.[1]);
    // The twins print 13 digits or more.
    const tolerance = 5 * 10 ** -Math.min(decimals, 13);
    const differs = entries.filter(({ i, j, value }) => {
      const { re, im } = fromScalar(A.dtype, A.get(i, j));
      return !(Math.hypot(re - value.re, im - value.im) <= tolerance * Math.hypot(value.re, value.im));
    });
    expect([A.nnz, differs]).toEqual([entries.length, []]);
  });

  it("refuses an elemental matrix, and a symmetric one whose triangles disagree", () => {
    expectError(() => readMatrix(named("lap_25")), "ERR_FORMAT", "elemental");
    expectError(() => readMatrix(named("young3c")), "ERR_FORMAT", '{ symmetry: "general" }');
    expect(readMatrix(named("young3c"), { symmetry: "general" }).nnz).toBe(3988);
  });

  it("reads the right-hand side of illc1033", () => {
    const { entries } = readPlainly(join(CORPUS as string, "matrices/rhs/illc1033_rhs1.mtx"));
    expect([...readVector(named("illc1033"))]).toEqual(entries.map(({ value }) => value.re));
  });
});
