import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { readMatrix } from "nonzeros";
import { describe, expect, it } from "vitest";
import { c, denseFromEntries, range } from "../support/dense.js";
import { temporaryFolder } from "../support/processes.js";
import { forEachSetting } from "../support/settings.js";
import { fileOf, read, rowsOf } from "../support/text.js";
import { expectError, expectMatrix, TYPE_PAIRS } from "../support/values.js";

const REAL = "MM coordinate real general";

describe("fields and symmetries", () => {
  it.each([
    [
      `${REAL} / 2 3 3 / 1 3 1.5 / 2 1 -2 / 1 3 1`,
      [
        [0, 0, 2.5],
        [-2, 0, 0],
      ],
    ],
    [
      "MM coordinate pattern symmetric / 2 2 2 / 2 1 / 2 2",
      [
        [0, 1],
        [1, 1],
      ],
    ],
    [
      "MM coordinate integer skew-symmetric / 2 2 1 / 2 1 3",
      [
        [0, -3],
        [3, 0],
      ],
    ],
    [
      "MM array real general / 2 2 / 1 / 2 / 3 / 4",
      [
        [1, 3],
        [2, 4],
      ],
    ],
    [
      "MM array real symmetric / 2 2 / 1 / 2 / 3",
      [
        [1, 2],
        [2, 3],
      ],
    ],
    [
      "MM array integer skew-symmetric / 3 3 / 1 / 2 / 3",
      [
        [0, -1, -2],
        [1, 0, -3],
        [2, 3, 0],
      ],
    ],
    ["MM array real general / 3 0", [[], [], []]],
    [`${REAL} / 0 3 0`, []],
    ["%%MatrixMarket vector coordinate real general / 3 1 / 2 5", [[0], [5], [0]]],
    ["%%MatrixMarket vector array double general / 2 / 4 / 5", [[4], [5]]],
  ])("reads %s", (text, rows) => {
    expect(rowsOf(read(text))).toEqual(rows);
    expect(rowsOf(read(text, { keepSymmetry: true }))).toEqual(rows);
  });

  it.each([
    ["skew-symmetric", c(-3, -4)],
    ["hermitian", c(3, -4)],
    ["symmetric", c(3, 4)],
  ])("mirrors a complex %s entry, from either triangle or both", (symmetry, mirror) => {
    const [lower, upper] = ["2 1 3 4", `1 2 ${mirror.re} ${mirror.im}`];
    for (const entries of [`1 / ${lower}`, `1 / ${upper}`, `2 / ${upper} / ${lower}`]) {
      for (const keepSymmetry of [false, true]) {
        const A = read(`MM coordinate complex ${symmetry} / 2 2 ${entries}`, { keepSymmetry });
        expect([A.get(1, 0), A.get(0, 1), A.nnz, A.symmetry]).toEqual([
          c(3, 4),
          mirror,
          ...(keepSymmetry ? [1, symmetry] : [2, "general"]),
        ]);
      }
    }
  });

  it("refuses triangles that disagree, and reads them as stored when told to", () => {
    const text = "MM coordinate real symmetric / 2 2 2 / 2 1 3 / % note / 1 2 4";
    const error = expectError(
      () => read(text),
      "ERR_FORMAT",
      /\(1, 2\) is 4, but \(2, 1\) is 3.*\{ symmetry: "general" \}/,
    );
    expect(error.line).toBe(5);
    expect(rowsOf(read(text, { symmetry: "general" }))).toEqual([
      [0, 4],
      [3, 0],
    ]);
  });

  it("keeps a forbidden diagonal entry as written, unless the symmetry is to be kept", () => {
    const text = "MM coordinate real skew-symmetric / 2 2 2 / 2 1 3 / 2 2 7";
    expect(rowsOf(read(text))).toEqual([
      [0, -3],
      [3, 7],
    ]);
    expectError(() => read(text, { keepSymmetry: true }), "ERR_FORMAT", ":4: the entry (2, 2) is 7");
  });

  it.each(TYPE_PAIRS)("parses straight into $dtype with $itype", (types) => {
    const A = read("MM coordinate complex symmetric / 2 2 2 / 2 1 3.0 0 / 1 1 0 0", types);
    expect([A.dtype, A.itype, A.nnz]).toEqual([types.dtype, types.itype, 3]);
    expectMatrix(A, denseFromEntries(2, 2, [{ i: 1, j: 0, value: c(3) }], "symmetric"));
  });

  it.each([
    ["9007199254740992", "float64", 2 ** 53],
    ["9007199254740993", "int64", 2n ** 53n + 1n],
    ["-9223372036854775807", "int64", 1n - 2n ** 63n],
    ["18446744073709551615", "uint64", 2n ** 64n - 1n],
    ["1.20e2", "float64", 120],
  ])("loads the integer %s as %s", (text, dtype, value) => {
    const A = read(`MM coordinate integer general / 1 1 1 / 1 1 ${text}`);
    expect([A.dtype, A.get(0, 0)]).toEqual([dtype, value]);
  });
});

