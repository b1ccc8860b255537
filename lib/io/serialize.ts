// A matrix as a plain object. docs/formats.md describes it; a change to it needs a new version and a migration.

import { describe } from "../arguments.js";
import { type IndexArray, type Raw, typedArrayName } from "../dtype/raw.js";
import { checkDType, DTYPE_TABLE, type DType, type IType } from "../dtype/table.js";
import { messageOf, NonzerosError } from "../errors.js";
import { checkNoExtra } from "../extra-arguments.js";
import { storeOf } from "../matrix/classes/readable-matrix.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import { copyIndices } from "../matrix/indices.js";
import { coo, csc, csr } from "../matrix/makers/from-arrays.js";
import type { OwnFormat } from "../matrix/makers/from-dense.js";
import { valuesOfTriplets } from "../matrix/operations/read.js";
import { CompressedStore } from "../matrix/stores/compressed.js";
import { storeAs } from "../matrix/stores/convert.js";
import { ListStore } from "../matrix/stores/list.js";
import type { Symmetry } from "../matrix/symmetry.js";
import { elementOf } from "../vector/element.js";
import { checkAttached } from "../vector/given.js";
import { LONG_DOUBLE_LAYOUTS, longDouble, relayLongDoubles } from "../vector/long-double.js";
import type { Vector } from "../vector/types.js";
import { copyValues, type Values } from "../vector/values.js";
import { asVector } from "../vector/vector.js";

const VERSION = 1;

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

/** A copy of the matrix as a plain object that `postMessage` can carry. A proxy or a view becomes CSR. */
export function serialize<D extends DType>(A: SparseMatrix<D>): SerializedMatrix<D> {
  checkNoExtra("serialize", arguments, 1);
  const given = storeOf("serialize: A", A);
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

function damaged(name: string, found: unknown, expected: string): NonzerosError {
  return new NonzerosError("ERR_FORMAT", `deserialize: ${name} is ${describe(found)}, but must be ${expected}`);
}

function restoreValues({ dtype, data, longDoubleBits }: SerializedMatrix): Vector {
  const { storage, bits, kind } = DTYPE_TABLE[checkDType("dtype", dtype)];
  if (typedArrayName(data) !== storage) throw damaged("data", data, `a typed array of the class ${storage}`);
  checkAttached("data", { dtype, raw: data, length: 0 });
  const layout = typeof longDoubleBits === "number" ? LONG_DOUBLE_LAYOUTS[longDoubleBits] : undefined;
  if (bits === 128 && !layout) throw damaged("longDoubleBits", longDoubleBits, "53, 64 or 113");
  const width = (kind === "complex" ? 2 : 1) * (bits === 128 && layout ? layout.words : 1);
  if (data.length % width !== 0) throw damaged("the length of data", data.length, `a multiple of ${width}`);
  const raw = bits === 128 && layout ? relayLongDoubles(data as Uint32Array, layout, longDouble()) : data;
  return asVector({ dtype, raw, length: raw.length / elementOf(dtype).width });
}

function restore(serialized: SerializedMatrix): SparseMatrix {
  const { format, shape, itype, symmetry, storeZeros } = serialized;
  const { indptr, indices, row, col } = serialized as Required<SerializedMatrix>;
  const storage = { shape, itype, symmetry, data: restoreValues(serialized) };
  if (format === "csr" || format === "csc") return (format === "csr" ? csr : csc)({ ...storage, indptr, indices });
  if (format !== "coo" && format !== "ll") throw damaged("format", format, '"csr", "csc", "coo" or "ll"');
  const triplets = coo({ ...storage, row, col });
  return format === "ll" ? triplets.toLL({ storeZeros }) : triplets;
}

/** The matrix that `serialize` was given, from any back end. Every array is checked, as by the makers. */
export function deserialize<D extends DType = DType>(serialized: SerializedMatrix<D>): SparseMatrix<D> {
  checkNoExtra("deserialize", arguments, 1);
  if (typeof serialized !== "object" || serialized === null)
    throw damaged("the argument", serialized, "what serialize returned");
  const fields = { ...serialized };
  if (fields.version !== VERSION)
    throw damaged("version", fields.version, `${VERSION}; a higher one needs a newer nonzeros`);
  try {
    return restore(fields) as SparseMatrix<D>;
  } catch (error) {
    if (!(error instanceof NonzerosError) || error.code === "ERR_FORMAT") throw error;
    throw new NonzerosError(error.code, `deserialize: ${messageOf(error).replace(/^(csr|csc|coo|toLL): /, "")}`);
  }
}
