// Writing entries: to CSR and CSC where they are stored, and to LL and its views anywhere.

import { allocateTemporary } from "../../backend/allocate.js";
import { counted } from "../../counted.js";
import type { DType } from "../../dtype/table.js";
import { notHeldError } from "../../vector/element.js";
import { checkVector, isVector, ownValuesOf, writeGiven } from "../../vector/given.js";
import { holdValues, repeatedValue, temporaryValues, type Values } from "../../vector/values.js";
import { valuesOfTriplets } from "../csr.js";
import { denseOf } from "../dense-matrix.js";
import { checkNestedRows, flattenRows } from "../makers/nested-rows.js";
import { selected, toCoordinates } from "../selection.js";
import { checkIndex, formatShape, isSameShape, type Shape, shapeError } from "../shape.js";
import { type EditMode, type Edits, filterEdits, type Target, type WritableStore } from "../stores/edits.js";
import { Store } from "../stores/store.js";
import { ViewStore } from "../stores/view.js";
import { checkPairs, wholeTriplets } from "./read.js";
import { checkBlock } from "./structure.js";

/** The store must be writable, or a view of one that is. */
export function targetOf<S extends WritableStore = WritableStore>(store: Store): Target<S> {
  return store instanceof ViewStore
    ? { store: store.base as S, rows: store.rows, cols: store.cols }
    : { store: store as S };
}

/** Renumbers the edits, in place, from a view's rows and columns to its store's. */
export function landed({ rows, cols }: Omit<Target, "store">, edits: Edits): Edits {
  const { row, col } = edits;
  for (let k = 0; rows && cols && k < row.length; k++) {
    row[k] = selected(rows, row[k]);
    col[k] = selected(cols, col[k]);
  }
  return edits;
}

export function applyEdits(where: string, target: Target, mode: EditMode, edits: Edits): void {
  target.store.editAll(where, mode, landed(target, edits));
}

export function editOne(where: string, store: Store, mode: EditMode, i: unknown, j: unknown, input: unknown): void {
  const value = store.element.coerce(input);
  if (value === undefined) throw notHeldError(`${where}: the value`, input, store.dtype);
  const { shape } = store;
  const row = checkIndex(where, i, shape[0], "row");
  const col = checkIndex(where, j, shape[1], "column");
  if (store instanceof ViewStore)
    targetOf(store).store.edit(where, mode, selected(store.rows, row), selected(store.cols, col), value);
  else (store as WritableStore).edit(where, mode, row, col, value);
}

/** A vector of `length` values, or one value for all. The result is a copy. */
export function checkValuesFor(where: string, store: Store, input: unknown, length: number): Values {
  const { dtype, shape } = store;
  const values = isVector(input)
    ? ownValuesOf(`${where}: values`, checkVector(`${where}: values`, input), dtype)
    : repeatedValue(`${where}: the value`, input, dtype, length);
  store.checkUnchanged(where, shape);
  if (values.length !== length)
    throw shapeError(
      where,
      `values has ${counted(values.length, "entry")}, but must have ${length}, one for each position`,
    );
  return values;
}

export function editPairs(
  where: string,
  store: Store,
  mode: EditMode,
  rows: unknown,
  cols: unknown,
  input: unknown,
): void {
  const { row, col } = checkPairs(where, store, rows, cols);
  const values = checkValuesFor(where, store, input, row.length);
  applyEdits(where, targetOf(store), mode, { row, col, values });
}

function checkBlockShape(where: string, found: Shape, expected: Shape): void {
  if (!isSameShape(found, expected))
    throw shapeError(where, `the block is ${formatShape(found)}, but the selection is ${formatShape(expected)}`);
}

/** A copy, by rows, of a DenseMatrix, nested arrays, or a flat vector. */
function checkDenseBlock(where: string, block: unknown, shape: Shape, dtype: DType): Values {
  const name = `${where}: block`;
  if (Array.isArray(block) && isVector(block[0])) {
    const nested = checkNestedRows(name, block);
    checkBlockShape(where, nested.shape, shape);
    return flattenRows(name, nested, temporaryValues(dtype, shape[0] * shape[1]));
  }
  const dense = denseOf(block);
  if (dense) checkBlockShape(where, dense.shape, shape);
  const given = dense?.inOrder("row").values ?? checkVector(name, block);
  if (given.length !== shape[0] * shape[1]) {
    throw shapeError(
      where,
      `the block has ${counted(given.length, "value")}, but the selection is ${formatShape(shape)}`,
    );
  }
  const values = temporaryValues(dtype, given.length);
  writeGiven(name, values, 0, given);
  return values;
}

/** Every position of a block, by rows. */
export function blockEdits([, cols]: Shape, values: Values): Edits {
  const [row, col] = [allocateTemporary(Float64Array, values.length), allocateTemporary(Float64Array, values.length)];
  for (let i = 0, k = 0; k < values.length; i++) {
    for (let j = 0; j < cols; j++, k++) {
      row[k] = i;
      col[k] = j;
    }
  }
  return { row, col, values };
}

/** A copy of the entries of a whole matrix, in `dtype`. */
export function sparseEdits(where: string, block: Store, dtype: DType): Edits {
  const entries = wholeTriplets(block);
  const values = holdValues(`${where}: data`, valuesOfTriplets(entries), dtype);
  return { row: toCoordinates(entries.row), col: toCoordinates(entries.col), values };
}

/** The entries of a block of any kind, numbered within it. A sparse one comes as its store. */
export function checkBlockEdits(where: string, store: Store, block: unknown, shape: Shape): Edits {
  if (block instanceof Store) {
    checkBlockShape(where, block.shape, shape);
    return sparseEdits(where, block, store.dtype);
  }
  return blockEdits(shape, checkDenseBlock(where, block, shape, store.dtype));
}

export function addBlock(store: Store, givenRows: unknown, givenCols: unknown, block: unknown): void {
  const target = targetOf(store);
  const before = target.store.shape;
  const [rows, cols] = checkBlock("addBlock", store, givenRows, givenCols);
  const inBlock = checkBlockEdits("addBlock", store, block, [rows.length, cols.length]);
  target.store.checkUnchanged("addBlock", before);
  const edits = landed(target, landed({ rows, cols }, inBlock));
  const { row, col } = edits;
  target.store.editAll(
    "addBlock",
    "add",
    target.store.symmetry === "general" ? edits : filterEdits(edits, (k) => col[k] <= row[k]),
  );
}
