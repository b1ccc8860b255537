// The plain typed arrays that kernels work on.

/** Values of one dtype. A complex or long double value spans several elements. */
export type Raw = Int32Array | Uint32Array | BigInt64Array | BigUint64Array | Float32Array | Float64Array;
/** Row or column indices: an `Int32Array` for the itype `int32`, a `BigInt64Array` for `int64`. */
export type IndexArray = Int32Array | BigInt64Array;
/** Anything that a kernel can be given. */
export type KernelArray = Raw | Uint8Array;

export interface ArrayClass<T extends KernelArray = KernelArray> {
  new (length: number): T;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** The order gives each class its number in the binding. */
export const ARRAY_CLASSES = {
  Int32Array,
  Uint32Array,
  BigInt64Array,
  BigUint64Array,
  Float32Array,
  Float64Array,
  Uint8Array,
} satisfies Record<string, ArrayClass>;

const typedArrayPrototype: object = Object.getPrototypeOf(Int32Array.prototype);
const readTag = Object.getOwnPropertyDescriptor(typedArrayPrototype, Symbol.toStringTag)?.get as () => string;

/** The built-in class of a typed array from any realm, and `undefined` for anything else. */
export function typedArrayName(value: unknown): string | undefined {
  return readTag.call(value);
}

/** Whether the array's buffer was transferred away, or shrunk from under it. */
export function isDetached(array: KernelArray): boolean {
  if (array.length > 0) return false;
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
