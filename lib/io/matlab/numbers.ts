// Arrays of numbers in a MAT-file. They may be stored in any type that holds them, whatever the variable's class.
import { allocateArray } from "../../backend/allocate.js";
import type { DType } from "../../dtype/table.js";
import { formatScalar } from "../../vector/element.js";
import { allocateValues, readValue, tryConvert, type Values } from "../../vector/values.js";
import { swapByteOrder, viewOf } from "../bytes/blocks.js";
import type { ByteReader } from "../bytes/reader.js";
import { formatError } from "../format-error.js";

type NarrowType = "int8" | "uint8" | "int16" | "uint16";
export type StorageType = NarrowType | "int32" | "uint32" | "int64" | "uint64" | "float32" | "float64";

const NARROW_READERS: Readonly<Record<string, (view: DataView, k: number, isLittleEndian: boolean) => number>> = {
  int8: (view, k) => view.getInt8(k),
  uint8: (view, k) => view.getUint8(k),
  int16: (view, k, isLittleEndian) => view.getInt16(2 * k, isLittleEndian),
  uint16: (view, k, isLittleEndian) => view.getUint16(2 * k, isLittleEndian),
};

export function bytesPerNumber(type: StorageType): number {
  return Number(type.replace(/\D+/, "")) / 8;
}

/** The types that have no dtype load as `float64`. */
export function dtypeFor(type: StorageType): DType {
  return type in NARROW_READERS ? "float64" : (type as DType);
}

export function readNumbers(
  bytes: ByteReader,
  type: StorageType,
  count: number,
  isLittleEndian: boolean,
  what: string,
): Values {
  const size = bytesPerNumber(type);
  bytes.expect(count * size, what);

  const values = allocateValues(dtypeFor(type), count);
  const readNarrow = NARROW_READERS[type];
  if (readNarrow) {
    const view = viewOf(bytes.fill(allocateArray(Uint8Array, count * size), what));
    for (let k = 0; k < count; k++) values.raw[k] = readNarrow(view, k, isLittleEndian);
  } else {
    bytes.fill(values.raw, what);
    if (!isLittleEndian) swapByteOrder(values.raw);
  }
  return values;
}

/** A floating dtype rounds, but an integer one must hold every value. */
export function convertNumbers(file: string, values: Values, dtype: DType, what: string): Values {
  if (values.dtype === dtype) return values;

  const converted = tryConvert(values, dtype, true);
  if (converted.firstInexact < 0) return converted;
  const found = formatScalar(readValue(values, converted.firstInexact));
  throw formatError(file, undefined, `${what} must be of type ${dtype}, but one is ${found}`);
}

/** MATLAB keeps the real and the imaginary parts apart, and has complex integers too. */
export function joinParts(file: string, real: Values, imaginary: Values): Values {
  const isSingle = real.dtype === "float32" && imaginary.dtype === "float32";
  const joined = allocateValues(isSingle ? "complex64" : "complex128", real.length);

  for (const [offset, { raw }] of [real, imaginary].entries()) {
    for (let k = 0; k < real.length; k++) {
      const part = raw[k];
      if (typeof part === "bigint" && BigInt(Number(part)) !== part)
        throw formatError(file, undefined, `a complex integer has the part ${part}, which complex128 cannot hold`);
      joined.raw[2 * k + offset] = Number(part);
    }
  }
  return joined;
}
