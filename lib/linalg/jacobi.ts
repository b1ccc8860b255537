import { csrDiagonal, invertValues } from "../backend/generated/kernels.js";
import { type FloatingType, floatingType } from "../dtype/promotion.js";
import type { DType } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { conjugateOp } from "../matrix/operand.js";
import { LinearOperator } from "../matrix/operators/linear-operator.js";
import { checkSquare } from "../matrix/shape.js";
import { type SparseMatrix, storeOf } from "../matrix/sparse-matrix.js";
import { formatScalar } from "../vector/element.js";
import { allocateValues, castValues, copyValues, readValue } from "../vector/values.js";
import { checkFiniteMatrix, firstNonfinite } from "./finite.js";

/** The Jacobi preconditioner: the inverse of the diagonal of `A`, as it is now. A zero there is `ERR_SINGULAR`. */
export function jacobi<D extends DType>(A: SparseMatrix<D>): LinearOperator<FloatingType<D>> {
  const store = storeOf("jacobi: A", A);
  const n = checkSquare("jacobi", store.shape);
  const a = store.operand();
  checkFiniteMatrix("jacobi: A", a);
  const stored = allocateValues(store.dtype, n);
  csrDiagonal(a.csr, 0, n, stored.raw);
  const diagonal = castValues(copyValues(stored, conjugateOp(a)), floatingType(store.dtype));
  const inverse = allocateValues(diagonal.dtype, n);
  invertValues(diagonal.dtype, n, diagonal.raw, inverse.raw);
  const row = firstNonfinite(inverse);
  if (row >= 0) {
    const found = formatScalar(readValue(diagonal, row));
    throw new NonzerosError(
      "ERR_SINGULAR",
      `jacobi: the diagonal entry of row ${row} is ${found}, which has no inverse`,
    );
  }
  return new LinearOperator({ kind: "diagonal", values: inverse });
}
