// The contents of one .npy file.

import { allocateArray } from "../../backend/allocate.js";
import { counted } from "../../counted.js";
import { DTYPE_TABLE, type DType, dtypeWith, type Kind } from "../../dtype/table.js";
import type { ByteSource } from "../../host/files.js";
import { LONG_DOUBLE_LAYOUTS, longDouble, relayLongDoubles } from "../../vector/long-double.js";
import { allocateValues, type Values } from "../../vector/values.js";
import { latin1, swapByteOrder, viewOf } from "../bytes/blocks.js";
import { type ByteReader, withBytes } from "../bytes/reader.js";
import { formatError } from "../format-error.js";
import { inferLongDoubleBits } from "./long-double-layout.js";
import { type NpyHeader, readNpyHeader } from "./npy-header.js";

const KINDS: Readonly<Record<string, Kind>> = { i: "int", u: "uint", f: "float", c: "complex" };
const LONGEST_TEXT = 1 << 26;
const DATA = "its data";

/** IEEE 754 binary16. */
function halfToNumber(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const size =
    exponent === 31
      ? fraction
        ? Number.NaN
        : Infinity
      : (Math.min(exponent, 1) + fraction) * 2 ** (Math.max(exponent, 1) - 15);
  return bits >> 15 ? -size : size;
}

/** The types that have no dtype here, and load as `float64`. */
const NARROW_TYPES: Readonly<Record<string, (view: DataView, k: number) => number>> = {
  b1: (view, k) => Math.sign(view.getUint8(k)),
  i1: (view, k) => view.getInt8(k),
  u1: (view, k) => view.getUint8(k),
  i2: (view, k) => view.getInt16(2 * k, true),
  u2: (view, k) => view.getUint16(2 * k, true),
  f2: (view, k) => halfToNumber(view.getUint16(2 * k, true)),
};

export function npyDType(file: string, { kind, itemBytes }: NpyHeader): DType {
  if (NARROW_TYPES[kind + itemBytes]) return "float64";
  const dtype = KINDS[kind] && dtypeWith(KINDS[kind], (kind === "c" ? 4 : 8) * itemBytes);
  if (dtype) return dtype;
  throw formatError(
    file,
    undefined,
    `it holds ${"SU".includes(kind) ? "text" : `the NumPy type ${kind}${itemBytes}`}, which is not read`,
  );
}

function readValues(bytes: ByteReader, header: NpyHeader, longDoubleBits?: number): Values {
  const { kind, itemBytes, length } = header;
  const dtype = npyDType(bytes.name, header);
  const partBytes = kind === "c" ? itemBytes / 2 : itemBytes;
  function fill<T extends Values["raw"] | Uint8Array>(array: T): T {
    bytes.fill(array, DATA);
    return header.isBigEndian && partBytes > 1 ? swapByteOrder(array, partBytes) : array;
  }
  bytes.expect(length * itemBytes, DATA);
  if (DTYPE_TABLE[dtype].bits === 128) {
    const words = fill(allocateArray(Uint32Array, (length * itemBytes) / 4));
    const layout = LONG_DOUBLE_LAYOUTS[longDoubleBits ?? inferLongDoubleBits(bytes.name, words)];
    if (layout?.words !== 4)
      throw formatError(bytes.name, undefined, `no 16-byte long double has ${longDoubleBits} bits`);
    return { dtype, raw: relayLongDoubles(words, layout, longDouble()), length };
  }
  const values = allocateValues(dtype, length);
  const readNarrow = NARROW_TYPES[kind + itemBytes];
  if (!readNarrow) return { ...values, raw: fill(values.raw) };
  const view = viewOf(fill(allocateArray(Uint8Array, length * itemBytes)));
  for (let k = 0; k < length; k++) values.raw[k] = readNarrow(view, k);
  return values;
}

export class NpyFile {
  readonly header: NpyHeader;

  constructor(readonly source: ByteSource) {
    this.header = withBytes(source, readNpyHeader, 1 << 12);
  }

  #read<T>(read: (bytes: ByteReader) => T): T {
    return withBytes(this.source, (bytes) => {
      readNpyHeader(bytes);
      const result = read(bytes);
      const extra = bytes.drain();
      if (extra > 0)
        throw formatError(
          bytes.name,
          undefined,
          `${extra} bytes follow the ${counted(this.header.length, "value")} that its header declares`,
        );
      return result;
    });
  }

  /** In the order of the file. The caller has checked that there are not too many. */
  values(longDoubleBits?: number): Values {
    return this.#read((bytes) => readValues(bytes, this.header, longDoubleBits));
  }

  /** One string, of bytes or of Unicode. */
  text(): string {
    const { kind, itemBytes, length, isBigEndian } = this.header;
    if (!"SU".includes(kind) || length !== 1 || itemBytes > LONGEST_TEXT)
      throw formatError(this.source.name, undefined, "it must hold one string");
    const bytes = this.#read((reader) => reader.take(itemBytes, DATA));
    const view = viewOf(bytes);
    const character = (_: unknown, k: number): string =>
      String.fromCodePoint(Math.min(view.getUint32(4 * k, !isBigEndian), 0x10ffff));
    const text = kind === "S" ? latin1(bytes) : Array.from({ length: itemBytes / 4 }, character).join("");
    return text.split("\0", 1)[0];
  }
}
