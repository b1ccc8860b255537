// Our side of the WebAssembly rows.
import { cg, csr, solve } from "nonzeros";
import { readShared } from "../shared-matrix.mjs";
import { serve } from "./serve.mjs";

process.env.NONZEROS_BACKEND = "wasm";

await serve((row, folder) => {
  if (!row.endsWith("-wasm")) return undefined;

  const { matrix, x, w } = readShared(folder);
  const A = csr(matrix);
  const out = new Float64Array(A.shape[0]);
  /** @type {Record<string, () => Float64Array>} */
  const runs = {
    "matvec-wasm": () => A.matvec(x, { out }),
    "solve-wasm": () => solve(A, w),
    "cg-wasm": () => cg(A, w, { maxIterations: 50, rtol: 0, preconditioner: "jacobi" }).x,
  };
  return { run: runs[row], check: (/** @type {Float64Array} */ result) => result };
});
