import type { DType, IType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import type { Scalar } from "../../vector/element.js";
import { itypeFor } from "../indices.js";
import type { Operand } from "../operand.js";
import { select } from "../select.js";
import { compose, extentOf, type Selection, selected } from "../selection.js";
import { formatShape, type Shape, shapeOf } from "../shape.js";
import { Store } from "./store.js";

/** Some rows and columns of another store, which is never itself a view. */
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
    const isView = base instanceof ViewStore;
    this.#base = isView ? base.#base : base;
    this.rows = isView ? compose(base.rows, rows) : rows;
    this.cols = isView ? compose(base.cols, cols) : cols;
    this.#extent = [extentOf(this.rows), extentOf(this.cols)];
    this.shape = shapeOf(rows.length, cols.length);
    this.dtype = base.dtype;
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
    return select(this.base.operand(), this.rows, this.cols);
  }

  override get(i: number, j: number): Scalar {
    return this.base.get(selected(this.rows, i), selected(this.cols, j));
  }
}
