import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import {
  coo,
  encodeMatrix,
  eye,
  Float128,
  fromDense,
  matrixMarketStream,
  readMatrix,
  vector,
  writeMatrix,
} from "nonzeros";
import { describe, expect, it } from "vitest";
import { range } from "../support/dense.js";
import { temporaryFolder } from "../support/processes.js";
import { randomDigits, seeded } from "../support/random.js";
import { fileOf } from "../support/text.js";
import { detach, expectError } from "../support/values.js";

const digitsOf = (text: string) =>
  text
    .replace(/e.*|[-.]/g, "")
    .replace(/^0+|0+$/g, "")
    .replace("Infinity", "inf");

const A = fromDense([
  [1.5, 2, 0],
  [0, 0, -3e-7],
]);
const textOf = (value: any, options?: any) => String(Buffer.from(encodeMatrix(value, options)));
const printed = (values: any) => textOf(values).trimEnd().split("\n").slice(2);

describe("the text", () => {
  it.each([
    ["mtx", "MM coordinate real general / % a / % / % b / 2 3 3 / 1 1 1.5 / 1 2 2 / 2 3 -3e-07 / "],
    ["csv", "# shape=2x3 field=real layout=coordinate / # a / # / # b / 0,0,1.5 / 0,1,2 / 1,2,-3e-07 / "],
  ])("of %s", (format, text) => {
    expect(textOf(A, { format, comment: "a\n\nb" })).toBe(String(fileOf(text)));
  });

  it("of Rutherford-Boeing keeps to its columns", () => {
    expect(textOf(A, { format: "rb", comment: "x".repeat(90) }).split("\n")).toEqual([
      "x".repeat(72).padEnd(80),
      "             3             1             1             1",
      "rra                        2             3             3             0",
      "(40I2)          (40I2)          (3E25.16)           ",
      " 1 2 3 4",
      " 1 1 2",
      "                  1.5E+00                  2.0E+00                 -3.0E-07",
      "",
    ]);
  });

  it("lists no diagonal for a skew-symmetric matrix, and all of a dense one", () => {
    const S = coo({ shape: [2, 2], row: [0, 1], col: [0, 0], data: [0, -5], symmetry: "skew-symmetric" });
    expect(textOf(S)).toBe(String(fileOf("MM coordinate real skew-symmetric / 2 2 1 / 2 1 -5 / ")));
    expect(textOf(S.toDense())).toBe(String(fileOf("MM array real general / 2 2 / 0 / -5 / 5 / 0 / ")));
  });

  it("has indices past 32 bits", () => {
    const wide = coo({ shape: [1, 2 ** 53 - 1], row: [0], col: [2 ** 53 - 2], data: [1] });
    expect(textOf(wide)).toContain(`\n1 ${2 ** 53 - 1} 1\n`);
    for (const format of ["mtx", "csv", "npz", "petsc"] as const)
      expect(readMatrix(encodeMatrix(wide, { format }), { limits: { dimension: Infinity } }).get(0, 2 ** 53 - 2)).toBe(
        1,
      );
  });

  it("has the digits that JavaScript prints for a double", () => {
    const random = seeded(1);
    const values = new Float64Array(Uint16Array.from(range(800_000), () => random(65536)).buffer).filter(
      Number.isFinite,
    );
    const edges = range(2098).flatMap((k) => [1 - 2 ** -53, 1, 1 + 2 ** -52].map((near) => near * 2 ** (k - 1074)));
    const short = range(632).flatMap((k) => [1, 5, 9.5, 1.25].map((digits) => Number(`${digits}e${k - 324}`)));
    const all = [...values, ...edges, ...short, ...range(200).map((k) => k * 5e-324)];
    expect(
      printed(all).filter((text, k) => Number(text) !== all[k] || digitsOf(text) !== digitsOf(String(all[k]))),
    ).toEqual([]);
  });

  it("has the digits that Float128 prints for a long double", () => {
    const random = seeded(2);
    const texts = range(600).map(
      (k) => `${1 + random(9)}.${randomDigits(random, random(40))}e${k % 20 ? random(60) - 30 : random(9880) - 4950}`,
    );
    const values = vector("float128", [...texts, ...range(200).map((k) => 2 ** (k - 100)), "4e-4951", "7e-4966"]);
    const isWrong = (text: string, k: number) =>
      Float128.from(text).compare(values.at(k) as Float128) !== 0 || digitsOf(text) !== digitsOf(String(values.at(k)));
    expect(printed(values).filter(isWrong)).toEqual([]);
  });
});

