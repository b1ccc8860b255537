// What every sparse matrix can compute: products, arithmetic and structure.
//
// A generic overload that gives `this["format"]` is repeated for any `Format`. The checker can call a generic method on a
// union of classes, such as a sum of unknown format, only by a signature that is the same in all of them.

import { typeError } from "../../arguments.js";
import type { FloatingType, ResultType, SameDType } from "../../dtype/promotion.js";
import type { DType, RealType } from "../../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import { isComplexInput } from "../../vector/element.js";
import { Float128 } from "../../vector/float128.js";
import type { PromotedBy, ScalarInput, ScalarOf, VectorInput, VectorOf, WidenedBy } from "../../vector/types.js";
import { DenseMatrix, denseOf, notAFactor } from "../dense-matrix.js";
import {
  type AddOptions,
  add,
  gram,
  matmul,
  matmulByDense,
  multiply,
  multiplyByDense,
  type ZeroOptions,
} from "../operations/arithmetic.js";
import { withDiagonal } from "../operations/diagonal.js";
import { extremeOfTwo, topEntries } from "../operations/extremes.js";
import { type NormalizeOptions, normalize } from "../operations/line-norms.js";
import { mapEntries } from "../operations/map.js";
import { type MatvecOptions, matvec } from "../operations/matvec.js";
import type { ReductionAxis } from "../operations/reduce.js";
import { type ScaleOptions, scale, scaleAlong } from "../operations/scale.js";
import { permute, reshape, triangle } from "../operations/structure.js";
import { applyFunction, negated, power, prune, realValued } from "../operations/unary.js";
import { matrixNode } from "../operators/expression.js";
import { snapshotNode } from "../operators/matrix-action.js";
import type { Selector } from "../selection.js";
import type { Format, Store } from "../stores/store.js";
import type { COOMatrix, CompressedOf, Family, MatrixOf } from "./formats.js";
import type { LinearOperator } from "./linear-operator.js";
import { ReducibleMatrix } from "./reducible-matrix.js";
import { BY_ROWS, NEW_MATRIX } from "./refusals.js";
import { isSparse, storeOf, wayToHeldMatrix } from "./store-of.js";

function storeOrScalar(where: string, value: unknown): unknown {
  const isScalar = typeof value !== "object" || isComplexInput(value) || value instanceof Float128;
  return isScalar ? value : storeOf(where, value);
}

