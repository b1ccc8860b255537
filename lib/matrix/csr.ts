// The plain record that every operation is written over, whatever the format that it came from.

import { checkFits, checkRoomFor } from "../backend/allocate.js";
import { type CsrArgument, type CsrArrays, IndexOverflow } from "../backend/call.js";
import { cooToCsr, csrPrune, expandIndptr } from "../backend/generated/kernels.js";
import type { IndexArray, Raw } from "../dtype/raw.js";
import type { DType, IType } from "../dtype/table.js";
import { elementOf } from "../vector/element.js";
import { allocateOutput, castValues, trimValues, type Values, zerosIn } from "../vector/values.js";
import { allocateIndices, castIndices, INT32_MAX, indexValues } from "./indices.js";
import type { Shape } from "./shape.js";
import type { Symmetry } from "./symmetry.js";

/** Rows are sorted and have no duplicates. The pattern never changes, so records share it freely; `data` is live. */
export interface Csr extends CsrArgument {
  readonly symmetry: Symmetry;
  /** Whether symmetric storage holds the upper triangle, as it does for the record under a CSC matrix. */
  readonly upper: boolean;
  /** What has been worked out from the pattern alone. */
  readonly cache: { plan?: IndexArray };
}

export interface Types {
  readonly dtype: DType;
  readonly itype: IType;
}

/** Checked, but in any order and perhaps repeated. */
export interface Triplets extends Types {
  readonly shape: Shape;
  readonly symmetry: Symmetry;
  readonly row: IndexArray;
  readonly col: IndexArray;
  readonly data: Raw;
}

export function makeCsr(
  types: Types,
  rows: number,
  cols: number,
  arrays: CsrArrays,
  symmetry: Symmetry = "general",
  upper = false,
): Csr {
  const { indptr, indices, data } = arrays;
  return { dtype: types.dtype, itype: types.itype, rows, cols, indptr, indices, data, symmetry, upper, cache: {} };
}

export function valuesIn({ dtype, data, indices }: Csr): Values {
  return { dtype, raw: data, length: indices.length };
}

export function withValues(a: Csr, { dtype, raw }: Values): Csr {
  return raw === a.data ? a : { ...a, dtype, data: raw };
}

export function withDType(a: Csr, dtype: DType): Csr {
  return a.dtype === dtype ? a : withValues(a, castValues(valuesIn(a), dtype));
}

export function commonIType(a: Types, b: Types): IType {
  return a.itype === b.itype ? a.itype : "int64";
}

export function withIType(a: Csr, itype: IType): Csr {
  if (a.itype === itype) return a;
  return { ...a, itype, indptr: castIndices(a.indptr, itype), indices: castIndices(a.indices, itype), cache: {} };
}

/** Runs `make` in `itype`, and again in `int64` if its result turns out to have too many entries for that. */
export function wideningIndices<T>(itype: IType, make: (itype: IType) => T): T {
  try {
    return make(itype);
  } catch (error) {
    if (error instanceof IndexOverflow && itype !== "int64") return make("int64");
    throw error;
  }
}

/** The position of (row, col), or −1 if it is not stored. */
export function findEntry({ indptr, indices }: Csr, row: number, col: number): number {
  let low = Number(indptr[row]);
  let high = Number(indptr[row + 1]);
  while (low < high) {
    const middle = low + ((high - low) >>> 1);
    const found = Number(indices[middle]);
    if (found === col) return middle;
    if (found < col) low = middle + 1;
    else high = middle;
  }
  return -1;
}

/** The side of the diagonal that holds all the entries, if one does. A diagonal matrix counts as lower. */
export function sideOfTriangle({ rows, indptr, indices }: Csr): "lower" | "upper" | undefined {
  let [isLower, isUpper] = [true, true];
  for (let i = 0; i < rows && (isLower || isUpper); i++) {
    if (indptr[i] === indptr[i + 1]) continue;
    isLower &&= indices[Number(indptr[i + 1]) - 1] <= i;
    isUpper &&= indices[Number(indptr[i])] >= i;
  }
  return isLower ? "lower" : isUpper ? "upper" : undefined;
}

/** The row of each entry. */
export function rowIndices(a: Csr): IndexArray {
  const row = allocateIndices(a.itype, a.indices.length);
  expandIndptr(a, row);
  return row;
}

export function tripletsOf(a: Csr): Triplets {
  const { dtype, itype, symmetry, indices, data } = a;
  return { dtype, itype, shape: [a.rows, a.cols], symmetry, row: rowIndices(a), col: indices, data };
}

export function swapTriplets(triplets: Triplets): Triplets {
  return { ...triplets, shape: [triplets.shape[1], triplets.shape[0]], row: triplets.col, col: triplets.row };
}

/** Sorts the triplets into rows, in new arrays, and sums the duplicates. */
export function compress(triplets: Triplets, upper = false): Csr {
  const { dtype, itype, shape, symmetry, row, col } = triplets;
  const indptr = allocateIndices(itype, shape[0] + 1);
  const indices = allocateOutput(itype, row.length).raw as IndexArray;
  const values = allocateOutput(dtype, row.length);
  cooToCsr({
    dtype,
    itype,
    rows: shape[0],
    n: row.length,
    row,
    col,
    values: triplets.data,
    indptr,
    indices,
    data: values.raw,
  });
  return trimmedCsr(makeCsr(triplets, shape[0], shape[1], { indptr, indices, data: values.raw }, symmetry, upper));
}

/** Without the room that summed duplicates left at the end of the arrays. */
export function trimmedCsr(a: Csr): Csr {
  const kept = Number(a.indptr[a.rows]);
  const indices = trimValues(indexValues(a.indices), kept).raw as IndexArray;
  return { ...a, indices, data: trimValues(valuesIn(a), kept).raw };
}

/** Whether an indptr for so many rows would cost far more than the entries do. */
export function isTooLong(rows: number, entries: number): boolean {
  return rows > 2 ** 24 + 16 * entries;
}

/** Without the entries of magnitude at most `tolerance`. */
export function prune(a: Csr, tolerance: number): Csr {
  return makeCsr(a, a.rows, a.cols, csrPrune(a, tolerance), a.symmetry, a.upper);
}

/** `a` itself if it has no zeros. */
export function dropZeros(a: Csr): Csr {
  return zerosIn(valuesIn(a)) === 0 ? a : prune(a, 0);
}

/** Refuses a result of so many entries before any of its arrays exists. Making it takes room for `copies` of it. */
export function checkEntriesFit(dtype: DType, entries: number, copies = 1): void {
  const { width, Storage } = elementOf(dtype);
  checkFits(entries * width, Storage.BYTES_PER_ELEMENT);
  checkRoomFor(copies * entries * (width * Storage.BYTES_PER_ELEMENT + (entries > INT32_MAX ? 8 : 4)));
}

export function valuesOfTriplets({ dtype, data, row }: Triplets): Values {
  return { dtype, raw: data, length: row.length };
}
