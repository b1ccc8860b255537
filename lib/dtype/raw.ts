// The plain typed arrays that kernels work on.
import { DTYPE_TABLE, type DType } from "./table.js";

/** The typed array that holds the values of a `D`. */
export type StorageOf<D extends DType> = (typeof globalThis)[(typeof DTYPE_TABLE)[D]["storage"]]["prototype"];
/** Values of one dtype. A complex or long double value spans several elements. */
export type Raw = StorageOf<DType>;
/** Row or column indices: an `Int32Array` for the itype `int32`, a `BigInt64Array` for `int64`. */
export type IndexArray = Int32Array | BigInt64Array;
/** Anything that a kernel can be given. */
export type KernelArray = Raw | Uint8Array;

export interface ArrayClass<T extends KernelArray = KernelArray> {
  new (length: number): T;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

const CLASS_NAMES = [...Object.values(DTYPE_TABLE).map(({ storage }) => storage), "Uint8Array" as const];

/** The order gives each class its number in the binding. */
export const ARRAY_CLASSES = Object.fromEntries(CLASS_NAMES.map((name) => [name, globalThis[name]])) as Pick<
  typeof globalThis,
  (typeof CLASS_NAMES)[number]
>;

const typedArrayPrototype: object = Object.getPrototypeOf(Int32Array.prototype);

/** A subclass or an own property can override these, and the kernels go by the truth. */
function builtIn<T>(key: string | symbol): (this: unknown) => T {
  return Object.getOwnPropertyDescriptor(typedArrayPrototype, key)?.get as () => T;
}

const readTag = builtIn<string | undefined>(Symbol.toStringTag);
const readBuffer = builtIn<ArrayBufferLike>("buffer");
const [readLength, readByteLength, readByteOffset] = ["length", "byteLength", "byteOffset"].map(builtIn<number>);

export function trueLength(array: KernelArray): number {
  return readLength.call(array);
}

/** The array itself, or a plain view of its memory if it misreports where that is. */
export function truthful<T extends KernelArray>(array: T): T {
  const [length, offset] = [trueLength(array), readByteOffset.call(array)];
  if (array.length === length && array.byteOffset === offset && array.byteLength === readByteLength.call(array))
    return array;
  const Class: ArrayClass<T> = Reflect.get(globalThis, readTag.call(array) as string);
  return length === 0 ? new Class(0) : new Class(readBuffer.call(array), offset, length);
}

/** The built-in class of a typed array from any realm, and `undefined` for anything else. */
export function typedArrayName(value: unknown): string | undefined {
  return readTag.call(value);
}

/** Whether the array's buffer was transferred away, or shrunk from under it. A resident array has none to lose. */
export function isDetached(array: KernelArray): boolean {
  if (!ArrayBuffer.isView(array) || trueLength(array) > 0) return false;
  try {
    array.at(0);
    return false;
  } catch {
    return true;
  }
}

export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

/** Whether writing one array may change the other. Two shared buffers can be the same memory. */
export function mayOverlap(a: KernelArray, b: KernelArray): boolean {
  const [first, second] = [a.buffer, b.buffer];
  if (first !== second && !(isShared(first) && isShared(second))) return false;
  return a.byteOffset < b.byteOffset + b.byteLength && b.byteOffset < a.byteOffset + a.byteLength;
}

function isShared(buffer: ArrayBufferLike): boolean {
  return buffer[Symbol.toStringTag] === "SharedArrayBuffer";
}
