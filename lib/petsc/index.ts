// The public API of `nonzeros/petsc`: a solve on many processes, by the user's PETSc under MPI.
import type { ComplexDType, DType } from "../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../extra-arguments.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import type { PromotedBy, VectorInput, VectorOf } from "../vector/types.js";
import type { WebURL } from "../web-types.js";
import { solveOnCluster } from "./job.js";
import { type ClusterOptions, checkCluster, checkSolve, type PetscSolveOptions, WHERE } from "./options.js";
import type { PetscOutcome } from "./outcome.js";

export { type PetscMatrixWriter, petscMatrixWriter } from "./matrix-writer.js";
export type { ClusterOptions, PetscProgress, PetscSolveOptions } from "./options.js";
export type { PetscEngine, PetscOutcome } from "./outcome.js";

/** PETSc works in double precision, whatever the system's dtype. */
export type InDoubles<D extends DType> = D extends ComplexDType ? "complex128" : "float64";

/** What a cluster's `solve` gives. */
export interface PetscResult<D extends DType = "float64" | "complex128"> extends PetscOutcome {
  /** Always finite. If an iterative method did not converge, it is no worse than `x0`. */
  readonly x: VectorOf<D>;
}

/** What `petsc` gives. Each solve starts its own processes, so there is nothing to close. */
export interface Cluster {
  /** Solves `A·x = b`, and writes `x` to the PETSc file `out`. `A` and `b` may be paths of PETSc files too. */
  solve(
    A: SparseMatrix | string | WebURL,
    b: VectorInput | string | WebURL,
    options: PetscSolveOptions & { readonly out: string | WebURL },
  ): Promise<PetscOutcome>;
  /** Solves `A·x = b`. Both are written to files before this returns, so you may then change them. */
  solve<D extends DType, B extends VectorInput>(
    A: SparseMatrix<D>,
    b: B,
    options?: PetscSolveOptions,
  ): Promise<PetscResult<InDoubles<PromotedBy<D, B>>>>;
  /** Solves `A·x = b`, where either may be the path of a PETSc file. */
  solve(
    A: SparseMatrix | string | WebURL,
    b: VectorInput | string | WebURL,
    options?: PetscSolveOptions,
  ): Promise<PetscResult>;
}

/** Says where solves are to run. PETSc is looked for at each solve, in `PETSC_DIR` or by pkg-config. */
export function petsc(options?: ClusterOptions): Cluster {
  checkNoExtra("petsc", arguments, 1, AFTER_OPTIONS);
  const cluster = checkCluster(options);

  async function solve(A: unknown, b: unknown, settings?: PetscSolveOptions): Promise<unknown> {
    checkNoExtra(WHERE, arguments, 3, AFTER_OPTIONS);
    return solveOnCluster(cluster, A, b, checkSolve(settings));
  }
  return { solve } as Cluster;
}
