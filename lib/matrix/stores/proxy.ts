import type { DType, IType } from "../../dtype/table.js";
import { conjugate, type Scalar } from "../../vector/element.js";
import { type Flags, flip, type Operand } from "../operand.js";
import { type Shape, shapeOf } from "../shape.js";
import type { Symmetry } from "../symmetry.js";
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

  override get(i: number, j: number): Scalar {
    const value = this.flags.transposed ? this.base.get(j, i) : this.base.get(i, j);
    return this.flags.conjugated ? conjugate(this.dtype, value) : value;
  }
}
