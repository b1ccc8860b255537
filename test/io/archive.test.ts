// An archive reads as it would after unpacking.
import { gzipSync } from "node:zlib";
import { readHeader, readMatrix, readVector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { npy, tar, zip } from "../support/archives.js";
import { range } from "../support/dense.js";
import { pick, seeded } from "../support/random.js";
import { fileOf } from "../support/text.js";
import { expectError } from "../support/values.js";

type File = [string, Uint8Array | string];
type TarRecord = Parameters<typeof tar>[number];

const one = (value: number) => fileOf(`MM coordinate real general / % ${value} / 1 1 1 / 1 1 ${value} / `);
const valueIn = (bytes: Uint8Array, member?: string) => readMatrix(bytes, { member }).get(0, 0);
const hardLink = (path: string, target: string): TarRecord => [path, "", "1", target];
const symlink = (path: string, target: string): TarRecord => [path, "", "2", target];

describe.each([
  ["tar", (...files: File[]) => tar(...files)],
  ["tar.gz", (...files: File[]) => gzipSync(tar(...files))],
  ["zip", (...files: File[]) => zip(files)],
])("a %s archive", (_name, pack) => {
  it.each([
    ["U/U.mtx", "U/U.mtx"],
    ["U/U.mtx", "./U//U.mtx"],
    ["a.mtx", "a.mtx"],
    ["./data", "data"],
  ])("gives the last copy of %s, appended as %s", (first, second) => {
    const bytes = pack([first, one(1)], [second, one(2)]);
    expect([valueIn(bytes), valueIn(bytes, first), valueIn(bytes, second)]).toEqual([2, 2, 2]);
    expect(readHeader(bytes).comments).toEqual(["2"]);
  });

  it("gives the last right-hand side", () => {
    expect(readVector(pack(["U/U_b.mtx", one(1)], ["U/U.mtx", one(2)], ["U/U_b.mtx", one(3)])).at(0)).toBe(3);
  });

  it.each([
    ["filtered/barcodes.tsv.gz", "filtered/features.tsv.gz", "filtered/matrix.mtx.gz"],
    ["hg19/barcodes.tsv", "hg19/genes.tsv", "hg19/matrix.mtx"],
    ["GSM1_barcodes.tsv", "GSM1_features.tsv", "GSM1_matrix.mtx"],
    ["barcodes.tsv", "spatial/tissue_positions.csv", "matrix.mtx"],
  ])("passes over %s and %s for %s", (columns, rows, matrix) => {
    expect(valueIn(pack([columns, "AAAC-1\n"], [rows, "ENSG01\tA\n"], [matrix, one(4)]))).toBe(4);
  });

  it.each([
    [["barcodes.tsv", "raw/matrix.mtx", "filtered/matrix.mtx"], "holds raw/matrix.mtx, filtered/matrix.mtx; choose"],
    [["A.csv", "b.mtx", "names.csv"], "holds A.csv, b.mtx; choose"],
    [["H/H.mtx.bz2", "H/H_b.mtx"], "holds H/H.mtx.bz2, H/H_b.mtx; choose"],
  ])("does not guess among %j", (paths, message) => {
    expectError(() => valueIn(pack(...paths.map((path): File => [path, one(1)]))), "ERR_FORMAT", message);
  });
});

it("gives the last copy of an array in an .npz", () => {
  const array = (value: number): File => ["arr_0.npy", npy("<f8", [1], Float64Array.of(value))];
  expect(valueIn(zip([array(1), array(2)]))).toBe(2);
});

it("refuses a tar archive that is cut off within a newer copy", () => {
  const bytes = tar(["U/U.mtx", one(1)], ["U/U.mtx", one(2)]).subarray(0, 1550);
  expectError(() => valueIn(bytes), "ERR_FORMAT", "is it cut off?");
});

describe("a link", () => {
  const SIDE: TarRecord = ["H/H_b.mtx", one(9)];
  const LONG = `${"d".repeat(120)}/real`;

  it.each<[string, TarRecord[]]>([
    ["a hard link", [["H/real", one(1)], hardLink("H/H.mtx", "./H/real")]],
    ["a hard link to a replaced file", [["real", one(1)], hardLink("H/H.mtx", "real"), ["real", one(2)]]],
    ["a file packed twice", [["H/H.mtx", one(1)], hardLink("H/H.mtx", "H/H.mtx")]],
    ["a symbolic link to a later file", [symlink("H/H.mtx", "../store/real.mtx"), ["store/real.mtx", one(1)]]],
    ["a link to a link", [symlink("H/H.mtx", "next"), symlink("H/next", ".real"), ["H/.real", one(1)]]],
    ["a link through a linked folder", [symlink("H/H.mtx", "v/real"), symlink("H/v", "../2"), ["2/real", one(1)]]],
    ["a link that replaces a file", [["H/H.mtx", one(2)], ["H/real", one(1)], symlink("H/H.mtx", "real")]],
    [
      "long names, as GNU writes them",
      [["@", LONG, "L"], ["cut", one(1)], ["@", "H/H.mtx", "L"], ["@", LONG, "K"], hardLink("cut", "cut")],
    ],
    [
      "long names, as pax has them",
      [
        ["@", `135 path=${LONG}\n`, "x"],
        ["cut", one(1)],
        ["@", `139 linkpath=${LONG}\n`, "x"],
        hardLink("H/H.mtx", "cut"),
      ],
    ],
  ])("is followed: %s", (_name, records) => {
    const bytes = tar(SIDE, ...records);
    expect([valueIn(bytes), valueIn(gzipSync(bytes), "H.mtx"), readVector(bytes).at(0)]).toEqual([1, 1, 9]);
  });

  it.each([
    hardLink("H/H.mtx", "H/absent"),
    symlink("H/H.mtx", "absent"),
    symlink("H/H.mtx", "/H/H_b.mtx"),
    symlink("H/H.mtx", "../../H/H_b.mtx"),
    symlink("H/H.mtx", "H.mtx"),
    symlink("H/H.mtx", "."),
  ])("that leads to no file of the archive is an error (%#)", (...record) => {
    expectError(() => valueIn(tar(record, SIDE)), "ERR_FORMAT", `link to ${record[3]}, which is not a file in the`);
  });

  it("is followed in a zip archive", () => {
    expect(
      valueIn(
        zip([
          ["H/H.mtx", "real", 0o120777],
          ["H/real", one(1), 0o100644],
          ["H/H_b.mtx", one(9)],
        ]),
      ),
    ).toBe(1);
  });

  it.each([hardLink, symlink])("beside its target is no second matrix (%#)", (link) => {
    const bytes = tar(["m.mtx", one(1)], link("latest.mtx", "m.mtx"), ["m_b.mtx", one(2)]);
    expect([valueIn(bytes), readVector(bytes).at(0)]).toEqual([1, 2]);
  });

  it("leads where it would after unpacking, in random archives", () => {
    const random = seeded(1);
    const names = ["a", "b", "c", "d"];
    for (const _ of range(200)) {
      // A number is a file's value, and a string a symbolic link's target.
      const disk = new Map<string, number | string>();
      const records = range(8).map((value): TarRecord => {
        const path = pick(random, names);
        const target = pick(random, names);
        const kind = random(3);
        if (kind === 0 && disk.has(target)) {
          disk.set(path, disk.get(target) as number | string);
          return hardLink(path, target);
        }
        disk.set(path, kind === 1 ? target : value);
        return kind === 1 ? symlink(path, target) : [path, one(value)];
      });

      for (const path of disk.keys()) {
        const end = names.reduce((at: any) => (typeof at === "string" ? disk.get(at) : at), path);
        if (typeof end === "number") expect(valueIn(tar(...records), path)).toBe(end);
        else expectError(() => valueIn(tar(...records), path), "ERR_FORMAT", "not a file in the archive");
      }
    }
  });
});

it.each<[TarRecord[]]>([
  [[["H/H.mtx", one(1), "S"]]],
  [
    [
      ["@", "27 GNU.sparse.name=H/H.mtx\n", "x"],
      ["H/GNUSparseFile.0/H.mtx", one(1)],
    ],
  ],
])("refuses a matrix that tar packed without its holes (%#)", (records) => {
  expectError(() => valueIn(tar(...records, ["H/H_b.mtx", one(9)])), "ERR_FORMAT", "packed as a sparse file");
});
