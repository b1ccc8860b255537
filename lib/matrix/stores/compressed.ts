import { firstOutOfRange, locateEntries, scatterAdd } from "../../backend/generated/kernels.js";
import type { DType, IType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { elementOf, type Scalar } from "../../vector/element.js";
import { checkAttached } from "../../vector/given.js";
import { readValue, type Values } from "../../vector/values.js";
import { type Csr, findEntry, swapTriplets, type Triplets, tripletsOf, valuesIn } from "../csr.js";
import { allocateIndices } from "../indices.js";
import { type Operand, operandOf } from "../operand.js";
import { toIndexArray } from "../selection.js";
import { type Shape, shapeOf } from "../shape.js";
import type { Symmetry } from "../symmetry.js";
import {
  BULK_EDITS,
  checkAllInTriangle,
  checkInTriangle,
  type EditMode,
  type Edits,
  type WritableStore,
} from "./edits.js";
import { Store } from "./store.js";

/** CSR, and CSC as the CSR record of its transpose. */
export class CompressedStore extends Store implements WritableStore {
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

  /** In the order of the stored values. */
  tripletsAsStored(): Triplets {
    const triplets = tripletsOf(this.operand().csr);
    return this.format === "csc" ? swapTriplets(triplets) : triplets;
  }

  #position(where: string, i: number, j: number): number {
    const at = this.format === "csc" ? findEntry(this.csr, j, i) : findEntry(this.csr, i, j);
    if (at >= 0) return at;
    const reason = `the pattern of a ${this.format.toUpperCase()} matrix is fixed; toLL() gives one that can grow`;
    throw new NonzerosError("ERR_INDEX", `${where}: the entry (${i}, ${j}) is not stored, and ${reason}`);
  }

  #write(mode: EditMode, at: number, value: Scalar): void {
    const element = elementOf(this.dtype);
    const { data } = this.csr;
    element.write(data, at, mode === "add" ? element.add(element.read(data, at), value) : value);
  }

  edit(where: string, mode: EditMode, i: number, j: number, value: Scalar): void {
    this.operand();
    checkInTriangle(where, this, i, j, value);
    this.#write(mode, this.#position(where, i, j), value);
  }

  editAll(where: string, mode: EditMode, edits: Edits): void {
    const { csr, transposed } = this.operand();
    checkAllInTriangle(where, this, edits);
    const { row, col, values } = edits;
    // A call into C costs more than a few edits do, and on WebAssembly it copies the matrix.
    if (mode === "set" || row.length < Math.max(BULK_EDITS, this.nnz / 16)) {
      const positions = row.map((i, k) => this.#position(where, i, col[k]));
      for (let k = 0; k < positions.length; k++) this.#write(mode, positions[k], readValue(values, k));
      return;
    }
    const positions = allocateIndices(this.itype, row.length);
    const [major, minor] = (transposed ? [col, row] : [row, col]).map((indices) => toIndexArray(indices, this.itype));
    locateEntries(csr, row.length, major, minor, positions);
    const missing = firstOutOfRange(this.itype, positions, this.nnz);
    if (missing >= 0) this.#position(where, row[missing], col[missing]);
    scatterAdd(this.dtype, this.itype, row.length, positions, values.raw, csr.data);
  }
}
