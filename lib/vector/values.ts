// Values of a known dtype in their plain typed array: the form in which the library passes vectors around.

import { allocateArray, allocateTemporary, isTemporary } from "../backend/allocate.js";
import { convertValues, countZeros, transformValues } from "../backend/generated/kernels.js";
import { UNCHANGED } from "../backend/generated/shared.js";
import { isDetached, type Raw } from "../dtype/raw.js";
import type { DType } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { checkScalar, elementOf, notHeldError, oneOf, type Scalar } from "./element.js";

export interface Values {
  readonly dtype: DType;
  readonly raw: Raw;
  readonly length: number;
}

export function allocateRaw(dtype: DType, length: number): Raw {
  const { Storage, width } = elementOf(dtype);
  return allocateArray(Storage, length * width);
}

export function allocateValues(dtype: DType, length: number): Values {
  return { dtype, raw: allocateRaw(dtype, length), length };
}

/** For a kernel that writes every value. */
export function allocateOutput(dtype: DType, length: number): Values {
  const { Storage, width } = elementOf(dtype);
  return { dtype, raw: allocateArray(Storage, length * width, false), length };
}

/** Zeros, for use within one call. */
export function temporaryValues(dtype: DType, length: number): Values {
  const { Storage, width } = elementOf(dtype);
  return { dtype, raw: allocateTemporary(Storage, length * width), length };
}

/** Values begin … end, in the same memory. */
export function subValues({ dtype, raw }: Values, begin: number, end: number): Values {
  // Reading a later argument can run the caller's code.
  if (isDetached(raw)) throw new NonzerosError("ERR_TYPE", "a vector's buffer was detached while it was in use");
  const { width } = elementOf(dtype);
  return { dtype, raw: raw.subarray(begin * width, end * width), length: end - begin };
}

/** A copy, with `op` applied. */
export function copyValues({ dtype, raw, length }: Values, op: number = UNCHANGED): Values {
  const copy = allocateOutput(dtype, length);
  transformValues(dtype, length, op, raw, copy.raw);
  return copy;
}

/** Values that were made under `withTemporaryArrays`, in a buffer of their own. */
export function lastingValues(values: Values): Values {
  const { dtype, raw, length } = values;
  return isTemporary(raw) ? { dtype, raw: raw.slice(), length } : values;
}

/** The first `length` values, in an array no longer than that. */
export function trimValues(values: Values, length: number): Values {
  return length === values.length ? values : copyValues({ ...values, length });
}

/** With `exact`, `firstInexact` is the first value that `dtype` cannot hold, or −1. */
export function tryConvert(from: Values, dtype: DType, exact: boolean): Values & { firstInexact: number } {
  const { raw, length } = allocateValues(dtype, from.length);
  return {
    dtype,
    raw,
    length,
    firstInexact: convertValues({ dtype, n: length, sourceDtype: from.dtype, source: from.raw, exact, target: raw }),
  };
}

/** Converts on purpose, as `astype` does. Values that already have the dtype are not copied. */
export function castValues(from: Values, dtype: DType): Values {
  return from.dtype === dtype ? from : tryConvert(from, dtype, false);
}

/** As `castValues`, but throws for a value that the dtype cannot hold. */
export function holdValues(where: string, from: Values, dtype: DType): Values {
  if (from.dtype === dtype) return from;
  const converted = tryConvert(from, dtype, true);
  const at = converted.firstInexact;
  if (at >= 0) throw notHeldError(`${where}[${at}]`, readValue(from, at), dtype);
  return converted;
}

export function readValue({ dtype, raw }: Values, index: number): Scalar {
  return elementOf(dtype).read(raw, index);
}

/** One value, as a kernel takes it. */
export function rawScalar(dtype: DType, value: Scalar): Raw {
  const raw = allocateRaw(dtype, 1);
  elementOf(dtype).write(raw, 0, value);
  return raw;
}

export function fillValues({ dtype, raw, length }: Values, value: Scalar): void {
  if (length === 0) return;
  const element = elementOf(dtype);
  element.write(raw, 0, value);
  for (let done = element.width; done < length * element.width; done *= 2) {
    raw.copyWithin(done, 0, Math.min(done, length * element.width - done));
  }
}

/** Writes the first `length` items of a list from `offset` on. The dtype must hold them. */
export function writeList(
  where: string,
  { dtype, raw }: Values,
  offset: number,
  list: ArrayLike<unknown>,
  length: number,
): void {
  if (dtype === "float64" && copyNumbers(raw as Float64Array, offset, list, length)) return;
  const element = elementOf(dtype);
  for (let k = 0; k < length; k++) {
    const input = list[k];
    const value = element.coerce(input);
    if (value === undefined) throw notHeldError(`${where}[${k}]`, input, dtype);
    element.write(raw, offset + k, value);
  }
}

/** The common case, in a loop of its own that the engine can specialise. False if the list has anything else. */
function copyNumbers(target: Float64Array, offset: number, list: ArrayLike<unknown>, length: number): boolean {
  for (let k = 0; k < length; k++) {
    const input = list[k];
    if (typeof input !== "number") return false;
    target[offset + k] = input;
  }
  return true;
}

/** Writes values of the same dtype from `offset` on. */
export function writeValues(target: Values, offset: number, { dtype, raw, length }: Values): void {
  transformValues(dtype, length, UNCHANGED, raw, subValues(target, offset, offset + length).raw);
}

export function repeatedValue(where: string, input: unknown, dtype: DType, length: number): Values {
  const value = checkScalar(where, input, dtype);
  const values = allocateValues(dtype, length);
  fillValues(values, value);
  return values;
}

export function ones(dtype: DType, length: number): Values {
  const values = allocateValues(dtype, length);
  fillValues(values, oneOf(dtype));
  return values;
}

/** The parts one after another, converted to a dtype that holds them. */
export function concatenateValues(dtype: DType, parts: readonly Values[]): Values {
  const whole = allocateValues(
    dtype,
    parts.reduce((total, { length }) => total + length, 0),
  );
  let at = 0;
  for (const part of parts) {
    writeValues(whole, at, castValues(part, dtype));
    at += part.length;
  }
  return whole;
}

export function zerosIn({ dtype, raw, length }: Values): number {
  return countZeros(dtype, length, raw);
}
