// A matrix as a plain object. docs/formats.md describes it; a change to it needs a new version and a migration.

import { describe } from "../arguments.js";
import type { IndexArray, Raw } from "../dtype/raw.js";
import { DTYPE_TABLE, type DType, type IType } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { longDouble, relayLongDoubles } from "../vector/long-double.js";
import { copyValues, type Values } from "../vector/values.js";
import { valuesOfTriplets } from "./csr.js";
import { copyIndices } from "./indices.js";
import type { OwnFormat } from "./makers/from-dense.js";
import { CompressedStore } from "./stores/compressed.js";
import { storeAs } from "./stores/convert.js";
import { ListStore } from "./stores/list.js";
import type { Store } from "./stores/store.js";
import type { Symmetry } from "./symmetry.js";

export const VERSION = 1;

/** What `serialize` gives: numbers, strings and typed arrays of its own, which can be cloned or transferred. */
export interface SerializedMatrix<D extends DType = DType> {
  readonly version: number;
  readonly format: OwnFormat;
  readonly shape: readonly number[];
  readonly dtype: D;
  readonly itype: IType;
  readonly symmetry: Symmetry;
  /** Complex values are interleaved, and a long double is its 32-bit words. */
  readonly data: Raw;
  /** For CSR and CSC. */
  readonly indptr?: IndexArray;
  readonly indices?: IndexArray;
  /** For COO and LL. */
  readonly row?: IndexArray;
  readonly col?: IndexArray;
  /** For LL. */
  readonly storeZeros?: boolean;
  /** For `float128` and `complex256`: the mantissa of the back end that wrote them. */
  readonly longDoubleBits?: number;
}

function serializeValues(values: Values): Pick<SerializedMatrix, "data" | "longDoubleBits"> {
  const { raw } = copyValues(values);
  if (DTYPE_TABLE[values.dtype].bits < 128) return { data: raw };
  return {
    data: relayLongDoubles(raw as Uint32Array, longDouble(), longDouble()),
    longDoubleBits: longDouble().precision,
  };
}

export function serializeStore<D extends DType>(given: Store): SerializedMatrix<D> {
  const store = given.format === "proxy" || given.format === "view" ? storeAs("csr", given.operand(), null) : given;
  const { format, shape, dtype, itype, symmetry } = store;
  const facts = {
    version: VERSION,
    format: format as OwnFormat,
    shape: [...shape],
    dtype: dtype as D,
    itype,
    symmetry,
  };
  if (store instanceof CompressedStore) {
    const { indptr, indices } = store.operand().csr;
    return { ...facts, indptr: copyIndices(indptr), indices: copyIndices(indices), ...serializeValues(store.values) };
  }
  const triplets = store.triplets();
  const arrays = {
    row: copyIndices(triplets.row),
    col: copyIndices(triplets.col),
    ...serializeValues(valuesOfTriplets(triplets)),
  };
  return { ...facts, ...arrays, ...(store instanceof ListStore && { storeZeros: store.storeZeros }) };
}

/** The error for a field that `deserialize` cannot take. */
export function fieldError(name: string, found: unknown, expected: string): NonzerosError {
  return new NonzerosError("ERR_FORMAT", `deserialize: ${name} is ${describe(found)}, but must be ${expected}`);
}
