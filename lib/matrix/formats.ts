// The public class of each format: just what it has beyond SparseMatrix.
import type { IndexArray } from "../dtype/raw.js";
import type { DType } from "../dtype/table.js";
import type { Vector, VectorOf } from "../vector/types.js";
import { asVector } from "../vector/vector.js";
import { copyIndices } from "./indices.js";
import { SparseMatrix } from "./sparse-matrix.js";
import type { CompressedStore } from "./stores/compressed.js";
import type { Format, Store } from "./stores/store.js";
import type { TripletStore } from "./stores/triplets.js";

/** The class of a result that keeps the format `F`. That of a proxy or a view is CSR. */
export type MatrixOf<F extends Format, D extends DType> = F extends "coo" ? COOMatrix<D> : CSRMatrix<D>;

/** What CSR and CSC matrices share. */
export abstract class CompressedMatrix<out D extends DType = DType> extends SparseMatrix<D> {
  readonly #store: CompressedStore;
  #data?: Vector;
  #indptr?: IndexArray;
  #indices?: IndexArray;

  /** @internal */
  constructor(store: CompressedStore, data?: Vector) {
    super(store, wrap);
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
}

/** Compressed sparse rows: the format for products and solvers. Make one with `csr`, `toCSR` or `readMatrix`. */
export class CSRMatrix<out D extends DType = DType> extends CompressedMatrix<D> {
  override get format(): "csr" {
    return "csr";
  }
}

/** Triplets in any order, where duplicates mean their sum. Make one with `coo`. */
export class COOMatrix<out D extends DType = DType> extends SparseMatrix<D> {
  readonly #store: TripletStore;
  #data?: Vector;
  #row?: IndexArray;
  #col?: IndexArray;

  /** @internal */
  constructor(store: TripletStore, data?: Vector) {
    super(store, wrap);
    this.#store = store;
    this.#data = data;
  }

  override get format(): "coo" {
    return "coo";
  }

  /** The stored values, in the order given. This array is live: writing to it changes the matrix. */
  get data(): VectorOf<D> {
    this.#data ??= asVector(this.#store.values);
    return this.#data;
  }

  /** The row of each stored value. A snapshot: changing it has no effect. */
  get row(): IndexArray {
    this.#row ??= copyIndices(this.#store.triplets.row);
    return this.#row;
  }

  /** The column of each stored value. A snapshot: changing it has no effect. */
  get col(): IndexArray {
    this.#col ??= copyIndices(this.#store.triplets.col);
    return this.#col;
  }
}

/** `A.T`, `A.H` or `A.conj`: it holds no entries, follows its matrix, and goes wherever a matrix goes. */
export class ProxyMatrix<out D extends DType = DType> extends SparseMatrix<D> {
  readonly #base: SparseMatrix<D>;

  /** @internal */
  constructor(store: Store, base: SparseMatrix<D>) {
    super(store, wrap);
    this.#base = base;
  }

  override get format(): "proxy" {
    return "proxy";
  }

  /** The matrix that it stands for a form of. */
  get base(): SparseMatrix<D> {
    return this.#base;
  }
}

export function wrap<M>(store: Store, base?: SparseMatrix): M {
  switch (store.format) {
    case "coo":
      return new COOMatrix(store as TripletStore) as M;
    case "proxy":
      return new ProxyMatrix(store, base as SparseMatrix) as M;
    default:
      return new CSRMatrix(store as CompressedStore) as M;
  }
}
