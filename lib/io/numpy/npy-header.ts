// The header of a .npy file (NumPy Enhancement Proposal 1): a Python dictionary, which is matched and never run.
import { describe } from "../../arguments.js";
import { encodeUtf8 } from "../../host/web-classes.js";
import { latin1, readNumber } from "../bytes/blocks.js";
import type { ByteReader } from "../bytes/reader.js";
import { formatError } from "../format-error.js";

export const NPY_MAGIC = "\x93NUMPY";

export interface NpyHeader {
  /** NumPy's letter: b, i, u, f or c for numbers, S for bytes and U for Unicode. */
  readonly kind: string;
  readonly itemBytes: number;
  readonly isBigEndian: boolean;
  readonly isFortranOrder: boolean;
  readonly shape: readonly number[];
  /** The product of `shape`. */
  readonly length: number;
}

const LONGEST_HEADER = 1 << 16;
const ALIGNMENT = 64;

export function readNpyHeader(bytes: ByteReader): NpyHeader {
  const refuse = (reason: string): Error => formatError(bytes.name, undefined, reason);
  const start = bytes.take(NPY_MAGIC.length + 2, "its header");
  if (!latin1(start).startsWith(NPY_MAGIC)) throw refuse("it is not a NumPy array");
  const headerLength = readNumber(bytes.take(start[NPY_MAGIC.length] === 1 ? 2 : 4, "its header"));
  if (headerLength > LONGEST_HEADER) throw refuse(`its header claims ${headerLength} bytes`);
  const text = latin1(bytes.take(headerLength, "its header"));
  const entry = (key: string, value: string): string | undefined =>
    new RegExp(`['"]${key}['"]\\s*:\\s*(${value})`).exec(text)?.[1];
  const [descr, order, sizes] = [
    entry("descr", "'[^']*'|\"[^\"]*\"|\\["),
    entry("fortran_order", "True|False"),
    entry("shape", "\\([\\d\\s,L]*\\)"),
  ];
  if (!descr || !order || !sizes) throw refuse(`its header ${describe(text.trim())} is damaged`);
  const [, byteOrder, kind, size] = /^.([<>|=]?)([biufcSU])(\d+).$/.exec(descr) ?? [];
  if (!kind) {
    const what = descr === "[" ? "records" : descr.includes("O") ? "Python objects" : `the NumPy type ${descr}`;
    throw refuse(`it holds ${what}, but must hold numbers`);
  }
  const shape = (sizes.match(/\d+/g) ?? []).map(Number);
  return {
    kind,
    itemBytes: Number(size) * (kind === "U" ? 4 : 1),
    isBigEndian: byteOrder === ">",
    isFortranOrder: order === "True",
    shape,
    length: shape.includes(0) ? 0 : shape.reduce((product, each) => product * each, 1),
  };
}

export function npyHeader(descr: string, shape: readonly number[], isFortranOrder = false): Uint8Array {
  const sizes = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const text = `{'descr': '${descr}', 'fortran_order': ${isFortranOrder ? "True" : "False"}, 'shape': (${sizes}), }`;
  const before = NPY_MAGIC.length + 4;
  const length = Math.ceil((before + text.length + 1) / ALIGNMENT) * ALIGNMENT - before;
  const magic = Array.from(NPY_MAGIC, (character) => character.charCodeAt(0));
  return Uint8Array.from([...magic, 1, 0, length & 0xff, length >> 8, ...encodeUtf8(`${text.padEnd(length - 1)}\n`)]);
}
