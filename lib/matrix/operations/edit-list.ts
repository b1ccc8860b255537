// The edits that only an LL matrix allows, since they remove entries or change the shape.
import { argumentError, checkInteger } from "../../arguments.js";
import { promote } from "../../dtype/promotion.js";
import { NonzerosError } from "../../errors.js";
import { checkScalar, elementOf } from "../../vector/element.js";
import { isVector } from "../../vector/given.js";
import { readValue, repeatedValue } from "../../vector/values.js";
import { checkEntriesFit } from "../csr.js";
import { denseOf } from "../dense-matrix.js";
import {
  allocateCoordinates,
  checkSelector,
  compose,
  everything,
  placeFinder,
  rankIn,
  type Selection,
  selected,
} from "../selection.js";
import { type Axis, checkSameShape, checkShape, type Shape, shapeOf } from "../shape.js";
import { checkAllInTriangle, type Edits, filterEdits } from "../stores/edits.js";
import type { ListStore } from "../stores/list.js";
import { Store } from "../stores/store.js";
import { checkSymmetry } from "../symmetry.js";
import { astype, withSymmetry } from "./convert.js";
import { applyEdits, blockEdits, checkBlockEdits, checkValuesFor, landed, sparseEdits, targetOf } from "./edit.js";
import { diagonalLength } from "./read.js";
import { scale } from "./scale.js";
import { checkBlock } from "./structure.js";

/** The edits and the LL entries that they become take about this many times the room of CSR. */
const WORKING_COPIES = 5;

const SMALL_BLOCK = 64;

interface Block {
  readonly list: ListStore;
  readonly rows: Selection;
  readonly cols: Selection;
}

/** The block in the rows and columns of the LL matrix itself. */
function checkListBlock(where: string, store: Store, givenRows: unknown, givenCols: unknown): Block {
  const [rows, cols] = checkBlock(where, store, givenRows, givenCols);
  const target = targetOf<ListStore>(store);
  return {
    list: target.store,
    rows: target.rows ? compose(target.rows, rows) : rows,
    cols: target.cols ? compose(target.cols, cols) : cols,
  };
}

/** An entry goes with its mirror image. A small block is gone through by position, and a large one by its entries. */
function removeBlock({ list, rows, cols }: Block): void {
  const isGeneral = list.symmetry === "general";
  if (rows.length * cols.length > SMALL_BLOCK) {
    const [rowPlace, colPlace] = [placeFinder(rows), placeFinder(cols)];
    const isInside = (i: number, j: number): boolean => rowPlace(i) >= 0 && colPlace(j) >= 0;
    const test = (i: number, j: number): boolean => isInside(i, j) || (!isGeneral && isInside(j, i));
    if (rows.length <= cols.length) list.removeInLines("row", rows, test);
    else list.removeInLines("column", cols, test);
    return;
  }
  for (let k = 0; k < rows.length * cols.length; k++) {
    const [i, j] = [selected(rows, Math.floor(k / cols.length)), selected(cols, k % cols.length)];
    if (isGeneral || j <= i) list.removeAt(i, j);
    else list.removeAt(j, i);
  }
}

export function clear(store: Store, rows: unknown, cols: unknown): void {
  removeBlock(checkListBlock("clear", store, rows, cols));
}

function assignedEdits(store: Store, { list, rows, cols }: Block, value: unknown): Edits {
  const shape: Shape = [rows.length, cols.length];
  if (value instanceof Store || isVector(value) || denseOf(value))
    return checkBlockEdits("assign", store, value, shape);
  const scalar = checkScalar("assign: the value", value, store.dtype);
  const count = elementOf(store.dtype).isZero(scalar) && !list.storeZeros ? 0 : shape[0] * shape[1];
  checkEntriesFit(store.dtype, count, WORKING_COPIES);
  return blockEdits(shape, repeatedValue("assign: the value", scalar, store.dtype, count));
}

