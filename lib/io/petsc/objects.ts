// PETSc's binary format, from the manual pages of MatLoad and VecLoad. All of it is big-endian:
//
//   matrix   MATRIX_ID, rows, columns, entries, the length of each row, the columns, the values
//   dense    MATRIX_ID, rows, columns, −1, the values row by row
//   vector   VECTOR_ID, length, the values
//
// Objects may follow one another. The sizes of integers and of values are those of the PETSc build, and are not recorded.
import type { DType, IType } from "../../dtype/table.js";
import type { ByteSource } from "../../host/files.js";
import { type Shape, shapeOf } from "../../matrix/shape.js";
import { viewOf } from "../bytes/blocks.js";
import { headOf } from "../bytes/reader.js";
import { sizeOf, sliceOf } from "../bytes/source.js";
import { formatError } from "../format-error.js";
import type { ReadSettings } from "../options.js";

export const MATRIX_ID = 1211216;
export const VECTOR_ID = 1211214;
const DENSE = -1;
/** A time series may hold any number of vectors. */
const MOST_PASSED = 16;
/** Index sets, bags and the like, which may follow a matrix. */
const [FIRST_ID, LAST_ID] = [1211211, 1211230];
/** By the bytes of a value. Single precision must be asked for, since a file of doubles that is cut off can look like it. */
const SCALARS = [
  [8, "float64"],
  [16, "complex128"],
  [4, "float32"],
] as const;

export interface PetscObject {
  readonly kind: "sparse" | "dense" | "vector";
  readonly itype: IType;
  readonly dtype: DType;
  readonly shape: Shape;
  readonly entries: number;
  /** Where its arrays begin and end. */
  readonly begin: number;
  readonly end: number;
}

function integersIn(bytes: Uint8Array, size: number): number[] {
  const view = viewOf(bytes);
  return Array.from({ length: Math.floor(bytes.length / size) }, (_, k) =>
    size === 4 ? view.getInt32(4 * k) : Number(view.getBigInt64(8 * k)),
  );
}

/** 4 or 8, if the bytes start with the mark of a PETSc object. */
export function petscIntegerBytes(head: Uint8Array): number | undefined {
  return [4, 8].find((size) => {
    const [id] = integersIn(head.subarray(0, size), size);
    return id >= FIRST_ID && id <= LAST_ID;
  });
}

/** The size of a value is the one that makes the object end where the file does, or where another object begins. */
function objectAt(source: ByteSource, size: number, offset: number, wanted?: DType): PetscObject | undefined {
  const peek = (at: number): Uint8Array => headOf(sliceOf(source, at, Math.min(32, size - at)), 32);
  const head = peek(offset);
  const integerBytes = petscIntegerBytes(head) ?? 4;
  const [id, ...sizes] = integersIn(head, integerBytes);
  if (id !== MATRIX_ID && id !== VECTOR_ID) return undefined;
  const [rows, cols, count] = id === VECTOR_ID ? [sizes[0], 1, DENSE] : sizes;
  if (!(rows >= 0 && cols >= 0 && count >= DENSE))
    throw formatError(source.name, undefined, "its PETSc header is damaged or cut short");
  const kind = id === VECTOR_ID ? "vector" : count === DENSE ? "dense" : "sparse";
  const entries = kind === "sparse" ? count : rows * cols;
  const begin = offset + integerBytes * (kind === "vector" ? 2 : 4);
  const firstValue = begin + (kind === "sparse" ? integerBytes * (rows + entries) : 0);
  for (const [valueBytes, dtype] of SCALARS) {
    const end = firstValue + entries * valueBytes;
    if (end !== size && !(end < size && petscIntegerBytes(peek(end)) === integerBytes)) continue;
    if (dtype === "float32" && wanted !== dtype)
      throw formatError(
        source.name,
        undefined,
        'it is cut off, or is from a single-precision PETSc; for that, pass { dtype: "float32" }',
      );
    return {
      kind,
      itype: integerBytes === 4 ? "int32" : "int64",
      dtype,
      shape: shapeOf(rows, cols),
      entries,
      begin,
      end,
    };
  }
  throw formatError(
    source.name,
    undefined,
    `its ${size} bytes do not fit the ${entries} entries that its PETSc header declares; is it cut off?`,
  );
}

/** The first vector if one is wanted, and otherwise the first matrix; failing that, the first object. */
export function findObject(
  source: ByteSource,
  { wanted, dtype }: Pick<ReadSettings, "wanted"> & { dtype?: DType },
): PetscObject {
  const size = sizeOf(source);
  const first = objectAt(source, size, 0, dtype);
  if (!first)
    throw formatError(source.name, undefined, "it holds a PETSc object that is neither a matrix nor a vector");
  let object: PetscObject | undefined = first;
  for (let passed = 0; object && passed < MOST_PASSED; passed++) {
    if ((object.kind === "vector") === (wanted === "vector")) return object;
    object = object.end < size ? objectAt(source, size, object.end, dtype) : undefined;
  }
  return first;
}
