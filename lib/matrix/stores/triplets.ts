import { locateEntries, scatterAdd } from "../../backend/generated/kernels.js";
import type { IndexArray } from "../../dtype/raw.js";
import type { DType, IType } from "../../dtype/table.js";
import { elementOf, type Scalar, zeroOf } from "../../vector/element.js";
import { checkAttached } from "../../vector/given.js";
import { allocateValues, readValue, type Values } from "../../vector/values.js";
import { swapTriplets, type Triplets, tripletsOf, valuesOfTriplets, withValues } from "../csr.js";
import { allocateIndices } from "../indices.js";
import { compressEitherWay, type Operand, operandOf } from "../operand.js";
import { numbered } from "../operations/lines.js";
import { submatrix } from "../operations/submatrix.js";
import { isFew, type Selection, selected, toCoordinates } from "../selection.js";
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
  /** The same, with values that selecting a block can carry along. */
  #numbered?: Operand;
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
    this.values = valuesOfTriplets(triplets);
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

  /** For a few lines, the pattern says which entries they have, and `get` sums each one's duplicates. */
  override block(rows: Selection, cols: Selection): Operand {
    const hasFewLines = isFew(rows.length, this.shape[0]) || isFew(cols.length, this.shape[1]);
    if (!this.#pattern || !hasFewLines) return super.block(rows, cols);

    this.#numbered ??= { ...this.#pattern, csr: numbered(this.#pattern.csr) };
    const { csr, transposed } = submatrix(this.#numbered, rows, cols);
    if (!isFew(csr.indices.length, this.nnz)) return super.block(rows, cols);

    const { row, col } = transposed ? swapTriplets(tripletsOf(csr)) : tripletsOf(csr);
    const { write } = elementOf(this.dtype);
    const values = allocateValues(this.dtype, row.length);
    for (let k = 0; k < row.length; k++)
      write(values.raw, k, this.get(selected(rows, Number(row[k])), selected(cols, Number(col[k]))));
    return operandOf(withValues(csr, values), transposed);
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
