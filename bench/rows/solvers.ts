import { type CholeskyFactorization, cholesky, eigsh, type LUFactorization, lu, NonzerosError, solve } from "nonzeros";
import type { Matrix } from "../matrices.js";
import { medianSeconds } from "../timing.js";
import { type Figures, isSquare, memoryOf, type Operation } from "./operation.js";

function succeeds(run: () => unknown): boolean {
  try {
    return Boolean(run());
  } catch (error) {
    if (error instanceof NonzerosError) return false;
    throw error;
  }
}

export function isDefinite(A: Matrix): boolean {
  return succeeds(() => cholesky(A));
}

/** The whole of `solve`: ordering, factoring, the check for singularity, and refinement. */
export const SOLVE: Pick<Operation, "tolerance" | "busy" | "prepare"> = {
  busy: true,
  tolerance: 1e-6,
  prepare: ({ A, w }) => ({ run: () => solve(A, w), check: (x: Float64Array) => x }),
};

/** The rate of the numeric factorization. Eliminating a column of c entries takes c² operations for each triangle. */
function factoringRate(A: Matrix, factor: CholeskyFactorization | LUFactorization, triangles: number): Figures {
  const { indptr } = factor.factors().L.toCSC();
  let operations = 0;
  for (let j = 1; j < indptr.length; j++) operations += triangles * (Number(indptr[j]) - Number(indptr[j - 1])) ** 2;
  return { flops: operations / medianSeconds(() => factor.refactor(A), 3) / 1e9 };
}

export const DEFINITE_SYSTEMS = ["diffusion40", "diffusion500", "diffusionMesh", "elastic20"];

export const SOLVERS: Readonly<Record<string, Operation>> = {
  "solve-definite": {
    ...SOLVE,
    title: "solve, positive definite",
    matrices: DEFINITE_SYSTEMS,
    manyCores: true,
    onFiles: isDefinite,
    fill: ({ A }) => cholesky(A).nnz,
    memory: memoryOf("nonzeros.cholesky(A)"),
    figures: ({ A }) => factoringRate(A, cholesky(A), 1),
  },
  "solve-general": {
    ...SOLVE,
    title: "solve, general",
    matrices: ["convection40", "convection500", "convectionMesh"],
    onFiles: (A) => isSquare(A) && !isDefinite(A),
    fill: ({ A }) => lu(A).nnz,
    memory: memoryOf("nonzeros.lu(A)"),
    figures: ({ A }) => factoringRate(A, lu(A), 2),
  },
  eigsh: {
    title: "eigsh, the 10 smallest by shift-invert",
    matrices: ["diffusion300", "diffusionMesh"],
    onFiles: isDefinite,
    tolerance: 1e-8,
    prepare: ({ A }) => ({ run: () => eigsh(A, { k: 10, sigma: 0 }).values, check: (values: Float64Array) => values }),
  },
};
