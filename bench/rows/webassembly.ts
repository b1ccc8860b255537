// What a web page gets. This process gives the answers to check, and peers/wasm_peer.mjs is timed in its place.
import { cg } from "nonzeros";
import type { Operation } from "./operation.js";
import { product } from "./products.js";
import { SOLVE } from "./solvers.js";

const WEB_SYSTEMS = ["diffusion20", "diffusion150"];

export const IN_WEBASSEMBLY: Readonly<Record<string, Operation>> = {
  "matvec-wasm": { title: "A·x on WebAssembly", matrices: ["tiny", "grid2d", "fem", "uniform"], prepare: product },
  "solve-wasm": {
    ...SOLVE,
    busy: false,
    isAllTimed: true,
    title: "solve on WebAssembly, definite",
    matrices: WEB_SYSTEMS,
  },
  "cg-wasm": {
    title: "cg on WebAssembly, 50 iterations with Jacobi's preconditioner",
    matrices: WEB_SYSTEMS,
    tolerance: 1e-3,
    prepare: ({ A, w }) => ({
      run: () => cg(A, w, { maxIterations: 50, rtol: 0, preconditioner: "jacobi" }).x,
      check: (x: Float64Array) => x,
    }),
  },
};
