// The parts with which every array of version 5 begins: its class and flags, its sizes and its name.
import { viewOf } from "../bytes/blocks.js";
import { decodeLine } from "../text/encoding.js";
import { COMPLEX_FLAG, LOGICAL_FLAG, OPAQUE_CLASS } from "./codes.js";
import type { ElementReader } from "./elements.js";

const FLAGS_BYTES = 8;
const MOST_DIMENSIONS = 1024;
const LONGEST_NAME = 4096;

export interface ArrayHeader {
  readonly classCode: number;
  readonly isComplex: boolean;
  readonly isLogical: boolean;
  readonly sizes: readonly number[];
  /** It is empty within a struct or a cell. */
  readonly name: string;
}

export function nameIn(bytes: Uint8Array): string {
  return decodeLine(bytes).split("\0", 1)[0];
}

/** An element of a few 32-bit integers. */
export function readIntegers(elements: ElementReader, end: number, most: number, part: string): number[] {
  const view = viewOf(elements.short(elements.tag(end), 4 * most, part));
  return Array.from({ length: view.byteLength >> 2 }, (_, k) => view.getInt32(4 * k, elements.isLittleEndian));
}

function readSizes(elements: ElementReader, end: number): number[] {
  const sizes = readIntegers(elements, end, MOST_DIMENSIONS, "sizes");
  if (sizes.length === 0 || sizes.some((size) => size < 0))
    throw elements.refuse(`declares the sizes [${sizes.slice(0, 8).join(", ")}]`);

  // MATLAB gives every array two sizes, and ignores further ones that are 1.
  while (sizes.length > 2 && sizes.at(-1) === 1) sizes.pop();
  return sizes.length === 1 ? [sizes[0], 1] : sizes;
}

export function readArrayHeader(elements: ElementReader, end: number): ArrayHeader {
  const [flags] = readIntegers(elements, end, FLAGS_BYTES / 4, "flags");
  const classCode = flags & 0xff;
  if (!classCode) throw elements.refuse("has an array with no class");

  const sizes = classCode === OPAQUE_CLASS ? [1, 1] : readSizes(elements, end);
  const name = nameIn(elements.short(elements.tag(end), LONGEST_NAME, "name"));
  return { classCode, isComplex: (flags & COMPLEX_FLAG) !== 0, isLogical: (flags & LOGICAL_FLAG) !== 0, sizes, name };
}
