import { hasRoomFor } from "../../backend/allocate.js";
import type { DType, IType } from "../../dtype/table.js";
import { type Scalar, zeroOf } from "../../vector/element.js";
import { allocateValues, concatenateValues, copyValues, readValue, zerosIn } from "../../vector/values.js";
import { type Csr, compress, dropZeros, isTooLong, type Triplets, tripletsOf, valuesOfTriplets } from "../csr.js";
import { itypeFor } from "../indices.js";
import { compressEitherWay, type Operand, operandOf, transposed } from "../operand.js";
import { submatrix } from "../operations/submatrix.js";
import {
  allocateCoordinates,
  type Coordinates,
  everything,
  isFew,
  type Selection,
  selected,
  toCoordinates,
  toIndexArray,
} from "../selection.js";
import { type Axis, type Shape, shapeOf } from "../shape.js";
import { applyOp, mirrorOp, type Symmetry } from "../symmetry.js";
import {
  BULK_EDITS,
  checkAllInTriangle,
  checkInTriangle,
  type EditMode,
  type Edits,
  filterEdits,
  type WritableStore,
} from "./edits.js";
import { EntryList } from "./entry-list.js";
import { LineIndex } from "./line-index.js";
import { Store } from "./store.js";

/** Additions that wait are summed when they outnumber the entries so many times, which bounds their memory. */
const MOST_WAITING_PER_ENTRY = 4;
/** Sorting takes memory for every row. */
const MOST_ROWS_PER_EDIT = 16;
const SORTING_BYTES_PER_ENTRY = 128;
const LEAST_WAITING = 2 ** 16;
/** Each line that is read through the index goes through all the positions that were added since it was made. */
const MOST_INDEXED_LINES = 64;
const AXES = ["row", "column"] as const;

function emptyList(dtype: DType): EntryList {
  return new EntryList({ row: allocateCoordinates(0), col: allocateCoordinates(0), values: allocateValues(dtype, 0) });
}

function listOf(triplets: Triplets): EntryList {
  const values = copyValues(valuesOfTriplets(triplets));
  return new EntryList({ row: toCoordinates(triplets.row), col: toCoordinates(triplets.col), values });
}

/**
 * LL, the format whose pattern can change. Operations read a CSR copy, which lasts until the next change.
 *
 * Looking up a position misses the cache. So in a long run of additions, they wait in a list until something needs the
 * entries, and are then summed by sorting.
 */
export class ListStore extends Store implements WritableStore {
  readonly format = "ll";
  shape: Shape;
  readonly dtype: DType;
  readonly symmetry: Symmetry;
  #storeZeros = false;
  readonly #leastIType: IType;
  #settled: EntryList;
  #waiting?: EntryList;
  /** Since anything else used the entries. */
  #additions = 0;
  #operand?: Operand;
  #lines?: LineIndex;

  /** The triplets must have no duplicates. They are copied. */
  constructor(triplets: Triplets) {
    super();
    this.shape = shapeOf(...triplets.shape);
    this.dtype = triplets.dtype;
    this.symmetry = triplets.symmetry;
    this.#leastIType = triplets.itype;
    this.#settled = listOf(triplets);
  }

  get storeZeros(): boolean {
    return this.#storeZeros;
  }

  set storeZeros(value: boolean) {
    this.#settle();
    this.#storeZeros = value;
  }

