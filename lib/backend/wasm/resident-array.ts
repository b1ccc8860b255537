// An array that lives only in the WebAssembly module's memory, so that kernels can use it without a copy each way.
//
// JavaScript has no second copy that could go stale. It holds a handle, which can be measured, cut with `subarray` and
// given to a kernel. Any other use of the handle throws, as does any use after its memory has been released.
import type { ArrayClass, KernelArray } from "../../dtype/raw.js";
import type { KernelMemory } from "../backend.js";
import { classNumberOf, type Instance } from "./instance.js";

/** What all the handles of one `KernelMemory` share. */
interface Lease {
  isOver: boolean;
}

function refuse(_target: object, key: string | symbol): never {
  throw new TypeError(`only kernels can read or write a resident array, but JavaScript used its ${String(key)}`);
}

export class ResidentArray {
  readonly #lease: Lease;
  readonly #pointer: number;
  /** An empty typed array of the class that this one stands for. */
  readonly #sample: KernelArray;
  readonly #length: number;

  static {
    Object.setPrototypeOf(ResidentArray.prototype, new Proxy({}, { get: refuse, set: refuse }));
  }

  constructor(lease: Lease, pointer: number, sample: KernelArray, length: number) {
    this.#lease = lease;
    this.#pointer = pointer;
    this.#sample = sample;
    this.#length = length;
  }

  get pointer(): number {
    if (this.#lease.isOver) throw new TypeError("a resident array was used after its workspace had ended");
    return this.#pointer;
  }

  get arrayClass(): number {
    return classNumberOf(this.#sample);
  }

  get length(): number {
    return this.#length;
  }

  get byteLength(): number {
    return this.#length * this.#sample.BYTES_PER_ELEMENT;
  }

  subarray(begin: number, end: number): ResidentArray {
    if (!(begin >= 0 && begin <= end && end <= this.#length))
      throw new RangeError(`${begin} … ${end} is outside a resident array of ${this.#length}`);
    const pointer = this.pointer + begin * this.#sample.BYTES_PER_ELEMENT;
    return new ResidentArray(this.#lease, pointer, this.#sample, end - begin);
  }
}

/** Lends memory of the instance to `run`, and takes it all back afterwards. */
export function lendMemory<T>(instance: Instance, run: (memory: KernelMemory) => T): T {
  const lease: Lease = { isOver: false };
  const pointers: number[] = [];

  function allocate(Class: ArrayClass, length: number): ResidentArray {
    const pointer = instance.allocate(length * Class.BYTES_PER_ELEMENT);
    pointers.push(pointer);
    return new ResidentArray(lease, pointer, new Class(0), length);
  }

  // A handle passes for a typed array, so that one piece of code serves both back ends.
  const memory: KernelMemory = {
    zeros<A extends KernelArray>(Class: ArrayClass<A>, length: number): A {
      const array = allocate(Class, length);
      instance.clear(array.pointer, array.byteLength);
      return array as unknown as A;
    },
    copyOf<A extends KernelArray>(source: A): A {
      const array = allocate(Reflect.get(globalThis, source[Symbol.toStringTag]), source.length);
      instance.copyIn(array.pointer, source);
      return array as unknown as A;
    },
  };

  try {
    return run(memory);
  } finally {
    lease.isOver = true;
    for (const pointer of pointers) instance.release(pointer);
  }
}