/** What every sparse matrix, proxy and view can do. Operations return new objects and leave their operands alone. */
export abstract class SparseMatrix<out D extends DType = DType> extends ReducibleMatrix<D> {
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
  matmul(B: { readonly dtype: SameDType<D> } & SparseMatrix, options?: ZeroOptions): CompressedOf<this["format"], D>;
  matmul<E extends DType>(B: SparseMatrix<E>, options?: ZeroOptions): CompressedOf<this["format"], ResultType<D, E>>;
  matmul<E extends DType>(B: DenseMatrix<E>): NoInfer<DenseMatrix<ResultType<D, E>>>;
  matmul<E extends DType>(B: SparseMatrix<E>, options?: ZeroOptions): CompressedOf<Format, ResultType<D, E>>;
  matmul(B: SparseMatrix | DenseMatrix, options?: ZeroOptions): unknown {
    checkNoExtra("matmul", arguments, 2, AFTER_OPTIONS);
    const dense = denseOf(B);
    if (dense) return new DenseMatrix(matmulByDense(this.#store, dense, options));
    if (!isSparse(B)) throw notAFactor(B);
    return this.#result(matmul(this.#store, storeOf("matmul: B", B), options));
  }

  /** `Aᴴ·diag(d)·A`, which is exactly Hermitian for a real `d`. By default `d` is all ones. */
  gram(): CompressedOf<this["format"], D>;
  gram<V extends VectorInput>(d: V): CompressedOf<this["format"], PromotedBy<D, V>>;
  gram<V extends VectorInput>(d: V): CompressedOf<Format, PromotedBy<D, V>>;
  gram(d?: VectorInput): unknown {
    checkNoExtra("gram", arguments, 1, NEW_MATRIX);
    return this.#result(gram(this.#store, d));
  }

  /** `A + alpha·B` */
  add(B: { readonly dtype: SameDType<D> } & SparseMatrix, options?: ZeroOptions): CompressedOf<this["format"], D>;
  add<E extends DType>(B: SparseMatrix<E>, options?: ZeroOptions): CompressedOf<this["format"], ResultType<D, E>>;
  add<E extends DType, S extends ScalarInput>(
    B: SparseMatrix<E>,
    options?: AddOptions<S>,
  ): CompressedOf<this["format"], WidenedBy<ResultType<D, E>, S>>;
  add<E extends DType>(B: SparseMatrix<E>, options?: ZeroOptions): CompressedOf<Format, ResultType<D, E>>;
  add<E extends DType, S extends ScalarInput>(
    B: SparseMatrix<E>,
    options?: AddOptions<S>,
  ): CompressedOf<Format, WidenedBy<ResultType<D, E>, S>>;
  add(B: SparseMatrix, options?: AddOptions): unknown {
    checkNoExtra("add", arguments, 2, AFTER_OPTIONS);
    return this.#result(add("add", this.#store, storeOf("add: B", B), options));
  }

  /** `A − alpha·B` */
  sub(B: { readonly dtype: SameDType<D> } & SparseMatrix, options?: ZeroOptions): CompressedOf<this["format"], D>;
  sub<E extends DType>(B: SparseMatrix<E>, options?: ZeroOptions): CompressedOf<this["format"], ResultType<D, E>>;
  sub<E extends DType, S extends ScalarInput>(
    B: SparseMatrix<E>,
    options?: AddOptions<S>,
  ): CompressedOf<this["format"], WidenedBy<ResultType<D, E>, S>>;
  sub<E extends DType>(B: SparseMatrix<E>, options?: ZeroOptions): CompressedOf<Format, ResultType<D, E>>;
  sub<E extends DType, S extends ScalarInput>(
    B: SparseMatrix<E>,
    options?: AddOptions<S>,
  ): CompressedOf<Format, WidenedBy<ResultType<D, E>, S>>;
  sub(B: SparseMatrix, options?: AddOptions): unknown {
    checkNoExtra("sub", arguments, 2, AFTER_OPTIONS);
    return this.#result(add("sub", this.#store, storeOf("sub: B", B), options));
  }

  /** The product entry by entry, where both matrices store one. A dense `B` may have just one row or one column. */
  multiply(B: { readonly dtype: SameDType<D> } & SparseMatrix, options?: ZeroOptions): CompressedOf<this["format"], D>;
  multiply<E extends DType>(
    B: SparseMatrix<E> | DenseMatrix<E>,
    options?: ZeroOptions,
  ): CompressedOf<this["format"], ResultType<D, E>>;
  multiply<E extends DType>(
    B: SparseMatrix<E> | DenseMatrix<E>,
    options?: ZeroOptions,
  ): CompressedOf<Format, ResultType<D, E>>;
  multiply(B: SparseMatrix | DenseMatrix, options?: ZeroOptions): unknown {
    checkNoExtra("multiply", arguments, 2, AFTER_OPTIONS);
    const dense = denseOf(B);
    if (dense) return this.#result(multiplyByDense(this.#store, dense, options));
    if (!isSparse(B))
      throw typeError(
        "multiply: B",
        B,
        `a sparse matrix or a DenseMatrix${wayToHeldMatrix(B) || "; see scale, scaleRows and matvec"}`,
      );
    return this.#result(multiply(this.#store, storeOf("multiply: B", B), options));
  }

  /** The greater of the two values in each place, zeros included. A NaN wins. `B` may be one value, at most 0. */
  maximum(B: { readonly dtype: SameDType<D> } & SparseMatrix, options?: ZeroOptions): CompressedOf<this["format"], D>;
  maximum<E extends DType>(B: SparseMatrix<E>, options?: ZeroOptions): CompressedOf<this["format"], ResultType<D, E>>;
  maximum<S extends ScalarInput>(B: S, options?: ZeroOptions): CompressedOf<this["format"], WidenedBy<D, S>>;
  maximum<E extends DType>(B: SparseMatrix<E>, options?: ZeroOptions): CompressedOf<Format, ResultType<D, E>>;
  maximum<S extends ScalarInput>(B: S, options?: ZeroOptions): CompressedOf<Format, WidenedBy<D, S>>;
  maximum(B: unknown, options?: ZeroOptions): unknown {
    checkNoExtra("maximum", arguments, 2, AFTER_OPTIONS);
    return this.#result(extremeOfTwo("maximum", this.#store, storeOrScalar("maximum: B", B), options));
  }

  /** The lesser of the two values in each place, zeros included. A NaN wins. `B` may be one value, at least 0. */
  minimum(B: { readonly dtype: SameDType<D> } & SparseMatrix, options?: ZeroOptions): CompressedOf<this["format"], D>;
  minimum<E extends DType>(B: SparseMatrix<E>, options?: ZeroOptions): CompressedOf<this["format"], ResultType<D, E>>;
  minimum<S extends ScalarInput>(B: S, options?: ZeroOptions): CompressedOf<this["format"], WidenedBy<D, S>>;
  minimum<E extends DType>(B: SparseMatrix<E>, options?: ZeroOptions): CompressedOf<Format, ResultType<D, E>>;
  minimum<S extends ScalarInput>(B: S, options?: ZeroOptions): CompressedOf<Format, WidenedBy<D, S>>;
  minimum(B: unknown, options?: ZeroOptions): unknown {
    checkNoExtra("minimum", arguments, 2, AFTER_OPTIONS);
    return this.#result(extremeOfTwo("minimum", this.#store, storeOrScalar("minimum: B", B), options));
  }

  /** `s·A`. The dtype widens only if it cannot hold `s`, and symmetric storage stays for a real `s`. */
  scale(s: ScalarInput, options: { readonly inPlace: true }): this;
  scale<S extends ScalarInput>(s: S, options?: ScaleOptions): MatrixOf<this["format"], WidenedBy<D, S>>;
  scale<S extends ScalarInput>(s: S, options?: ScaleOptions): MatrixOf<Format, WidenedBy<D, S>>;
  scale(s: ScalarInput, options?: ScaleOptions): unknown {
    checkNoExtra("scale", arguments, 2, AFTER_OPTIONS);
    return this.#result(scale(this.#store, s, options));
  }

  /** `diag(d)·A` */
  scaleRows(d: VectorInput, options: { readonly inPlace: true }): this;
  scaleRows<V extends VectorInput>(d: V, options?: ScaleOptions): MatrixOf<this["format"], PromotedBy<D, V>>;
  scaleRows<V extends VectorInput>(d: V, options?: ScaleOptions): MatrixOf<Format, PromotedBy<D, V>>;
  scaleRows(d: VectorInput, options?: ScaleOptions): unknown {
    checkNoExtra("scaleRows", arguments, 2, AFTER_OPTIONS);
    return this.#result(scaleAlong("scaleRows", this.#store, "row", d, options));
  }

  /** `A·diag(d)` */
  scaleCols(d: VectorInput, options: { readonly inPlace: true }): this;
  scaleCols<V extends VectorInput>(d: V, options?: ScaleOptions): MatrixOf<this["format"], PromotedBy<D, V>>;
  scaleCols<V extends VectorInput>(d: V, options?: ScaleOptions): MatrixOf<Format, PromotedBy<D, V>>;
  scaleCols(d: VectorInput, options?: ScaleOptions): unknown {
    checkNoExtra("scaleCols", arguments, 2, AFTER_OPTIONS);
    return this.#result(scaleAlong("scaleCols", this.#store, "column", d, options));
  }

  /** Each row, or each column, over its norm. One that is all zeros stays so. Integers give `float64`. */
  normalize(options?: NormalizeOptions): MatrixOf<this["format"], FloatingType<D>> {
    checkNoExtra("normalize", arguments, 1, AFTER_OPTIONS);
    return this.#result(normalize(this.#store, options));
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

  /** Each stored entry to the power `p`. Integers stay so, and wrap, if `p` is whole and not negative. */
  power(p: number): MatrixOf<this["format"], WidenedBy<D, number>> {
    checkNoExtra("power", arguments, 1, NEW_MATRIX);
    return this.#result(power(this.#store, p));
  }

  /** The square root of each entry. That of a negative real one is NaN. */
  sqrt(): MatrixOf<this["format"], FloatingType<D>> {
    checkNoExtra("sqrt", arguments, 0, NEW_MATRIX);
    return this.#result(applyFunction("sqrt", this.#store));
  }

  /** `log(1 + value)` of each entry. */
  log1p(): MatrixOf<this["format"], FloatingType<D>> {
    checkNoExtra("log1p", arguments, 0, NEW_MATRIX);
    return this.#result(applyFunction("log1p", this.#store));
  }

  /** Each entry over its magnitude, and 0 for 0. */
  sign(): MatrixOf<this["format"], D> {
    checkNoExtra("sign", arguments, 0, NEW_MATRIX);
    return this.#result(applyFunction("sign", this.#store));
  }

  /** `fn` of each entry that `find` gives. Unless `dtype` is set, the dtype widens if it cannot hold the results. */
  map<E extends DType>(
    fn: (value: ScalarOf<D>, i: number, j: number) => ScalarInput,
    options: { dtype: E },
  ): MatrixOf<this["format"], E>;
  map<S extends ScalarInput>(
    fn: (value: ScalarOf<D>, i: number, j: number) => S,
  ): MatrixOf<this["format"], WidenedBy<D, S>>;
  map<E extends DType>(
    fn: (value: ScalarOf<D>, i: number, j: number) => ScalarInput,
    options: { dtype: E },
  ): MatrixOf<Format, E>;
  map<S extends ScalarInput>(fn: (value: ScalarOf<D>, i: number, j: number) => S): MatrixOf<Format, WidenedBy<D, S>>;
  map(fn: (value: ScalarOf<D>, i: number, j: number) => ScalarInput, options?: { dtype: DType }): unknown {
    checkNoExtra("map", arguments, 2, AFTER_OPTIONS);
    return this.#result(mapEntries(this.#store, fn, options));
  }

  /** Without the entries whose magnitude is at most `tolerance`. */
  prune(tolerance = 0): MatrixOf<this["format"], D> {
    checkNoExtra("prune", arguments, 1, NEW_MATRIX);
    return this.#result(prune(this.#store, tolerance));
  }

  /** The `k` greatest stored entries of each row, or with axis 0 of each column. Of equal ones, the first stay. */
  topK(k: number, options?: { axis?: ReductionAxis }): CompressedOf<this["format"], D> {
    checkNoExtra("topK", arguments, 2, AFTER_OPTIONS);
    return this.#result(topEntries(this.#store, k, options));
  }

  /** A copy with these values, or this one value, on diagonal `k`. A zero among them is not stored. */
  withDiagonal<V extends VectorInput>(values: V, k?: number): CompressedOf<this["format"], PromotedBy<D, V>>;
  withDiagonal<S extends ScalarInput>(value: S, k?: number): CompressedOf<this["format"], WidenedBy<D, S>>;
  withDiagonal<V extends VectorInput>(values: V, k?: number): CompressedOf<Format, PromotedBy<D, V>>;
  withDiagonal<S extends ScalarInput>(value: S, k?: number): CompressedOf<Format, WidenedBy<D, S>>;
  withDiagonal(values: unknown, k = 0): unknown {
    checkNoExtra("withDiagonal", arguments, 2, NEW_MATRIX);
    return this.#result(withDiagonal(this.#store, values, k));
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

  /** This matrix as an operator, whose sums and products are applied without being formed. It is live. */
  lazy(): LinearOperator<D> {
    checkNoExtra("lazy", arguments, 0);
    return this.#family.operator(matrixNode(this.#store));
  }

  /** An operator for many products: a snapshot of the values, in the layout that multiplies fastest. */
  prepare(): LinearOperator<D> {
    checkNoExtra("prepare", arguments, 0);
    return this.#family.operator(snapshotNode(this.#store));
  }
}
