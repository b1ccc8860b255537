import type { KernelArray } from "../dtype/raw.js";
import { backend } from "./loader.js";

/**
 * Runs many kernels on the same arrays. WebAssembly then copies them into its memory once, and never back: from here
 * on, only kernels may read or write them. Copy a result out with a kernel before `run` returns.
 */
export function withResident<T>(arrays: readonly KernelArray[], run: () => T): T {
  const { keepResident } = backend();
  return keepResident ? keepResident(arrays, run) : run();
}
