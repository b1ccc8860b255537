import { locateEntries, scatterAdd } from "../../backend/generated/kernels.js";
import type { IndexArray } from "../../dtype/raw.js";
import type { DType, IType } from "../../dtype/table.js";
import { elementOf, type Scalar, zeroOf } from "../../vector/element.js";
import { checkAttached } from "../../vector/given.js";
import { allocateValues, readValue, type Values } from "../../vector/values.js";
import { type Triplets, withValues } from "../csr.js";
import { allocateIndices } from "../indices.js";
import { compressEitherWay, type Operand } from "../operand.js";
import { toCoordinates } from "../selection.js";
import { type Shape, shapeOf } from "../shape.js";
import { applyOp, mirrorOp, type Symmetry } from "../symmetry.js";
import { PositionTable } from "./position-table.js";
import { Store } from "./store.js";

/** COO. Its values are live, so only the sorted pattern is kept between operations, and they are summed into it afresh. */
export class TripletStore extends Store {
  readonly format = "coo";
  readonly shape: Shape;
  readonly dtype: DType;
  readonly itype: IType;
  readonly symmetry: Symmetry;
  readonly nnz: number;
  readonly byteLength: number;
  readonly values: Values;
  readonly #triplets: Triplets;
  /** The sorted form, without its values. */
  #pattern?: Operand;
  /** Where each triplet lies in the pattern. */
  #positions?: IndexArray;
  #table?: PositionTable;

  constructor(triplets: Triplets) {
    super();
    const { shape, dtype, row, col, data } = triplets;
    this.shape = shapeOf(...shape);
    this.dtype = dtype;
    this.itype = triplets.itype;
    this.symmetry = triplets.symmetry;
    this.nnz = row.length;
    this.byteLength = row.byteLength + col.byteLength + data.byteLength;
    this.values = { dtype, raw: data, length: row.length };
    this.#triplets = triplets;
  }

  override triplets(): Triplets {
    checkAttached("the matrix's data", this.values);
    return this.#triplets;
  }

  operand(): Operand {
    const { row, col, data } = this.triplets();
    if (!this.#pattern) {
      const sorted = compressEitherWay(this.#triplets);
      this.#pattern = { ...sorted, csr: withValues(sorted.csr, allocateValues(this.dtype, 0)) };
      return sorted;
    }
    const { csr, transposed } = this.#pattern;
    if (!this.#positions) {
      const positions = allocateIndices(this.itype, this.nnz);
      locateEntries(csr, this.nnz, transposed ? col : row, transposed ? row : col, positions);
      this.#positions = positions;
    }
    const sums = allocateValues(this.dtype, csr.indices.length);
    scatterAdd(this.dtype, this.itype, this.nnz, this.#positions, data, sums.raw);
    return { ...this.#pattern, csr: withValues(csr, sums) };
  }

  override get(i: number, j: number): Scalar {
    if (this.symmetry !== "general" && j > i) return applyOp(this.dtype, mirrorOp(this.symmetry), this.get(j, i));
    const { row, col } = this.triplets();
    this.#table ??= new PositionTable(toCoordinates(row), toCoordinates(col), this.nnz);
    let sum: Scalar | undefined;
    for (let k = this.#table.find(i, j); k >= 0; k = this.#table.find(i, j, k)) {
      const value = readValue(this.values, k);
      sum = sum === undefined ? value : elementOf(this.dtype).add(sum, value);
    }
    return sum ?? zeroOf(this.dtype);
  }
}
