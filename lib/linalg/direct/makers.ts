import { checkFlag, checkOptions } from "../../arguments.js";
import type { FloatingType } from "../../dtype/promotion.js";
import type { DType } from "../../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import type { SparseMatrix } from "../../matrix/classes/sparse-matrix.js";
import { checkMatrix } from "../checked-matrix.js";
import { checkOrdering, type Ordering } from "../ordering/fill-reducing.js";
import { Factored } from "./factored.js";
import { CholeskyFactorization, LDLFactorization, LUFactorization, QRFactorization } from "./factorization.js";
import type { SquareKind } from "./factors.js";
import { QrSolver } from "./qr/qr-solver.js";
import { SquareSolver } from "./square-solver.js";

/** The settings of a factorization. */
export interface FactorOptions {
  /** `"auto"` by default, which takes minimum degree, or nested dissection where the predicted work makes it worth trying. */
  readonly ordering?: Ordering;
}

/** The settings of `ldl` and `lu`. */
export interface PivotingOptions extends FactorOptions {
  /** A singular matrix then throws only when it is solved with. */
  readonly allowSingular?: boolean;
}

function factorSquare(kind: SquareKind, A: unknown, given: PivotingOptions | undefined): Factored<SquareSolver> {
  const options = checkOptions(kind, given, kind === "cholesky" ? ["ordering"] : ["ordering", "allowSingular"]);
  const allowSingular = checkFlag(`${kind}: allowSingular`, options.allowSingular, false);
  const matrix = checkMatrix(kind, A);
  const ordering = checkOrdering(kind, options.ordering, matrix.a.cols);
  return Factored.of(matrix, SquareSolver.of(kind, matrix, { ordering, allowSingular }));
}

/** `L·Lᴴ` of a symmetric (Hermitian) positive definite matrix. */
export function cholesky<D extends DType>(
  A: SparseMatrix<D>,
  options?: FactorOptions,
): CholeskyFactorization<FloatingType<D>> {
  checkNoExtra("cholesky", arguments, 2, AFTER_OPTIONS);
  return new CholeskyFactorization(factorSquare("cholesky", A, options));
}

/** `L·D·Lᴴ` of a symmetric (Hermitian) matrix, which may be indefinite and have zeros on its diagonal. */
export function ldl<D extends DType>(A: SparseMatrix<D>, options?: PivotingOptions): LDLFactorization<FloatingType<D>> {
  checkNoExtra("ldl", arguments, 2, AFTER_OPTIONS);
  return new LDLFactorization(factorSquare("ldl", A, options));
}

/** `L·U` of a square matrix. */
export function lu<D extends DType>(A: SparseMatrix<D>, options?: PivotingOptions): LUFactorization<FloatingType<D>> {
  checkNoExtra("lu", arguments, 2, AFTER_OPTIONS);
  return new LUFactorization(factorSquare("lu", A, options));
}

/** `Q·R` of a matrix of any shape and rank, for least squares and least norm. */
export function qr<D extends DType>(A: SparseMatrix<D>, options?: FactorOptions): QRFactorization<FloatingType<D>> {
  checkNoExtra("qr", arguments, 2, AFTER_OPTIONS);
  const { ordering } = checkOptions("qr", options, ["ordering"]);
  const matrix = checkMatrix("qr", A);
  return new QRFactorization(Factored.of(matrix, QrSolver.of(matrix, checkOrdering("qr", ordering, matrix.a.cols))));
}
