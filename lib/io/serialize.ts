// A matrix to a plain object, and back.

import { typedArrayName } from "../dtype/raw.js";
import { checkDType, DTYPE_TABLE, type DType } from "../dtype/table.js";
import { messageOf, NonzerosError } from "../errors.js";
import { checkNoExtra } from "../extra-arguments.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import { storeOf } from "../matrix/classes/store-of.js";
import { fromJSONForm, type MatrixJSON } from "../matrix/json.js";
import { coo, csc, csr } from "../matrix/makers/from-arrays.js";
import { fieldError, type SerializedMatrix, serializeStore, VERSION } from "../matrix/serialized.js";
import { elementOf } from "../vector/element.js";
import { checkAttached } from "../vector/given.js";
import { LONG_DOUBLE_LAYOUTS, longDouble, relayLongDoubles } from "../vector/long-double.js";
import type { Vector } from "../vector/types.js";
import { asVector } from "../vector/vector.js";

/** A copy of the matrix as a plain object that `postMessage` can carry. A proxy or a view becomes CSR. */
export function serialize<D extends DType>(A: SparseMatrix<D>): SerializedMatrix<D> {
  checkNoExtra("serialize", arguments, 1);
  return serializeStore(storeOf("serialize: A", A));
}

function restoreValues({ dtype, data, longDoubleBits }: SerializedMatrix): Vector {
  const { storage, bits, kind } = DTYPE_TABLE[checkDType("dtype", dtype)];
  if (typedArrayName(data) !== storage) throw fieldError("data", data, `a typed array of the class ${storage}`);
  checkAttached("data", { dtype, raw: data, length: 0 });
  const layout = typeof longDoubleBits === "number" ? LONG_DOUBLE_LAYOUTS[longDoubleBits] : undefined;
  if (bits === 128 && !layout) throw fieldError("longDoubleBits", longDoubleBits, "53, 64 or 113");
  const width = (kind === "complex" ? 2 : 1) * (bits === 128 && layout ? layout.words : 1);
  if (data.length % width !== 0) throw fieldError("the length of data", data.length, `a multiple of ${width}`);
  const raw = bits === 128 && layout ? relayLongDoubles(data as Uint32Array, layout, longDouble()) : data;
  return asVector({ dtype, raw, length: raw.length / elementOf(dtype).width });
}

function restore(serialized: SerializedMatrix): SparseMatrix {
  const { format, shape, itype, symmetry, storeZeros } = serialized;
  const { indptr, indices, row, col } = serialized as Required<SerializedMatrix>;
  const storage = { shape, itype, symmetry, data: restoreValues(serialized) };
  if (format === "csr" || format === "csc") return (format === "csr" ? csr : csc)({ ...storage, indptr, indices });
  if (format !== "coo" && format !== "ll") throw fieldError("format", format, '"csr", "csc", "coo" or "ll"');
  const triplets = coo({ ...storage, row, col });
  return format === "ll" ? triplets.toLL({ storeZeros }) : triplets;
}

/** The matrix from what `serialize` or `toJSON` gave, on any back end. Every array is checked, as by the makers. */
export function deserialize<D extends DType = DType>(serialized: SerializedMatrix<D> | MatrixJSON<D>): SparseMatrix<D> {
  checkNoExtra("deserialize", arguments, 1);
  if (typeof serialized !== "object" || serialized === null)
    throw fieldError("the argument", serialized, "what serialize returned");
  const fields = { ...serialized };
  if (fields.version !== VERSION)
    throw fieldError("version", fields.version, `${VERSION}; a higher one needs a newer nonzeros`);
  try {
    const isJSON = "encoding" in fields && fields.encoding === "json";
    return restore(isJSON ? fromJSONForm(fields) : (fields as SerializedMatrix)) as SparseMatrix<D>;
  } catch (error) {
    if (!(error instanceof NonzerosError) || error.code === "ERR_FORMAT") throw error;
    throw new NonzerosError(
      error.code,
      `deserialize: ${messageOf(error).replace(/^(csr|csc|coo|toLL|deserialize): /, "")}`,
    );
  }
}
