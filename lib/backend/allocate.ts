// Every large array is made here, so that one too large to hold is refused before it exists.
import { ARRAY_CLASSES, type ArrayClass, type KernelArray } from "../dtype/raw.js";
import { NonzerosError } from "../errors.js";
import { totalMemory } from "../host/machine.js";
import { unzeroedBuffer } from "../host/process.js";
import { KERNEL_IDS } from "./generated/layouts.js";
import { backend } from "./loader.js";
import { memoryFromEnvironment } from "./settings.js";

const CLASSES: readonly ArrayClass[] = Object.values(ARRAY_CLASSES);
/** The longest typed array of Node 20. */
const MOST_ELEMENTS = 2 ** 32;
const WASM_BYTES = 2 ** 32;
const HUGE_PAGE_BYTES = 2 ** 21;
const LEAST_UNZEROED_BYTES = 2 ** 14;
export const ALWAYS_FITS = 2 ** 26;
/** The system would grant more, and then kill the process on first touch. The rest is for operands and the caller. */
const LARGEST_SHARE_OF_MEMORY = 2 / 3;

function gigabytes(bytes: number): string {
  return `${Number((bytes / 1e9).toPrecision(3))} GB`;
}

export function hasRoomFor(bytes: number): boolean {
  return bytes <= ALWAYS_FITS || bytes <= (memoryFromEnvironment() ?? totalMemory()) * LARGEST_SHARE_OF_MEMORY;
}

/** Throws `ERR_LIMIT` if an operation that needs so many bytes at once cannot run on this machine. */
export function checkRoomFor(bytes: number, what = "the result"): void {
  if (hasRoomFor(bytes)) return;

  const given = memoryFromEnvironment();
  const memory = given
    ? `${gigabytes(given)} that NONZEROS_MEMORY gives`
    : `${gigabytes(totalMemory())} that the machine has for this process (NONZEROS_MEMORY overrides that)`;
  throw new NonzerosError("ERR_LIMIT", `${what} needs ${gigabytes(bytes)}, past two thirds of the ${memory}`);
}

/** As `checkRoomFor`, for memory that one kernel needs, with one array of `elements` in it. */
export function checkKernelRoom(bytes: number, elements: number, what: string): void {
  checkRoomFor(bytes, what);
  const limit =
    bytes >= WASM_BYTES && backend().name === "wasm"
      ? "WebAssembly has 4 GiB"
      : elements > MOST_ELEMENTS && "a typed array holds at most 2^32 elements";
  if (limit) throw new NonzerosError("ERR_LIMIT", `${what} needs ${gigabytes(bytes)}, but ${limit}`);
}

/** Throws `ERR_LIMIT` if `length` elements of this size cannot be one array on this machine. */
export function checkFits(length: number, elementBytes: number): void {
  if (length > MOST_ELEMENTS) {
    throw new NonzerosError(
      "ERR_LIMIT",
      `the result needs an array of ${length} elements, but a typed array holds at most 2^32`,
    );
  }
  checkRoomFor(length * elementBytes);
}

/** Long doubles lie in a `Uint32Array`, and are always zeroed: storing one leaves its padding as it was. */
function create<T extends KernelArray>(Class: ArrayClass<T>, length: number, isZeroed: boolean): T {
  const bytes = length * Class.BYTES_PER_ELEMENT;
  if (isZeroed || bytes < LEAST_UNZEROED_BYTES || (Class as ArrayClass) === Uint32Array) return new Class(length);
  return new Class(unzeroedBuffer(bytes), 0, length);
}

const SLAB_BYTES = 2 ** 15;
const MOST_IN_SLAB = SLAB_BYTES / 4;
let slab: ArrayBuffer | undefined;
let slabUsed = SLAB_BYTES;
let areTemporary = false;

/** Small arrays share a buffer, since making one costs more than a small kernel does. No part of it is used twice. */
function allocateInSlab<T extends KernelArray>(Class: ArrayClass<T>, length: number): T {
  const bytes = 16 * Math.ceil((length * Class.BYTES_PER_ELEMENT) / 16);
  if (!slab || slabUsed + bytes > SLAB_BYTES) {
    slab = new ArrayBuffer(SLAB_BYTES);
    slabUsed = 0;
  }
  slabUsed += bytes;
  return new Class(slab, slabUsed - bytes, length);
}

/** Unless it `isZeroed`, the array holds whatever the process last had there: write all of it before a user sees it. */
export function allocateArray<T extends KernelArray>(Class: ArrayClass<T>, length: number, isZeroed = true): T {
  const bytes = length * Class.BYTES_PER_ELEMENT;
  if (areTemporary && bytes <= MOST_IN_SLAB) return allocateInSlab(Class, length);
  if (bytes < 2 * HUGE_PAGE_BYTES) return create(Class, length, isZeroed);
  checkFits(length, Class.BYTES_PER_ELEMENT);
  let array: T;
  try {
    array = create(Class, length, isZeroed);
  } catch (cause) {
    throw new NonzerosError("ERR_OUT_OF_MEMORY", `there is no memory for an array of ${gigabytes(bytes)}`, { cause });
  }
  const { name, kernels } = backend();
  if (name !== "wasm") kernels[KERNEL_IDS.advise_huge_pages](0, array);
  return array;
}

/** Zeros, for use within one call. */
export function allocateTemporary<T extends KernelArray>(Class: ArrayClass<T>, length: number): T {
  return length * Class.BYTES_PER_ELEMENT <= MOST_IN_SLAB
    ? allocateInSlab(Class, length)
    : allocateArray(Class, length);
}

/** Whether an array from `withTemporaryArrays` shares its buffer. */
export function isTemporary(array: KernelArray): boolean {
  return array.byteLength <= MOST_IN_SLAB;
}

/** Every array that `run` allocates is as from `allocateTemporary`, so copy any that a user is to see. */
export function withTemporaryArrays<T>(run: () => T): T {
  const outer = areTemporary;
  areTemporary = true;
  try {
    return run();
  } finally {
    areTemporary = outer;
  }
}

export function allocateResult(arrayClass: number, bytes: number, isZeroed: boolean): KernelArray {
  return allocateArray(CLASSES[arrayClass], bytes / CLASSES[arrayClass].BYTES_PER_ELEMENT, isZeroed);
}
