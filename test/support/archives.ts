// Binary files, put together byte by byte from their specifications.

import { crc32, deflateRawSync } from "node:zlib";
import { bytesOf } from "./values.js";

const littleEndian = (bytes: number, value: number) => {
  const buffer = Buffer.alloc(8);
  buffer.writeBigUInt64LE(BigInt(value));
  return buffer.subarray(0, bytes);
};

/** A file of a zip archive: its path, its content and perhaps its Unix mode. */
type Zipped = [string, Uint8Array | string, number?];

export function zip(
  files: Record<string, Uint8Array | string> | Zipped[],
  { method = 0, flags = 0, comment = "" } = {},
) {
  const [body, directory]: Uint8Array[][] = [[], []];
  const list: Zipped[] = Array.isArray(files) ? files : Object.entries(files);
  for (const [path, content, mode = 0] of list) {
    const data = Buffer.from(content);
    const packed = method === 8 ? deflateRawSync(data) : data;
    const shared = Buffer.concat([
      ...[20, flags, method, 0, 0].map((value) => littleEndian(2, value)),
      ...[crc32(data), packed.length, data.length].map((value) => littleEndian(4, value)),
      littleEndian(4, path.length),
    ]);
    const offset = littleEndian(4, Buffer.concat(body).length);
    const start = Buffer.from(`PK\x01\x02\x14${mode ? "\x03" : "\0"}`);
    directory.push(start, shared, Buffer.alloc(8), littleEndian(2, mode), offset, Buffer.from(path));
    body.push(Buffer.from("PK\x03\x04"), shared, Buffer.from(path), packed);
  }
  const count = littleEndian(2, list.length);
  const sizes = [directory, body].map((parts) => littleEndian(4, Buffer.concat(parts).length));
  const end = [Buffer.from("PK\x05\x06\0\0\0\0"), count, count, ...sizes, littleEndian(2, comment.length)];
  return Buffer.concat([...body, ...directory, ...end, Buffer.from(comment)]);
}

/** Each file is its path, its content, and perhaps its type and its link's target. */
export function tar(...files: [string, Uint8Array | string, string?, string?][]) {
  const records = files.flatMap(([path, content, type = "0", target = ""]) => {
    const [header, data] = [Buffer.alloc(512), Buffer.from(content)];
    header.write(path);
    header.write(data.length.toString(8).padStart(11, "0"), 124);
    header.write(`        ${type}${target}`, 148);
    header.write("ustar\x0000", 257);
    header.write(
      `${header
        .reduce((sum, byte) => sum + byte, 0)
        .toString(8)
        .padStart(6, "0")}\0`,
      148,
    );
    return [header, data, Buffer.alloc(-data.length & 511)];
  });
  return Buffer.concat([...records, Buffer.alloc(1024)]);
}

export function npy(descr: string, shape: number[], data: ArrayBufferView | string, isFortranOrder = false) {
  const order = isFortranOrder ? "True" : "False";
  const header = `{'descr': ${descr.startsWith("[") ? descr : `'${descr}'`}, 'fortran_order': ${order}, 'shape': (${shape.map((size) => `${size},`).join(" ")}), }\n`;
  const start = [Buffer.from("\x93NUMPY\x01\0", "latin1"), littleEndian(2, header.length), Buffer.from(header)];
  return Buffer.concat([...start, typeof data === "string" ? Buffer.from(data) : bytesOf(data)]);
}
