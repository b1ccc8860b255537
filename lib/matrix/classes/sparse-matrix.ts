// The second half of what every sparse matrix has: products, arithmetic, structure and reductions.

import type { FloatingType, ResultType, SumType } from "../../dtype/promotion.js";
import type { DType, RealType } from "../../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import type { PromotedBy, ScalarInput, ScalarOf, VectorInput, VectorOf, WidenedBy } from "../../vector/types.js";
import { DenseMatrix, denseOf } from "../dense-matrix.js";
import {
  type AddOptions,
  add,
  gram,
  matmul,
  matmulByDense,
  multiply,
  type ZeroOptions,
} from "../operations/arithmetic.js";
import { type MatvecOptions, matvec } from "../operations/matvec.js";
import { countNonzero, extreme, mean, norm, type ReductionAxis, sum, trace } from "../operations/reduce.js";
import { type ScaleOptions, scale, scaleAlong } from "../operations/scale.js";
import { permute, reshape, triangle } from "../operations/structure.js";
import { mapEntries, negated, prune, realValued } from "../operations/unary.js";
import { matrixNode } from "../operators/expression.js";
import type { Selector } from "../selection.js";
import type { Store } from "../stores/store.js";
import type { COOMatrix, CompressedOf, Family, MatrixOf } from "./formats.js";
import type { LinearOperator } from "./linear-operator.js";
import { ReadableMatrix, storeOf } from "./readable-matrix.js";
import { BY_ROWS, NEW_MATRIX, NORM, reductionRefusal } from "./refusals.js";

type InPlace = { readonly inPlace: true };

/** What every sparse matrix, proxy and view can do. Operations return new objects and leave their operands alone. */
export abstract class SparseMatrix<out D extends DType = DType> extends ReadableMatrix<D> {
  readonly #store: Store;
  readonly #family: Family;

  /** @internal */
  constructor(store: Store, family: Family) {
    super(store, family);
    this.#store = store;
    this.#family = family;
  }

