// What a worker can be asked to do: the synchronous API, by name.

import { typeError } from "../arguments.js";
import * as graphs from "../graph/index.js";
import { readMatrix } from "../io/read.js";
import { readGraph } from "../io/read-graph.js";
import { readLibsvm } from "../io/read-libsvm.js";
import { writeMatrix } from "../io/write.js";
import { cholesky, ldl, lu, qr } from "../linalg/direct/makers.js";
import { eigs } from "../linalg/eigen/eigs.js";
import { eigsh } from "../linalg/eigen/eigsh.js";
import { svds } from "../linalg/eigen/svds.js";
import { expmMultiply } from "../linalg/exponential/expm-multiply.js";
import { bicgstab, cg, gmres, lgmres, lsmr, lsqr, minres, tfqmr } from "../linalg/iterative/solvers.js";
import { amg } from "../linalg/multigrid/amg.js";
import { solve } from "../linalg/solve.js";
import { LinearOperator } from "../matrix/classes/linear-operator.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import { isSparse, wayToSparse } from "../matrix/classes/store-of.js";
import type { ZeroOptions } from "../matrix/operations/arithmetic.js";

function matmul(A: unknown, B: unknown, options?: ZeroOptions): unknown {
  const [left, right] = [A, B].map((factor) => (factor instanceof LinearOperator ? factor.toCSR() : factor));
  if (!isSparse(left)) throw typeError("matmul: A", left, `a sparse matrix or a LinearOperator${wayToSparse(left)}`);
  return left.matmul(right as SparseMatrix, options);
}

export const OPERATIONS = {
  ...{ readMatrix, readGraph, readLibsvm, writeMatrix, matmul, solve, cholesky, ldl, lu, qr },
  ...{ cg, minres, gmres, lgmres, bicgstab, tfqmr, lsqr, lsmr, amg, eigs, eigsh, svds, expmMultiply },
  ...graphs,
};

export type OperationName = keyof typeof OPERATIONS;
