// The public class of each format: just what it has beyond SparseMatrix.

import { checkFlag } from "../../arguments.js";
import type { IndexArray } from "../../dtype/raw.js";
import type { DType } from "../../dtype/table.js";
import { checkNoExtra } from "../../extra-arguments.js";
import type { Vector, VectorOf } from "../../vector/types.js";
import { asVector } from "../../vector/vector.js";
import { copyIndices, type Positions, toPositions } from "../indices.js";
import { deleteLines, resize } from "../operations/edit-list.js";
import type { Expression } from "../operators/expression.js";
import type { Selector } from "../selection.js";
import { CompressedStore } from "../stores/compressed.js";
import { ListStore } from "../stores/list.js";
import type { Format, Store } from "../stores/store.js";
import { TripletStore } from "../stores/triplets.js";
import { ViewStore } from "../stores/view.js";
import { LinearOperator } from "./linear-operator.js";
import { ONE_LIST } from "./refusals.js";
import { SparseMatrix } from "./sparse-matrix.js";
import { AssemblableMatrix, EditableMatrix } from "./writable-matrix.js";

interface ClassTable<D extends DType> {
  csr: CSRMatrix<D>;
  csc: CSCMatrix<D>;
  coo: COOMatrix<D>;
  ll: LLMatrix<D>;
  proxy: CSRMatrix<D>;
  view: CSRMatrix<D>;
}

// Without NoInfer, a call in an argument makes the checker infer through every member of the class, which takes seconds.

/** The class of a result that keeps the format `F`. That of a proxy or a view is CSR. */
export type MatrixOf<F extends Format, D extends DType> = NoInfer<ClassTable<D>[F]>;

/** A matrix of any of the classes. Testing its `format` tells the checker which. */
export type AnySparseMatrix<D extends DType = DType> =
  CSRMatrix<D> | CSCMatrix<D> | COOMatrix<D> | LLMatrix<D> | ProxyMatrix<D> | MatrixView<D>;

/** The class of a result with a new pattern: CSC from CSC, and CSR from every other format. */
export type CompressedOf<F extends Format, D extends DType> = MatrixOf<F extends "csc" ? "csc" : "csr", D>;

/** Gives results their public class. The subclasses pass it to their base classes, which then need not import them. */
export interface Family {
  matrix<M>(store: Store, base?: object): M;
  operator<D extends DType>(expression: Expression): LinearOperator<D>;
}

/** What CSR and CSC matrices share. */
export abstract class CompressedMatrix<out D extends DType = DType> extends AssemblableMatrix<D> {
  readonly #store: CompressedStore;
  #data?: Vector;
  #indptr?: IndexArray;
  #indices?: IndexArray;

  /** @internal */
  constructor(store: CompressedStore, data?: Vector) {
    super(store, FAMILY);
    this.#store = store;
    this.#data = data;
  }

  /** The stored values. This array is live: writing to it changes the matrix. */
  get data(): VectorOf<D> {
    this.#data ??= asVector(this.#store.values);
    return this.#data;
  }

  /** Where each row (column, in CSC) begins in `indices` and `data`. A snapshot: changing it has no effect. */
  get indptr(): IndexArray {
    this.#indptr ??= copyIndices(this.#store.csr.indptr);
    return this.#indptr;
  }

  /** The column (row, in CSC) of each stored value. A snapshot: changing it has no effect. */
  get indices(): IndexArray {
    this.#indices ??= copyIndices(this.#store.csr.indices);
    return this.#indices;
  }

  /** New copies of `indptr` and `indices` that hold numbers whatever the itype, for a loop over the entries. */
  pattern(): { indptr: Positions; indices: Positions } {
    checkNoExtra("pattern", arguments, 0);
    const { indptr, indices, cols } = this.#store.csr;
    return {
      indptr: toPositions(copyIndices(indptr), indices.length),
      indices: toPositions(copyIndices(indices), cols),
    };
  }
}

/** Compressed sparse rows: the format for products and solvers. Make one with `csr`, `toCSR` or `readMatrix`. */
export class CSRMatrix<out D extends DType = DType> extends CompressedMatrix<D> {
  override get format(): "csr" {
    return "csr";
  }

  get [Symbol.toStringTag](): string {
    return "CSRMatrix";
  }
}

/** Compressed sparse columns. Make one with `csc` or `toCSC`. */
export class CSCMatrix<out D extends DType = DType> extends CompressedMatrix<D> {
  override get format(): "csc" {
    return "csc";
  }

  get [Symbol.toStringTag](): string {
    return "CSCMatrix";
  }
}

/** Triplets in any order, where duplicates mean their sum. Make one with `coo` or `toCOO`. */
export class COOMatrix<out D extends DType = DType> extends SparseMatrix<D> {
  readonly #store: TripletStore;
  #data?: Vector;
  #row?: IndexArray;
  #col?: IndexArray;