  /** This matrix itself after an operation in place. */
  #result<M>(store: Store): M {
    return store === this.#store ? (this as unknown as M) : this.#family.matrix(store);
  }

  /** `alpha·A·x + beta·out`, in `out` if that is given. An entry that is not stored adds nothing, even against a NaN. */
  matvec<Out extends VectorInput>(x: VectorInput, options: MatvecOptions<Out> & { out: Out }): Out;
  matvec<X extends VectorInput>(x: X): VectorOf<PromotedBy<D, X>>;
  matvec<X extends VectorInput, S extends ScalarInput = number>(
    x: X,
    options?: MatvecOptions<VectorInput, S>,
  ): VectorOf<WidenedBy<PromotedBy<D, X>, S>>;
  matvec(x: VectorInput, options?: MatvecOptions): VectorInput {
    checkNoExtra("matvec", arguments, 2, AFTER_OPTIONS);
    return matvec(this.#store, x, options);
  }

  /** `A·B`: sparse for a sparse `B`, and dense for a dense one. */
  matmul<E extends DType>(B: SparseMatrix<E>, options?: ZeroOptions): CompressedOf<this["format"], ResultType<D, E>>;
  matmul<E extends DType>(B: DenseMatrix<E>): DenseMatrix<ResultType<D, E>>;
  matmul(B: SparseMatrix | DenseMatrix, options?: ZeroOptions): unknown {
    checkNoExtra("matmul", arguments, 2, AFTER_OPTIONS);
    const dense = denseOf(B);
    if (dense) return new DenseMatrix(matmulByDense(this.#store, dense, options));
    return this.#result(matmul(this.#store, storeOf("matmul: B", B), options));
  }

  /** `Aᴴ·diag(d)·A`, which is exactly Hermitian for a real `d`. By default `d` is all ones. */
  gram(): CompressedOf<this["format"], D>;
  gram<V extends VectorInput>(d: V): CompressedOf<this["format"], PromotedBy<D, V>>;
  gram(d?: VectorInput): unknown {
    checkNoExtra("gram", arguments, 1, NEW_MATRIX);
    return this.#result(gram(this.#store, d));
  }

  /** `A + alpha·B` */
  add<E extends DType>(B: SparseMatrix<E>, options?: ZeroOptions): CompressedOf<this["format"], ResultType<D, E>>;
  add<E extends DType, S extends ScalarInput>(
    B: SparseMatrix<E>,
    options?: AddOptions<S>,
  ): CompressedOf<this["format"], WidenedBy<ResultType<D, E>, S>>;
  add(B: SparseMatrix, options?: AddOptions): unknown {
    checkNoExtra("add", arguments, 2, AFTER_OPTIONS);
    return this.#result(add("add", this.#store, storeOf("add: B", B), options));
  }

  /** `A − alpha·B` */
  sub<E extends DType>(B: SparseMatrix<E>, options?: ZeroOptions): CompressedOf<this["format"], ResultType<D, E>>;
  sub<E extends DType, S extends ScalarInput>(
    B: SparseMatrix<E>,
    options?: AddOptions<S>,
  ): CompressedOf<this["format"], WidenedBy<ResultType<D, E>, S>>;
  sub(B: SparseMatrix, options?: AddOptions): unknown {
    checkNoExtra("sub", arguments, 2, AFTER_OPTIONS);
    return this.#result(add("sub", this.#store, storeOf("sub: B", B), options));
  }

  /** The product entry by entry, where both matrices store one. */
  multiply<E extends DType>(B: SparseMatrix<E>, options?: ZeroOptions): CompressedOf<this["format"], ResultType<D, E>> {
    checkNoExtra("multiply", arguments, 2, AFTER_OPTIONS);
    return this.#result(multiply(this.#store, storeOf("multiply: B", B), options));
  }

  /** `s·A`. The dtype widens only if it cannot hold `s`, and symmetric storage stays for a real `s`. */
  scale(s: ScalarInput, options: InPlace): this;
  scale<S extends ScalarInput>(s: S, options?: ScaleOptions): MatrixOf<this["format"], WidenedBy<D, S>>;
  scale(s: ScalarInput, options?: ScaleOptions): unknown {
    checkNoExtra("scale", arguments, 2, AFTER_OPTIONS);
    return this.#result(scale(this.#store, s, options));
  }

  /** `diag(d)·A` */
  scaleRows(d: VectorInput, options: InPlace): this;
  scaleRows<V extends VectorInput>(d: V, options?: ScaleOptions): MatrixOf<this["format"], PromotedBy<D, V>>;
  scaleRows(d: VectorInput, options?: ScaleOptions): unknown {
    checkNoExtra("scaleRows", arguments, 2, AFTER_OPTIONS);
    return this.#result(scaleAlong("scaleRows", this.#store, "row", d, options));
  }

  /** `A·diag(d)` */
  scaleCols(d: VectorInput, options: InPlace): this;
  scaleCols<V extends VectorInput>(d: V, options?: ScaleOptions): MatrixOf<this["format"], PromotedBy<D, V>>;
  scaleCols(d: VectorInput, options?: ScaleOptions): unknown {
    checkNoExtra("scaleCols", arguments, 2, AFTER_OPTIONS);
    return this.#result(scaleAlong("scaleCols", this.#store, "column", d, options));
  }

  /** `−A` */
  neg(): MatrixOf<this["format"], D> {
    checkNoExtra("neg", arguments, 0, NEW_MATRIX);
    return this.#result(negated(this.#store));
  }

  /** The magnitude of each entry. */
  abs(): MatrixOf<this["format"], RealType<D>> {
    checkNoExtra("abs", arguments, 0, NEW_MATRIX);
    return this.#result(realValued("abs", this.#store));
  }

  /** The real part of each entry. */
  real(): MatrixOf<this["format"], RealType<D>> {
    checkNoExtra("real", arguments, 0, NEW_MATRIX);
    return this.#result(realValued("real", this.#store));
  }

  /** The imaginary part of each entry. */
  imag(): MatrixOf<this["format"], RealType<D>> {
    checkNoExtra("imag", arguments, 0, NEW_MATRIX);
    return this.#result(realValued("imag", this.#store));
  }

  /** `fn` of each entry that `find` gives. Unless `dtype` is set, the dtype widens if it cannot hold the results. */
  map<E extends DType>(
    fn: (value: ScalarOf<D>, i: number, j: number) => ScalarInput,
    options: { dtype: E },
  ): MatrixOf<this["format"], E>;
  map<S extends ScalarInput>(
    fn: (value: ScalarOf<D>, i: number, j: number) => S,
  ): MatrixOf<this["format"], WidenedBy<D, S>>;
  map(fn: (value: ScalarOf<D>, i: number, j: number) => ScalarInput, options?: { dtype: DType }): unknown {
    checkNoExtra("map", arguments, 2, AFTER_OPTIONS);
    return this.#result(mapEntries(this.#store, fn, options));
  }

  /** Without the entries whose magnitude is at most `tolerance`. */
  prune(tolerance = 0): MatrixOf<this["format"], D> {
    checkNoExtra("prune", arguments, 1, NEW_MATRIX);
    return this.#result(prune(this.#store, tolerance));
  }

  /** The entries on and below diagonal `k`. */
  tril(k = 0): CompressedOf<this["format"], D> {
    checkNoExtra("tril", arguments, 1, NEW_MATRIX);
    return this.#result(triangle("tril", this.#store, k));
  }

  /** The entries on and above diagonal `k`. */
  triu(k = 0): CompressedOf<this["format"], D> {
    checkNoExtra("triu", arguments, 1, NEW_MATRIX);
    return this.#result(triangle("triu", this.#store, k));
  }

  /** The matrix with `A(rows[i], cols[j])` at `(i, j)`. Each is a permutation, or `null` to leave that order alone. */
  permute(rows: Selector, cols?: Selector): CompressedOf<this["format"], D> {
    checkNoExtra("permute", arguments, 2, NEW_MATRIX);
    return this.#result(permute(this.#store, rows, cols));
  }

  /** The same values, read row by row, in another shape. It is COO, which any shape fits. */
  reshape(shape: readonly number[]): COOMatrix<D> {
    checkNoExtra("reshape", arguments, 1, BY_ROWS);
    return this.#result(reshape(this.#store, shape));
  }

  /** The sum of all values, of each column (axis 0) or of each row (axis 1). That of 32-bit integers is `float64`. */
  sum(): ScalarOf<SumType<D>>;
  sum(axis: ReductionAxis): VectorOf<SumType<D>>;
  sum(axis?: ReductionAxis): unknown {
    checkNoExtra("sum", arguments, 1, reductionRefusal(arguments));
    return sum(this.#store, axis);
  }

  /** As `sum`, divided by the number of values, zeros included. That of integers is `float64`. */
  mean(): ScalarOf<FloatingType<D>>;
  mean(axis: ReductionAxis): VectorOf<FloatingType<D>>;
  mean(axis?: ReductionAxis): unknown {
    checkNoExtra("mean", arguments, 1, reductionRefusal(arguments));
    return mean(this.#store, axis);
  }

  /** The least value, zeros included; 0 if there is none. A NaN wins. Complex values go by real part first. */
  min(): ScalarOf<D>;
  min(axis: ReductionAxis): VectorOf<D>;
  min(axis?: ReductionAxis): unknown {
    checkNoExtra("min", arguments, 1, reductionRefusal(arguments));
    return extreme("min", this.#store, axis);
  }

  /** The greatest value, zeros included; 0 if there is none. A NaN wins. Complex values go by real part first. */
  max(): ScalarOf<D>;
  max(axis: ReductionAxis): VectorOf<D>;
  max(axis?: ReductionAxis): unknown {
    checkNoExtra("max", arguments, 1, reductionRefusal(arguments));
    return extreme("max", this.#store, axis);
  }

  /** How many values of the whole matrix are not zero: in all, in each column (axis 0) or in each row (axis 1). */
  countNonzero(): number;
  countNonzero(axis: ReductionAxis): Float64Array;
  countNonzero(axis?: ReductionAxis): unknown {
    checkNoExtra("countNonzero", arguments, 1, reductionRefusal(arguments));
    return countNonzero(this.#store, axis);
  }

  /** The sum of diagonal `k`. That of 32-bit integers is `float64`. */
  trace(k = 0): ScalarOf<SumType<D>> {
    checkNoExtra("trace", arguments, 1);
    return trace(this.#store, k) as ScalarOf<SumType<D>>;
  }

  /** The largest column sum of magnitudes (1), the largest row sum (`Infinity`), or the Frobenius norm (the default). */
  norm(kind: number | "fro" = "fro"): ScalarOf<RealType<FloatingType<D>>> {
    checkNoExtra("norm", arguments, 1, NORM);
    return norm(this.#store, kind) as ScalarOf<RealType<FloatingType<D>>>;
  }

  /** This matrix as an operator, whose sums and products are applied without being formed. It is live. */
  lazy(): LinearOperator<D> {
    checkNoExtra("lazy", arguments, 0);
    return this.#family.operator(matrixNode(this.#store));
  }
}