describe("files as people save them", () => {
  const clean = `${REAL} / 2 2 3 / 1 1 150 / 2 1 3 / 2 2 0.5 / `;
  it.each([
    ["a byte-order mark", (text: string) => `\uFEFF${text}`],
    ["space before the banner", (text: string) => `\n  ${text}`],
    ["capitals", (text: string) => text.toUpperCase()],
    ["CRLF", (text: string) => text.replaceAll("\n", "\r\n")],
    ["CR", (text: string) => text.replaceAll("\n", "\r")],
    ["tabs and indents", (text: string) => text.replaceAll(" ", "\t ").replaceAll("\n", " \n ")],
    ["blank lines and comments", (text: string) => text.replaceAll("\n", "\n\n% é\n  \n")],
    ["no last newline", (text: string) => text.trimEnd()],
    [
      "other spellings",
      (text: string) => text.replace("150", "1.5D+02").replace("1 3", "1.0 +3").replace("0.5", ".5 % half"),
    ],
  ])("reads a file with %s", (_name, change) => {
    expect(rowsOf(readMatrix(Buffer.from(change(String(fileOf(clean))))))).toEqual([
      [150, 0],
      [3, 0.5],
    ]);
  });

  it.each(["", "\uFEFF"])("reads UTF-16 in either byte order, starting with %j", (mark) => {
    const little = Buffer.from(`${mark}${fileOf(clean)}% é`, "utf16le");
    for (const bytes of [little, Buffer.from(little).swap16(), gzipSync(little)])
      expect(rowsOf(readMatrix(bytes))).toEqual([
        [150, 0],
        [3, 0.5],
      ]);
  });

  it("reads a path, a URL, an ArrayBuffer and gzip", () => {
    const file = join(temporaryFolder(), "matrix.data");
    writeFileSync(file, gzipSync(fileOf(clean)));
    for (const input of [file, pathToFileURL(file), Uint8Array.from(fileOf(clean)).buffer]) {
      expect(rowsOf(readMatrix(input))).toEqual([
        [150, 0],
        [3, 0.5],
      ]);
    }
  });
});

describe("a file of many blocks", () => {
  const n = 400_000;
  const lines = range(n).map((k) => `${n - k} ${(k % 977) + 1} ${k}.25`);
  const textOf = (entries: string[], end: string) =>
    Buffer.from([String(fileOf(REAL)), `${n} 977 ${n}`, ...entries, ""].join(end));

  it.each(["\n", "\r\n", "\r", "\n\n"])("is read whole with the line end %j", (end) => {
    const bytes = textOf(lines, end);
    const check = (input: Uint8Array) => {
      const { data, indices } = readMatrix(input, { dtype: "float64" });
      expect([
        data.length,
        data.findIndex((value, i) => value !== n - 1 - i + 0.25 || indices[i] !== (n - 1 - i) % 977),
      ]).toEqual([n, -1]);
    };
    forEachSetting(() => check(bytes), [1, 5]);
    check(gzipSync(bytes, { level: 1 }));
  });

  it.each(["\n", "\r\n"])("has its first bad line named, with the line end %j", (end) => {
    const bytes = textOf(lines.with(333_333, "1 1 x").with(390_000, "0 0 0"), end);
    expect(expectError(() => readMatrix(bytes), "ERR_FORMAT", 'the value "x" is not a number').line).toBe(333_336);
  });

  it("is refused when its gzip data is cut short or damaged", () => {
    const packed = gzipSync(textOf(lines, "\n"), { level: 1 });
    for (const length of [5, 1000, packed.length - 3])
      expectError(() => readMatrix(packed.subarray(0, length)), "ERR_FORMAT", "gzip data is damaged or cut short");
    packed[packed.length - 6] ^= 1;
    expectError(() => readMatrix(packed), "ERR_FORMAT", "gzip data is damaged");
  });
});

