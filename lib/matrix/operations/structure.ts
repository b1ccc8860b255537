// Operations that move entries and compute nothing.
import { checkInteger } from "../../arguments.js";
import { measureBandwidth, reshapeIndices } from "../../backend/generated/kernels.js";
import { NonzerosError } from "../../errors.js";
import { castIndices, itypeFor } from "../indices.js";
import { band, expand } from "../operand.js";
import { checkPermutation, checkSelector, type Selection } from "../selection.js";
import { checkShape, formatShape, shapeError } from "../shape.js";
import { compressedLike } from "../stores/convert.js";
import type { Store } from "../stores/store.js";
import { TripletStore } from "../stores/triplets.js";
import { wholeTriplets } from "./read.js";

export function checkBlock(
  where: string,
  store: Store,
  rows: unknown,
  cols: unknown,
  check = checkSelector,
): [Selection, Selection] {
  const { shape } = store;
  const block: [Selection, Selection] = [check(where, rows, shape[0], "row"), check(where, cols, shape[1], "column")];
  store.checkUnchanged(where, shape);
  return block;
}

function copyBlock(store: Store, [rows, cols]: [Selection, Selection]): Store {
  return compressedLike(store, store.block(rows, cols), null);
}

export function slice(store: Store, rows: unknown, cols: unknown): Store {
  return copyBlock(store, checkBlock("slice", store, rows, cols));
}

export function permute(store: Store, rows: unknown, cols: unknown): Store {
  return copyBlock(store, checkBlock("permute", store, rows, cols, checkPermutation));
}

export function triangle(where: "tril" | "triu", store: Store, k: unknown): Store {
  const offset = checkInteger(`${where}: k`, k);
  const [lowest, highest] = where === "tril" ? [-Infinity, offset] : [offset, Infinity];
  const a = store.operand();
  const csr = a.transposed ? band(expand(a.csr), -highest, -lowest) : band(expand(a.csr), lowest, highest);
  return compressedLike(store, { ...a, csr }, a);
}

/** How far the stored entries lie below and above the diagonal. */
export interface Bandwidth {
  lower: number;
  upper: number;
}

export function bandwidth(store: Store): Bandwidth {
  const { csr, transposed } = store.operand();
  const { lower, upper } = measureBandwidth(csr);
  if (csr.symmetry !== "general") return { lower: Math.max(lower, upper), upper: Math.max(lower, upper) };
  return transposed ? { lower: upper, upper: lower } : { lower, upper };
}

export function reshape(store: Store, newShape: unknown): Store {
  const shape = checkShape("reshape", newShape);
  const [before, after] = [store.shape, shape].map(([rows, cols]) => BigInt(rows) * BigInt(cols));
  if (before !== after) {
    throw shapeError(
      "reshape",
      `${formatShape(shape)} has ${after} places, but the ${formatShape(store.shape)} matrix has ${before}`,
    );
  }
  if (before >= 2n ** 63n)
    throw new NonzerosError("ERR_LIMIT", `reshape: the matrix has ${before} places, but at most 2^63 can be numbered`);
  const entries = wholeTriplets(store);
  const itype = itypeFor(entries.itype, ...shape);
  const [row, col] = [castIndices(entries.row, itype), castIndices(entries.col, itype)];
  reshapeIndices(itype, row.length, store.shape[1], shape[1], row, col);
  return new TripletStore({ ...entries, itype, shape, row, col });
}
