// What can be written to. Each method changes the matrix in place, and changes nothing if it throws.

import type { DType } from "../../dtype/table.js";
import { checkNoExtra } from "../../extra-arguments.js";
import type { ScalarInput, VectorInput } from "../../vector/types.js";
import type { DenseMatrix } from "../dense-matrix.js";
import type { IndexInput } from "../indices.js";
import { addBlock, editOne, editPairs } from "../operations/edit.js";
import { assign, clear, setDiagonal, shift } from "../operations/edit-list.js";
import type { Selector } from "../selection.js";
import type { Store } from "../stores/store.js";
import type { Family, LLView } from "./formats.js";
import { blockRefusal } from "./refusals.js";
import { SparseMatrix } from "./sparse-matrix.js";
import { isSparse, storeOf } from "./store-of.js";

/** A matrix, its rows as nested arrays, or its values row by row in one vector. */
export type BlockInput = SparseMatrix | DenseMatrix | readonly VectorInput[] | VectorInput;

function unwrapped(block: unknown): unknown {
  return isSparse(block) ? storeOf("block", block) : block;
}

/** A matrix to assemble into. In CSR and CSC the pattern is fixed, and a position that is not stored is `ERR_INDEX`. */
export abstract class AssemblableMatrix<out D extends DType = DType> extends SparseMatrix<D> {
  readonly #store: Store;

  /** @internal */
  constructor(store: Store, family: Family) {
    super(store, family);
    this.#store = store;
  }

  /** Sets the entry in row `i` and column `j`. */
  set(i: number, j: number, value: ScalarInput): void {
    if (arguments.length > 3) checkNoExtra("set", arguments, 3);
    editOne("set", this.#store, "set", i, j, value);
  }

  /** Adds to the entry in row `i` and column `j`. */
  addAt(i: number, j: number, value: ScalarInput): void {
    if (arguments.length > 3) checkNoExtra("addAt", arguments, 3);
    editOne("addAt", this.#store, "add", i, j, value);
  }

  /** Adds `values[k]`, or one value, at each `(rows[k], cols[k])`. */
  addTriplets(rows: IndexInput, cols: IndexInput, values: VectorInput | ScalarInput): void {
    checkNoExtra("addTriplets", arguments, 3);
    editPairs("addTriplets", this.#store, "add", rows, cols, values);
  }

  /** Adds `block(p, q)` at each `(rows[p], cols[q])`. Symmetric storage skips what falls above the diagonal. */
  addBlock(rows: Selector, cols: Selector, block: BlockInput): void {
    checkNoExtra("addBlock", arguments, 3);
    addBlock(this.#store, rows, cols, unwrapped(block));
  }
}

/** An LL matrix or a view of one. A zero result removes the entry, unless the matrix has `storeZeros`. */
export abstract class EditableMatrix<out D extends DType = DType> extends AssemblableMatrix<D> {
  readonly #store: Store;

  /** @internal */
  constructor(store: Store, family: Family) {
    super(store, family);
    this.#store = store;
  }

  /** A block that follows this matrix, and writes through to it. */
  override view(rows?: Selector, cols?: Selector): LLView<D> {
    checkNoExtra("view", arguments, 2, blockRefusal(rows));
    return super.view(rows, cols) as LLView<D>;
  }

  /** Sets `values[k]`, or one value, at each `(rows[k], cols[k])`. Of two for one position, the later stays. */
  put(rows: IndexInput, cols: IndexInput, values: VectorInput | ScalarInput): void {
    checkNoExtra("put", arguments, 3);
    editPairs("put", this.#store, "set", rows, cols, values);
  }

  /** Replaces a block by one value or by a matrix, which may be a view or a proxy of this one. */
  assign(rows: Selector, cols: Selector, value: ScalarInput | BlockInput): void {
    checkNoExtra("assign", arguments, 3);
    assign(this.#store, rows, cols, unwrapped(value));
  }

  /** Removes the entries of a block, by default of all. In symmetric storage their mirror images go with them. */
  clear(rows?: Selector, cols?: Selector): void {
    checkNoExtra("clear", arguments, 2, blockRefusal(rows));
    clear(this.#store, rows, cols);
  }

  /** Sets the entries `(i, i + k)` to the values, or all to one value. */
  setDiagonal(values: VectorInput | ScalarInput, k = 0): void {
    checkNoExtra("setDiagonal", arguments, 2);
    setDiagonal(this.#store, values, k);
  }

  /** Adds `sigma·B`. By default `B` is the identity. */
  shift(sigma: ScalarInput, B?: SparseMatrix): void {
    checkNoExtra("shift", arguments, 2);
    shift(this.#store, sigma, B === undefined ? undefined : storeOf("shift: B", B));
  }
}
