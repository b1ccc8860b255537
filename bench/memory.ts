// How much more memory a process needs for one operation, as a multiple of the matrix that it makes or writes.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Inputs, MemoryTrial } from "./rows/operation.js";

const PROCESS = fileURLToPath(new URL("memory-process.mjs", import.meta.url));

export function measureMemory({ A, folder }: Inputs, { usesMatrix, run, setUp = "0" }: MemoryTrial): number {
  const { added, result } = JSON.parse(
    execFileSync(process.execPath, ["--expose-gc", PROCESS, run, setUp, usesMatrix ? folder : ""], {
      encoding: "utf8",
    }),
  );
  return added / (result ?? A.byteLength);
}
