// Writes one variable in version 5 of the MAT-file, compressed as `save -v7` does.
import { checkpoint } from "../../backend/control.js";
import type { KernelArray } from "../../dtype/raw.js";
import { DTYPE_TABLE, isComplex, realType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { deflate } from "../../host/deflate.js";
import { encodeUtf8 } from "../../host/web-classes.js";
import { valuesIn } from "../../matrix/csr.js";
import { castIndices, INT32_MAX } from "../../matrix/indices.js";
import { transposed, wholeRows } from "../../matrix/operand.js";
import { formatShape } from "../../matrix/shape.js";
import { allocateRaw, type Values } from "../../vector/values.js";
import { byteBlocks, viewOf } from "../bytes/blocks.js";
import { asDoubles } from "../doubles.js";
import type { Subject, WriteSettings } from "../subject.js";
import {
  CLASS_CODES,
  COMPLEX_FLAG,
  COMPRESSED_TYPE,
  FILE_HEADER_BYTES,
  MATRIX_TYPE,
  ORDER_MARK,
  paddingAfter,
  SPARSE_CLASS,
  TAG_BYTES,
  TEXT_BYTES,
  TYPE_CODES,
  VERSION_5,
  VERSION_AT,
} from "./codes.js";
import type { StorageType } from "./numbers.js";

/** A length has 32 bits, but MATLAB loads no variable of 2 GiB or more from this version. */
const MOST_BYTES = INT32_MAX;

interface Element {
  readonly type: StorageType;
  readonly array: KernelArray;
}

/** What follows an array's name, and the two words that describe it. */
interface Body {
  readonly flags: Uint32Array;
  readonly elements: readonly Element[];
}

function fileHeader(comment: string): Uint8Array {
  const text = `MATLAB 5.0 MAT-file${comment ? `, ${comment}` : ""}`.replace(/\s+/g, " ").replace(/[^ -~]/gu, "?");
  const header = new Uint8Array(FILE_HEADER_BYTES);
  header.set(encodeUtf8(text.slice(0, TEXT_BYTES).padEnd(TEXT_BYTES)));
  viewOf(header).setUint16(VERSION_AT, VERSION_5, true);
  viewOf(header).setUint16(VERSION_AT + 2, ORDER_MARK, true);
  return header;
}

function tagOf(type: number, length: number): Uint8Array {
  return new Uint8Array(Uint32Array.of(type, length).buffer);
}

/** The real parts, and then any imaginary ones. */
function partsOf({ dtype, raw, length }: Values): Element[] {
  const type = realType(dtype) as StorageType;
  if (!isComplex(dtype)) return [{ type, array: raw.subarray(0, length) }];

  return [0, 1].map((offset) => {
    const array = allocateRaw(realType(dtype), length);
    for (let k = 0; k < length; k++) array[k] = raw[2 * k + offset];
    return { type, array };
  });
}

function flagsOf(classCode: number, { dtype }: Values, room: number): Uint32Array {
  return Uint32Array.of(classCode | (isComplex(dtype) ? COMPLEX_FLAG : 0), room);
}

function tooLargeError(where: string, found: string): Error {
  const reason = `${found}, but a variable in a .mat file has less than 2 GiB, and less than 2^31 rows and columns`;
  return new NonzerosError("ERR_LIMIT", `${where}: ${reason}; write .npz or Matrix Market instead`);
}

/** MATLAB's sparse matrices hold only doubles, and its dense ones every dtype but long doubles. */
function bodyOf(subject: Subject, where: string): Body {
  if (subject.kind !== "sparse") {
    const given = subject.dense.inOrder("column").values;
    const values = DTYPE_TABLE[given.dtype].bits > 64 ? asDoubles(where, given, "MATLAB") : given;
    const elements = partsOf(values);
    return { flags: flagsOf(CLASS_CODES[elements[0].type], values, 0), elements };
  }

  const columns = wholeRows(transposed(subject.operand));
  const values = asDoubles(where, valuesIn(columns), "MATLAB");
  const pattern = [columns.indices, columns.indptr].map(
    (indices): Element => ({ type: "int32", array: castIndices(indices, "int32") }),
  );
  // MATLAB refuses a sparse matrix with room for no entry.
  return {
    flags: flagsOf(SPARSE_CLASS, values, Math.max(values.length, 1)),
    elements: [...pattern, ...partsOf(values)],
  };
}

function* matrixBlocks(elements: readonly Element[], length: number): Generator<Uint8Array> {
  yield tagOf(MATRIX_TYPE, length);

  let written = 0;
  for (const { type, array } of elements) {
    yield tagOf(TYPE_CODES[type], array.byteLength);
    for (const block of byteBlocks(array)) {
      checkpoint(written, length);
      written += block.length;
      yield block;
    }
    yield new Uint8Array(paddingAfter(array.byteLength));
  }
}

export function* writeMatlab(subject: Subject, settings: WriteSettings): Generator<Uint8Array> {
  const { where, comment, compressionLevel, member = subject.kind === "vector" ? "b" : "A" } = settings;
  const { shape } = subject;
  const pointerBytes = subject.kind === "sparse" ? Int32Array.BYTES_PER_ELEMENT * shape[1] : 0;
  if (Math.max(...shape, pointerBytes) > MOST_BYTES) throw tooLargeError(where, `the matrix is ${formatShape(shape)}`);

  const body = bodyOf(subject, where);
  const elements: Element[] = [
    { type: "uint32", array: body.flags },
    { type: "int32", array: Int32Array.from(shape) },
    { type: "int8", array: encodeUtf8(member) },
    ...body.elements,
  ];
  const length = elements.reduce(
    (total, { array }) => total + TAG_BYTES + array.byteLength + paddingAfter(array.byteLength),
    0,
  );
  if (length > MOST_BYTES) throw tooLargeError(where, `the matrix takes ${length} bytes`);

  // The tag gives the length of the compressed data, so all of that is held first.
  const plain = matrixBlocks(elements, length);
  const packed =
    compressionLevel > 0 && Array.from(deflate("zlib", compressionLevel, plain), (block) => new Uint8Array(block));
  yield fileHeader(comment);
  if (packed)
    yield tagOf(
      COMPRESSED_TYPE,
      packed.reduce((total, block) => total + block.length, 0),
    );
  yield* packed || plain;
}