export function assign(store: Store, givenRows: unknown, givenCols: unknown, value: unknown): void {
  const before = targetOf(store).store.shape;
  const block = checkListBlock("assign", store, givenRows, givenCols);
  const { list, rows, cols } = block;
  const all = assignedEdits(store, block, value);
  list.checkUnchanged("assign", before);
  // Where a row or column is selected twice, its last place decides. A zero that is not stored needs no entry.
  const [rowPlace, colPlace] = [placeFinder(rows), placeFinder(cols)];
  const counts = (k: number): boolean =>
    rowPlace(selected(rows, all.row[k])) === all.row[k] &&
    colPlace(selected(cols, all.col[k])) === all.col[k] &&
    (list.storeZeros || !elementOf(list.dtype).isZero(readValue(all.values, k)));
  const edits = landed(block, filterEdits(all, counts));
  checkAllInTriangle("assign", list, edits);
  list.reserve(edits.row.length);
  removeBlock(block);
  list.editAll("assign", "set", edits);
}

function diagonalEdits(where: string, store: Store, input: unknown, offset: number): Edits {
  const length = diagonalLength(store.shape, offset);
  const values = checkValuesFor(where, store, input, length);
  const row = allocateCoordinates(length).map((_, k) => k + Math.max(-offset, 0));
  return { row, col: row.map((i) => i + offset), values };
}

export function setDiagonal(store: Store, input: unknown, k: unknown): void {
  const edits = diagonalEdits("setDiagonal", store, input, checkInteger("setDiagonal: k", k));
  applyEdits("setDiagonal", targetOf(store), "set", edits);
}

/** Adds sigma·B, or sigma·I. Symmetric storage takes a matrix with its own symmetry. */
export function shift(store: Store, sigma: unknown, b: Store | undefined): void {
  const factor = checkScalar("shift: sigma", sigma, store.dtype);
  if (!b) {
    applyEdits("shift", targetOf(store), "add", diagonalEdits("shift", store, factor, 0));
    return;
  }
  checkSameShape("shift", store.shape, b.shape);
  const scaled = scale(astype(b, promote(b.dtype, store.dtype)), factor);
  const term = store.symmetry === "general" ? scaled : withSymmetry("shift: sigma·B", scaled, store.symmetry);
  const edits = sparseEdits("shift", term, store.dtype);
  const isStored = (k: number): boolean => store.symmetry === "general" || edits.col[k] <= edits.row[k];
  applyEdits("shift", targetOf(store), "add", filterEdits(edits, isStored));
}

export function deleteLines(where: string, list: ListStore, axis: Axis, selector: unknown): void {
  if (list.symmetry !== "general") {
    throw new NonzerosError(
      "ERR_ARGUMENT",
      `${where}: the result would not be ${list.symmetry}; use withSymmetry("general") first`,
    );
  }
  if (selector === undefined) throw argumentError(`${where}: the list`, selector, `the ${axis}s to delete`);
  const { shape } = list;
  const size = shape[axis === "row" ? 0 : 1];
  const selection = checkSelector(where, selector, size, axis);
  list.checkUnchanged(where, shape);
  const sorted = allocateCoordinates(selection.length)
    .map((_, k) => selected(selection, k))
    .sort();
  const deleted = sorted.filter((index, k) => k === 0 || index !== sorted[k - 1]);
  const renumbered = (index: number): number => {
    const rank = rankIn(deleted, index);
    return deleted[rank] === index ? -1 : index - rank;
  };
  const same = (index: number): number => index;
  if (axis === "row") list.renumber(shapeOf(size - deleted.length, shape[1]), renumbered, same);
  else list.renumber(shapeOf(shape[0], size - deleted.length), same, renumbered);
}

export function resize(list: ListStore, newShape: unknown): void {
  const shape = checkShape("resize", newShape);
  checkSymmetry("resize", list.symmetry, shape);
  list.renumber(shape, placeFinder(everything(shape[0])), placeFinder(everything(shape[1])));
}