  /** @internal */
  constructor(store: TripletStore, data?: Vector) {
    super(store, FAMILY);
    this.#store = store;
    this.#data = data;
  }

  override get format(): "coo" {
    return "coo";
  }

  get [Symbol.toStringTag](): string {
    return "COOMatrix";
  }

  /** The stored values, in the order given. This array is live: writing to it changes the matrix. */
  get data(): VectorOf<D> {
    this.#data ??= asVector(this.#store.values);
    return this.#data;
  }

  /** The row of each stored value. A snapshot: changing it has no effect. */
  get row(): IndexArray {
    this.#row ??= copyIndices(this.#store.triplets().row);
    return this.#row;
  }

  /** The column of each stored value. A snapshot: changing it has no effect. */
  get col(): IndexArray {
    this.#col ??= copyIndices(this.#store.triplets().col);
    return this.#col;
  }
}

/** The format to assemble in: any entry can be set, added to or removed in O(1). Make one with `ll` or `toLL`. */
export class LLMatrix<out D extends DType = DType> extends EditableMatrix<D> {
  readonly #store: ListStore;

  /** @internal */
  constructor(store: ListStore) {
    super(store, FAMILY);
    this.#store = store;
  }

  override get format(): "ll" {
    return "ll";
  }

  get [Symbol.toStringTag](): string {
    return "LLMatrix";
  }

  /** Whether a zero result is kept as an entry. Changing it leaves the entries that there are alone. */
  get storeZeros(): boolean {
    return this.#store.storeZeros;
  }

  set storeZeros(value: boolean) {
    this.#store.storeZeros = checkFlag("storeZeros", value, false);
  }

  /** Removes these rows; those below move up. */
  deleteRows(rows: Selector): void {
    checkNoExtra("deleteRows", arguments, 1, ONE_LIST);
    deleteLines("deleteRows", this.#store, "row", rows);
  }

  /** Removes these columns; those to the right move left. */
  deleteCols(cols: Selector): void {
    checkNoExtra("deleteCols", arguments, 1, ONE_LIST);
    deleteLines("deleteCols", this.#store, "column", cols);
  }

  /** Changes the shape. Entries keep their positions, and those that fall outside are removed. */
  resize(shape: readonly number[]): void {
    checkNoExtra("resize", arguments, 1);
    resize(this.#store, shape);
  }

  /** Gives back the spare memory. No entry changes. */
  compress(): void {
    this.#store.compress();
  }
}

/** What proxies and read-only views share. */
abstract class Follower<out D extends DType> extends SparseMatrix<D> {
  readonly #base: SparseMatrix<D>;

  /** @internal */
  constructor(store: Store, base: SparseMatrix<D>) {
    super(store, FAMILY);
    this.#base = base;
  }

  /** The matrix that it follows. */
  get base(): SparseMatrix<D> {
    return this.#base;
  }
}

/** `A.T`, `A.H` or `A.conj`: it holds no entries, follows its matrix, and goes wherever a matrix goes. */
export class ProxyMatrix<out D extends DType = DType> extends Follower<D> {
  override get format(): "proxy" {
    return "proxy";
  }

  get [Symbol.toStringTag](): string {
    return "ProxyMatrix";
  }
}

/** A block of another matrix, which it follows. Each operation on it first selects the block. */
export interface MatrixView<out D extends DType = DType> extends SparseMatrix<D> {
  readonly format: "view";
  /** The matrix that it follows. */
  readonly base: SparseMatrix<D>;
}

class ReadOnlyView<out D extends DType> extends Follower<D> {
  get [Symbol.toStringTag](): string {
    return "MatrixView";
  }
}

/** A block of an LL matrix, which it follows and writes through to. */
export class LLView<out D extends DType = DType> extends EditableMatrix<D> {
  readonly #base: SparseMatrix<D>;

  /** @internal */
  constructor(store: Store, base: SparseMatrix<D>) {
    super(store, FAMILY);
    this.#base = base;
  }

  override get format(): "view" {
    return "view";
  }

  get [Symbol.toStringTag](): string {
    return "LLView";
  }

  /** The matrix that it follows. */
  get base(): SparseMatrix<D> {
    return this.#base;
  }
}

function classFor(store: Store, base: SparseMatrix): SparseMatrix {
  if (store instanceof CompressedStore) return store.format === "csr" ? new CSRMatrix(store) : new CSCMatrix(store);
  if (store instanceof TripletStore) return new COOMatrix(store);
  if (store instanceof ListStore) return new LLMatrix(store);
  if (!(store instanceof ViewStore)) return new ProxyMatrix(store, base);
  return store.base instanceof ListStore ? new LLView(store, base) : new ReadOnlyView(store, base);
}

export const FAMILY: Family = {
  matrix: <M>(store: Store, base?: object): M => classFor(store, base as SparseMatrix) as M,
  operator: (expression) => new LinearOperator(expression, FAMILY),
};
