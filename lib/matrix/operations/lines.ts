// A few rows or columns of a large record, at the cost of their own entries. The loops are in JavaScript, because they
// are short, and WebAssembly would copy the whole record for a kernel.

import type { IndexArray, Raw } from "../../dtype/raw.js";
import { elementOf } from "../../vector/element.js";
import { allocateOutput, type Values } from "../../vector/values.js";
import { type Csr, isTooLong, makeCsr } from "../csr.js";
import { allocateIndices, setIndex } from "../indices.js";
import { transpose } from "../operand.js";
import { everything, type Selection, selected, toIndexArray } from "../selection.js";

/** Indexing the columns costs about as much as searching all the rows so many times. */
const SEARCHES_BEFORE_INDEX = 4;

/** By a pattern's `cache`, but not in it, since a workspace or a worker gets a copy of that. */
const columnIndexes = new WeakMap<Csr["cache"], Csr>();
const searches = new WeakMap<Csr["cache"], number>();

/** The same pattern, whose values are the entries' own positions. */
export function numbered(a: Csr): Csr {
  return { ...a, dtype: a.itype, data: toIndexArray(everything(a.indices.length), a.itype) };
}

/** The transpose of `numbered(a)`. It depends on the pattern alone, and lasts as long as that does. */
export function columnIndexOf(a: Csr): Csr {
  const index = columnIndexes.get(a.cache) ?? transpose({ ...numbered(a), symmetry: "general" });
  columnIndexes.set(a.cache, index);
  return index;
}

/** Counts one more search of all the rows for a few columns. True once there have been enough to pay for an index. */
export function isWorthIndexing(a: Csr): boolean {
  const count = (searches.get(a.cache) ?? 0) + 1;
  searches.set(a.cache, count);
  return count > SEARCHES_BEFORE_INDEX && !isTooLong(a.cols, a.indices.length);
}

/** For a record whose values are positions in `source`: the values that are there. */
export function withValuesFrom(source: Values, positions: Csr): Csr {
  const { dtype, raw: from } = source;
  const { width } = elementOf(dtype);
  const count = positions.indices.length;
  const { raw: data } = allocateOutput(dtype, count);
  for (let k = 0; k < count; k++) {
    const first = Number(positions.data[k]) * width;
    for (let part = 0; part < width; part++) data[k * width + part] = from[first + part];
  }
  return { ...positions, dtype, data };
}

function copyRun(to: Raw, at: number, from: Raw, begin: number, end: number): void {
  (to as Float64Array).set((from as Float64Array).subarray(begin, end), at);
}

/** The stored entries of these rows, as a general matrix. Nothing if they are more than all of its entries. */
export function copyRows(a: Csr, rows: Selection): Csr | undefined {
  const { dtype, itype } = a;
  const begins = Array.from({ length: rows.length }, (_, k) => Number(a.indptr[selected(rows, k)]));
  const ends = Array.from({ length: rows.length }, (_, k) => Number(a.indptr[selected(rows, k) + 1]));
  const count = ends.reduce((total, end, k) => total + end - begins[k], 0);
  if (count > a.indices.length) return undefined;

  const { width } = elementOf(dtype);
  const indptr = allocateIndices(itype, rows.length + 1);
  const indices = allocateOutput(itype, count).raw as IndexArray;
  const { raw: data } = allocateOutput(dtype, count);
  let at = 0;
  for (const [k, begin] of begins.entries()) {
    copyRun(indices, at, a.indices, begin, ends[k]);
    copyRun(data, at * width, a.data, begin * width, ends[k] * width);
    at += ends[k] - begin;
    setIndex(indptr, k + 1, at);
  }
  return makeCsr(a, rows.length, a.cols, { indptr, indices, data });
}
