import { type Csr, dropZeros } from "../csr.js";
import { type Operand, storedRows, storedTriplets, transposed, unshared } from "../operand.js";
import { CompressedStore } from "./compressed.js";
import { ListStore } from "./list.js";
import type { Format, Store } from "./store.js";
import { TripletStore } from "./triplets.js";

/**
 * A new store of the operand; that of a proxy or a view is CSR. `source` is the matrix that the operand was computed
 * from, whose values it must not share, or null if the operand's are its own.
 */
export function storeAs(format: Format, a: Operand, source: Operand | null = a): Store {
  const own = (csr: Csr): Csr => (source ? unshared(csr, source) : csr);
  if (format === "csc") return new CompressedStore("csc", own(storedRows(transposed(a), true)));
  if (format === "ll") return new ListStore(storedTriplets(a));
  if (format === "coo") return new TripletStore(storedTriplets({ ...a, csr: own(a.csr) }));
  return new CompressedStore("csr", own(storedRows(a)));
}

/** As `storeAs`, in the format and with the settings of `model`. */
export function storeLike(model: Store, a: Operand, source: Operand | null = a): Store {
  const store = storeAs(model.format, a, source);
  if (store instanceof ListStore) store.storeZeros = (model as ListStore).storeZeros;
  return store;
}

/** As `storeLike`, for newly computed values: an LL matrix keeps the zeros among them only if it stores zeros. */
export function resultLike(model: Store, a: Operand, source: Operand | null): Store {
  const dropsZeros = model instanceof ListStore && !model.storeZeros;
  return storeLike(model, dropsZeros ? { ...a, csr: dropZeros(a.csr) } : a, source);
}

/** The result of an operation that builds a new pattern: CSC if `model` is, and otherwise CSR. */
export function compressedLike(model: Store, a: Operand, source: Operand | null): Store {
  return storeAs(model.format === "csc" ? "csc" : "csr", a, source);
}
