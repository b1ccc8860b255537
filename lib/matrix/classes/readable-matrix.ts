// What every sparse matrix can tell: facts, proxies, reading and converting. Each member hands its store
// to one function in operations/.

import { checkChoice, checkFlag, checkOptions } from "../../arguments.js";
import { markClass } from "../../copies.js";
import type { DType, IType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { AFTER_OPTIONS, checkLaterOptions, checkNoExtra } from "../../extra-arguments.js";
import type { ScalarOf, VectorOf } from "../../vector/types.js";
import { asVector } from "../../vector/vector.js";
import { checkFitsOnHeap, DenseMatrix } from "../dense-matrix.js";
import { ORDERS, type Order } from "../dense-record.js";
import type { IndexInput } from "../indices.js";
import { checkFitsInJSON, type MatrixJSON, toJSONForm } from "../json.js";
import { equals, hasSymmetry, type Tolerance } from "../operations/compare.js";
import { astype, copy, copyTriplets, mirrored, toList, withSymmetry } from "../operations/convert.js";
import { describeMatrix } from "../operations/describe.js";
import {
  diagonal,
  type Entries,
  eachEntry,
  find,
  line,
  type SparseLine,
  take,
  toDense,
  wholeTriplets,
} from "../operations/read.js";
import { type Bandwidth, bandwidth, checkBlock, slice } from "../operations/structure.js";
import type { Selector } from "../selection.js";
import { serializeStore } from "../serialized.js";
import { checkIndex, type Shape } from "../shape.js";
import { storeAs } from "../stores/convert.js";
import { ProxyStore } from "../stores/proxy.js";
import { type Format, Store } from "../stores/store.js";
import { TripletStore } from "../stores/triplets.js";
import { ViewStore } from "../stores/view.js";
import type { Symmetry } from "../symmetry.js";
import type {
  COOMatrix,
  CompressedOf,
  CSCMatrix,
  CSRMatrix,
  Family,
  LLMatrix,
  MatrixOf,
  MatrixView,
  ProxyMatrix,
} from "./formats.js";
import { blockRefusal, CONVERSION, EXACT_SYMMETRY, NESTED_ROWS, NEW_VECTOR, ONE_LINE } from "./refusals.js";
import type { SparseMatrix } from "./sparse-matrix.js";
import { setStoreReader, storeOf } from "./store-of.js";

const TRANSPOSED = 1;
const CONJUGATED = 2;

/** See `SparseMatrix`. */
export abstract class ReadableMatrix<out D extends DType = DType> {
  readonly #store: Store;
  readonly #family: Family;
  /** A matrix and its proxies, by their flags. They all share this list. */
  #relatives?: ReadableMatrix<D>[];

  static {
    markClass(ReadableMatrix);
    setStoreReader((value) => (#store in value ? value.#store : undefined));
  }

  /** @internal */
  constructor(store: Store, family: Family) {
    if (!(store instanceof Store)) {
      throw new NonzerosError("ERR_ARGUMENT", `new ${new.target.name}: use a maker instead, such as csr() or ll()`);
    }
    this.#store = store;
    this.#family = family;
  }

  /** How the entries are kept. */
  get format(): Format {
    return this.#store.format;
  }

  /** `[rows, columns]` */
  get shape(): Shape {
    return this.#store.shape;
  }

  /** The stored entries, zeros and duplicates included. Symmetric storage counts its triangle. */
  get nnz(): number {
    return this.#store.nnz;
  }

  /** The element type. */
  get dtype(): D {
    return this.#store.dtype as D;
  }

  /** The index type. */
  get itype(): IType {
    return this.#store.itype;
  }

  /** What the storage promises. A `"general"` matrix may still happen to be symmetric. */
  get symmetry(): Symmetry {
    return this.#store.symmetry;
  }

  /** The bytes of the arrays that hold the entries; for a proxy or a view, those of its base. */
  get byteLength(): number {
    return this.#store.byteLength;
  }

  /** Whether it equals its transpose: exactly, unless a tolerance is given. */
  isSymmetric(tolerance?: Tolerance): boolean {
    checkNoExtra("isSymmetric", arguments, 1, AFTER_OPTIONS);
    return hasSymmetry("isSymmetric", this.#store, "symmetric", tolerance);
  }

  /** Whether it equals its conjugate transpose: exactly, unless a tolerance is given. */
  isHermitian(tolerance?: Tolerance): boolean {
    checkNoExtra("isHermitian", arguments, 1, AFTER_OPTIONS);
    return hasSymmetry("isHermitian", this.#store, "hermitian", tolerance);
  }

  /** Whether `B` has the same shape and values, whatever its format, dtype and stored zeros. */
  equals(B: SparseMatrix, tolerance?: Tolerance): boolean {
    checkNoExtra("equals", arguments, 2, AFTER_OPTIONS);
    return equals(this.#store, storeOf("equals: B", B), tolerance);
  }

  /** The transpose: live, and made in O(1). `A.T.T` is `A` itself. */
  get T(): ProxyMatrix<D> {
    return this.#relative(TRANSPOSED);
  }

  /** The conjugate transpose: live, and made in O(1). */
  get H(): ProxyMatrix<D> {
    return this.#relative(TRANSPOSED | CONJUGATED);
  }

  /** The complex conjugate: live, and made in O(1). */
  get conj(): ProxyMatrix<D> {
    return this.#relative(CONJUGATED);
  }

  #relative(change: number): ProxyMatrix<D> {
    this.#relatives ??= [this];
    const relatives = this.#relatives;
    const flags = relatives.indexOf(this) ^ change;
    if (!relatives[flags]) {
      const [base] = relatives;
      const store = new ProxyStore(base.#store, {
        transposed: (flags & TRANSPOSED) > 0,
        conjugated: (flags & CONJUGATED) > 0,
      });
      relatives[flags] = this.#family.matrix(store, base);
      relatives[flags].#relatives = relatives;
    }
    return relatives[flags] as ProxyMatrix<D>;
  }

  /** The entry in row `i` and column `j`, counted from 0. */
  get(i: number, j: number): ScalarOf<D> {
    if (arguments.length > 2) checkNoExtra("get", arguments, 2);
    const { shape } = this.#store;
    return this.#store.get(
      checkIndex("get", i, shape[0], "row"),
      checkIndex("get", j, shape[1], "column"),
    ) as ScalarOf<D>;
  }

  /** The entries at `(rows[k], cols[k])`. */
  take(rows: IndexInput, cols: IndexInput): VectorOf<D> {
    checkNoExtra("take", arguments, 2, NEW_VECTOR);
    return asVector(take(this.#store, rows, cols));
  }

  /** A copy of the stored entries of row `i`. */
  getRow(i: number): SparseLine<D> {
    checkNoExtra("getRow", arguments, 1, ONE_LINE);
    return line("getRow", this.#store, "row", i);
  }

  /** A copy of the stored entries of column `j`. */
  getCol(j: number): SparseLine<D> {
    checkNoExtra("getCol", arguments, 1, ONE_LINE);
    return line("getCol", this.#store, "column", j);
  }

  /** How far the stored entries reach below and above the diagonal. */
  bandwidth(): Bandwidth {
    checkNoExtra("bandwidth", arguments, 0);
    return bandwidth(this.#store);
  }

  /** The entries `(i, i + k)`. */
  diagonal(k = 0): VectorOf<D> {
    checkNoExtra("diagonal", arguments, 1, NEW_VECTOR);
    return asVector(diagonal("diagonal", this.#store, k));
  }

  /** The entries of the whole matrix, by row and then column, with duplicates summed and stored zeros kept. */
  find(): Entries<D> {
    checkNoExtra("find", arguments, 0);
    return find(this.#store);
  }

  /** As `find`, one `[i, j, value]` at a time. Later changes to the matrix do not show. */
  entries(): IterableIterator<[i: number, j: number, value: ScalarOf<D>]> {
    checkNoExtra("entries", arguments, 0);
    return eachEntry(wholeTriplets(this.#store)) as IterableIterator<[number, number, ScalarOf<D>]>;
  }

  /** A copy of a block. */
  slice(rows?: Selector, cols?: Selector): CompressedOf<this["format"], D> {
    checkNoExtra("slice", arguments, 2, blockRefusal(rows));
    return this.#family.matrix(slice(this.#store, rows, cols));
  }

  /** A block that follows this matrix, and goes wherever a matrix goes. That of an LL matrix can be written to. */
  view(rows?: Selector, cols?: Selector): MatrixView<D> {
    checkNoExtra("view", arguments, 2, blockRefusal(rows));
    return this.#family.matrix(new ViewStore(this.#store, ...checkBlock("view", this.#store, rows, cols)), this);
  }

  /** A copy in compressed rows. */
  toCSR(): CSRMatrix<D> {
    checkNoExtra("toCSR", arguments, 0, CONVERSION);
    return this.#family.matrix(storeAs("csr", this.#store.operand()));
  }

  /** A copy in compressed columns. */
  toCSC(): CSCMatrix<D> {
    checkNoExtra("toCSC", arguments, 0, CONVERSION);
    return this.#family.matrix(storeAs("csc", this.#store.operand()));
  }

  /** A copy as triplets. */
  toCOO(): COOMatrix<D> {
    checkNoExtra("toCOO", arguments, 0, CONVERSION);
    const store = this.#store;
    return this.#family.matrix(store instanceof TripletStore ? copyTriplets(store) : storeAs("coo", store.operand()));
  }

  /** A copy whose pattern can change. It starts with the same entries, stored zeros included. */
  toLL(options?: { storeZeros?: boolean }): LLMatrix<D> {
    checkNoExtra("toLL", arguments, 1, AFTER_OPTIONS);
    const { storeZeros } = checkOptions("toLL", options, ["storeZeros"]);
    return this.#family.matrix(
      toList(this.#store, storeZeros === undefined ? undefined : checkFlag("toLL: storeZeros", storeZeros, false)),
    );
  }

  /** A copy with every value stored. */
  toDense(options?: { order?: Order }): DenseMatrix<D> {
    checkNoExtra("toDense", arguments, 1, AFTER_OPTIONS);
    const { order = "row" } = checkOptions("toDense", options, ["order"]);
    return new DenseMatrix(toDense(this.#store, checkChoice("toDense: order", order, ORDERS)));
  }

  /** The rows, as nested arrays. */
  toArray(): ScalarOf<D>[][] {
    checkNoExtra("toArray", arguments, 0, NESTED_ROWS);
    checkFitsOnHeap("toArray", this.#store.shape, this.#store.dtype);
    return this.toDense().toArray();
  }

  /**
   * A copy in another dtype. An imaginary part is dropped, and integers are made as typed arrays make them: cut
   * toward zero and wrapped, with 0 for NaN and infinities.
   */
  astype<E extends DType>(dtype: E, options?: { itype?: IType }): MatrixOf<this["format"], E>;
  astype<E extends DType>(dtype: E, options?: { itype?: IType }): MatrixOf<Format, E>;
  astype(dtype: DType, options?: { itype?: IType }): unknown {
    checkNoExtra("astype", arguments, 2, AFTER_OPTIONS);
    return this.#family.matrix(astype(this.#store, dtype, options));
  }

  /** A copy in the same format; that of a proxy or a view is CSR. */
  copy(): MatrixOf<this["format"], D> {
    checkNoExtra("copy", arguments, 0, CONVERSION);
    return this.#family.matrix(copy(this.#store));
  }

  /**
   * A copy in another storage. `"general"` expands; any other checks that the matrix has that symmetry, exactly. With
   * `from`, it mirrors that triangle instead, and ignores the other.
   */
  withSymmetry(symmetry: Symmetry, options?: { from?: "lower" | "upper" }): MatrixOf<this["format"], D>;
  withSymmetry(symmetry: Symmetry): unknown {
    const { from } = checkLaterOptions("withSymmetry", arguments, 1, ["from"], EXACT_SYMMETRY);
    const store = this.#store;
    return this.#family.matrix(
      from === undefined ? withSymmetry("withSymmetry", store, symmetry) : mirrored(store, symmetry, from),
    );
  }

  /** What `JSON.stringify` writes. `deserialize(JSON.parse(text))` restores the matrix exactly. */
  toJSON(): MatrixJSON<D> {
    checkFitsInJSON(this.nnz);
    return toJSONForm(serializeStore(this.#store));
  }

  /** The class, the shape, the types and the number of entries. */
  toString(): string {
    return describeMatrix(this[Symbol.toStringTag], this.#store, 0);
  }

  abstract get [Symbol.toStringTag](): string;

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return describeMatrix(this[Symbol.toStringTag], this.#store);
  }
}
