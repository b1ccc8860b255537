import { type FloatingType, floatingType } from "../../dtype/promotion.js";
import type { DType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { checkNoExtra } from "../../extra-arguments.js";
import { FAMILY } from "../../matrix/classes/formats.js";
import type { LinearOperator } from "../../matrix/classes/linear-operator.js";
import type { SparseMatrix } from "../../matrix/classes/sparse-matrix.js";
import { storeOf } from "../../matrix/classes/store-of.js";
import { diagonal as diagonalOf } from "../../matrix/operations/read.js";
import { checkSquare } from "../../matrix/shape.js";
import * as vec from "../../vector/algebra/index.js";
import { formatScalar } from "../../vector/element.js";
import { allocateValues, castValues, readValue } from "../../vector/values.js";
import { checkFiniteMatrix } from "../finite.js";

/** The Jacobi preconditioner: the inverse of the diagonal of `A`, as it is now. A zero there is `ERR_SINGULAR`. */
export function jacobi<D extends DType>(A: SparseMatrix<D>): NoInfer<LinearOperator<FloatingType<D>>> {
  checkNoExtra("jacobi", arguments, 1, { advice: "to damp it, use jacobi(A).scale(omega)" });
  const store = storeOf("jacobi: A", A);
  const n = checkSquare("jacobi", store.shape);
  checkFiniteMatrix("jacobi: A", store.operand());
  const diagonal = castValues(diagonalOf("jacobi", store, 0), floatingType(store.dtype));
  const inverse = allocateValues(diagonal.dtype, n);
  vec.invert(inverse, diagonal);
  const row = vec.firstNonfinite(inverse);
  if (row >= 0) {
    const found = formatScalar(readValue(diagonal, row));
    throw new NonzerosError(
      "ERR_SINGULAR",
      `jacobi: the diagonal entry of row ${row} is ${found}, which has no inverse`,
    );
  }
  return FAMILY.operator({ kind: "diagonal", shape: store.shape, dtype: inverse.dtype, values: inverse });
}
