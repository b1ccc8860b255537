// Getting values out of a matrix.

import { checkInteger } from "../../arguments.js";
import { csrDiagonal, csrToDense } from "../../backend/generated/kernels.js";
import { counted } from "../../counted.js";
import type { IndexArray } from "../../dtype/raw.js";
import type { DType } from "../../dtype/table.js";
import { elementOf, type Scalar } from "../../vector/element.js";
import type { VectorOf } from "../../vector/types.js";
import { allocateValues, copyValues, readValue, type Values } from "../../vector/values.js";
import { asVector } from "../../vector/vector.js";
import { compress, isTooLong, type Triplets, tripletsOf, valuesIn, valuesOfTriplets } from "../csr.js";
import { Dense, type Order } from "../dense-record.js";
import { copyIndices, type Positions, toPositions } from "../indices.js";
import { conjugateOp, expand, transposed, unshared, wholeRows } from "../operand.js";
import { type Coordinates, checkCoordinates, everything, rankIn, toCoordinates, toIndexArray } from "../selection.js";
import { type Axis, checkIndex, shapeError } from "../shape.js";
import type { Store } from "../stores/store.js";
import { mirrorOp } from "../symmetry.js";

/** The entries of a matrix: entry `k` is `data[k]`, at `(row[k], col[k])`. */
export interface Entries<D extends DType> {
  row: IndexArray;
  col: IndexArray;
  data: VectorOf<D>;
}

/** The entries of one row or column: `data[k]` is at `indices[k]`, and those ascend. */
export interface SparseLine<D extends DType = DType> {
  indices: Positions;
  data: VectorOf<D>;
}

/** For a matrix with too many rows to hold an indptr: sorts a small one, of just the indices that are in use. */
function sortByRank(stored: Triplets): Triplets {
  const { itype } = stored;
  const used = new Float64Array(2 * stored.row.length);
  used.set(toCoordinates(stored.row));
  used.set(toCoordinates(stored.col), stored.row.length);
  used.sort();
  const mapped = (triplets: Triplets, map: (index: number) => number): Triplets => {
    const [row, col] = [triplets.row, triplets.col].map((indices) =>
      toIndexArray(toCoordinates(indices).map(map), itype),
    );
    return { ...triplets, row, col };
  };
  const small = compress({ ...mapped(stored, (index) => rankIn(used, index)), shape: [used.length, used.length] });
  return { ...mapped(tripletsOf(expand(small)), (rank) => used[rank]), shape: stored.shape };
}

/** The entries of the whole matrix, sorted and summed, in arrays that nothing else has. */
export function wholeTriplets(store: Store): Triplets {
  const mayBeHuge = store.format !== "csr" && store.format !== "view";
  if (mayBeHuge && isTooLong(store.shape[0], 0) && isTooLong(store.shape[0], store.nnz))
    return sortByRank(store.triplets());
  const a = store.operand();
  const entries = tripletsOf(unshared(wholeRows(a), a));
  return { ...entries, col: copyIndices(entries.col) };
}

export function find<D extends DType>(store: Store): Entries<D> {
  const entries = wholeTriplets(store);
  return { row: entries.row, col: entries.col, data: asVector(valuesOfTriplets(entries)) };
}

export function* eachEntry(entries: Triplets): Generator<[number, number, Scalar]> {
  const values = valuesOfTriplets(entries);
  for (let k = 0; k < values.length; k++) yield [Number(entries.row[k]), Number(entries.col[k]), readValue(values, k)];
}

/** Rows and columns that are paired: entry k is at (row[k], col[k]). */
export function checkPairs(
  where: string,
  store: Store,
  rows: unknown,
  cols: unknown,
): { row: Coordinates; col: Coordinates } {
  const { shape } = store;
  const [row, col] = [
    checkCoordinates(where, rows, shape[0], "row"),
    checkCoordinates(where, cols, shape[1], "column"),
  ];
  store.checkUnchanged(where, shape);
  if (row.length !== col.length)
    throw shapeError(where, `rows has ${counted(row.length, "entry")}, but columns has ${col.length}`);
  return { row, col };
}

export function take(store: Store, rows: unknown, cols: unknown): Values {
  const { row, col } = checkPairs("take", store, rows, cols);
  const element = elementOf(store.dtype);
  const values = allocateValues(store.dtype, row.length);
  for (let k = 0; k < row.length; k++) element.write(values.raw, k, store.get(row[k], col[k]));
  return values;
}

export function line<D extends DType>(where: string, store: Store, axis: Axis, given: unknown): SparseLine<D> {
  const [rows, cols] = store.shape;
  const one = { start: checkIndex(where, given, axis === "row" ? rows : cols, axis), step: 1, length: 1 };
  const block = axis === "row" ? store.block(one, everything(cols)) : transposed(store.block(everything(rows), one));

  const entries = wholeRows(block);
  return { indices: toPositions(entries.indices, entries.cols), data: asVector(valuesIn(entries)) };
}

export function diagonalLength([rows, cols]: readonly number[], offset: number): number {
  return Math.max(0, Math.min(rows + Math.min(offset, 0), cols - Math.max(offset, 0)));
}

export function diagonal(where: string, store: Store, k: unknown): Values {
  const offset = checkInteger(`${where}: k`, k);
  const values = allocateValues(store.dtype, diagonalLength(store.shape, offset));
  if (values.length === 0) return values;
  const a = store.operand();
  const { csr } = a;
  const inRecord = a.transposed ? -offset : offset;
  const mirrored = csr.symmetry !== "general" && (csr.upper ? inRecord < 0 : inRecord > 0);
  csrDiagonal(csr, mirrored ? -inRecord : inRecord, values.length, values.raw);
  const op = conjugateOp(a) ^ (mirrored ? mirrorOp(csr.symmetry) : 0);
  return op === 0 ? values : copyValues(values, op);
}

export function toDense(store: Store, order: Order): Dense {
  const { shape } = store;
  const values = allocateValues(store.dtype, shape[0] * shape[1]);
  const a = store.operand();
  csrToDense(wholeRows(order === "row" ? a : transposed(a)), values.raw);
  return new Dense(shape, order, values);
}
