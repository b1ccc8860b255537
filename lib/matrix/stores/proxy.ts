import { CONJUGATE, UNCHANGED } from "../../backend/generated/shared.js";
import type { DType, IType } from "../../dtype/table.js";
import { conjugate, type Scalar } from "../../vector/element.js";
import { copyValues } from "../../vector/values.js";
import { swapTriplets, type Triplets, valuesOfTriplets } from "../csr.js";
import { type Flags, flip, type Operand } from "../operand.js";
import type { Selection } from "../selection.js";
import { type Shape, shapeOf } from "../shape.js";
import { mirrorOp, type Symmetry } from "../symmetry.js";
import { Store } from "./store.js";

/** Another store, transposed, conjugated or both. */
export class ProxyStore extends Store {
  readonly format = "proxy";
  #shape?: Shape;

  constructor(
    readonly base: Store,
    readonly flags: Flags,
  ) {
    super();
  }

  get shape(): Shape {
    const { shape } = this.base;
    if (!this.flags.transposed) return shape;
    if (this.#shape?.[0] !== shape[1] || this.#shape[1] !== shape[0]) this.#shape = shapeOf(shape[1], shape[0]);
    return this.#shape;
  }

  get dtype(): DType {
    return this.base.dtype;
  }

  get itype(): IType {
    return this.base.itype;
  }

  get symmetry(): Symmetry {
    return this.base.symmetry;
  }

  get nnz(): number {
    return this.base.nnz;
  }

  get byteLength(): number {
    return this.base.byteLength;
  }

  operand(): Operand {
    return flip(this.base.operand(), this.flags);
  }

  override block(rows: Selection, cols: Selection): Operand {
    return flip(this.flags.transposed ? this.base.block(cols, rows) : this.base.block(rows, cols), this.flags);
  }

  override triplets(): Triplets {
    const stored = this.base.triplets();
    const { transposed, conjugated } = this.flags;
    // Symmetric storage stays in the lower triangle, and its values are mirrored instead.
    const op = (conjugated ? CONJUGATE : UNCHANGED) ^ (transposed ? mirrorOp(this.symmetry) : UNCHANGED);
    const { raw: data } = copyValues(valuesOfTriplets(stored), op);
    return { ...(transposed && this.symmetry === "general" ? swapTriplets(stored) : stored), data };
  }

  override get(i: number, j: number): Scalar {
    const value = this.flags.transposed ? this.base.get(j, i) : this.base.get(i, j);
    return this.flags.conjugated ? conjugate(this.dtype, value) : value;
  }
}