describe("writeMatrix", () => {
  it("takes the format from the extension or the option, and writes what encodeMatrix gives", () => {
    const folder = temporaryFolder();
    for (const format of ["mtx", "rb", "npz", "csv", "tsv", "petsc", "mtx.gz", "rb.gz", "csv.gz", "tsv.gz"] as const) {
      writeMatrix(pathToFileURL(join(folder, `a.b.${format.toUpperCase()}`)), A);
      writeMatrix(join(folder, "other"), A, { format });
      for (const name of [`a.b.${format.toUpperCase()}`, "other"]) {
        expect(readFileSync(join(folder, name))).toEqual(Buffer.from(encodeMatrix(A, { format })));
        expect(readMatrix(join(folder, name)).toArray()).toEqual(A.toArray());
      }
    }
    writeMatrix(join(folder, "data.gz"), A, { format: "csv", compressionLevel: 9 });
    expect(String(gunzipSync(readFileSync(join(folder, "data.gz"))))).toBe(textOf(A, { format: "csv" }));
  });

  it("leaves the old file whole, and nothing else, when it fails", () => {
    const folder = temporaryFolder();
    const file = join(folder, "a.petsc");
    writeFileSync(file, "old");
    expectError(
      () => writeMatrix(file, BigInt64Array.of(2n ** 53n + 1n)),
      "ERR_TYPE",
      "9007199254740993 is not exact in the doubles",
    );
    expectError(
      () => writeMatrix(file, "text" as any),
      "ERR_TYPE",
      "must be a sparse matrix, a DenseMatrix or a vector",
    );
    expectError(
      () => writeMatrix(join(folder, "a.npz.gz"), A),
      "ERR_ARGUMENT",
      '"a.npz.gz" does not end in one of .mtx',
    );
    expectError(() => writeMatrix(file, A, { format: "xls" as any }), "ERR_ARGUMENT", 'format is "xls"');
    expectError(() => writeMatrix(file, A, { comment: 5 as any }), "ERR_ARGUMENT", "comment is 5");
    expectError(() => writeMatrix(file, A, { compressionLevel: 10 }), "ERR_ARGUMENT", "at most 9");
    expectError(() => writeMatrix(A as any, A), "ERR_TYPE", "path is");
    expect(() => writeMatrix(join(folder, "none", "a.mtx"), A)).toThrow(expect.objectContaining({ code: "ENOENT" }));
    expect([readdirSync(folder), readFileSync(file, "utf8")]).toEqual([["a.petsc"], "old"]);
  });

  if (process.platform !== "win32") {
    it("writes through a link, and keeps the file's mode", () => {
      const [file, link] = ["a.mtx", "link.mtx"].map(
        (
          (folder) => (name: string) =>
            join(folder, name)
        )(temporaryFolder()),
      );
      writeFileSync(file, "old");
      chmodSync(file, 0o600);
      symlinkSync(file, link);
      writeMatrix(link, A);
      expect([lstatSync(link).isSymbolicLink(), statSync(file).mode & 0o777, readFileSync(file, "utf8")]).toEqual([
        true,
        0o600,
        textOf(A),
      ]);
    });
  }
});

describe("matrixMarketStream", () => {
  it.each([1, 100, 70_000])("gives the text in chunks of at most %i bytes", async (chunkBytes) => {
    const [B, chunks] = [eye(chunkBytes + 3).H, [] as Uint8Array[]];
    for await (const chunk of matrixMarketStream(B, { chunkBytes, comment: "c" })) chunks.push(chunk);
    expect(chunks.filter(({ length }) => length === 0 || length > chunkBytes)).toEqual([]);
    expect(String(Buffer.concat(chunks))).toBe(textOf(B, { comment: "c" }));
  });

  it("prints nothing before it is pulled", async () => {
    const B = eye(100_000);
    const stream = matrixMarketStream(B, { chunkBytes: 4096 });
    const reader = stream.getReader();
    for (const _ of range(5)) await reader.read();
    B.data[99_999] = 7;
    reader.releaseLock();
    let last = new Uint8Array();
    for await (const chunk of stream) last = chunk as any;
    expect(String(Buffer.from(last)).endsWith("100000 100000 7\n")).toBe(true);
  });

  it("fails if the data is taken away meanwhile, and refuses bad options at once", async () => {
    const B = eye(10);
    const reader = matrixMarketStream(B).getReader();
    await reader.read();
    detach(B.data);
    expect((await reader.read().catch((error) => error)).code).toBe("ERR_TYPE");
    expectError(() => matrixMarketStream(A, { chunkBytes: 0 }), "ERR_ARGUMENT", "chunkBytes is 0");
  });
});
