// The data elements of version 5: each is a tag of its type and length, and then its bytes.

import { messageOf } from "../../errors.js";
import { inflate, isDamage } from "../../host/deflate.js";
import type { ByteSource } from "../../host/files.js";
import type { Values } from "../../vector/values.js";
import { viewOf } from "../bytes/blocks.js";
import { type ByteReader, withBytes } from "../bytes/reader.js";
import { limited, MOST_EXPANSION } from "../bytes/source.js";
import type { Limits } from "../limits.js";
import { COMPRESSED_TYPE, MATRIX_TYPE, paddingAfter, TAG_BYTES, TYPE_CODES, typeWithCode } from "./codes.js";
import { bytesPerNumber, readNumbers, type StorageType } from "./numbers.js";
import { offsetError, variableAt } from "./variable.js";

/** An element of at most so many bytes may share its eight with its tag. */
const SMALL_BYTES = 4;
/** Deflate expands a thousandfold, so a variable that is only glanced at is unpacked in small steps. */
const FIRST_PACKED_BYTES = 1 << 9;
const MOST_PACKED_BYTES = 1 << 15;

export interface Tag {
  readonly type: number;
  readonly length: number;
  /** The positions of the element's bytes, and of what follows them and their padding. */
  readonly begin: number;
  readonly end: number;
}

/** Reads within the variable that starts at byte `offset` of the file. */
export class ElementReader {
  readonly #what: string;

  constructor(
    readonly bytes: ByteReader,
    readonly isLittleEndian: boolean,
    readonly offset: number,
  ) {
    this.#what = variableAt(offset);
  }

  refuse(reason: string): Error {
    return offsetError(this.bytes.name, this.offset, reason);
  }

  word(): number {
    return viewOf(this.bytes.take(4, this.#what)).getUint32(0, this.isLittleEndian);
  }

  /** The next tag, whose element must lie within its parent. */
  tag(parentEnd: number): Tag {
    if (this.bytes.position + TAG_BYTES > parentEnd) throw this.refuse("ends before all its parts have come");

    const first = this.word();
    const smallLength = first >>> 16;
    const length = smallLength || this.word();
    const begin = this.bytes.position;
    if (smallLength > SMALL_BYTES || begin + length > parentEnd)
      throw this.refuse(`has a part of ${length} bytes, for which it has no room`);

    const end = smallLength ? begin + SMALL_BYTES : begin + length + paddingAfter(length);
    return { type: first & 0xffff, length, begin, end: Math.min(end, parentEnd) };
  }

  skipTo(position: number): void {
    this.bytes.skip(position - this.bytes.position, this.#what);
  }

  /** The bytes of an element that holds no more than names or sizes. */
  short(tag: Tag, most: number, part: string): Uint8Array {
    if (tag.length > most) throw this.refuse(`has ${tag.length} bytes for its ${part}, but ${most} is the most`);

    const content = this.bytes.take(tag.length, this.#what);
    this.skipTo(tag.end);
    return content;
  }

  storageOf({ type, length }: Tag, part: string): { type: StorageType; count: number } {
    const storage = typeWithCode(TYPE_CODES, type);
    if (storage && length % bytesPerNumber(storage) === 0)
      return { type: storage, count: length / bytesPerNumber(storage) };
    throw this.refuse(`has ${length} bytes of type ${type} for its ${part}, which are not numbers`);
  }

  /** The first `count` numbers of the element. */
  numbers(tag: Tag, type: StorageType, count: number): Values {
    const values = readNumbers(this.bytes, type, count, this.isLittleEndian, this.#what);
    this.skipTo(tag.end);
    return values;
  }
}

/** What the next `length` bytes unpack to. It can be read only once. */
function unpacked(file: ElementReader, length: number): ByteSource {
  const { bytes } = file;
  let isAllTaken = false;

  function* packed(): Generator<Uint8Array> {
    let step = FIRST_PACKED_BYTES;
    for (let left = length; left > 0; step = Math.min(2 * step, MOST_PACKED_BYTES)) {
      const block = bytes.take(Math.min(step, left), variableAt(file.offset));
      left -= block.length;
      yield block;
    }
    isAllTaken = true;
  }

  return {
    name: bytes.name,
    mostBytes: length * MOST_EXPANSION,
    *blocks() {
      try {
        yield* inflate("zlib", packed());
      } catch (error) {
        if (!isDamage(error)) throw error;
        // Some writers do not close the stream. If bytes are missing, the reader of the elements notices.
        if (!isAllTaken) throw file.refuse(`has damaged compressed data (${messageOf(error)})`);
      }
    },
  };
}

/** Reads the tag of the variable that comes next in the file, lets `read` look inside, and goes on to its end. */
export function withVariable<T>(
  file: ElementReader,
  type: number,
  limits: Limits,
  read: (elements: ElementReader, matrix: Tag, isPacked: boolean) => T,
): T {
  const { bytes, isLittleEndian, offset } = file;
  const length = file.word();
  const begin = bytes.position;
  if (type !== MATRIX_TYPE && type !== COMPRESSED_TYPE) throw file.refuse(`is of type ${type}, which no variable has`);
  bytes.expect(length, variableAt(offset));

  function readPacked(inner: ByteReader): T {
    const elements = new ElementReader(inner, isLittleEndian, offset);
    const matrix = elements.tag(Infinity);
    if (matrix.type !== MATRIX_TYPE) throw file.refuse(`unpacks to type ${matrix.type}, which no variable has`);

    inner.expect(matrix.length, variableAt(offset));
    return read(elements, { ...matrix, end: matrix.begin + matrix.length }, true);
  }

  const result =
    type === MATRIX_TYPE
      ? read(file, { type, length, begin, end: begin + length }, false)
      : withBytes(limited(unpacked(file, length), limits), readPacked);
  file.skipTo(begin + length);
  if (type === MATRIX_TYPE) bytes.advance(paddingAfter(length));
  return result;
}
