// Never run: ordinary code, which must compile with no cast and at little cost to the checker.

import type {
  AnySparseMatrix,
  CSCMatrix,
  CSRMatrix,
  DType,
  Factorization,
  LinearOperator,
  SparseMatrix,
  VectorOf,
} from "nonzeros";
import * as nz from "nonzeros";

export function nestedCalls(A: CSRMatrix<"float64">, x: Float64Array) {
  nz.cholesky(A.add(A, { alpha: 2 }));
  nz.lu(A.sub(A.T.scale({ re: 0, im: 1 }), { alpha: 2 }));
  nz.solve(A.scaleRows(x).matmul(A.gram(x).add(A.scale(2), { alpha: 3 })), A.matvec(x, { alpha: 2 }));
  nz.cg(
    A.lazy().sub(
      A.map((value) => 2 * value),
      { alpha: 2 },
    ),
    nz.vec.add(x, nz.vec.scale(x, 2), { alpha: 2 }),
  );
  nz.eigsh(nz.kron(A.toCSC().maximum(0), nz.diags([x], [0]).withDiagonal(x)), { M: nz.hstack([A.multiply(A)]) });
  nz.svds(nz.fromDense(nz.dense([[1]]).scaleCols(x)).astype("float32"));
  nz.qr(nz.constrain(A.toLL().scale(2), x, [0], 1).A);
}

export async function reassigning(A: SparseMatrix<"float64">, x: Float64Array) {
  let y = new Float64Array(2);
  y = A.matvec(y);
  y = nz.solve(A, y);
  y = nz.lu(A).solve(y);
  y = nz.solveTriangular(A, y);
  for (const solver of [nz.cg, nz.minres, nz.gmres, nz.bicgstab, nz.lsqr, nz.lsmr]) y = solver(A, y).x;
  y = nz.vec.add(y, A.sum(0));
  y = nz.eigsh(A).values;
  y = await (await import("nonzeros/promises")).solve(A, y);

  let z = A.matvec(y);
  z = x;
  z = new Float64Array(new SharedArrayBuffer(8));
  return z;
}

export const generic = <D extends DType>(A: SparseMatrix<D>): SparseMatrix<D> => A.add(A.T).matmul(A);
export const keepsFormat = <D extends DType>(A: CSRMatrix<D>): CSRMatrix<D> => A.sub(A.T).multiply(A).maximum(A).tril();
export const lazily = <D extends DType>(A: SparseMatrix<D>): LinearOperator<D> => A.lazy().add(A.T).matmul(A).sub(A);
export const residual = <D extends DType>(A: SparseMatrix<D>, b: VectorOf<D>) =>
  nz.vec.norm(nz.vec.sub(A.matvec(nz.cg(A, b).x), b));

export function ofUnknownFormat(A: SparseMatrix<"float64">, U: AnySparseMatrix<"float64">): SparseMatrix<"float64"> {
  const sum: CSRMatrix<"float64"> | CSCMatrix<"float64"> = A.add(A);
  nz.cholesky(U.add(U).tril().scale(2).astype("float32").matmul(A));
  if (U.format === "coo") U.row.at(0);
  if (U.format === "ll") U.resize([1, 1]);
  if (U.format === "proxy" || U.format === "view") return U.base;
  return sum.sub(A, { alpha: 2 }).scaleRows([1]);
}

export const all: AnySparseMatrix[] = [nz.eye(2), nz.eye(2).T, nz.eye(2).view(), nz.eye(2).toLL().view()];
export const again = (factor: Factorization, A: SparseMatrix<"int32">): Factorization<"float64"> => factor.refactor(A);

export function textbookLoop(A: CSRMatrix<"float64">, x: Float64Array, y: Float64Array) {
  const { indptr, indices } = A.pattern();
  for (let i = 0; i < y.length; i++) for (let k = indptr[i]; k < indptr[i + 1]; k++) y[i] += A.data[k] * x[indices[k]];
}
