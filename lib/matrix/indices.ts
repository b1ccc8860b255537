// Index arrays: choosing their type, and copying and checking the caller's.

import { checkChoice } from "../arguments.js";
import { firstOutOfRange } from "../backend/generated/kernels.js";
import { counted } from "../counted.js";
import type { IndexArray } from "../dtype/raw.js";
import { type IType, itypes } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import type { Given } from "../vector/given.js";
import { allocateRaw, castValues, copyValues, readValue, tryConvert, type Values } from "../vector/values.js";
import { type Indexed, indexError } from "./shape.js";

/** Whole numbers, in a plain or a typed array. */
export type IndexInput = ArrayLike<number> | ArrayLike<bigint>;

/** Rows or columns as numbers: an `Int32Array`, unless the matrix has more of them than that could count. */
export type Positions = Int32Array | Float64Array;

export const INT32_MAX = 2 ** 31 - 1;

/** `itype`, widened if one of the sizes needs it. */
export function itypeFor(itype: IType, ...sizes: number[]): IType {
  return Math.max(...sizes) > INT32_MAX ? "int64" : itype;
}

export function checkIType(where: string, itype: unknown = "int32"): IType {
  return checkChoice(`${where}: itype`, itype, itypes);
}

export function allocateIndices(itype: IType, length: number): IndexArray {
  return allocateRaw(itype, length) as IndexArray;
}

export function itypeOf(indices: IndexArray): IType {
  return indices.BYTES_PER_ELEMENT === 4 ? "int32" : "int64";
}

export function indexValues(raw: IndexArray): Values {
  return { dtype: itypeOf(raw), raw, length: raw.length };
}

export function copyIndices(indices: IndexArray): IndexArray {
  return copyValues(indexValues(indices)).raw as IndexArray;
}

/** The indices in `itype`, which must hold them. They are not copied if they have it already. */
export function castIndices(indices: IndexArray, itype: IType): IndexArray {
  return castValues(indexValues(indices), itype).raw as IndexArray;
}

/** For indices below `size`. They are not copied if they have the right type already. */
export function toPositions(indices: IndexArray, size: number): Positions {
  return castValues(indexValues(indices), size > INT32_MAX ? "float64" : "int32").raw as Positions;
}

export function setIndex(indices: IndexArray, position: number, index: number): void {
  indices[position] = indices.BYTES_PER_ELEMENT === 4 ? index : BigInt(index);
}

/** Indices below `size`, in an array of our own. The copy is checked, so the caller cannot change it afterwards. */
export function ownIndices(where: string, given: Given, itype: IType, size: number, axis: Indexed): IndexArray {
  const refuse = (position: number, found: unknown): NonzerosError =>
    indexError(`${where}[${position}]`, found, size, axis);
  return copyChecked(given, itype, size, refuse);
}

/** As `ownIndices`, for an indptr whose values go up to `entries`. */
export function ownIndptr(where: string, given: Given, itype: IType, entries: number): IndexArray {
  return copyChecked(given, itype, entries + 1, (position, found) =>
    typeof found === "number" || typeof found === "bigint"
      ? new NonzerosError(
          "ERR_INDEX",
          `${where}[${position}] is ${found}, but must be a whole number from 0 to the ${counted(entries, "entry")}`,
        )
      : indexError(`${where}[${position}]`, found, 0, "row"),
  );
}

function copyChecked(
  given: Given,
  itype: IType,
  limit: number,
  refuse: (position: number, found: unknown) => Error,
): IndexArray {
  if (!given.dtype) {
    const indices = allocateIndices(itype, given.length);
    for (let k = 0; k < indices.length; k++) {
      const found = given.list[k];
      const index = typeof found === "bigint" ? Number(found) : (found as number);
      if (!Number.isInteger(index) || index < 0 || index >= limit) throw refuse(k, found);
      setIndex(indices, k, index);
    }
    return indices;
  }
  const copy = given.dtype === itype ? { ...copyValues(given), firstInexact: -1 } : tryConvert(given, itype, true);
  const position = copy.firstInexact >= 0 ? copy.firstInexact : firstOutOfRange(itype, copy.raw as IndexArray, limit);
  if (position >= 0) throw refuse(position, readValue(given, position));
  return copy.raw as IndexArray;
}
