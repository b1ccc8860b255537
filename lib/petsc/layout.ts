// A PETSc reads only files with its own sizes of integers and values. This copies objects between those layouts, a block
// at a time. lib/io/petsc/objects.ts describes the format.
import type { ByteSource } from "../host/files.js";
import { viewOf } from "../io/bytes/blocks.js";
import { ByteReader } from "../io/bytes/reader.js";
import { sliceOf } from "../io/bytes/source.js";
import { MATRIX_ID, type PetscObject, VECTOR_ID } from "../io/petsc/objects.js";
import { INT32_MAX } from "../matrix/indices.js";

export interface Layout {
  readonly integerBytes: 4 | 8;
  readonly isComplex: boolean;
}

/** A sparse matrix or a vector, and the file that it is in. */
export interface StoredObject extends PetscObject {
  readonly source: ByteSource;
}

/** The arrays of an object, in their order. A vector has only the last. */
export const SECTIONS = ["lengths", "columns", "values"] as const;
export type Section = (typeof SECTIONS)[number];

const BLOCK_ITEMS = 2 ** 16;

export function layoutOf({ itype, dtype }: PetscObject): Layout {
  return { integerBytes: itype === "int32" ? 4 : 8, isComplex: dtype === "complex128" };
}

export function needsWideIntegers({ shape, entries }: Pick<PetscObject, "shape" | "entries">): boolean {
  return Math.max(...shape, entries) > INT32_MAX;
}

function itemBytes(section: Section, { integerBytes, isComplex }: Layout): number {
  if (section !== "values") return integerBytes;
  return isComplex ? 16 : 8;
}

function countOf(section: Section, { kind, shape, entries }: PetscObject): number {
  if (section === "values") return entries;
  if (kind === "vector") return 0;
  return section === "lengths" ? shape[0] : entries;
}

/** Blocks of whole items. Each is valid only until the next is pulled. */
export function* blocksOf(object: StoredObject, section: Section): Generator<DataView> {
  const layout = layoutOf(object);
  const bytesOf = (part: Section): number => countOf(part, object) * itemBytes(part, layout);
  const start = SECTIONS.slice(0, SECTIONS.indexOf(section)).reduce((at, part) => at + bytesOf(part), object.begin);
  const block = new Uint8Array(Math.min(bytesOf(section), BLOCK_ITEMS * itemBytes(section, layout)));

  const reader = new ByteReader(sliceOf(object.source, start, bytesOf(section)), block.length);
  try {
    for (let left = bytesOf(section); left > 0; left -= block.length)
      yield viewOf(reader.fill(block.subarray(0, Math.min(left, block.length)), `its ${section}`));
  } finally {
    reader.close();
  }
}

export function integerAt(view: DataView, at: number, bytes: number): number {
  return bytes === 4 ? view.getInt32(at) : view.getInt32(at) * 2 ** 32 + view.getUint32(at + 4);
}

/**
 * Big-endian integers, none negative, keep their low word last, and complex values keep their real part first. So an item
 * changes its size by gaining zeros or by losing a half.
 */
function resizeItems(view: DataView, from: number, to: number, keepsLast: boolean): Uint8Array {
  const count = view.byteLength / from;
  const kept = Math.min(from, to);
  const [fromOffset, toOffset] = keepsLast ? [from - kept, to - kept] : [0, 0];

  const resized = new DataView(new ArrayBuffer(count * to));
  for (let item = 0; item < count; item++)
    for (let at = 0; at < kept; at += 4)
      resized.setInt32(item * to + toOffset + at, view.getInt32(item * from + fromOffset + at));
  return new Uint8Array(resized.buffer);
}

/** The integers must fit. A real layout takes the real parts. */
export function* sectionIn(layout: Layout, object: StoredObject, section: Section): Generator<Uint8Array> {
  const [from, to] = [itemBytes(section, layoutOf(object)), itemBytes(section, layout)];
  for (const view of blocksOf(object, section))
    yield from === to
      ? new Uint8Array(view.buffer, 0, view.byteLength)
      : resizeItems(view, from, to, section !== "values");
}

export function headerIn(
  layout: Layout,
  { kind, shape, entries }: Pick<PetscObject, "kind" | "shape" | "entries">,
): Uint8Array {
  const numbers = kind === "vector" ? [VECTOR_ID, entries] : [MATRIX_ID, ...shape, entries];
  const wide = new DataView(new ArrayBuffer(8 * numbers.length));
  for (const [k, number] of numbers.entries()) wide.setBigInt64(8 * k, BigInt(number));
  return resizeItems(wide, 8, layout.integerBytes, true);
}

export function* objectIn(layout: Layout, object: StoredObject): Generator<Uint8Array> {
  yield headerIn(layout, object);
  for (const section of SECTIONS) yield* sectionIn(layout, object, section);
}
