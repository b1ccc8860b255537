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
import { checkMinRcond } from "./min-rcond.js";
import { QrSolver } from "./qr/qr-solver.js";
import { SquareSolver } from "./square-solver.js";

/** The settings of a factorization. */
export interface FactorOptions {
  /** `"auto"` by default, which takes minimum degree, or nested dissection where the predicted work makes it worth trying. */
  readonly ordering?: Ordering;
  /** The equilibrated `rcond` below which the matrix is singular. By default ε, but 0 for a triangle and for `qr`. */
  readonly minRcond?: number;
}

/** The settings of `ldl` and `lu`. */
export interface PivotingOptions extends FactorOptions {
  /** A singular matrix then throws only when it is solved with. */
  readonly allowSingular?: boolean;
}

/** The settings of `ldl`. */
export interface LDLOptions extends PivotingOptions {
  /** `false` takes the pivots from the diagonal, so that the fill never depends on the values. For quasi-definite matrices. */
  readonly pivoting?: boolean;
}

const OPTIONS: Readonly<Record<SquareKind, readonly (keyof LDLOptions)[]>> = {
  cholesky: ["ordering", "minRcond"],
  ldl: ["ordering", "allowSingular", "minRcond", "pivoting"],
  lu: ["ordering", "allowSingular", "minRcond"],
};

function factorSquare(kind: SquareKind, A: unknown, given: LDLOptions | undefined): Factored<SquareSolver> {
  const options = checkOptions(kind, given, OPTIONS[kind]);
  const allowSingular = checkFlag(`${kind}: allowSingular`, options.allowSingular, false);
  const pivoting = checkFlag(`${kind}: pivoting`, options.pivoting, true);
  const minRcond = checkMinRcond(kind, options.minRcond);

  const matrix = checkMatrix(kind, A);
  const ordering = checkOrdering(kind, options.ordering, matrix.a.cols);
  return Factored.of(matrix, SquareSolver.of(kind, matrix, { ordering, allowSingular, pivoting, minRcond }));
}

/** `L·Lᴴ` of a symmetric (Hermitian) positive definite matrix. */
export function cholesky<D extends DType>(
  A: SparseMatrix<D>,
  options?: FactorOptions,
): NoInfer<CholeskyFactorization<FloatingType<D>>> {
  checkNoExtra("cholesky", arguments, 2, AFTER_OPTIONS);
  return new CholeskyFactorization(factorSquare("cholesky", A, options));
}

/** `L·D·Lᴴ` of a symmetric (Hermitian) matrix, which may be indefinite and have zeros on its diagonal. */
export function ldl<D extends DType>(
  A: SparseMatrix<D>,
  options?: LDLOptions,
): NoInfer<LDLFactorization<FloatingType<D>>> {
  checkNoExtra("ldl", arguments, 2, AFTER_OPTIONS);
  return new LDLFactorization(factorSquare("ldl", A, options));
}

/** `L·U` of a square matrix. */
export function lu<D extends DType>(
  A: SparseMatrix<D>,
  options?: PivotingOptions,
): NoInfer<LUFactorization<FloatingType<D>>> {
  checkNoExtra("lu", arguments, 2, AFTER_OPTIONS);
  return new LUFactorization(factorSquare("lu", A, options));
}

/** `Q·R` of a matrix of any shape and rank, for least squares and least norm. */
export function qr<D extends DType>(
  A: SparseMatrix<D>,
  options?: FactorOptions,
): NoInfer<QRFactorization<FloatingType<D>>> {
  checkNoExtra("qr", arguments, 2, AFTER_OPTIONS);
  const { ordering, minRcond } = checkOptions("qr", options, ["ordering", "minRcond"]);
  const matrix = checkMatrix("qr", A);
  const solver = QrSolver.of(matrix, checkOrdering("qr", ordering, matrix.a.cols), checkMinRcond("qr", minRcond));
  return new QRFactorization(Factored.of(matrix, solver));
}
