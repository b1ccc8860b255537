import type { DType, IType } from "../../dtype/table.js";
import { checkAttached } from "../../vector/given.js";
import type { Values } from "../../vector/values.js";
import { type Csr, valuesIn } from "../csr.js";
import { type Operand, operandOf } from "../operand.js";
import { type Shape, shapeOf } from "../shape.js";
import type { Symmetry } from "../symmetry.js";
import { Store } from "./store.js";

/** CSR, and CSC as the CSR record of its transpose. */
export class CompressedStore extends Store {
  readonly shape: Shape;
  readonly dtype: DType;
  readonly itype: IType;
  readonly symmetry: Symmetry;
  readonly nnz: number;
  readonly byteLength: number;
  readonly values: Values;
  readonly #operand: Operand;
  readonly #dataLength: number;

  constructor(
    readonly format: "csr" | "csc",
    readonly csr: Csr,
  ) {
    super();
    this.shape = format === "csr" ? shapeOf(csr.rows, csr.cols) : shapeOf(csr.cols, csr.rows);
    this.dtype = csr.dtype;
    this.itype = csr.itype;
    this.symmetry = csr.symmetry;
    this.nnz = csr.indices.length;
    this.byteLength = csr.indptr.byteLength + csr.indices.byteLength + csr.data.byteLength;
    this.values = valuesIn(csr);
    this.#operand = operandOf(csr, format === "csc");
    this.#dataLength = csr.data.length;
  }

  operand(): Operand {
    if (this.csr.data.length < this.#dataLength) checkAttached("the matrix's data", this.values);
    return this.#operand;
  }
}
