// One instance of the module: its memory, and the slots of native/runtime/call.h within it.

import { ARRAY_CLASSES, bytesOf, type KernelArray, typedArrayName } from "../../dtype/raw.js";
import { NonzerosError } from "../../errors.js";
import { NO_ARRAY, SLOT_BYTES, SLOT_CLASS_AT, SLOT_DATA_AT } from "../generated/shared.js";

interface Exports {
  readonly memory: WebAssembly.Memory;
  _initialize?(): void;
  slots(): number;
  interfaceHash(): number;
  allocate(bytes: number): number;
  release(pointer: number): void;
  call(kernel: number, typeCode: number): number;
}

export interface Slot {
  /** A scalar, or an array's bytes. */
  readonly number: number;
  readonly pointer: number;
  readonly arrayClass: number;
}

const CLASS_NAMES = Object.keys(ARRAY_CLASSES);

export function classNumberOf(value: unknown): number {
  const name = typedArrayName(value);
  return name === undefined ? NO_ARRAY : CLASS_NAMES.indexOf(name);
}

/** Pointers past 2 GiB come back negative, and growing the memory detaches its views. This class hides both. */
export class Instance {
  readonly #exports: Exports;
  readonly #slots: number;
  #view: DataView;

  constructor(module: WebAssembly.Module) {
    this.#exports = new WebAssembly.Instance(module).exports as unknown as Exports;
    this.#exports._initialize?.();
    this.#slots = this.#exports.slots();
    this.#view = new DataView(this.#exports.memory.buffer);
  }

  get #memory(): DataView {
    if (this.#view.buffer.byteLength === 0) this.#view = new DataView(this.#exports.memory.buffer);
    return this.#view;
  }

  get memoryBytes(): number {
    return this.#memory.byteLength;
  }

  get interfaceHash(): string {
    const text = new Uint8Array(this.#memory.buffer, this.#exports.interfaceHash());
    return String.fromCharCode(...text.subarray(0, text.indexOf(0)));
  }

  allocate(bytes: number): number {
    const pointer = this.#exports.allocate(bytes) >>> 0;
    if (pointer !== 0) return pointer;
    throw new NonzerosError("ERR_OUT_OF_MEMORY", `WebAssembly's 4 GiB of memory have no room for ${bytes} more bytes`);
  }

  release(pointer: number): void {
    this.#exports.release(pointer);
  }

  clear(pointer: number, bytes: number): void {
    new Uint8Array(this.#memory.buffer, pointer, bytes).fill(0);
  }

  copyIn(pointer: number, array: KernelArray): void {
    if (array.byteLength > 0) new Uint8Array(this.#memory.buffer, pointer, array.byteLength).set(bytesOf(array));
  }

  copyOut(pointer: number, array: KernelArray): void {
    if (array.byteLength > 0) bytesOf(array).set(new Uint8Array(this.#memory.buffer, pointer, array.byteLength));
  }

  writeSlot(index: number, number: number, pointer: number, arrayClass: number): void {
    const [memory, at] = [this.#memory, this.#slots + index * SLOT_BYTES];
    memory.setFloat64(at, number, true);
    memory.setUint32(at + SLOT_DATA_AT, pointer, true);
    memory.setInt32(at + SLOT_CLASS_AT, arrayClass, true);
  }

  readSlot(index: number): Slot {
    const [memory, at] = [this.#memory, this.#slots + index * SLOT_BYTES];
    return {
      number: memory.getFloat64(at, true),
      pointer: memory.getUint32(at + SLOT_DATA_AT, true),
      arrayClass: memory.getInt32(at + SLOT_CLASS_AT, true),
    };
  }

  call(kernel: number, typeCode: number): number {
    return this.#exports.call(kernel, typeCode);
  }
}
