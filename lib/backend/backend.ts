// What the addon and the WebAssembly module both provide.
import type { ArrayClass, KernelArray } from "../dtype/raw.js";

export const BACKEND_NAMES = ["source", "prebuilt", "wasm"] as const;

/** Where the running kernels came from. */
export type BackendName = (typeof BACKEND_NAMES)[number];

/** Makes the typed array of a result: its class by number, its size, and whether it must hold zeros. */
export type Allocator = (arrayClass: number, bytes: number, isZeroed: boolean) => KernelArray;

/**
 * Takes the type code, a value for each input slot, and an allocator if the kernel has results.
 * Gives a number on failure, and otherwise the outputs, if there are any.
 */
export type KernelFunction = (...values: (number | KernelArray | Allocator | null)[]) => number | unknown[] | undefined;

/** The entry point of a user's own kernel. Gives its status. */
export type CustomEntry = (...arrays: KernelArray[]) => number;

export type SlotRole = "number" | "in" | "out" | "inout" | "control" | "result" | "returned";

export interface KernelLayout {
  readonly name: string;
  readonly slots: readonly (readonly [name: string, role: SlotRole])[];
}

/** Makes arrays that only kernels can read or write. */
export interface KernelMemory {
  zeros<A extends KernelArray>(Class: ArrayClass<A>, length: number): A;
  copyOf<A extends KernelArray>(source: A): A;
}

export interface Kernels {
  /** Of the signature table that they were generated from. */
  readonly interfaceHash: string;
  readonly kernels: readonly KernelFunction[];
  /** Only where kernels have a memory of their own. What `run` takes from it is released when it returns. */
  readonly lendMemory?: <T>(run: (memory: KernelMemory) => T) => T;
  /** Only in the addon. Gives the reason if it fails. */
  readonly openLibrary?: (path: string) => CustomEntry | string;
}

export interface Backend extends Kernels {
  readonly name: BackendName;
  readonly longDoubleBits: number;
}

/** A file that may hold the kernels. */
export interface Candidate {
  readonly name: BackendName;
  readonly file: string;
  /** Throws the reason if it cannot be used. */
  load(): Kernels;
}
