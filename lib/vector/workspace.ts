// Memory for a loop that passes the same arrays to kernels again and again.
//
// The addon works on JavaScript's own arrays. WebAssembly copies each ordinary array in and out at every call, so there
// a workspace gives resident arrays, which only kernels can touch: see backend/wasm/resident-array.ts. Leaving an array
// out of the workspace costs time, and never correctness.

import { checkFits } from "../backend/allocate.js";
import type { KernelMemory } from "../backend/backend.js";
import { backend } from "../backend/loader.js";
import { type KernelArray, truthful, typedArrayName } from "../dtype/raw.js";
import type { DType } from "../dtype/table.js";
import { elementOf } from "./element.js";
import { allocateValues, type Values } from "./values.js";

export interface Workspace {
  /** Zeros. To keep a result beyond the workspace, take `copyValues` of it. */
  vector(dtype: DType, length: number): Values;
  /** The same plain record, for kernels to read. Changes that are made to its arrays meanwhile may or may not show. */
  keep<T>(record: T): T;
}

/** The workspace of the addon, and of work that is done only once. */
export const ORDINARY_MEMORY: Workspace = { vector: allocateValues, keep: (record) => record };

function isPlainRecord(value: unknown): value is object {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

function residentWorkspace(memory: KernelMemory): Workspace {
  // A matrix and its adjoint share their arrays, and so should their copies.
  const copies = new Map<KernelArray, KernelArray>();

  function copyOnce(array: KernelArray): KernelArray {
    const copy = copies.get(array) ?? memory.copyOf(truthful(array));
    copies.set(array, copy);
    return copy;
  }

  function keep(value: unknown): unknown {
    if (typedArrayName(value) !== undefined) return copyOnce(value as KernelArray);
    if (!isPlainRecord(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, keep(field)]));
  }

  return {
    vector(dtype, length) {
      const { Storage, width } = elementOf(dtype);
      checkFits(length * width, Storage.BYTES_PER_ELEMENT);
      return { dtype, raw: memory.zeros(Storage, length * width), length };
    },
    keep: <T>(record: T) => keep(record) as T,
  };
}

/** All that `run` gets from the workspace is released when it returns. */
export function withWorkspace<T>(run: (space: Workspace) => T): T {
  const { lendMemory } = backend();
  return lendMemory ? lendMemory((memory) => run(residentWorkspace(memory))) : run(ORDINARY_MEMORY);
}
