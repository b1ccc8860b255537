// The public API of `nonzeros/promises`: the long operations, in worker threads.

import { fileURLToPath } from "node:url";
import type { FloatingType, ResultType } from "../dtype/promotion.js";
import type { DType } from "../dtype/table.js";
import { absolutePath } from "../host/destination.js";
import { isPath, type PathOrBytes } from "../io/bytes/source.js";
import type { ReadOptions } from "../io/options.js";
import type { LabelledGraph, ReadGraphOptions } from "../io/read-graph.js";
import type { LibsvmData, LibsvmOptions } from "../io/read-libsvm.js";
import type { Writable } from "../io/subject.js";
import type { WriteOptions } from "../io/write.js";
import type {
  CholeskyFactorization,
  LDLFactorization,
  LUFactorization,
  QRFactorization,
} from "../linalg/direct/factorization.js";
import type { FactorOptions, LDLOptions, PivotingOptions } from "../linalg/direct/makers.js";
import type { GeneralEigenOptions, GeneralEigenResult } from "../linalg/eigen/eigs.js";
import type { EigenOptions, EigenResult } from "../linalg/eigen/eigsh.js";
import type { SvdOptions, SvdResult } from "../linalg/eigen/svds.js";
import type { Evolved, ExponentialOptions, TimeIn } from "../linalg/exponential/expm-multiply.js";
import type { IterativeOptions, IterativeResult } from "../linalg/iterative/options.js";
import type { MethodName } from "../linalg/iterative/solvers.js";
import type { Multigrid, MultigridOptions } from "../linalg/multigrid/amg.js";
import type { SolveOptions } from "../linalg/solve.js";
import type { CompressedOf, CSRMatrix } from "../matrix/classes/formats.js";
import type { MatrixOrOperator } from "../matrix/classes/linear-operator.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import type { DenseMatrix } from "../matrix/dense-matrix.js";
import type { ZeroOptions } from "../matrix/operations/arithmetic.js";
import type { Format } from "../matrix/stores/store.js";
import type { PromotedBy, ScalarInput, VectorInput, VectorOf } from "../vector/types.js";
import type { WebURL } from "../web-types.js";
import { type InWorker, runInWorker } from "./run.js";
import type { TaskOptions } from "./task.js";

export type { Phase } from "../backend/control.js";
export * from "./graphs.js";
export type { InWorker } from "./run.js";
export type { Progress, TaskOptions } from "./task.js";

/** The working directory may have changed by the time that a worker is free. */
function pinned(file: unknown): unknown {
  if (!isPath(file) || file === "") return file;
  return typeof file === "string" ? absolutePath(file) : fileURLToPath(file);
}

/** As the synchronous `readMatrix`. */
export async function readMatrix<D extends DType = DType>(
  file: PathOrBytes,
  options?: InWorker<ReadOptions<D>>,
): Promise<NoInfer<CSRMatrix<D>>> {
  return runInWorker("readMatrix", "reading", [pinned(file)], options, arguments);
}

/** As the synchronous `readGraph`. */
export async function readGraph<D extends DType = DType>(
  file: PathOrBytes,
  options?: InWorker<ReadGraphOptions<D>>,
): Promise<NoInfer<LabelledGraph<D>>> {
  return runInWorker("readGraph", "reading", [pinned(file)], options, arguments);
}

/** As the synchronous `readLibsvm`. */
export async function readLibsvm<D extends DType = DType>(
  file: PathOrBytes,
  options?: InWorker<LibsvmOptions<D>>,
): Promise<NoInfer<LibsvmData<D>>> {
  return runInWorker("readLibsvm", "reading", [pinned(file)], options, arguments);
}

/** As the synchronous `writeMatrix`. If it rejects, the old file is whole. */
export async function writeMatrix(
  path: string | WebURL,
  matrixOrVector: Writable,
  options?: InWorker<WriteOptions>,
): Promise<void> {
  return runInWorker("writeMatrix", "writing", [pinned(path), matrixOrVector], options, arguments);
}

/** As `A.matmul(B)`. A lazy expression is formed first. */
export function matmul<D extends DType, E extends DType>(
  A: MatrixOrOperator<D>,
  B: DenseMatrix<E>,
  options?: TaskOptions,
): Promise<DenseMatrix<ResultType<D, E>>>;
export function matmul<D extends DType, E extends DType, F extends Format = "csr">(
  A: MatrixOrOperator<D> & { readonly format?: F },
  B: MatrixOrOperator<E>,
  options?: InWorker<ZeroOptions>,
): Promise<CompressedOf<F, ResultType<D, E>>>;
export function matmul(A: unknown, B: unknown, options?: unknown): Promise<unknown> {
  return runInWorker("matmul", "multiplying", [A, B], options, arguments);
}

/** As the synchronous `solve`. */
export function solve<D extends DType, E extends DType>(
  A: MatrixOrOperator<D>,
  b: DenseMatrix<E>,
  options?: InWorker<SolveOptions>,
): Promise<DenseMatrix<ResultType<FloatingType<D>, FloatingType<E>>>>;
export function solve<D extends DType, B extends VectorInput>(
  A: MatrixOrOperator<D>,
  b: B,
  options?: InWorker<SolveOptions>,
): Promise<VectorOf<PromotedBy<FloatingType<D>, B>>>;
export function solve(A: unknown, b: unknown, options?: unknown): Promise<unknown> {
  return runInWorker("solve", "preparing", [A, b], options, arguments);
}

