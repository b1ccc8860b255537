// The dense and sparse arrays of version 5, from just after their names.
import { counted } from "../../counted.js";
import type { IndexArray } from "../../dtype/raw.js";
import type { DType, IType } from "../../dtype/table.js";
import type { Csr } from "../../matrix/csr.js";
import { Dense } from "../../matrix/dense-record.js";
import { itypeFor } from "../../matrix/indices.js";
import { formatShape, type Shape } from "../../matrix/shape.js";
import type { Values } from "../../vector/values.js";
import { fromCompressed } from "../file-arrays.js";
import type { ArrayHeader } from "./array-header.js";
import { TAG_BYTES } from "./codes.js";
import type { ElementReader, Tag } from "./elements.js";
import { bytesPerNumber, convertNumbers, dtypeFor, joinParts, type StorageType } from "./numbers.js";

/** A sparse array may reserve room for more entries than it has, and a small one for more than it could have. */
const SPARE_ENTRIES = 1 << 24;

export interface OpenArray {
  readonly elements: ElementReader;
  readonly header: ArrayHeader;
  readonly shape: Shape;
  /** Where its elements end. */
  readonly end: number;
}

/** `position` is where the array's last values end. */
export function checkNothingFollows({ elements, end }: OpenArray, position: number): void {
  if (end - position >= TAG_BYTES) throw elements.refuse("has more bytes than its values take");
}

function readParts({ elements, header }: OpenArray, readPart: () => Values): Values {
  const real = readPart();
  return header.isComplex ? joinParts(elements.bytes.name, real, readPart()) : real;
}

/** `classType` is that of the array's class. */
export function readDenseArray(array: OpenArray, classType: StorageType): Dense {
  const { elements, shape, end } = array;
  let partsLeft = array.header.isComplex ? 2 : 1;
  const values = readParts(array, () => {
    const tag = elements.tag(end);
    partsLeft--;
    const { type, count } = elements.storageOf(tag, "values");
    if (count !== shape[0] * shape[1])
      throw elements.refuse(`is ${formatShape(shape)}, but has ${counted(count, "value")}`);
    if (partsLeft === 0) checkNothingFollows(array, tag.end);
    return convertNumbers(elements.bytes.name, elements.numbers(tag, type, count), dtypeFor(classType), "the values");
  });
  return new Dense(shape, "column", values);
}

function rowIndexElement({ elements, shape, end }: OpenArray): { tag: Tag; type: StorageType; count: number } {
  const tag = elements.tag(end);
  const { type, count } = elements.storageOf(tag, "row indices");
  if (count > shape[0] * shape[1] + SPARE_ENTRIES)
    throw elements.refuse(`is ${formatShape(shape)}, but has ${count} row indices`);
  return { tag, type, count };
}

function pointerElement({ elements, shape, end }: OpenArray): { tag: Tag; type: StorageType } {
  const tag = elements.tag(end);
  const { type, count } = elements.storageOf(tag, "column pointers");
  if (count !== shape[1] + 1)
    throw elements.refuse(`has ${counted(shape[1], "column")}, but ${counted(count, "column pointer")}`);
  return { tag, type };
}

/** The last column pointer counts the entries. The row indices come before it, and may be many more. */
export function countSparseEntries(array: OpenArray): number {
  const { elements, shape } = array;
  const indices = rowIndexElement(array);
  elements.skipTo(indices.tag.end);

  const { tag, type } = pointerElement(array);
  elements.skipTo(tag.begin + shape[1] * bytesPerNumber(type));
  const entries = Number(elements.numbers(tag, type, 1).raw[0]);
  if (
    Number.isInteger(entries) &&
    entries >= 0 &&
    entries <= Math.min(indices.count, shape[0] * shape[1] + SPARE_ENTRIES)
  )
    return entries;
  throw elements.refuse(`declares ${counted(entries, "entry")}, but has ${indices.count} row indices`);
}

function readSparsePart({ elements, header, end }: OpenArray, entries: number, room: number): Values {
  const tag = elements.tag(end);

  // MATLAB calls a logical array's values doubles, but writes a byte for each.
  const isBytes = header.isLogical && (tag.length === entries || tag.length === room);
  const { type, count } = isBytes ? { type: "uint8" as const, count: tag.length } : elements.storageOf(tag, "values");
  if (count < entries || count > room)
    throw elements.refuse(`has ${counted(entries, "entry")}, but ${counted(count, "value")}`);

  // The class is double, but SciPy stores 64-bit integers in it that a double would round.
  const dtype: DType = type === "int64" || type === "uint64" ? type : "float64";
  return convertNumbers(elements.bytes.name, elements.numbers(tag, type, entries), dtype, "the values");
}

export function readSparseArray(array: OpenArray, entries: number, wanted: IType): Csr {
  const { elements, shape } = array;
  const file = elements.bytes.name;
  const itype = itypeFor(wanted, ...shape, entries);

  function readIndices({ tag, type }: { tag: Tag; type: StorageType }, count: number, what: string): IndexArray {
    return convertNumbers(file, elements.numbers(tag, type, count), itype, what).raw as IndexArray;
  }

  const rowElement = rowIndexElement(array);
  const indices = readIndices(rowElement, entries, "the row indices");
  const indptr = readIndices(pointerElement(array), shape[1] + 1, "the column pointers");
  const values = readParts(array, () => readSparsePart(array, entries, Math.max(rowElement.count, 1)));
  return fromCompressed({ file, itype, indexBase: 0 }, shape, "column", { indptr, indices, values });
}
