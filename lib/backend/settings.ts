// The settings that the environment gives.
import { argumentError, checkChoice } from "../arguments.js";
import { environment } from "../host/process.js";

/** In the order of `nz_simd`. */
export const SIMD_LEVELS = ["baseline", "avx2", "avx512"] as const;
/** An instruction set that the kernels have variants for. */
export type SimdLevel = (typeof SIMD_LEVELS)[number];

/** 0 stands for all the CPUs that the process may use. */
export function threadsFromEnvironment(): number {
  const text = environment("NONZEROS_THREADS");
  if (text === undefined) return 0;
  if (!/^\s*[1-9]\d{0,8}\s*$/.test(text)) throw argumentError("NONZEROS_THREADS", text, "a whole number, at least 1");
  return Number(text);
}

export function simdCeilingFromEnvironment(): number {
  return SIMD_LEVELS.indexOf(checkChoice("NONZEROS_SIMD", environment("NONZEROS_SIMD") ?? "avx512", SIMD_LEVELS));
}