describe("bad files", () => {
  it.each([
    ["", 1, "the file is empty"],
    ["MM coordinate real", 1, "the banner's symmetry is missing"],
    ["MM coordinate quaternion general / 1 1 0", 1, 'field is "quaternion"'],
    ["MM array pattern general / 1 1", 1, 'field is "pattern"'],
    [`${REAL} / % only a comment`, 2, "ends before the line that gives its size"],
    [`${REAL} / 2 2`, 2, "must give rows, columns, entries"],
    [`${REAL} / 2 -2 0`, 2, 'the number of columns is "-2"'],
    ["MM coordinate real symmetric / 2 3 0", 2, "must be square"],
    [`${REAL} / 2 2 3 / 1 1 1`, 3, "line 2 declares 3 entries, but the file has 1"],
    [`${REAL} / 2 2 1 / 1 1 1 / 2 2 1`, 4, "line 2 declares 1 entry, but the file has 2"],
    [`${REAL} / 1 1 1 / 1 1 2 5`, 3, "the line has 4 fields, but an entry has 3"],
    [`${REAL} / 1 1 1 / 1 1`, 3, "the line has 2 fields"],
    [`${REAL} / 48 48 1 /  / 49 1 2`, 4, "<bytes>:4: row 49 is outside the 48 rows that line 2 declares"],
    [`${REAL} / 2 2 1 / 1 0 2`, 3, "indices start at 1"],
    [`${REAL} / 2 2 1 / 18446744073709551617 1 2`, 3, "is outside the 2 rows"],
    [`${REAL} / 2 2 1 / 1.5 1 2`, 3, "the row 1.5 is not a whole number"],
    [`${REAL} / 1 1 1 / 1 1 1,5`, 3, '"1,5" is not a number'],
    [`${REAL} / 1 1 1 / 1 1 1e`, 3, '"1e" is not a number'],
    ["MM coordinate integer general / 1 1 1 / 1 1 2.5", 3, "the value 2.5 is not a whole number"],
    ["MM coordinate integer general / 1 1 1 / 1 1 18446744073709551617", 3, "cannot hold"],
    [
      "MM coordinate integer skew-symmetric / 2 2 1 / 2 1 18446744073709551615",
      3,
      "whose mirror image uint64 cannot hold",
    ],
  ])("refuses %j", (text, line, message) => {
    expect(expectError(() => read(text), "ERR_FORMAT", message).line).toBe(line);
  });

  it("refuses a value that the chosen dtype cannot hold", () => {
    expectError(
      () => read(`${REAL} / 1 1 1 / 1 1 2147483648`, { dtype: "int32" }),
      "ERR_FORMAT",
      "int32 cannot hold the value 2147483648",
    );
    expectError(
      () => read("MM coordinate complex general / 1 1 1 / 1 1 2 5", { dtype: "float64" }),
      "ERR_FORMAT",
      "with a complex dtype",
    );
  });

  it("refuses sizes past the limits at once, and lets an option move them", () => {
    expectError(() => read(`${REAL} / 2 2 1000000000000`), "ERR_LIMIT", "{ limits: { entries } }");
    expectError(() => read(`${REAL} / 2000000000 2 0`), "ERR_LIMIT", "{ limits: { dimension } }");
    expectError(() => read(`${REAL} / 2 2 0`, { limits: { bytes: 20 } }), "ERR_LIMIT", "{ limits: { bytes } }");
    expect(read(`${REAL} / 1 3000000000 1 / 1 3000000000 2`, { limits: { dimension: 3e9 } }).get(0, 3e9 - 1)).toBe(2);
  });

  it("passes file-system errors through, and refuses other arguments", () => {
    expect(() => readMatrix(join(temporaryFolder(), "none.mtx"))).toThrow(expect.objectContaining({ code: "ENOENT" }));
    expectError(() => readMatrix(5 as any), "ERR_TYPE", "must be a path or a Uint8Array");
    expectError(() => read(REAL, { type: "float32" }), "ERR_ARGUMENT", 'unknown option "type"');
  });
});
