import { locateEntries, scatterAdd } from "../../backend/generated/kernels.js";
import type { IndexArray } from "../../dtype/raw.js";
import type { DType, IType } from "../../dtype/table.js";
import { elementOf, type Scalar, zeroOf } from "../../vector/element.js";
import { checkAttached } from "../../vector/given.js";
import { allocateValues, type Values } from "../../vector/values.js";
import { type Csr, compress, swapTriplets, type Triplets, withValues } from "../csr.js";
import { allocateIndices } from "../indices.js";
import { type Operand, operandOf } from "../operand.js";
import { type Shape, shapeOf } from "../shape.js";
import { applyOp, mirrorOp, type Symmetry } from "../symmetry.js";
import { Store } from "./store.js";

/** An indptr this long costs little, however few the entries. */
const CHEAP_ROWS = 2 ** 24;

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
  /** Whether the entries are sorted into columns, as the rows are too many. */
  readonly #byColumns: boolean;
  #pattern?: Csr;
  /** Where each triplet lies in the pattern. */
  #positions?: IndexArray;
  /** A hash table of the triplets: the first in each slot, and for each the next in its slot, or −1. */
  #chains?: { first: Float64Array; next: Float64Array };

  constructor(readonly triplets: Triplets) {
    super();
    const { shape, dtype, row, col, data } = triplets;
    this.shape = shapeOf(shape[0], shape[1]);
    this.dtype = dtype;
    this.itype = triplets.itype;
    this.symmetry = triplets.symmetry;
    this.nnz = row.length;
    this.byteLength = row.byteLength + col.byteLength + data.byteLength;
    this.values = { dtype, raw: data, length: row.length };
    this.#byColumns = this.#isTooLong(shape[0]) && shape[1] < shape[0];
  }

  #isTooLong(rows: number): boolean {
    return rows > CHEAP_ROWS + 16 * this.nnz;
  }

  get #oriented(): Triplets {
    return this.#byColumns ? swapTriplets(this.triplets) : this.triplets;
  }

  #locate(pattern: Csr): IndexArray {
    if (!this.#positions) {
      const { row, col } = this.#oriented;
      const positions = allocateIndices(this.itype, this.nnz);
      locateEntries(pattern, this.nnz, row, col, positions);
      this.#positions = positions;
    }
    return this.#positions;
  }

  operand(): Operand {
    checkAttached("the matrix's data", this.values);
    if (!this.#pattern) {
      const csr = compress(this.#oriented);
      this.#pattern = withValues(csr, allocateValues(this.dtype, 0));
      return operandOf(csr, this.#byColumns);
    }
    const sums = allocateValues(this.dtype, this.#pattern.indices.length);
    scatterAdd(this.dtype, this.itype, this.nnz, this.#locate(this.#pattern), this.values.raw, sums.raw);
    return operandOf(withValues(this.#pattern, sums), this.#byColumns);
  }

  override get(i: number, j: number): Scalar {
    checkAttached("the matrix's data", this.values);
    const mirrored = this.symmetry !== "general" && j > i;
    const element = elementOf(this.dtype);
    let sum: Scalar | undefined;
    for (const k of mirrored ? this.#tripletsAt(j, i) : this.#tripletsAt(i, j)) {
      const value = element.read(this.values.raw, k);
      sum = sum === undefined ? value : element.add(sum, value);
    }
    return sum === undefined ? zeroOf(this.dtype) : applyOp(this.dtype, mirrored ? mirrorOp(this.symmetry) : 0, sum);
  }

  /** In the order given, from a hash table of the positions, whose size does not depend on the shape. */
  #tripletsAt(i: number, j: number): number[] {
    const { row, col } = this.triplets;
    const slots = this.nnz + 1;
    const slotOf = (r: number, c: number): number => ((Math.imul(r, 0x9e3779b1) + (c | 0)) >>> 0) % slots;
    if (!this.#chains) {
      const [first, next] = [new Float64Array(slots).fill(-1), new Float64Array(this.nnz)];
      for (let k = this.nnz - 1; k >= 0; k--) {
        const slot = slotOf(Number(row[k]), Number(col[k]));
        next[k] = first[slot];
        first[slot] = k;
      }
      this.#chains = { first, next };
    }
    const found: number[] = [];
    for (let k = this.#chains.first[slotOf(i, j)]; k >= 0; k = this.#chains.next[k]) {
      if (Number(row[k]) === i && Number(col[k]) === j) found.push(k);
    }
    return found;
  }
}
