import { typeError } from "../arguments.js";
import { markClass } from "../copies.js";
import type { ResultType } from "../dtype/promotion.js";
import { promote } from "../dtype/promotion.js";
import type { DType } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { AFTER_OPTIONS, checkNoExtra } from "../extra-arguments.js";
import { checkScalar, elementOf, formatScalar } from "../vector/element.js";
import { checkAttached, isVector } from "../vector/given.js";
import { fitsOnHeap } from "../vector/heap.js";
import type { PromotedBy, ScalarInput, ScalarOf, Vector, VectorInput, VectorOf, WidenedBy } from "../vector/types.js";
import { readValue } from "../vector/values.js";
import { asVector } from "../vector/vector.js";
import { NEW_MATRIX, NEW_VECTOR } from "./classes/refusals.js";
import type { SparseMatrix } from "./classes/sparse-matrix.js";
import { isSparse, storeOf, wayToSparse } from "./classes/store-of.js";
import { Dense, type Order } from "./dense-record.js";
import { transposed } from "./operand.js";
import { matmulDense } from "./operations/binary.js";
import { denseLine, denseMultiplier, multiplyDense, scaleDense } from "./operations/dense.js";
import { type MatvecOptions, matvec } from "./operations/matvec.js";
import { checkIndex, checkInnerShape, formatShape, type Shape } from "./shape.js";

const SIDE_SHOWN = 6;

export function checkFitsOnHeap(where: string, [rows, cols]: Shape, dtype: DType): void {
  if (fitsOnHeap(rows, cols, dtype)) return;
  throw new NonzerosError(
    "ERR_LIMIT",
    `${where}: ${formatShape([rows, cols])} values are too many for nested arrays; a DenseMatrix holds more`,
  );
}

let readDense: (value: object) => Dense | undefined;

/** The record of a `DenseMatrix`, and `undefined` for anything else. */
export function denseOf(value: unknown): Dense | undefined {
  return typeof value === "object" && value !== null ? readDense(value) : undefined;
}

/** The error for a right factor that is no matrix. */
export function notAFactor(B: unknown): NonzerosError {
  const isNested = Array.isArray(B) && isVector(B[0]);
  const advice = isNested ? "; dense makes one of nested arrays" : isVector(B) ? "; for a vector, use matvec" : "";
  return typeError("matmul: B", B, `a sparse matrix or a DenseMatrix${advice || wayToSparse(B)}`);
}

/** A matrix that stores every value, such as several right-hand sides. Make one with `dense` or `toDense`. */
export class DenseMatrix<out D extends DType = DType> {
  readonly #record: Dense;
  #data?: Vector;

  static {
    markClass(DenseMatrix);
    readDense = (value) => (#record in value ? value.#attached : undefined);
  }

  /** @internal */
  constructor(record: Dense, data?: Vector) {
    if (!(record instanceof Dense)) throw new NonzerosError("ERR_ARGUMENT", "new DenseMatrix: use dense() instead");
    this.#record = record;
    this.#data = data;
  }

  get #attached(): Dense {
    checkAttached("the dense matrix's data", this.#record.values);
    return this.#record;
  }

  #position(where: string, i: number, j: number): number {
    const { shape, order } = this.#attached;
    const [row, col] = [checkIndex(where, i, shape[0], "row"), checkIndex(where, j, shape[1], "column")];
    return order === "row" ? row * shape[1] + col : col * shape[0] + row;
  }

  /** `[rows, columns]` */
  get shape(): Shape {
    return this.#record.shape;
  }

  /** The element type. */
  get dtype(): D {
    return this.#record.values.dtype as D;
  }

  /** How `data` is laid out. */
  get order(): Order {
    return this.#record.order;
  }

  /** All the values. This array is live: writing to it changes the matrix. */
  get data(): VectorOf<D> {
    this.#data ??= asVector(this.#record.values);
    return this.#data;
  }

