import { info, setThreads } from "nonzeros";
import { setSimdCeiling } from "../../lib/backend/info.js";

const LEVELS = ["baseline", "avx2", "avx512"] as const;

/** Runs once for each thread count and each instruction set that this process may use. */
export function forEachSetting(run: () => void, threadCounts = [1, 2, 5]) {
  const before = info();
  try {
    for (const level of LEVELS.slice(0, LEVELS.indexOf(before.simd) + 1)) {
      for (const threads of before.backend === "wasm" ? [1] : threadCounts) {
        setSimdCeiling(level);
        setThreads(threads);
        if (info().simd !== level || info().threads !== threads) throw new Error(`${level} × ${threads} was not set`);
        run();
      }
    }
  } finally {
    setSimdCeiling(before.simd);
    setThreads(before.threads);
  }
}
