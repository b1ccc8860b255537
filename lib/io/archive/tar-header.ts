// The headers of the ustar and pax formats of POSIX.1-2001, with GNU's long names and sizes.
import { latin1 } from "../bytes/blocks.js";
import { decodeLine } from "../text/encoding.js";

export const RECORD_BYTES = 512;

/** What a header says. */
export interface TarHeader {
  /** The type flag, such as "0" for a file. */
  readonly type: string;
  readonly path: string;
  /** The target, if it is a link. */
  readonly linkPath: string;
  /** Not a whole number if the header is damaged. */
  readonly size: number;
}

/** Where each field of a header begins and ends. */
const FIELDS = {
  name: [0, 100],
  size: [124, 136],
  checksum: [148, 156],
  type: [156, 157],
  linkName: [157, 257],
  magic: [257, 263],
  prefix: [345, 500],
} as const;

/** GNU's type flag for a file that is stored without its holes. */
export const SPARSE = "S";
/** The types of a pax header, a GNU long name and a GNU long link, which describe the next file. */
export const EXTENSION_TYPES: readonly string[] = ["x", "L", "K"];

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

export function readTarHeader(header: Uint8Array): TarHeader {
  const prefix = latin1(field(header, "magic")) === "ustar\0" ? textOf(field(header, "prefix")) : "";
  return {
    // The oldest archives leave a file's type empty.
    type: textOf(field(header, "type")) || "0",
    path: (prefix && `${prefix}/`) + textOf(field(header, "name")),
    linkPath: textOf(field(header, "linkName")),
    size: numberIn(field(header, "size")),
  };
}

/** The fields that an extension overrides in the next file's header. */
export function readExtension(type: string, content: Uint8Array): Partial<TarHeader> {
  const text = textOf(content);
  if (type === "L") return { path: text };
  if (type === "K") return { linkPath: text };

  const records = new Map(Array.from(text.matchAll(/^\d+ ([\w.]+)=(.*)$/gm), ([, key, value]) => [key, value]));
  const path = records.get("GNU.sparse.name") ?? records.get("path");
  const linkPath = records.get("linkpath");
  const size = records.get("size");
  const isSparse = [...records.keys()].some((key) => key.startsWith("GNU.sparse."));
  return {
    ...(path && { path }),
    ...(linkPath && { linkPath }),
    ...(size && { size: Number(size) }),
    ...(isSparse && { type: SPARSE }),
  };
}
