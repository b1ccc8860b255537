// The ustar and pax formats of POSIX.1-2001, with GNU's long names and sizes. Nothing is unpacked to the disk.
import type { ByteSource } from "../../host/files.js";
import { latin1 } from "../bytes/blocks.js";
import { ByteReader } from "../bytes/reader.js";
import { READ_BYTES, sliceOf } from "../bytes/source.js";
import { formatError } from "../format-error.js";
import { decodeLine } from "../text/encoding.js";
import { type Member, memberName } from "./member.js";

const RECORD_BYTES = 512;
const LONGEST_EXTENSION = 1 << 20;
/** Where each field of a header begins and ends. */
const FIELDS = {
  name: [0, 100],
  size: [124, 136],
  checksum: [148, 156],
  magic: [257, 263],
  prefix: [345, 500],
} as const;
const TYPE_AT = 156;

function textOf(bytes: Uint8Array): string {
  return decodeLine(bytes.subarray(0, bytes.includes(0) ? bytes.indexOf(0) : bytes.length));
}

function field(header: Uint8Array, name: keyof typeof FIELDS): Uint8Array {
  return header.subarray(...FIELDS[name]);
}

/** Octal, or base 256 if the first bit is set. */
function numberIn(bytes: Uint8Array): number {
  if (bytes[0] === 0x80) return bytes.subarray(1).reduce((number, byte) => 256 * number + byte, 0);
  return /^ *[0-7]+[ \0]*$/.test(latin1(bytes)) ? Number.parseInt(latin1(bytes), 8) : Number.NaN;
}

/** A header's checksum is the sum of its bytes, with its own taken as blanks. */
export function isTarHeader(bytes: Uint8Array): boolean {
  if (bytes.length < RECORD_BYTES) return false;
  const sum = (part: Uint8Array): number => part.reduce((total, byte) => total + byte, 0);
  const [header, checksum] = [bytes.subarray(0, RECORD_BYTES), field(bytes, "checksum")];
  return header.includes(0) && numberIn(checksum) === sum(header) - sum(checksum) + 0x20 * checksum.length;
}

function pathIn(header: Uint8Array): string {
  const prefix = latin1(field(header, "magic")) === "ustar\0" ? textOf(field(header, "prefix")) : "";
  return (prefix && `${prefix}/`) + textOf(field(header, "name"));
}

/** What a pax header or a GNU long name says of the next file. */
function readExtension(type: string, text: string): { path?: string; size?: string } {
  if (type === "L") return { path: text };
  return Object.fromEntries(Array.from(text.matchAll(/^\d+ (path|size)=(.*)$/gm), ([, key, value]) => [key, value]));
}

export function* tarMembers(archive: ByteSource): Generator<Member> {
  const bytes = new ByteReader(archive, READ_BYTES);
  try {
    let extension: ReturnType<typeof readExtension> = {};
    for (let header = bytes.takeUpTo(RECORD_BYTES); header.some(Boolean); header = bytes.takeUpTo(RECORD_BYTES)) {
      const size = extension.size === undefined ? numberIn(field(header, "size")) : Number(extension.size);
      if (!isTarHeader(header) || !Number.isSafeInteger(size) || size < 0)
        throw formatError(
          archive.name,
          undefined,
          `the tar header before byte ${bytes.position} is damaged or cut short`,
        );
      const [type, path, start] = [
        String.fromCharCode(header[TYPE_AT]),
        extension.path ?? pathIn(header),
        bytes.position,
      ];
      const isExtension = "xL".includes(type) && size <= LONGEST_EXTENSION;
      extension = isExtension ? readExtension(type, textOf(bytes.take(size, path))) : {};
      if ("0\u00007".includes(type))
        yield { path, open: () => sliceOf(archive, start, size, memberName(archive, path)) };
      bytes.skip(start + Math.ceil(size / RECORD_BYTES) * RECORD_BYTES - bytes.position, path);
    }
  } finally {
    bytes.close();
  }
}
