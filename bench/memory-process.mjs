// Runs one expression, perhaps on the shared matrix A, and prints the bytes that it added to the peak.
// A factorization counts as large as its factors would be in CSR.
import { readFileSync, writeFileSync } from "node:fs";
import * as nonzeros from "nonzeros";
import { readShared } from "./shared-matrix.mjs";

const [expression, setUp, folder] = process.argv.slice(2);

/** Only Linux can forget the peak that making the inputs left. */
function peakSinceReset() {
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))?.[1]);
}

const A = folder ? nonzeros.csr(readShared(folder).matrix) : nonzeros.eye(1);
const B = new Function("nonzeros", "A", `return ${setUp}`)(nonzeros, A);
globalThis.gc?.();
await new Promise((resolve) => setTimeout(resolve, 200));
writeFileSync("/proc/self/clear_refs", "5");
const before = peakSinceReset();
const result = new Function("nonzeros", "A", "B", `return ${expression}`)(nonzeros, A, B);
console.log(
  JSON.stringify({ added: peakSinceReset() - before, result: result?.byteLength ?? (result?.nnz && 12 * result.nnz) }),
);
