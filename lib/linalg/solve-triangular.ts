import { checkChoice, checkFlag, checkOptions } from "../arguments.js";
import type { FloatingType, ResultType } from "../dtype/promotion.js";
import { DTYPE_TABLE, type DType, dtypeWith } from "../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../extra-arguments.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import { storeOf } from "../matrix/classes/store-of.js";
import type { DenseMatrix } from "../matrix/dense-matrix.js";
import type { Operand } from "../matrix/operand.js";
import { addOperands } from "../matrix/operations/binary.js";
import { identityColumns } from "../matrix/operations/build.js";
import { triangle } from "../matrix/operations/structure.js";
import { everything } from "../matrix/selection.js";
import { checkSquare } from "../matrix/shape.js";
import type { Store } from "../matrix/stores/store.js";
import type { PromotedBy, ScalarInput, Vector, VectorInput, VectorOf } from "../vector/types.js";
import { ones } from "../vector/values.js";
import { checkOperand } from "./checked-matrix.js";
import type { Side } from "./direct/factors.js";
import { solveWithTriangle } from "./direct/triangular.js";
import { checkRightHandSide } from "./right-hand-side.js";

const WHERE = "solveTriangular";

/** The settings of `solveTriangular`. */
export interface TriangularOptions {
  /** Which triangle of the matrix is used; `"lower"` by default. The entries of the other are ignored. */
  readonly triangle?: "lower" | "upper";
  /** Takes the diagonal for ones, whatever is stored there. */
  readonly unitDiagonal?: boolean;
}

function triangleOf(store: Store, side: Side, hasUnitDiagonal: boolean): Operand {
  const offset = Number(hasUnitDiagonal);
  const part = side === "lower" ? triangle("tril", store, 0 - offset) : triangle("triu", store, offset);
  if (!hasUnitDiagonal) return part.operand();

  const [n] = store.shape;
  const { dtype } = store;
  const one = ones(dtype, 1).raw;
  return addOperands(part.operand(), one, identityColumns(store, n, everything(n)), dtype);
}

/** Solves with one triangle of a square matrix, by substitution. The solution goes to `out`, if that is given. */
export function solveTriangular<Out extends Vector | ScalarInput[] | DenseMatrix>(
  A: SparseMatrix,
  b: VectorInput | DenseMatrix,
  options: TriangularOptions & { readonly out: Out },
): Out;
export function solveTriangular<D extends DType, E extends DType>(
  A: SparseMatrix<D>,
  b: DenseMatrix<E>,
  options?: TriangularOptions,
): NoInfer<DenseMatrix<ResultType<FloatingType<D>, FloatingType<E>>>>;
export function solveTriangular<D extends DType, B extends VectorInput>(
  A: SparseMatrix<D>,
  b: B,
  options?: TriangularOptions,
): VectorOf<PromotedBy<FloatingType<D>, B>>;
export function solveTriangular(A: unknown, b: unknown, given?: TriangularOptions & { out?: unknown }): unknown {
  checkNoExtra(WHERE, arguments, 3, AFTER_OPTIONS);
  const options = checkOptions(WHERE, given, ["triangle", "unitDiagonal", "out"]);
  const side = checkChoice<Side>(`${WHERE}: triangle`, options.triangle ?? "lower", ["lower", "upper"]);
  const hasUnitDiagonal = checkFlag(`${WHERE}: unitDiagonal`, options.unitDiagonal, false);

  const store = storeOf(`${WHERE}: A`, A);
  const { shape, dtype } = store;
  checkSquare(WHERE, shape);
  const columns = checkRightHandSide(WHERE, b, shape, dtype, options.out);
  store.checkUnchanged(WHERE, shape);

  const precision = dtypeWith("float", DTYPE_TABLE[columns.values.dtype].bits);
  const matrix = checkOperand(WHERE, "A", triangleOf(store, side, hasUnitDiagonal), precision);
  return columns.present(solveWithTriangle(matrix, side, columns));
}
