import { tripletsOf } from "../csr.js";
import { type Operand, storedRows, transposed, unshared } from "../operand.js";
import { CompressedStore } from "./compressed.js";
import type { Format, Store } from "./store.js";
import { TripletStore } from "./triplets.js";

/**
 * A new store of the operand; that of a proxy or a view is CSR. `source` is the matrix that the operand was computed
 * from, whose values it must not share.
 */
export function storeAs(format: Format, a: Operand, source: Operand = a): Store {
  if (format === "csc") return new CompressedStore("csc", unshared(storedRows(transposed(a), true), source));
  const rows = unshared(storedRows(a), source);
  return format === "coo" ? new TripletStore(tripletsOf(rows)) : new CompressedStore("csr", rows);
}