  get #entries(): EntryList {
    this.#settle();
    return this.#settled;
  }

  #sumWaiting(): void {
    if (this.#waiting) this.#applyAll("add", this.#waiting.contents);
    this.#waiting = undefined;
  }

  #settle(): void {
    this.#sumWaiting();
    this.#additions = 0;
  }

  /** The list in which so many more additions are to wait, with room for them; or nothing, if the run is short. */
  #listForAdditions(count: number): EntryList | undefined {
    this.#additions += count;
    if (this.#additions < BULK_EDITS) return undefined;

    const most = Math.min(Math.max(LEAST_WAITING, MOST_WAITING_PER_ENTRY * this.#settled.count), 2 ** 28);
    if ((this.#waiting?.count ?? 0) + count > most) this.#sumWaiting();
    if (!this.#waiting) {
      // The run is likely to go on for as long as it has lasted, and room for that spares the copies of growing.
      this.#waiting = emptyList(this.dtype);
      this.#waiting.reserve(Math.min(most, 2 * this.#additions));
    }

    this.#waiting.reserve(count);
    this.#operand = undefined;
    return this.#waiting;
  }

  get itype(): IType {
    return itypeFor(this.#leastIType, ...this.shape);
  }

  get nnz(): number {
    return this.#entries.count;
  }

  get byteLength(): number {
    return this.#entries.byteLength;
  }

  #tripletsFrom({ row, col, values }: Edits): Triplets {
    const { dtype, shape, symmetry } = this;
    const itype = itypeFor(this.itype, row.length);
    return {
      dtype,
      itype,
      shape,
      symmetry,
      row: toIndexArray(row, itype),
      col: toIndexArray(col, itype),
      data: values.raw,
    };
  }

  override triplets(): Triplets {
    return this.#tripletsFrom(this.#entries.contents);
  }

  operand(): Operand {
    this.#settle();
    this.#operand ??= compressEitherWay(this.triplets());
    return this.#operand;
  }

  #suitsIndex(axis: Axis, lines: Selection): boolean {
    return isFew(lines.length, this.shape[axis === "row" ? 0 : 1]) && !isTooLong(Math.max(...this.shape), this.nnz);
  }

  /** After a change, a few lines come from the index, so that edits and reads can take turns without a sort each. */
  override block(rows: Selection, cols: Selection): Operand {
    this.#settle();
    const axis = rows.length <= cols.length ? "row" : "column";
    const [lines, others] = axis === "row" ? [rows, cols] : [cols, rows];
    if (this.#operand || lines.length > MOST_INDEXED_LINES || !this.#suitsIndex(axis, lines))
      return super.block(rows, cols);

    const block = submatrix(operandOf(this.#readLines(axis, lines)), everything(lines.length), others);
    return axis === "row" ? block : transposed(block);
  }

  /** Row k of the result is row or column lines[k] of the whole matrix. */
  #readLines(axis: Axis, lines: Selection): Csr {
    this.#lines ??= new LineIndex(this.operand().csr);
    const isGeneral = this.symmetry === "general";
    const found = emptyList(this.dtype);
    for (let k = 0; k < lines.length; k++) {
      const line = selected(lines, k);
      for (const other of this.#lines.placesInLine(isGeneral ? [axis] : AXES, line)) {
        const [i, j] = axis === "row" ? [line, other] : [other, line];
        const at = isGeneral || j <= i ? this.#entries.find(i, j) : this.#entries.find(j, i);
        if (at < 0) continue;

        found.append(k, other, this.get(i, j));
      }
    }

    const shape = shapeOf(lines.length, this.shape[axis === "row" ? 1 : 0]);
    return compress({ ...this.#tripletsFrom(found.contents), shape, symmetry: "general" });
  }

  override get(i: number, j: number): Scalar {
    const mirrored = this.symmetry !== "general" && j > i;
    const at = mirrored ? this.#entries.find(j, i) : this.#entries.find(i, j);
    return at < 0
      ? zeroOf(this.dtype)
      : applyOp(this.dtype, mirrored ? mirrorOp(this.symmetry) : 0, this.#entries.read(at));
  }

  #apply(mode: EditMode, i: number, j: number, value: Scalar): void {
    const entries = this.#settled;
    const at = entries.find(i, j);
    const result = at >= 0 && mode === "add" ? entries.element.add(entries.read(at), value) : value;
    if (!this.storeZeros && entries.element.isZero(result)) {
      if (at >= 0) entries.remove(at);
    } else if (at >= 0) entries.write(at, result);
    else {
      entries.append(i, j, result);
      if (this.#lines?.add(i, j) === false) this.#lines = undefined;
    }
    this.#operand = undefined;
  }

  edit(where: string, mode: EditMode, i: number, j: number, value: Scalar): void {
    checkInTriangle(where, this, i, j, value);
    if (mode === "set") this.#settle();
    const waiting = mode === "add" && this.#listForAdditions(1);
    if (waiting) waiting.append(i, j, value);
    else this.#apply(mode, i, j, value);
  }

  editAll(where: string, mode: EditMode, edits: Edits): void {
    checkAllInTriangle(where, this, edits);
    const { row, col, values } = edits;
    const mayWait = mode === "add" && row.length < BULK_EDITS;
    if (!mayWait) this.#settle();
    const waiting = mayWait && this.#listForAdditions(row.length);
    if (waiting) for (let k = 0; k < row.length; k++) waiting.append(row[k], col[k], readValue(values, k));
    else this.#applyAll(mode, edits);
  }

  #applyAll(mode: EditMode, edits: Edits): void {
    const { row, col, values } = edits;
    if (mode === "add" && row.length >= Math.max(BULK_EDITS, this.#settled.count) && this.#addBySorting(edits)) return;
    this.#settled.reserve(row.length);
    // With the table built too, no edit can fail.
    this.#settled.find(0, 0);
    for (let k = 0; k < row.length; k++) this.#apply(mode, row[k], col[k], readValue(values, k));
  }

  /** False, with nothing done, where sorting would cost too much memory or drop a stored zero that no edit touches. */
  #addBySorting(edits: Edits): boolean {
    const old = this.#settled.contents;
    if (this.shape[0] > MOST_ROWS_PER_EDIT * edits.row.length || (!this.storeZeros && zerosIn(old.values) > 0))
      return false;
    if (!hasRoomFor((old.row.length + edits.row.length) * SORTING_BYTES_PER_ENTRY)) return false;
    const join = (a: Coordinates, b: Coordinates): Coordinates =>
      concatenateValues(
        "float64",
        [a, b].map((raw) => ({ dtype: "float64", raw, length: raw.length })),
      ).raw as Coordinates;
    const values = concatenateValues(this.dtype, [old.values, edits.values]);
    const sums = compress(this.#tripletsFrom({ row: join(old.row, edits.row), col: join(old.col, edits.col), values }));
    const csr = this.storeZeros ? sums : dropZeros(sums);
    this.#settled = listOf(tripletsOf(csr));
    this.#lines = undefined;
    this.#operand = operandOf(csr);
    return true;
  }

  /** Makes room for so many more entries. */
  reserve(more: number): void {
    this.#entries.reserve(more);
  }

  /** Gives back all spare memory. */
  compress(): void {
    this.#entries.setCapacity(this.nnz);
    this.#lines = undefined;
    this.#operand = undefined;
  }

  removeAt(i: number, j: number): void {
    const at = this.#entries.find(i, j);
    if (at >= 0) this.#entries.remove(at);
    this.#operand = undefined;
  }

  #removeWhere(test: (i: number, j: number) => boolean): void {
    const { row, col } = this.#entries.contents;
    for (let k = row.length - 1; k >= 0; k--) if (test(row[k], col[k])) this.#entries.remove(k);
    this.#operand = undefined;
  }

  /**
   * Removes the entries that pass `test`. Only those in these rows or columns, or their mirror images, may pass it.
   * A few lines cost just their own entries, as when boundary conditions are applied one at a time.
   */
  removeInLines(axis: Axis, lines: Selection, test: (i: number, j: number) => boolean): void {
    this.#settle();
    if (!this.#suitsIndex(axis, lines)) {
      this.#removeWhere(test);
      return;
    }
    this.#lines ??= new LineIndex(this.operand().csr);
    const remove = (i: number, j: number): void => {
      if (test(i, j)) this.removeAt(i, j);
    };
    for (const along of this.symmetry === "general" ? [axis] : AXES) {
      for (let k = 0; k < lines.length; k++) this.#lines.visitLine(along, selected(lines, k), remove);
    }
    this.#lines.visitLater(remove);
  }

  /** Gives the matrix a new shape, and each entry a new row and column; −1 for either removes it. */
  renumber(shape: Shape, newRow: (i: number) => number, newCol: (j: number) => number): void {
    const contents = this.#entries.contents;
    const { row, col } = contents;
    for (let k = 0; k < row.length; k++) [row[k], col[k]] = [newRow(row[k]), newCol(col[k])];
    this.#settled = new EntryList(filterEdits(contents, (k) => row[k] >= 0 && col[k] >= 0));
    this.shape = shape;
    this.#lines = undefined;
    this.#operand = undefined;
  }
}
