import { gzipSync } from "node:zlib";
import { encodeMatrix, readDense, readHeader, readMatrix, readVector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { tar, zip } from "../support/archives.js";
import { fileOf, read } from "../support/text.js";
import { expectError } from "../support/values.js";

const one = (value: number) => fileOf(`MM coordinate real general / 1 1 1 / 1 1 ${value} / `);
const valueIn = (bytes: Uint8Array, options?: any) => readMatrix(bytes, options).get(0, 0);
const COLLECTION = {
  "m/._m.mtx": "\0\x05",
  "m/m_b.mtx": one(2),
  "m/m_coord.mtx": one(3),
  "m/m.txt": "notes",
  "m/m.mtx": one(1),
};

describe("archives", () => {
  it.each([
    ["tar", tar(["m/", "", "5"], ...Object.entries(COLLECTION))],
    ["tar.gz", gzipSync(tar(...Object.entries(COLLECTION)))],
    [
      "a tar with no folder",
      tar(...Object.entries(COLLECTION).map(([path, content]): any => [path.slice(2), content])),
    ],
    ["zip", zip(COLLECTION, { method: 8 })],
    ["a gzipped zip", gzipSync(zip(COLLECTION))],
  ])("%s gives its matrix, its right-hand side or the member that is named", (_name, bytes) => {
    expect([valueIn(bytes), readDense(bytes).get(0, 0), readVector(bytes).at(0)]).toEqual([1, 1, 2]);
    expect(valueIn(bytes, { member: "m_coord.mtx" })).toBe(3);
    expect(readHeader(bytes).format).toBe("mtx");
    expectError(() => valueIn(bytes, { member: "x.mtx" }), "ERR_FORMAT", /has no file "x.mtx"; it holds .*m_b.mtx/);
  });

  it("follows long names, and files that are packed again", () => {
    const path = `${"d".repeat(120)}/a.mtx`;
    for (const extension of [
      ["././@LongLink", `${path}\0`, "L"],
      ["pax", `136 path=${path}\n`, "x"],
    ] as [string, string, string][])
      expect(valueIn(tar(extension, ["cut", one(4)], ["b.mtx", one(5)]), { member: path })).toBe(4);
    expect(valueIn(tar(["README", "words"], ["link.mtx", "", "2"], ["a.mtx.gz", gzipSync(gzipSync(one(6)))]))).toBe(6);
    expect(valueIn(gzipSync(tar(["a.npz", encodeMatrix([7], { format: "npz" })])))).toBe(7);
  });

  it("names the member and its line in an error", () => {
    const bytes = tar(["a.mtx", fileOf("MM coordinate real general / 1 1 1 / 2 1 1")]);
    expect(expectError(() => readMatrix(bytes), "ERR_FORMAT", "<bytes>(a.mtx):3: row 2").line).toBe(3);
  });

  it("notices damage that only the checksum at the very end shows", () => {
    const packed = gzipSync(tar(["m/m.mtx", one(1)], ["m/m.txt", Buffer.alloc(300_000)]), { level: 0 });
    packed[packed.indexOf("1 1 1\n1 1 1") + 10]++;
    expectError(() => readMatrix(packed), "ERR_FORMAT", "gzip data is damaged");
  });

  it.each([
    [tar(["a.mtx", one(1)], ["b.mtx", one(2)]), "holds a.mtx, b.mtx; choose one with { member }"],
    [tar(["m/", "", "5"]), "holds no file"],
    [zip({}), "holds no file"],
    [tar(["m/m.mtx", one(125)]).subarray(0, 570), "the archive ends before this file does"],
    [tar(["a.txt", ""], ["a.mtx", one(1)]).with(520, 1), "the tar header before byte 1024 is damaged"],
    [zip({ "a.mtx": one(1) }, { method: 12 }), "packed with bzip2"],
    [zip({ "a.mtx": one(1) }, { flags: 1 }), "it is encrypted"],
    [zip({ "a.mtx": one(1) }).with(91, 0x32), "the checksum is wrong"],
    [[1, 2, 3, 4, 5, 6].reduce((bytes) => gzipSync(bytes), one(1)), "packed more than 5 times"],
  ])("refuses a faulty archive (%#)", (bytes, message) => {
    expectError(() => readMatrix(bytes), "ERR_FORMAT", message);
  });

  it.each(["\n", "%\n", "0,0\n", "\0"])("stops an archive that unpacks to %j without end", (filler) => {
    const start =
      { "\0": tar(["m/m.mtx", one(1)]), "0,0\n": Buffer.from(filler) }[filler] ??
      fileOf("MM coordinate real general / ");
    const bomb = Buffer.concat([gzipSync(start), ...Array(20_000).fill(gzipSync(filler.repeat(1 << 20)))]);
    expectError(() => readMatrix(bomb, { limits: { bytes: 2e7 } }), "ERR_LIMIT", "{ limits: { bytes } }");
  });
});

describe("telling the format", () => {
  it.each([
    ["BZh91AY&SY\x01", "a bzip2 file"],
    ["\xfd7zXZ\0\0", "an xz file"],
    ["\x28\xb5\x2f\xfd\x04", "a Zstandard file"],
    ["MATLAB 5.0 MAT-file, Platform: GLNXA64", "a MATLAB .mat file"],
    ["Octave-1-L\0\x01\0\0\0A", "an Octave binary file"],
    ["\x89HDF\r\n\x1a\n", "an HDF5 file"],
    ["\x80\x04\x95", "a Python pickle"],
    ["\xff\xfe\0\x001\0\0\0", "UTF-32 text"],
    ["\n<!DOCTYPE html>", "a web page"],
    ["\x7fELF\x02\x01\0\0", "binary data in no format that is known"],
  ])("names %j", (start, name) => {
    for (const reader of [readMatrix, readDense, readVector, readHeader])
      expectError(() => reader(Buffer.from(start, "latin1")), "ERR_FORMAT", name);
  });

  it("names a workbook", () => {
    expectError(() => readMatrix(zip({ "xl/workbook.xml": "" })), "ERR_FORMAT", "an Excel .xlsx workbook");
  });

  it("finds a banner below a title, and never reads a misspelt one as a table", () => {
    expect(readMatrix(Buffer.concat([Buffer.from("Exported today\n% by me\n"), one(2)])).toArray()).toEqual([[2]]);
    for (const banner of [
      "%%MatrixMarkt matrix",
      "MatrixMarket matrix",
      "% MatrixMarket matrix",
      "\x1b[32m%%MatrixMarket matrix",
    ])
      expectError(
        () => read(`${banner} coordinate real general / 3 3 1 / 1 1 2`),
        "ERR_FORMAT",
        "must start with %%MatrixMarket",
      );
  });

  it("gives a header without reading the entries", () => {
    expect(
      readHeader(fileOf("MM coordinate complex hermitian / % note / 2000000000 2000000000 1000000000000 / junk")),
    ).toEqual({
      format: "mtx",
      layout: "coordinate",
      shape: [2e9, 2e9],
      entries: 1e12,
      field: "complex",
      symmetry: "hermitian",
      comments: ["note"],
    });
  });

  it("refuses options that the file contradicts", () => {
    expectError(
      () => readMatrix(one(1), { shape: [2, 2] }),
      "ERR_SHAPE",
      "shape is 2 × 2, but <bytes> holds a 1 × 1 matrix",
    );
    expectError(() => readMatrix(one(1), { member: "a" }), "ERR_FORMAT", "it is not an archive");
    expectError(
      () => readMatrix(encodeMatrix([1, 2], { format: "npz" }), { symmetry: "symmetric" }),
      "ERR_FORMAT",
      "must be square",
    );
    expectError(
      () => readDense(one(1), { keepSymmetry: true } as any),
      "ERR_ARGUMENT",
      'unknown option "keepSymmetry"',
    );
  });
});
