// Files to and from SciPy. It needs a python3 on the PATH that has it.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { coo, fromDense, info, readMatrix, vector, writeMatrix } from "nonzeros";
import { describe, expect, it } from "vitest";
import { randomEntries } from "../support/arbitraries.js";
import { c, denseFromEntries, range } from "../support/dense.js";
import { ROOT, temporaryFolder } from "../support/processes.js";
import { cooFromEntries, seeded } from "../support/random.js";
import { DTYPES, expectMatrix, isComplex } from "../support/values.js";

const python = (command: string, folder: string) =>
  execFileSync("python3", [join(ROOT, "test/peers/scipy_files.py"), command, folder], { encoding: "utf8" });

describe("SciPy", () => {
  it("reads our files to the same values", () => {
    const folder = temporaryFolder();
    const expected: Record<string, number[][][]> = {};
    function write(
      name: string,
      value: any,
      rows: { re: number; im: number }[][],
      formats = ["mtx", "mtx.gz", "npz", "mat"],
    ) {
      for (const format of formats) {
        writeMatrix(join(folder, `${name}.${format}`), value, { comment: "two\nlines é" });
        expected[`${name}.${format}`] = rows.map((row) => row.map(({ re, im }) => [re + 0, im + 0]));
      }
    }
    for (const dtype of DTYPES) {
      // NumPy knows only its own platform's long double.
      const formats =
        /128$|256$/.test(dtype) && dtype !== "complex128" && info().backend === "wasm" ? ["mtx", "mat"] : undefined;
      for (const symmetry of ["general", "symmetric", "hermitian", "skew-symmetric"].slice(
        0,
        dtype[0] === "u" ? 3 : 4,
      )) {
        const entries = randomEntries(seeded(5), dtype, 4, 4, symmetry).map((e) => ({
          ...e,
          value: c(Math.abs(e.value.re), e.value.im),
        }));
        const A = cooFromEntries([4, 4], entries, { dtype, symmetry, itype: isComplex(dtype) ? "int64" : "int32" });
        const { at } = denseFromEntries(4, 4, entries, symmetry);
        write(`${dtype}-${symmetry}`, A, at, formats);
        write(`${dtype}-${symmetry}-csc`, A.toCSC(), at, formats);
        write(`${dtype}-${symmetry}-dense`, A.toDense({ order: "column" }), at, formats);
      }
    }
    const values = range(40).map((k) => Math.sin(k + 1) * 10 ** (15 * k - 300));
    const diagonal = values.map((value, i) => range(40).map((j) => c(i === j ? value : 0)));
    write("digits", coo({ shape: [40, 40], row: range(40), col: range(40), data: values }), diagonal, [
      "mtx",
      "npz",
      "rb",
      "mat",
      "csv",
    ]);
    write("single", Float32Array.of(0.1), [[c(Math.fround(0.1))]]);
    write("unsigned", fromDense([vector("uint64", [2n ** 63n])]), [[c(2 ** 63)]]);
    python("read", folder);
    expect(JSON.parse(readFileSync(join(folder, "read.json"), "utf8"))).toEqual(expected);
  });

  it("writes files that we read to the same values", () => {
    const folder = temporaryFolder();
    const expected = JSON.parse(python("write", folder));
    expect(readdirSync(folder).length).toBeGreaterThan(150);
    for (const name of readdirSync(folder)) {
      const { rows, dtype } = expected[name];
      const A = readMatrix(join(folder, name));
      expect([name, A.dtype]).toEqual([name, dtype]);
      expectMatrix(A, {
        rows: rows.length,
        cols: rows[0].length,
        at: rows.map((row: number[][]) => row.map(([re, im]) => c(re, im))),
      });
    }
  });
});
