// The records of PKWARE's APPNOTE.TXT 6.3, section 4.3, as the bytes of each of their fixed fields.
// No zip library both streams synchronously and writes Zip64.
import { numberBytes, readNumber, viewOf } from "../bytes/blocks.js";

type Fields<Name extends string> = Readonly<Record<Name, 2 | 4 | 8>>;

export const STORED = 0;
export const DEFLATED = 8;
/** In a 32-bit field, this says that the Zip64 field has the value. */
export const SEE_ZIP64 = 0xffffffff;
export const ZIP64_TAG = 1;

export class ZipRecord<Name extends string> {
  readonly length: number;
  readonly #fields: [Name, number][];

  constructor(
    readonly signature: number,
    fields: Fields<Name>,
  ) {
    this.#fields = Object.entries(fields) as [Name, number][];
    this.length = this.#fields.reduce((total, [, bytes]) => total + bytes, 4);
  }

  /** `undefined` if the bytes do not start with this record. */
  read(bytes: Uint8Array): Record<Name, number> | undefined {
    if (bytes.length < this.length || viewOf(bytes).getUint32(0, true) !== this.signature) return undefined;
    let at = 4;
    const values = this.#fields.map(([name, length]) => {
      at += length;
      return [name, readNumber(bytes.subarray(at - length, at))];
    });
    return Object.fromEntries(values);
  }

  /** A field that is left out is 0. */
  write(values: Partial<Record<Name, number>>): number[] {
    return [
      ...numberBytes(this.signature, 4),
      ...this.#fields.flatMap(([name, length]) => numberBytes(values[name] ?? 0, length)),
    ];
  }
}

const OF_FILE = {
  needs: 2,
  flags: 2,
  method: 2,
  time: 2,
  date: 2,
  crc: 4,
  packed: 4,
  size: 4,
  nameLength: 2,
  extraLength: 2,
} as const;

export const LOCAL_HEADER = new ZipRecord(0x04034b50, OF_FILE);
export const DESCRIPTOR = new ZipRecord(0x08074b50, { crc: 4, packed: 8, size: 8 });
export const DIRECTORY_ENTRY = new ZipRecord(0x02014b50, {
  madeBy: 2,
  ...OF_FILE,
  commentLength: 2,
  disk: 2,
  internal: 2,
  external: 4,
  offset: 4,
});
export const ZIP64_END = new ZipRecord(0x06064b50, {
  rest: 8,
  madeBy: 2,
  needs: 2,
  disks: 8,
  countHere: 8,
  count: 8,
  size: 8,
  offset: 8,
});
export const ZIP64_LOCATOR = new ZipRecord(0x07064b50, { disk: 4, offset: 8, disks: 4 });
export const END = new ZipRecord(0x06054b50, {
  disks: 4,
  countHere: 2,
  count: 2,
  size: 4,
  offset: 4,
  commentLength: 2,
});
