// Numbers to text, a block at a time. Each block is valid only until the next is pulled.

import { allocateArray } from "../../backend/allocate.js";
import { checkpoint } from "../../backend/control.js";
import { printEntries, printValues } from "../../backend/generated/kernels.js";
import { LONGEST_DOUBLE, LONGEST_INTEGER, LONGEST_LONG_DOUBLE, PRINT_ROOM } from "../../backend/generated/shared.js";
import type { IndexArray } from "../../dtype/raw.js";
import { DTYPE_TABLE, type DType, isComplex, isInteger } from "../../dtype/table.js";
import { valuesIn } from "../../matrix/csr.js";
import { conjugateOp, type Operand } from "../../matrix/operand.js";
import { rankIn } from "../../matrix/selection.js";
import { mirrorOp } from "../../matrix/symmetry.js";
import { checkAttached } from "../../vector/given.js";
import { subValues, type Values } from "../../vector/values.js";
import { LF } from "./reader.js";

/** About the bytes of a block. */
export const PRINT_BYTES = 1 << 21;

export function partsOf(dtype: DType): number {
  return isComplex(dtype) ? 2 : 1;
}

/** The most characters in one part of a value. */
export function longestPart(dtype: DType): number {
  return isInteger(dtype) ? LONGEST_INTEGER : DTYPE_TABLE[dtype].bits === 128 ? LONGEST_LONG_DOUBLE : LONGEST_DOUBLE;
}

function* printInBlocks(
  values: Values,
  longestItem: number,
  blockBytes: number,
  print: (part: Values, first: number, text: Uint8Array) => number,
): Generator<Uint8Array> {
  const step = Math.max(1, Math.min(Math.floor(blockBytes / longestItem), values.length));
  const text = allocateArray(Uint8Array, step * (longestItem + 1) + PRINT_ROOM);
  for (let first = 0; first < values.length; first += step) {
    checkpoint(first, values.length);
    checkAttached("the data", values);
    yield text.subarray(0, print(subValues(values, first, Math.min(first + step, values.length)), first, text));
  }
}

/** A line for each stored entry, in the order of storage. Symmetric storage gives its lower triangle. */
export function entryLines(
  a: Operand,
  separator: string,
  indexBase: number,
  blockBytes = PRINT_BYTES,
): Iterable<Uint8Array> {
  const { dtype, itype, indptr, indices, symmetry, upper } = a.csr;
  const swapped = symmetry === "general" ? a.transposed : upper;
  const op = conjugateOp(a) ^ (swapped !== a.transposed ? mirrorOp(symmetry) : 0);
  const longest = 2 * (itype === "int32" ? 11 : 21) + partsOf(dtype) * (longestPart(dtype) + 1);
  const rowEnds: IndexArray = indptr.subarray(1);
  return printInBlocks(valuesIn(a.csr), longest, blockBytes, ({ raw, length }, first, text) => {
    const [firstRow, lastRow] = [rankIn(rowEnds, first + 1), rankIn(rowEnds, first + length)];
    const [ends, col] = [rowEnds.subarray(firstRow, lastRow + 1), indices.subarray(first, first + length)];
    return printEntries({
      dtype,
      itype,
      n: length,
      firstEntry: first,
      firstRow,
      rowEnds: ends,
      col,
      data: raw,
      op,
      swapped,
      indexBase,
      separator: separator.charCodeAt(0),
      text,
    });
  });
}

/** `perLine` numbers to a line, where a complex value is two: between separators, or as Fortran fields of a width. */
export function* valueLines(
  values: Values,
  perLine: number,
  style: { separator: string } | { width: number },
  blockBytes = PRINT_BYTES,
): Generator<Uint8Array> {
  const { dtype } = values;
  const [separator, width] = "width" in style ? [0, style.width] : [style.separator.charCodeAt(0), 0];
  const parts = partsOf(dtype);
  yield* printInBlocks(
    values,
    parts * (Math.max(width, longestPart(dtype)) + 1),
    blockBytes,
    ({ raw, length }, first, text) =>
      printValues({ dtype, n: length, data: raw, first: first * parts, perLine, separator, width, text }),
  );
  if ((values.length * parts) % perLine > 0) yield Uint8Array.of(LF);
}
