import { cholesky, eigsh, lu, NonzerosError, solve } from "nonzeros";
import type { Matrix } from "../matrices.js";
import type { Operation } from "./operation.js";

function succeeds(run: () => unknown): boolean {
  try {
    return Boolean(run());
  } catch (error) {
    if (error instanceof NonzerosError) return false;
    throw error;
  }
}

function isDefinite(A: Matrix): boolean {
  return succeeds(() => cholesky(A));
}

/** The whole of `solve`: ordering, factoring, the check for singularity, and refinement. */
const SOLVE: Pick<Operation, "tolerance" | "prepare"> = {
  tolerance: 1e-6,
  prepare: ({ A, w }) => ({ run: () => solve(A, w), check: (x: Float64Array) => x }),
};

export const SOLVERS: Readonly<Record<string, Operation>> = {
  "solve-definite": {
    ...SOLVE,
    title: "solve, positive definite",
    matrices: ["diffusion40", "diffusion500"],
    onFiles: isDefinite,
    fill: ({ A }) => cholesky(A).nnz,
    memory: () => ({ usesMatrix: true, run: "nonzeros.cholesky(A)" }),
  },
  "solve-general": {
    ...SOLVE,
    title: "solve, general",
    matrices: ["convection40", "convection500"],
    onFiles: (A) => !isDefinite(A) && succeeds(() => lu(A)),
    fill: ({ A }) => lu(A).nnz,
    memory: () => ({ usesMatrix: true, run: "nonzeros.lu(A)" }),
  },
  eigsh: {
    title: "eigsh, the 10 smallest by shift-invert",
    matrices: ["diffusion300"],
    onFiles: isDefinite,
    tolerance: 1e-8,
    prepare: ({ A }) => ({ run: () => eigsh(A, { k: 10, sigma: 0 }).values, check: (values: Float64Array) => values }),
  },
};