/** As the synchronous `cholesky`. What it gives is an ordinary factorization. */
export function cholesky<D extends DType>(
  A: SparseMatrix<D>,
  options?: InWorker<FactorOptions>,
): Promise<CholeskyFactorization<FloatingType<D>>> {
  return runInWorker("cholesky", "preparing", [A], options, arguments);
}

/** As the synchronous `ldl`. What it gives is an ordinary factorization. */
export function ldl<D extends DType>(
  A: SparseMatrix<D>,
  options?: InWorker<LDLOptions>,
): Promise<LDLFactorization<FloatingType<D>>> {
  return runInWorker("ldl", "preparing", [A], options, arguments);
}

/** As the synchronous `lu`. What it gives is an ordinary factorization. */
export function lu<D extends DType>(
  A: SparseMatrix<D>,
  options?: InWorker<PivotingOptions>,
): Promise<LUFactorization<FloatingType<D>>> {
  return runInWorker("lu", "preparing", [A], options, arguments);
}

/** As the synchronous `qr`. What it gives is an ordinary factorization. */
export function qr<D extends DType>(
  A: SparseMatrix<D>,
  options?: InWorker<FactorOptions>,
): Promise<QRFactorization<FloatingType<D>>> {
  return runInWorker("qr", "preparing", [A], options, arguments);
}

/** The type of `cg`, `gmres` and their kin. */
export type AsyncIterativeSolver = <D extends DType, B extends VectorInput>(
  A: MatrixOrOperator<D>,
  b: B,
  options?: InWorker<IterativeOptions>,
) => Promise<IterativeResult<PromotedBy<FloatingType<D>, B>>>;

function solverOf(name: MethodName): AsyncIterativeSolver {
  return function solver(A, b, options) {
    return runInWorker(name, "preparing", [A, b], options, arguments);
  };
}

/** As the synchronous `cg`. */
export const cg: AsyncIterativeSolver = solverOf("cg");
/** As the synchronous `minres`. */
export const minres: AsyncIterativeSolver = solverOf("minres");
/** As the synchronous `gmres`. */
export const gmres: AsyncIterativeSolver = solverOf("gmres");
/** As the synchronous `bicgstab`. */
export const bicgstab: AsyncIterativeSolver = solverOf("bicgstab");
/** As the synchronous `lgmres`. */
export const lgmres: AsyncIterativeSolver = solverOf("lgmres");
/** As the synchronous `tfqmr`. */
export const tfqmr: AsyncIterativeSolver = solverOf("tfqmr");
/** As the synchronous `lsqr`. */
export const lsqr: AsyncIterativeSolver = solverOf("lsqr");
/** As the synchronous `lsmr`. */
export const lsmr: AsyncIterativeSolver = solverOf("lsmr");

/** As the synchronous `amg`. What it gives is an ordinary preconditioner. */
export function amg<D extends DType>(
  A: SparseMatrix<D>,
  options?: InWorker<MultigridOptions>,
): Promise<Multigrid<FloatingType<D>>> {
  return runInWorker("amg", "preparing", [A], options, arguments);
}

/** As the synchronous `eigsh`. */
export function eigsh<D extends DType, E extends DType = D>(
  A: MatrixOrOperator<D>,
  options?: InWorker<EigenOptions<E>>,
): Promise<EigenResult<ResultType<FloatingType<D>, FloatingType<E>>>> {
  return runInWorker("eigsh", "preparing", [A], options, arguments);
}

/** As the synchronous `svds`. */
export function svds<D extends DType>(
  A: MatrixOrOperator<D>,
  options?: InWorker<SvdOptions>,
): Promise<SvdResult<FloatingType<D>>> {
  return runInWorker("svds", "preparing", [A], options, arguments);
}

/** As the synchronous `eigs`. */
export function eigs<D extends DType, E extends DType = D>(
  A: MatrixOrOperator<D>,
  options?: InWorker<GeneralEigenOptions<E>>,
): Promise<GeneralEigenResult<ResultType<ResultType<FloatingType<D>, FloatingType<E>>, "complex64">>> {
  return runInWorker("eigs", "preparing", [A], options, arguments);
}

/** As the synchronous `expmMultiply`. */
export function expmMultiply<D extends DType, B extends VectorInput | DenseMatrix, T extends VectorInput>(
  A: MatrixOrOperator<D>,
  b: B,
  options: InWorker<ExponentialOptions<T>> & { readonly t: T },
): Promise<Evolved<D, B, TimeIn<T>>[]>;
export function expmMultiply<D extends DType, B extends VectorInput | DenseMatrix, S extends ScalarInput = number>(
  A: MatrixOrOperator<D>,
  b: B,
  options?: InWorker<ExponentialOptions<S>>,
): Promise<Evolved<D, B, S>>;
export function expmMultiply(A: unknown, b: unknown, options?: unknown): Promise<unknown> {
  return runInWorker("expmMultiply", "preparing", [A, b], options, arguments);
}
