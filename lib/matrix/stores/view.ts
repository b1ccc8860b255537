import type { DType, IType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import type { Scalar } from "../../vector/element.js";
import { itypeFor } from "../indices.js";
import { combineFlags, type Operand } from "../operand.js";
import { compose, extentOf, type Selection, selected } from "../selection.js";
import { formatShape, type Shape, shapeOf } from "../shape.js";
import { ProxyStore } from "./proxy.js";
import { Store } from "./store.js";

/** Some rows and columns of another store, which is neither a view nor a proxy of one: no chain grows long. */
export class ViewStore extends Store {
  readonly format = "view";
  readonly symmetry = "general";
  readonly shape: Shape;
  readonly dtype: DType;
  readonly rows: Selection;
  readonly cols: Selection;
  readonly #base: Store;
  readonly #extent: Shape;

  constructor(base: Store, rows: Selection, cols: Selection) {
    super();
    const inner = ViewStore.#asView(base);
    this.#base = inner?.base ?? base;
    this.rows = inner ? compose(inner.rows, rows) : rows;
    this.cols = inner ? compose(inner.cols, cols) : cols;
    this.#extent = [extentOf(this.rows), extentOf(this.cols)];
    this.shape = shapeOf(rows.length, cols.length);
    this.dtype = base.dtype;
  }

  /** The transpose of a block is a block of the transpose. */
  static #asView(store: Store): Pick<ViewStore, "base" | "rows" | "cols"> | undefined {
    if (store instanceof ViewStore) return { base: store.#base, rows: store.rows, cols: store.cols };
    const view = store instanceof ProxyStore && ViewStore.#asView(store.base);
    if (!view) return undefined;
    const { flags } = store;
    const base =
      view.base instanceof ProxyStore
        ? new ProxyStore(view.base.base, combineFlags(view.base.flags, flags))
        : new ProxyStore(view.base, flags);
    return flags.transposed ? { base, rows: view.cols, cols: view.rows } : { ...view, base };
  }

  /** An LL matrix may have shrunk since the view was made. */
  get base(): Store {
    const { shape } = this.#base;
    if (shape[0] >= this.#extent[0] && shape[1] >= this.#extent[1]) return this.#base;
    const needed = formatShape(this.#extent);
    throw new NonzerosError(
      "ERR_INDEX",
      `the view needs a matrix of at least ${needed}, but its base has shrunk to ${formatShape(shape)}`,
    );
  }

  get itype(): IType {
    return itypeFor(this.#base.itype, ...this.shape);
  }

  get nnz(): number {
    return this.operand().csr.indices.length;
  }

  get byteLength(): number {
    return this.#base.byteLength;
  }

  operand(): Operand {
    return this.base.block(this.rows, this.cols);
  }

  override block(rows: Selection, cols: Selection): Operand {
    return this.base.block(compose(this.rows, rows), compose(this.cols, cols));
  }

  override get(i: number, j: number): Scalar {
    return this.base.get(selected(this.rows, i), selected(this.cols, j));
  }
}