  /** The value in row `i` and column `j`, counted from 0. */
  get(i: number, j: number): ScalarOf<D> {
    if (arguments.length > 2) checkNoExtra("get", arguments, 2);
    return readValue(this.#record.values, this.#position("get", i, j)) as ScalarOf<D>;
  }

  /** Sets the value in row `i` and column `j`. */
  set(i: number, j: number, value: ScalarInput): void {
    if (arguments.length > 3) checkNoExtra("set", arguments, 3);
    const { dtype, raw } = this.#record.values;
    const scalar = checkScalar("set: the value", value, dtype);
    elementOf(dtype).write(raw, this.#position("set", i, j), scalar);
  }

  /** A copy of row `i`. */
  getRow(i: number): VectorOf<D> {
    checkNoExtra("getRow", arguments, 1, NEW_VECTOR);
    return asVector(denseLine("getRow", this.#attached, "row", i));
  }

  /** A copy of column `j`. */
  getCol(j: number): VectorOf<D> {
    checkNoExtra("getCol", arguments, 1, NEW_VECTOR);
    return asVector(denseLine("getCol", this.#attached, "column", j));
  }

  /** The transpose. It has the same `data`, in the other `order`. */
  get T(): DenseMatrix<D> {
    return new DenseMatrix(this.#attached.transposed, this.data);
  }

  /** `alpha·A·x + beta·out`, in `out` if that is given. */
  matvec<Out extends VectorInput>(x: VectorInput, options: MatvecOptions<Out> & { out: Out }): Out;
  matvec<X extends VectorInput>(x: X): VectorOf<PromotedBy<D, X>>;
  matvec<X extends VectorInput, S extends ScalarInput = number>(
    x: X,
    options?: MatvecOptions<VectorInput, S>,
  ): VectorOf<WidenedBy<PromotedBy<D, X>, S>>;
  matvec(x: VectorInput, options?: MatvecOptions): VectorInput {
    checkNoExtra("matvec", arguments, 2, AFTER_OPTIONS);
    return matvec(denseMultiplier(this.#attached), x, options);
  }

  /** `A·B`, which is dense. */
  matmul<E extends DType>(B: DenseMatrix<E> | SparseMatrix<E>): NoInfer<DenseMatrix<ResultType<D, E>>> {
    checkNoExtra("matmul", arguments, 1, NEW_MATRIX);
    const [a, b] = [this.#attached, denseOf(B)];
    if (!b && !isSparse(B)) throw notAFactor(B);
    checkInnerShape("matmul", a.shape, b?.shape ?? storeOf("matmul: B", B).shape);
    if (b) return new DenseMatrix(multiplyDense(a, b));

    // (Bᵀ·Aᵀ)ᵀ
    const sparse = transposed(storeOf("matmul: B", B).operand());
    const product = matmulDense(sparse, a.transposed, promote(a.values.dtype, sparse.csr.dtype));
    return new DenseMatrix(product.transposed.inOrder("row"));
  }

  /** `diag(d)·A` */
  scaleRows<V extends VectorInput>(d: V): NoInfer<DenseMatrix<PromotedBy<D, V>>> {
    checkNoExtra("scaleRows", arguments, 1, NEW_MATRIX);
    return new DenseMatrix(scaleDense("scaleRows", this.#attached, "row", d));
  }

  /** `A·diag(d)` */
  scaleCols<V extends VectorInput>(d: V): NoInfer<DenseMatrix<PromotedBy<D, V>>> {
    checkNoExtra("scaleCols", arguments, 1, NEW_MATRIX);
    return new DenseMatrix(scaleDense("scaleCols", this.#attached, "column", d));
  }

  /** The rows, as nested arrays. */
  toArray(): ScalarOf<D>[][] {
    checkNoExtra("toArray", arguments, 0);
    checkFitsOnHeap("toArray", this.shape, this.dtype);
    const { shape, values } = this.#attached.inOrder("row");
    return Array.from({ length: shape[0] }, (_, i) =>
      Array.from({ length: shape[1] }, (_, j) => readValue(values, i * shape[1] + j) as ScalarOf<D>),
    );
  }

  get [Symbol.toStringTag](): string {
    return "DenseMatrix";
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    const [rows, cols] = this.shape;
    const first = (count: number, show: (k: number) => string): string[] => [
      ...Array.from({ length: Math.min(count, SIDE_SHOWN) }, (_, k) => show(k)),
      ...(count > SIDE_SHOWN ? ["…"] : []),
    ];
    const lines = first(rows, (i) => `[ ${first(cols, (j) => formatScalar(this.get(i, j))).join(", ")} ]`);
    return [`DenseMatrix ${formatShape(this.shape)}, ${this.dtype}`, ...lines].join("\n  ");
  }
}
