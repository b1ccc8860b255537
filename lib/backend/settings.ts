// The settings that the environment gives.

import { argumentError, checkChoice } from "../arguments.js";
import { environment } from "../host/process.js";
import { SIMD_LEVELS } from "./generated/shared.js";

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

/** The bytes that NONZEROS_MEMORY gives, if it is set. Its units are powers of 1,024, as for Docker and systemd. */
export function memoryFromEnvironment(): number | undefined {
  const text = environment("NONZEROS_MEMORY");
  if (text === undefined) return undefined;

  const [, number, unit] = /^\s*(\d+(?:\.\d+)?) ?(?:([KMGT])I?)?B?\s*$/.exec(text.toUpperCase()) ?? [];
  const bytes = Number(number) * 1024 ** (unit ? "KMGT".indexOf(unit) + 1 : 0);
  if (bytes >= 1) return bytes;
  throw argumentError("NONZEROS_MEMORY", text, "a number of bytes, or a size such as 512M or 16G");
}
