// The browser's compression against node:zlib.
import zlib from "node:zlib";
import { describe, expect, it } from "vitest";
import { crc32, deflate, inflate, isDamage } from "../../lib/host/deflate.embedded.js";

const TEXT = Buffer.from(Array.from({ length: 30_000 }, (_, k) => `${k} ${Math.sin(k)}\n`).join(""));
const joined = (blocks: Iterable<Uint8Array>) => Buffer.concat([...blocks]);
const inPieces = (bytes: Uint8Array, size: number) =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, k) => bytes.subarray(k * size, (k + 1) * size));

describe.each([
  ["gzip", zlib.gzipSync, zlib.gunzipSync],
  ["raw", zlib.deflateRawSync, zlib.inflateRawSync],
] as const)("%s", (wrapping, pack, unpack) => {
  function failure(bytes: Uint8Array) {
    try {
      return joined(inflate(wrapping, [bytes])).length;
    } catch (error) {
      return isDamage(error) ? "damage" : error;
    }
  }

  it.each([TEXT, Buffer.alloc(0), Buffer.alloc(1 << 17)])("agrees with zlib in both directions (%#)", (bytes) => {
    for (const size of [97, 1 << 20]) {
      expect(joined(inflate(wrapping, inPieces(pack(bytes), size))).equals(bytes)).toBe(true);
      for (const level of [0, 1, 9])
        expect(unpack(joined(deflate(wrapping, level, inPieces(bytes, size)))).equals(bytes)).toBe(true);
    }
  });

  it("finds every cut", () => {
    const packed = pack(TEXT.subarray(0, 300));
    for (let length = 0; length < packed.length; length++) expect(failure(packed.subarray(0, length))).toBe("damage");
  });

  it.runIf(wrapping === "gzip")("finds a wrong checksum", () => {
    const packed = pack(TEXT);
    packed[packed.length - 6] ^= 1;
    expect(failure(packed)).toBe("damage");
  });
});

it("reads every member of a gzip file, wherever the blocks end, and skips padding", () => {
  const file = Buffer.concat([...["one ", "", "two"].map((text) => zlib.gzipSync(text)), Buffer.alloc(9)]);
  for (let size = 1; size <= file.length; size++)
    expect(String(joined(inflate("gzip", inPieces(file, size))))).toBe("one two");
});

it("continues a CRC-32 as zlib does", () => {
  expect(inPieces(TEXT, 1001).reduce((before, piece) => crc32(piece, before), 0)).toBe(zlib.crc32(TEXT));
});
