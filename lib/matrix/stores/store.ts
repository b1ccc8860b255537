import { mayOverlap, type Raw } from "../../dtype/raw.js";
import type { DType, IType } from "../../dtype/table.js";
import { type Element, elementOf, type Scalar } from "../../vector/element.js";
import { copyValues } from "../../vector/values.js";
import { type Triplets, valuesIn, withValues } from "../csr.js";
import { entryAt, type Operand, storedTriplets } from "../operand.js";
import { multiplyOnce } from "../operations/product.js";
import { submatrix } from "../operations/submatrix.js";
import type { Selection } from "../selection.js";
import { isSameShape, type Shape, shapeError } from "../shape.js";
import type { Symmetry } from "../symmetry.js";

/** How a matrix keeps its entries. A proxy and a view keep none of their own. */
export type Format = "csr" | "csc" | "coo" | "ll" | "proxy" | "view";

/** All that an operation needs to know about a format. */
export abstract class Store {
  abstract readonly format: Format;
  abstract readonly shape: Shape;
  abstract readonly dtype: DType;
  abstract readonly itype: IType;
  abstract readonly symmetry: Symmetry;
  abstract readonly nnz: number;
  abstract readonly byteLength: number;
  #element?: Element;

  /** Kept, since looking it up by the dtype's name is a tenth of the cost of `addAt`. */
  get element(): Element {
    this.#element ??= elementOf(this.dtype);
    return this.#element;
  }

  /** The matrix as it is now. Its values may be the store's own, or cached, so read them only. */
  abstract operand(): Operand;

  /** The stored entries, in any order. They may be the store's own arrays, so read them only. */
  triplets(): Triplets {
    return storedTriplets(this.operand());
  }

  /** A(rows[i], cols[j]) at (i, j), in new arrays. A few lines cost what their own entries do. */
  block(rows: Selection, cols: Selection): Operand {
    return submatrix(this.operand(), rows, cols);
  }

  /** Reading an argument can run the caller's code, which can resize an LL matrix after indices have been checked. */
  checkUnchanged(where: string, shape: Shape): void {
    if (!isSameShape(shape, this.shape))
      throw shapeError(where, "the matrix was resized while the arguments were being read");
  }

  /** The indices are in range. */
  get(i: number, j: number): Scalar {
    return entryAt(this.operand(), i, j);
  }

  /** As a `Multiplier`. */
  multiply(dtype: DType, x: Raw, y: Raw, alpha: Raw | null, beta: Raw | null): void {
    const a = this.operand();
    const writesOwnValues = mayOverlap(a.csr.data, y);
    const safe = writesOwnValues ? { ...a, csr: withValues(a.csr, copyValues(valuesIn(a.csr))) } : a;
    multiplyOnce(safe, dtype, { x, y, alpha, beta });
  }
}
