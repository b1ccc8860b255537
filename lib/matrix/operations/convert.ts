import { checkOptions } from "../../arguments.js";
import type { IndexArray } from "../../dtype/raw.js";
import { checkDType, type DType, type IType } from "../../dtype/table.js";
import type { VectorOf } from "../../vector/types.js";
import { asVector } from "../../vector/vector.js";
import { rowIndices, valuesIn, withDType, withIType } from "../csr.js";
import { checkIType, copyIndices, itypeFor } from "../indices.js";
import { operandOf, storedRows, transposed, unshared, wholeRows } from "../operand.js";
import { storeAs } from "../stores/convert.js";
import type { Store } from "../stores/store.js";

/** The entries of a matrix: entry `k` is `data[k]`, at `(row[k], col[k])`. */
export interface Entries<D extends DType> {
  row: IndexArray;
  col: IndexArray;
  data: VectorOf<D>;
}

export function find<D extends DType>(store: Store): Entries<D> {
  const a = store.operand();
  const rows = unshared(wholeRows(a), a);
  return { row: rowIndices(rows), col: copyIndices(rows.indices), data: asVector(valuesIn(rows)) };
}

export function astype(store: Store, dtype: DType, options?: { itype?: IType }): Store {
  checkDType("astype: dtype", dtype);
  const wanted = checkIType("astype", checkOptions("astype", options, ["itype"]).itype ?? store.itype);
  const a = store.operand();
  // The values convert as the result stores them, since converting and mirroring do not commute for integers.
  const byColumns = store.format === "csc";
  const stored = storedRows(byColumns ? transposed(a) : a, byColumns);
  const itype = itypeFor(wanted, stored.rows, stored.cols, stored.indices.length);
  return storeAs(store.format, operandOf(withIType(withDType(stored, dtype), itype), byColumns), a);
}
