import { gzipSync } from "node:zlib";
import { encodeMatrix, readDense, readHeader, readMatrix, readVector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { c, range } from "../support/dense.js";
import { pick, seeded } from "../support/random.js";
import { fileOf, read } from "../support/text.js";
import { expectError } from "../support/values.js";

const variable = (name: string, type: string, rest: string) => `# name: ${name} / # type: ${type} / ${rest} /  /  / `;
const sized = (rows: number, cols: number) => `# rows: ${rows} / # columns: ${cols}`;
const SPARSE = variable("A", "sparse matrix", `# nnz: 2 / ${sized(3, 3)} / 1 1 4 / 3 3 6`);
const OTHER = variable("B", "sparse matrix", `# nnz: 1 / ${sized(1, 2)} / 1 1 7`);
const COLUMN = variable("b", "matrix", `${sized(2, 1)} /  1 /  2`);

describe("Octave's text", () => {
  // biome-ignore format: one case a line
  it.each([
    ["sparse matrix", `# nnz: 1 / ${sized(2, 3)} / 1 2 4.5`, [[0, 4.5, 0], [0, 0, 0]]],
    ["sparse matrix", `# nnz: 0 / ${sized(1, 2)}`, [[0, 0]]],
    ["sparse bool matrix", `# nnz: 1 / ${sized(1, 2)} / 1 2 1`, [[0, 1]]],
    ["sparse complex matrix", `# nnz: 1 / ${sized(1, 1)} / 1 1 (4.5,-9)`, [[c(4.5, -9)]]],
    ["matrix", `${sized(2, 3)} /  1 2 3 /  NA -Inf NaN`, [[1, 2, 3], [Number.NaN, -Infinity, Number.NaN]]],
    ["matrix", sized(0, 3), []],
    ["matrix", `${sized(2, 0)} /  / `, [[], []]],
    ["global matrix", `${sized(1, 2)} /  1 2`, [[1, 2]]],
    ["float complex matrix", `${sized(1, 2)} /  (1,2) (3,4)`, [[c(1, 2), c(3, 4)]]],
    ["bool matrix", "# ndims: 2 /  2 2 /  1 /  1 /  0 /  1", [[1, 0], [1, 1]]],
    ["uint64 matrix", "# ndims: 2 /  1 2 /  18446744073709551615 /  1", [[2n ** 64n - 1n, 1n]]],
    ["diagonal matrix", `${sized(2, 3)} / 5 / 6`, [[5, 0, 0], [0, 6, 0]]],
    ["permutation matrix", "# size: 3 / # orient: c / 2 / 3 / 1", [[0, 0, 1], [1, 0, 0], [0, 1, 0]]],
    ["permutation matrix", "# size: 3 / # orient: r / 2 / 3 / 1", [[0, 1, 0], [0, 0, 1], [1, 0, 0]]],
    ["double_range", "# base, limit, increment / 0 0.29999999999999999 0.10000000000000001", [[0, 0.1, 0.2, 0.3]]],
    ["range", "# base, limit, increment / 7 2 -2", [[7, 5, 3]]],
    ["scalar", "3.5", [[3.5]]],
    ["complex scalar", "(1,-2)", [[c(1, -2)]]],
    ["bool", "1", [[1]]],
  ])("is read for the type %s (%#)", (type, rest, rows) => {
    const bytes = fileOf(`# Created by Octave / ${variable("A", type, rest)}`);
    expect(readDense(bytes).toArray()).toEqual(rows);
    expect(readMatrix(bytes).toArray()).toEqual(rows);
    expect(readHeader(bytes)).toMatchObject({ format: "octave", shape: readDense(bytes).shape });
  });

  it("gives the variable that member names, or the only one that fits", () => {
    const text = variable("s", "string", "# elements: 1 / # length: 13 / a / # name: C / 1");
    const cell = variable("list", "cell", `${sized(1, 1)} / ${COLUMN.replace("b", "<cell-element>")}`);
    const workspace = fileOf(text + cell + variable("n", "scalar", "3") + SPARSE + COLUMN);
    expect(readMatrix(workspace).shape).toEqual([3, 3]);
    expect([...readVector(workspace)]).toEqual([1, 2]);
    expectError(() => readDense(workspace), "ERR_FORMAT", "holds A, b; choose one with { member }");
    expectError(() => readMatrix(workspace, { member: "list" }), "ERR_FORMAT", 'type "cell", which is not a matrix');
    expectError(() => readMatrix(workspace, { member: "C" }), "ERR_FORMAT", "it holds s, list, n, A, b");

    expectError(() => read(SPARSE + OTHER), "ERR_FORMAT", "holds A, B; choose one with { member }");
    expect(readMatrix(gzipSync(fileOf(SPARSE + OTHER)), { member: "B" }).toArray()).toEqual([[7, 0]]);
    expect(read(SPARSE + OTHER.replace("B", "A")).toArray()).toEqual([[7, 0]]);

    const struct = variable("P", "scalar struct", `# ndims: 2 /  1 1 / # length: 2 / ${COLUMN}${OTHER}`);
    expect(read(struct + SPARSE, { member: "P.B" }).shape).toEqual([1, 2]);
    expect(read(struct + SPARSE, { member: "A" }).shape).toEqual([3, 3]);
  });

  it("keeps random variables apart, across blocks and with any line end", () => {
    const random = seeded(3);
    for (let trial = 0; trial < 10; trial++) {
      const grids = range(3).map(() => range(1 + random(9000)).map(() => [random(99) - 50, random(99) / 4]));
      const texts = grids.map((rows, k) =>
        variable(`M${k}`, "matrix", `${sized(rows.length, 2)} / ${rows.map((row) => row.join(" ")).join(" / ")}`),
      );
      const bytes = Buffer.from(texts.join("").replaceAll(" / ", pick(random, ["\n", "\r\n", "\r"])));
      for (const [k, rows] of grids.entries()) expect(readDense(bytes, { member: `M${k}` }).toArray()).toEqual(rows);
    }
  });

  it("is a plain table to a caller who gives the index base", () => {
    expect(read(SPARSE, { indexBase: 0 }).shape).toEqual([4, 4]);
    expect(read(SPARSE + OTHER, { indexBase: 1 }).get(0, 0)).toBe(11);
    expect(read(SPARSE + OTHER, { indexBase: 1, member: "A" }).get(0, 0)).toBe(4);
    expectError(() => read(SPARSE, { indexBase: 0, member: "A" }), "ERR_FORMAT", "Octave counts from 1");
  });

  it("is not seen in other comments, nor in a file of ours that kept its header", () => {
    expect(read("# name: K / # type: sparse matrix / 0 1 5").toArray()).toEqual([[0, 5]]);
    const ours = encodeMatrix(read("0 1 5"), { format: "csv", comment: "name: A\ntype: sparse matrix\nnnz: 1" });
    expect(readMatrix(ours).toArray()).toEqual([[0, 5]]);
  });

  it.each([
    ["sparse matrix", `# nnz: 2 / ${sized(2, 2)} / 1 1 4`, 1, "is the file cut off?"],
    ["sparse matrix", `# nnz: 1 / ${sized(2, 2)} / 3 1 4`, 6, "row 3 is outside the 2 rows"],
    ["sparse matrix", "# nnz: 1 / # rows: 2 / 1 1 4", 1, '"# columns" of the Octave variable "A" is missing'],
    ["matrix", `${sized(2, 2)} / 1 2 / 3`, 6, "the line has 1 number, but a row has 2"],
    ["matrix", `${sized(1, 2)} / 1 2 / 3 4`, 1, "but 2 lines follow"],
    ["matrix", `${sized(40000, 40000)} / 1`, 1, "is the file cut off?"],
    ["matrix", "# ndims: 3 /  1 1 2 / 1 / 2", 1, "a 3-D array"],
    ["range", "# base, limit, increment / 1 2 0", 1, "has no length"],
    ["function handle", "@<anonymous> / @(x) x + 1", 1, "is not a matrix"],
  ])("is refused as a broken %s (%#)", (type, rest, line, message) => {
    expect(expectError(() => read(variable("A", type, rest)), "ERR_FORMAT", message).line).toBe(line);
  });

  it("obeys dtype and the limits", () => {
    expect(read(SPARSE, { dtype: "int32" }).dtype).toBe("int32");
    expectError(() => read(SPARSE, { limits: { dimension: 2 } }), "ERR_LIMIT", "a 3 × 3 matrix");
    expectError(() => read(variable("r", "range", "1 1e15 1")), "ERR_LIMIT", "{ limits: { dimension } }");
  });
});
