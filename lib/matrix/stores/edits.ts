// Changes to entries, as every writable store takes them.
import { firstOutsideTriangle } from "../../backend/generated/kernels.js";
import { NonzerosError } from "../../errors.js";
import { elementOf, formatScalar, type Scalar } from "../../vector/element.js";
import { readValue, type Values } from "../../vector/values.js";
import type { Triplets } from "../csr.js";
import type { Coordinates, Selection } from "../selection.js";
import { diagonalRule, isAllowedOnDiagonal, mirrorOp } from "../symmetry.js";
import type { Store } from "./store.js";

/** From this many additions on, doing them in C beats doing them one by one. */
export const BULK_EDITS = 2048;

export type EditMode = "set" | "add";

/** Positions in range, and values of the store's dtype that share no memory with it. */
export interface Edits {
  readonly row: Coordinates;
  readonly col: Coordinates;
  readonly values: Values;
}

/** Each method changes nothing if it throws. */
export interface WritableStore extends Store {
  edit(where: string, mode: EditMode, i: number, j: number, value: Scalar): void;
  editAll(where: string, mode: EditMode, edits: Edits): void;
}

/** Where the edits of a matrix or a view land: (i, j) is (rows[i], cols[j]) of the store. */
export interface Target<S extends WritableStore = WritableStore> {
  readonly store: S;
  readonly rows?: Selection;
  readonly cols?: Selection;
}

function triangleError(where: string, symmetry: Store["symmetry"], i: number, j: number, value: Scalar): NonzerosError {
  const entry = `${where}: the entry (${i}, ${j})`;
  return j > i
    ? new NonzerosError(
        "ERR_INDEX",
        `${entry} is above the diagonal, but ${symmetry} storage holds the lower triangle only`,
      )
    : new NonzerosError("ERR_ARGUMENT", `${entry} is ${formatScalar(value)}, but ${diagonalRule(symmetry)}`);
}

/** Throws if symmetric storage cannot hold the entry. */
export function checkInTriangle(where: string, { symmetry, dtype }: Store, i: number, j: number, value: Scalar): void {
  if (symmetry === "general" || j < i || (i === j && isAllowedOnDiagonal(symmetry, dtype, value))) return;
  throw triangleError(where, symmetry, i, j, value);
}

export function checkTriangle(where: string, { dtype, itype, symmetry, row, col, data }: Triplets): void {
  if (symmetry === "general") return;
  const at = firstOutsideTriangle(dtype, itype, row.length, row, col, data, mirrorOp(symmetry));
  if (at >= 0) throw triangleError(where, symmetry, Number(row[at]), Number(col[at]), elementOf(dtype).read(data, at));
}

export function checkAllInTriangle(where: string, store: Store, { row, col, values }: Edits): void {
  if (store.symmetry === "general") return;
  for (let k = 0; k < row.length; k++) {
    if (col[k] >= row[k]) checkInTriangle(where, store, row[k], col[k], readValue(values, k));
  }
}

/** The edits whose number passes the test, moved up in the same arrays. */
export function filterEdits({ row, col, values }: Edits, keeps: (k: number) => boolean): Edits {
  const { width } = elementOf(values.dtype);
  let kept = 0;
  for (let k = 0; k < row.length; k++) {
    if (!keeps(k)) continue;
    row[kept] = row[k];
    col[kept] = col[k];
    values.raw.copyWithin(kept * width, k * width, (k + 1) * width);
    kept++;
  }
  return { row: row.subarray(0, kept), col: col.subarray(0, kept), values: { ...values, length: kept } };
}
