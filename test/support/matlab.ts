// MAT-files, put together byte by byte from the specification.
import { deflateSync } from "node:zlib";

const TYPES = {
  int8: 1,
  uint8: 2,
  int16: 3,
  uint16: 4,
  int32: 5,
  uint32: 6,
  single: 7,
  double: 9,
  int64: 12,
  uint64: 13,
};
const SETTERS = { single: "Float32", double: "Float64", int64: "BigInt64", uint64: "BigUint64" };
export const CLASSES = {
  ...{ cell: 1, struct: 2, object: 3, char: 4, sparse: 5, double: 6, single: 7, int8: 8, uint8: 9, int16: 10 },
  ...{ uint16: 11, int32: 12, uint32: 13, int64: 14, uint64: 15, handle: 16, opaque: 17 },
};
export type Storage = keyof typeof TYPES;
export const STORAGES = Object.keys(TYPES) as Storage[];
export const [COMPLEX, LOGICAL] = [0x800, 0x200];

type Numbers = readonly (number | bigint)[];

export class MatlabWriter {
  constructor(readonly isLittleEndian = true) {}

  raw(type: Storage, numbers: Numbers): Buffer {
    const setter: string = (SETTERS as any)[type] ?? type[0].toUpperCase() + type.slice(1);
    const size = Number(setter.replace(/\D/g, "")) / 8;
    const view: any = new DataView(new ArrayBuffer(size * numbers.length));
    for (const [k, number] of numbers.entries())
      view[`set${setter}`](k * size, setter.startsWith("Big") ? BigInt(number) : number, this.isLittleEndian);
    return Buffer.from(view.buffer);
  }

  /** Up to four bytes go into the tag. */
  element(type: number, bytes: Buffer): Buffer {
    const isSmall = bytes.length > 0 && bytes.length <= 4;
    const tag = this.raw("uint32", isSmall ? [bytes.length * 2 ** 16 + type] : [type, bytes.length]);
    return Buffer.concat([tag, bytes], 8 * Math.ceil((tag.length + bytes.length) / 8));
  }

  numbers(type: Storage, numbers: Numbers): Buffer {
    return this.element(TYPES[type], this.raw(type, numbers));
  }

  text(text: string): Buffer {
    return this.element(1, Buffer.from(text));
  }

  array(name: string, flags: number, sizes: number[], ...parts: Buffer[]): Buffer {
    const head = [this.numbers("uint32", [flags, 0]), this.numbers("int32", sizes), this.text(name)];
    return this.element(14, Buffer.concat([...head, ...parts]));
  }

  dense(name: string, sizes: number[], values: Numbers): Buffer {
    return this.array(name, CLASSES.double, sizes, this.numbers("double", values));
  }

  /** [[first, 0, 0], [2, 0, 3]], or the same pattern with other `parts`. */
  sparse(name: string, first = 1, flags = 0, ...parts: Buffer[]): Buffer {
    const pattern = [this.numbers("int32", [0, 1, 1]), this.numbers("int32", [0, 2, 2, 3])];
    const values = parts.length > 0 ? parts : [this.numbers("double", [first, 2, 3])];
    return this.array(name, CLASSES.sparse | flags, [2, 3], ...pattern, ...values);
  }

  struct(name: string, fields: string[], ...values: Buffer[]): Buffer {
    const names = this.text(fields.map((field) => field.padEnd(32, "\0")).join(""));
    return this.array(
      name,
      CLASSES.struct,
      [1, values.length / fields.length],
      this.numbers("int32", [32]),
      names,
      ...values,
    );
  }

  cell(name: string, values: Buffer[]): Buffer {
    return this.array(name, CLASSES.cell, [1, values.length], Buffer.concat(values));
  }

  packed(stream: Buffer): Buffer {
    return Buffer.concat([this.raw("uint32", [15, stream.length]), stream]);
  }

  compressed(variable: Buffer): Buffer {
    return this.packed(deflateSync(variable));
  }

  file(...variables: Buffer[]): Buffer {
    const text = Buffer.from("MATLAB 5.0 MAT-file, Platform: none".padEnd(124));
    return Buffer.concat([text, this.raw("uint16", [0x100, 0x4d49]), ...variables]);
  }

  /** A whole file of version 4. `kind` is 0 for dense, 1 for text and 2 for sparse. */
  version4(name: string, kind: number, sizes: number[], values: Numbers, type: Storage = "double"): Buffer {
    const precision = ["double", "single", "int32", "int16", "uint16", "uint8"].indexOf(type);
    const code = (this.isLittleEndian ? 0 : 1000) + 10 * precision + kind;
    const isComplex = values.length > sizes[0] * sizes[1];
    const header = this.raw("uint32", [code, ...sizes, Number(isComplex), name.length + 1]);
    return Buffer.concat([header, Buffer.from(`${name}\0`), this.raw(type, values)]);
  }
}
