// Feeds lines of entries to the parser, a block at a time.

import { parseEntries } from "../../backend/generated/kernels.js";
import type { FieldProblem } from "../../backend/generated/shared.js";
import type { IndexArray } from "../../dtype/raw.js";
import type { DType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { checkEntriesFit, type Types } from "../../matrix/csr.js";
import { allocateIndices } from "../../matrix/indices.js";
import { allocateValues, subValues, type Values } from "../../vector/values.js";
import type { Field } from "../contents.js";
import { enforceLimit, type Limits, placeOf } from "../limits.js";
import { describeProblem, type EntryLayout, LONE_NUMBERS } from "./problems.js";
import { lineAt, type TextReader } from "./reader.js";

/** A value that the dtype cannot hold. Another dtype may. */
class NotHeld extends NonzerosError {}

export interface ValueType {
  readonly dtype: DType;
  /** Whether each value must be a whole number that is exact in the dtype. */
  readonly wholeNumbers: boolean;
}

export interface EntryRequest extends Types, ValueType {
  readonly layout: EntryLayout;
}

/** Room for some lines of entries. */
export interface EntryArrays {
  readonly row: IndexArray | null;
  readonly col: IndexArray | null;
  readonly values: Values;
}

/** Where the parser stopped. */
export interface Fault {
  readonly problem: FieldProblem;
  readonly field: number;
  readonly line: number;
  readonly text: string;
}

/** Lines that are not written as the parser wants them. */
export interface Dialect {
  /** The same lines, each at the same offset. */
  tidy(block: Uint8Array): Uint8Array;
  errorFor(fault: Fault): Error;
}

/** Reads in the dtype asked for, or in the field's own. An integer file takes the first that holds every value. */
export function inFittingDType<T>(wanted: DType | undefined, field: Field, read: (type: ValueType) => T): T {
  if (wanted || field !== "integer")
    return read({ dtype: wanted ?? (field === "complex" ? "complex128" : "float64"), wholeNumbers: false });
  for (const dtype of ["float64", "int64"] as const) {
    try {
      return read({ dtype, wholeNumbers: true });
    } catch (error) {
      if (!(error instanceof NotHeld)) throw error;
    }
  }
  return read({ dtype: "uint64", wholeNumbers: true });
}

export function entryError(
  file: string,
  fault: Fault,
  fields: readonly string[],
  request: EntryRequest,
  advice?: string,
): Error {
  const { problem, field, line } = fault;
  const reason = describeProblem(problem, field, fields, request.layout, request.dtype);
  const message = `${placeOf(file, line)}: ${reason}${advice ? `; ${advice}` : ""}`;
  return new (problem === "not-held" ? NotHeld : NonzerosError)("ERR_FORMAT", message, { file, line });
}

export function allocateEntries({ dtype, itype, layout }: EntryRequest, count: number): EntryArrays {
  checkEntriesFit(dtype, count * layout.width, 1.5);
  const [row, col] = [1, 2].map((needed) => (layout.indexFields >= needed ? allocateIndices(itype, count) : null));
  return { row, col, values: allocateValues(dtype, count * layout.width) };
}

export function sliceEntries(
  { row, col, values }: EntryArrays,
  width: number,
  begin: number,
  end: number,
): EntryArrays {
  const part = (indices: IndexArray | null): IndexArray | null => indices?.subarray(begin, end) ?? null;
  return { row: part(row), col: part(col), values: subValues(values, begin * width, end * width) };
}

/** Parses the block into the arrays from line `first` on. If they have no room for it, it is only counted. */
export function parseBlock(
  block: Uint8Array,
  { dtype, itype, layout, wholeNumbers }: EntryRequest,
  arrays: EntryArrays,
  first: number,
): { entries: number; lines: number; problem: FieldProblem; field: number; offset: number } {
  const { indexFields, valueFields, width, indexBase, shape } = layout;
  const room = arrays.values.length / width;
  // An entry takes at least two bytes. WebAssembly copies all that it is given.
  const most = Math.ceil(block.length / 2);
  const [begin, end] = [Math.min(first, room), Math.min(first + most, room)];
  const { row, col, values } = sliceEntries(arrays, width, begin, end);
  return parseEntries({
    dtype,
    itype,
    text: block,
    indexFields,
    valueFields,
    width,
    wholeNumbers,
    indexBase,
    rows: shape[0],
    cols: shape[1],
    room: end - begin,
    row,
    col,
    data: values.raw,
  });
}

/**
 * At least the lines of entries in the rest of the text, each of `width` values. Counting them first lets the arrays be
 * made once, and be refused in time.
 */
export function countEntryLines(text: TextReader, limits?: Limits, width = 1): number {
  const request = { dtype: "int32", itype: "int32", wholeNumbers: true, layout: LONE_NUMBERS } as const;
  const none = allocateEntries(request, 0);
  let count = 0;
  for (let block = text.nextBlock(); block; block = text.nextBlock()) {
    count += parseBlock(block, request, none, 0).entries;
    const entries = count * width;
    if (limits) enforceLimit(limits, "entries", entries, text.name, `it holds at least ${entries} entries`);
  }
  return count;
}

/** Reads the rest of the text into the arrays, and gives the number of entries, which may be more than they hold. */
export function readEntries(text: TextReader, request: EntryRequest, arrays: EntryArrays, dialect?: Dialect): number {
  let found = 0;
  for (let block = text.nextBlock(); block; block = text.nextBlock()) {
    const { entries, lines, problem, field, offset } = parseBlock(
      dialect?.tidy(block) ?? block,
      request,
      arrays,
      found,
    );
    if (problem !== "ok") {
      const fault = { problem, field, line: text.line + lines + 1, text: lineAt(block, offset) };
      const fields = fault.text.replace(/%.*/, "").match(/[^ \t]+/g) ?? [];
      throw dialect?.errorFor(fault) ?? entryError(text.name, fault, fields, request);
    }
    found += entries;
    text.line += lines;
  }
  return found;
}
