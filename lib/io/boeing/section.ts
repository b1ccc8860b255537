// One section of a file: so many numbers in one Fortran format.
import { describe } from "../../arguments.js";
import { splitFields } from "../../backend/generated/kernels.js";
import type { Values } from "../../vector/values.js";
import { formatError } from "../format-error.js";
import { allocateEntries, entryError, parseBlock, type ValueType } from "../text/entries.js";
import { LONE_NUMBERS } from "../text/problems.js";
import { isLineEnd, lineAt, type TextReader } from "../text/reader.js";
import { type FortranField, type FortranFormat, fieldIndex } from "./fortran-format.js";

export interface Section extends ValueType {
  /** Such as "row indices". */
  readonly name: string;
  readonly format: FortranFormat;
  readonly count: number;
}

/** More than the kernel adds to the fields of any one line. */
const ROOM_TO_GROW = 1 << 18;

function fieldAt(format: FortranFormat, k: number): FortranField {
  return format.fields[fieldIndex(format, k)];
}

/** The column at which a section's number `k` ends. */
function endOf(format: FortranFormat, k: number): number {
  const { column, width } = fieldAt(format, k);
  return column + width;
}

/** A number that is cut short is still a number, so a last line with no end must be as long as its fields. */
function checkLastLine(
  text: TextReader,
  block: Uint8Array,
  { format, count, name }: Section,
  isRegular: boolean,
): void {
  const length = block.length - 1 - block.findLastIndex(isLineEnd);
  if (isRegular && length > 0 && length < endOf(format, count - 1))
    throw formatError(text.name, text.line, `the file ends within the last of the ${name}; is it cut off?`);
}

export function readSection(text: TextReader, section: Section): Values {
  const { name, count, format } = section;
  const [places, columns, widths, decimals, scales] = (["place", "column", "width", "decimals", "scale"] as const).map(
    (key) => Float64Array.from(format.fields, (field) => field[key]),
  );
  const onFirstLine = places.indexOf(0, 1);
  const cutOff = (found: string): Error =>
    formatError(
      text.name,
      text.line,
      `the header calls for ${count} ${name}, but the file has ${found}; is it cut off?`,
    );
  if (count > text.mostBytes) throw cutOff("no room for them");
  const request = { ...section, itype: "int32", layout: LONE_NUMBERS } as const;
  const arrays = allocateEntries(request, count);
  let numbers = new Uint8Array();
  let isRegular = true;
  for (let found = 0; found < count; ) {
    const block = text.nextBlock();
    if (!block) throw cutOff(String(found));
    if (found === 0 && count > onFirstLine) isRegular = lineAt(block, 0).length >= endOf(format, onFirstLine - 1);
    if (numbers.length < block.length + ROOM_TO_GROW) numbers = new Uint8Array(2 * block.length + ROOM_TO_GROW);
    const first = fieldIndex(format, found);
    const split = (wanted: number): ReturnType<typeof splitFields> =>
      splitFields({
        text: block,
        n: places.length,
        place: places,
        column: columns,
        width: widths,
        decimals,
        scale: scales,
        repeatsFrom: format.repeatsFrom,
        first,
        wanted,
        numbers,
      });
    const { fields, lines, taken, length } = split(count - found);
    const parsed = parseBlock(numbers.subarray(0, length), request, arrays, found);
    if (parsed.problem !== "ok") {
      const number = lineAt(numbers, parsed.offset);
      const line = text.line + split(parsed.lines + 1).lines;
      if (parsed.problem === "not-held")
        throw entryError(text.name, { ...parsed, line, text: number }, [number], request);
      const reason =
        number === "?"
          ? "blank"
          : `${describe(number)}, which is not a ${parsed.problem === "not-whole" ? "whole " : ""}number`;
      const { place } = fieldAt(format, found + parsed.lines);
      throw formatError(text.name, line, `field ${place + 1} of the ${name} is ${reason}`);
    }
    found += fields;
    text.line += lines;
    text.putBack(block.subarray(taken));
    if (found === count) checkLastLine(text, block.subarray(0, taken), section, isRegular);
  }
  return arrays.values;
}
