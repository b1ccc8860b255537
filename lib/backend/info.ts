import { checkInteger } from "../arguments.js";
import { VERSION } from "../version.js";
import type { BackendName } from "./backend.js";
import { configure, describe } from "./generated/kernels.js";
import { SIMD_LEVELS, type SimdLevel } from "./generated/shared.js";
import { backend } from "./loader.js";

/** Facts about the running library. */
export interface Info {
  readonly version: string;
  readonly backend: BackendName;
  /** The instruction set in use. */
  readonly simd: SimdLevel;
  readonly threads: number;
  /** The mantissa of `float128`, which is C's `long double`: 53, 64 or 113 bits. */
  readonly longDoubleBits: number;
}

const AS_IT_IS = -1;

/** The version, and the back end, instruction set and threads in use. */
export function info(): Info {
  const { threads, simd, longDoubleBits } = describe();
  return { version: VERSION, backend: backend().name, simd, threads, longDoubleBits };
}

/** Sets the thread count of the whole process, its workers included. The most is 256; WebAssembly always has 1. */
export function setThreads(count: number): void {
  configure({
    threads: checkInteger("setThreads: count", count, 1),
    cpuQuota: AS_IT_IS,
    simdCeiling: AS_IT_IS,
    onlyFirst: false,
  });
}

/** Lets one test process reach every instruction set. Users have NONZEROS_SIMD. */
export function setSimdCeiling(level: SimdLevel): void {
  configure({ threads: AS_IT_IS, cpuQuota: AS_IT_IS, simdCeiling: SIMD_LEVELS.indexOf(level), onlyFirst: false });
}
