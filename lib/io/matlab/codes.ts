// The numbers by which version 5 of the MAT-file names types and classes. MathWorks, "MAT-File Format", on Level 5.
import type { StorageType } from "./numbers.js";

export const FILE_HEADER_BYTES = 128;
export const TEXT_BYTES = 116;
export const VERSION_AT = 124;
export const VERSION_5 = 0x0100;
/** "MI", which reads so only in the file's byte order. */
export const ORDER_MARK = 0x4d49;
/** A tag's length, and the multiple to which an element is padded. */
export const TAG_BYTES = 8;

export const MATRIX_TYPE = 14;
export const COMPRESSED_TYPE = 15;
export const TYPE_CODES: Readonly<Record<StorageType, number>> = {
  ...{ int8: 1, uint8: 2, int16: 3, uint16: 4, int32: 5, uint32: 6 },
  ...{ float32: 7, float64: 9, int64: 12, uint64: 13 },
};

export const CELL_CLASS = 1;
export const STRUCT_CLASS = 2;
export const SPARSE_CLASS = 5;
/** Strings, tables and other instances of classes, whose contents are elsewhere. They have no sizes. */
export const OPAQUE_CLASS = 17;
export const CLASS_CODES: Readonly<Record<StorageType, number>> = {
  ...{ float64: 6, float32: 7, int8: 8, uint8: 9, int16: 10, uint16: 11 },
  ...{ int32: 12, uint32: 13, int64: 14, uint64: 15 },
};

export const COMPLEX_FLAG = 0x0800;
export const LOGICAL_FLAG = 0x0200;

export function typeWithCode(codes: Readonly<Record<StorageType, number>>, code: number): StorageType | undefined {
  return (Object.keys(codes) as StorageType[]).find((type) => codes[type] === code);
}

export function paddingAfter(length: number): number {
  return (TAG_BYTES - (length % TAG_BYTES)) % TAG_BYTES;
}
