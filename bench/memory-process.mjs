// Runs one expression, perhaps on the shared matrix A, and prints the bytes that it added to the peak.
// A factorization counts as large as its factors would be in CSR.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as nonzeros from "nonzeros";

const [expression, folder] = process.argv.slice(2);

function sharedMatrix() {
  const bytes = (/** @type {string} */ name) => readFileSync(join(folder, `${name}.bin`)).buffer;
  const shape = readFileSync(join(folder, "shape.txt"), "utf8").split(" ").map(Number);
  return nonzeros.csr({
    shape,
    indptr: new Int32Array(bytes("indptr")),
    indices: new Int32Array(bytes("indices")),
    data: new Float64Array(bytes("data")),
  });
}

/** Only Linux can forget the peak that making the inputs left. */
function peakSinceReset() {
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))?.[1]);
}

const A = folder ? sharedMatrix() : nonzeros.eye(1);
globalThis.gc?.();
await new Promise((resolve) => setTimeout(resolve, 200));
writeFileSync("/proc/self/clear_refs", "5");
const before = peakSinceReset();
const result = new Function("nonzeros", "A", `return ${expression}`)(nonzeros, A);
console.log(
  JSON.stringify({ added: peakSinceReset() - before, result: result?.byteLength ?? (result?.nnz && 12 * result.nnz) }),
);
