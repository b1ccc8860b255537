// The arguments from which a complex or long double array is made.

import { argumentError, checkInteger, checkItems } from "../arguments.js";
import { counted } from "../counted.js";
import { type DType, realType } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { elementOf } from "./element.js";
import { checkVector, isVector, ownValuesOf } from "./given.js";
import type { ScalarInput, VectorInput } from "./types.js";
import { allocateValues, type Values } from "./values.js";

/** What a complex or long double array is made from: a length, values or a buffer. */
export type ArraySource = number | VectorInput | Iterable<ScalarInput> | ArrayBufferLike;

function isBuffer(value: unknown): value is ArrayBufferLike {
  return /^\[object (Shared)?ArrayBuffer\]$/.test(Object.prototype.toString.call(value));
}

function viewBuffer(where: string, dtype: DType, buffer: ArrayBufferLike, byteOffset = 0, given?: number): Values {
  const { Storage, width } = elementOf(dtype);
  const alignment = elementOf(realType(dtype)).width * Storage.BYTES_PER_ELEMENT;
  if (checkInteger(`${where}: byteOffset`, byteOffset, 0) % alignment !== 0) {
    throw argumentError(`${where}: byteOffset`, byteOffset, `a multiple of ${alignment}`);
  }
  const room = (buffer.byteLength - byteOffset) / (width * Storage.BYTES_PER_ELEMENT);
  const length = given === undefined ? room : checkInteger(`${where}: length`, given, 0);
  try {
    if (Number.isInteger(length)) return { dtype, raw: new Storage(buffer, byteOffset, length * width), length };
  } catch {
    // Too short, or detached.
  }
  const found = `a buffer of ${buffer.byteLength} bytes`;
  throw new NonzerosError(
    "ERR_SHAPE",
    `${where}: ${found} does not hold ${counted(length, "value")} from byte ${byteOffset}`,
  );
}

export function listOf(where: string, source: unknown): unknown {
  if (typeof source !== "object" || source === null || isVector(source)) return source;
  if (Symbol.iterator in source) return Array.from(source as Iterable<unknown>);
  return "length" in source ? checkItems(where, source as ArrayLike<unknown>) : source;
}

export function valuesFrom(
  where: string,
  dtype: DType,
  source: ArraySource,
  byteOffset?: number,
  length?: number,
): Values {
  if (isBuffer(source)) return viewBuffer(where, dtype, source, byteOffset, length);

  // `new Complex128Array(re, im)` would otherwise lose `im`.
  const advice = "left out, since only a buffer takes one; give complex values as { re, im }, and a range with slice";
  if (byteOffset) throw argumentError(`${where}: byteOffset`, byteOffset, advice);
  if (length !== undefined) throw argumentError(`${where}: length`, length, advice);

  if (typeof source === "number") return allocateValues(dtype, checkInteger(`${where}: length`, source, 0));
  return ownValuesOf(`${where}: values`, checkVector(`${where}: values`, listOf(`${where}: values`, source)), dtype);
}
