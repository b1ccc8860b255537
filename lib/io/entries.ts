// Feeds lines of entries to the parser, a block at a time.
import { parseEntries } from "../backend/generated/kernels.js";
import type { IndexArray } from "../dtype/raw.js";
import { NonzerosError } from "../errors.js";
import type { Types } from "../matrix/csr.js";
import { allocateIndices } from "../matrix/indices.js";
import { allocateValues, subValues, type Values } from "../vector/values.js";
import { describeProblem, type EntryLayout, PROBLEMS } from "./entry-problems.js";
import { formatError } from "./format-error.js";
import { placeOf } from "./limits.js";
import { decodeLine, firstLineOf, type TextReader } from "./text-reader.js";

/** A value that the dtype cannot hold. Another dtype may. */
export class NotHeld extends NonzerosError {}

export interface ParsedEntries {
  readonly row: IndexArray | null;
  readonly col: IndexArray | null;
  readonly values: Values;
}

export interface EntryRequest extends Types {
  readonly layout: EntryLayout;
  /** How many entries the text must have. */
  readonly count: number;
  /** Whether each value must be a whole number that is exact in the dtype. */
  readonly wholeNumbers: boolean;
}

/** Reads the rest of the text. */
export function readEntries(text: TextReader, request: EntryRequest): ParsedEntries {
  const { dtype, itype, layout, count, wholeNumbers } = request;
  const { indexFields, valueFields, shape } = layout;
  const [row, col] = [1, 2].map((needed) => (indexFields >= needed ? allocateIndices(itype, count) : null));
  const values = allocateValues(dtype, count);
  let found = 0;
  for (let block = text.nextBlock(); block; block = text.nextBlock()) {
    // An entry takes at least two bytes.
    const begin = Math.min(found, count);
    const end = Math.min(found + Math.ceil(block.length / 2), count);
    const part = (indices: IndexArray | null): IndexArray | null => indices?.subarray(begin, end) ?? null;
    const { raw } = subValues(values, begin, end);
    const result = parseEntries(
      dtype,
      itype,
      block,
      indexFields,
      valueFields,
      wholeNumbers,
      ...shape,
      end - begin,
      part(row),
      part(col),
      raw,
    );
    const problem = PROBLEMS[result.problem];
    if (problem !== "none") {
      const line = text.line + result.lines + 1;
      const rest = block.subarray(result.offset);
      const reason = describeProblem(
        problem,
        result.field,
        decodeLine(rest.subarray(0, firstLineOf(rest).end)),
        layout,
        dtype,
      );
      if (problem !== "notHeld") throw formatError(text.name, line, reason);
      throw new NotHeld("ERR_FORMAT", `${placeOf(text.name, line)}: ${reason}`, { file: text.name, line });
    }
    found += result.entries;
    text.line += result.lines;
  }
  if (found !== count) {
    const reason = `line ${layout.shapeLine} declares ${count} entries, but the file has ${found}`;
    throw formatError(text.name, text.line, found < count ? `${reason}; is it cut off?` : reason);
  }
  return { row, col, values };
}

/** The line of entry number `entry` in the rest of the text. Only messages need it, so it reads the text again. */
export function lineOfEntry(text: TextReader, entry: number): number {
  for (let left = entry, line = text.nextLine(); line !== undefined; line = text.nextLine()) {
    if (/^[ \t]*[^ \t%]/.test(line) && left-- === 0) break;
  }
  return text.line;
}
