// The same matrix in another format, type or symmetry.
import { checkChoice, checkOptions } from "../../arguments.js";
import { checkDType, type DType, type IType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { formatScalar } from "../../vector/element.js";
import { copyValues } from "../../vector/values.js";
import { tripletsOf, valuesOfTriplets, withDType, withIType } from "../csr.js";
import { checkIType, itypeFor } from "../indices.js";
import { band, operandOf, storedRows, storedTriplets, transposed, wholeRows } from "../operand.js";
import { storeLike } from "../stores/convert.js";
import { checkTriangle } from "../stores/edits.js";
import { ListStore } from "../stores/list.js";
import type { Store } from "../stores/store.js";
import { TripletStore } from "../stores/triplets.js";
import { checkSymmetry, type Symmetry } from "../symmetry.js";
import { firstAsymmetry } from "./compare.js";

/** The triplets stay as they are, in their order and with their duplicates. */
export function copyTriplets(store: TripletStore): Store {
  const triplets = store.triplets();
  return new TripletStore({ ...triplets, data: copyValues(valuesOfTriplets(triplets)).raw });
}

export function toList(store: Store, storeZeros?: boolean): Store {
  const isList = store instanceof ListStore;
  const list = new ListStore(isList ? store.triplets() : storedTriplets(store.operand()));
  list.storeZeros = storeZeros ?? (isList && store.storeZeros);
  return list;
}

export function copy(store: Store): Store {
  if (store instanceof TripletStore) return copyTriplets(store);
  return store instanceof ListStore ? toList(store) : storeLike(store, store.operand());
}

export function astype(store: Store, dtype: DType, options?: { itype?: IType }): Store {
  checkDType("astype: dtype", dtype);
  const wanted = checkIType("astype", checkOptions("astype", options, ["itype"]).itype ?? store.itype);
  const a = store.operand();
  // The values convert as the result stores them, since converting and mirroring do not commute for integers.
  const byColumns = store.format === "csc";
  const stored = storedRows(byColumns ? transposed(a) : a, byColumns);
  const itype = itypeFor(wanted, stored.rows, stored.cols, stored.indices.length);
  return storeLike(store, operandOf(withIType(withDType(stored, dtype), itype), byColumns), a);
}

export function withSymmetry(where: string, store: Store, wanted: Symmetry): Store {
  const symmetry = checkSymmetry(where, wanted, store.shape);
  if (symmetry === store.symmetry) return copy(store);
  const a = store.operand();
  const whole = wholeRows(a);
  if (symmetry === "general") return storeLike(store, operandOf(whole), a);
  const position = firstAsymmetry(whole, symmetry);
  if (position) {
    const entry = (i: number, j: number): string => `A(${i}, ${j}) is ${formatScalar(store.get(i, j))}`;
    const [i, j] = position;
    const found = i === j ? entry(i, i) : `${entry(i, j)} and ${entry(j, i)}`;
    throw new NonzerosError("ERR_ARGUMENT", `${where}: the matrix is not ${symmetry}, since ${found}`);
  }
  const lower = { ...band(whole, -Infinity, 0), symmetry };
  checkTriangle(where, tripletsOf(lower));
  return storeLike(store, operandOf(lower), a);
}

/** The matrix that one triangle stands for. */
export function mirrored(store: Store, wanted: Symmetry, from: unknown): Store {
  const side = checkChoice("withSymmetry: from", from, ["lower", "upper"]);
  const symmetry = checkSymmetry("withSymmetry", wanted, store.shape);
  if (symmetry === "general")
    throw new NonzerosError("ERR_ARGUMENT", 'withSymmetry: from needs a symmetry to mirror by, and "general" is none');

  const whole = wholeRows(store.operand());
  const triangle = side === "lower" ? band(whole, -Infinity, 0) : band(whole, 0, Infinity);
  const lower = storedRows(operandOf({ ...triangle, symmetry, upper: side === "upper" }));
  checkTriangle("withSymmetry", tripletsOf({ ...band(whole, 0, 0), symmetry }));
  return storeLike(store, operandOf(lower), null);
}
