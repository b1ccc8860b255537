// Version 4 of the MAT-file: each variable is five integers, its name, and its values column by column.
// MathWorks, "MAT-File Format", on Level 4.
import type { IndexArray } from "../../dtype/raw.js";
import type { ByteSource } from "../../host/files.js";
import type { Csr } from "../../matrix/csr.js";
import { Dense } from "../../matrix/dense-record.js";
import { allocateIndices, itypeFor, setIndex } from "../../matrix/indices.js";
import { type Axis, type Shape, shapeOf } from "../../matrix/shape.js";
import { castValues, type Values } from "../../vector/values.js";
import { latin1, viewOf } from "../bytes/blocks.js";
import { type ByteReader, withBytes } from "../bytes/reader.js";
import { fieldOf } from "../contents.js";
import { compressOwn } from "../file-arrays.js";
import type { ReadSettings } from "../options.js";
import { bytesPerNumber, dtypeFor, joinParts, readNumbers, type StorageType } from "./numbers.js";
import { type MatlabMatrix, MOST_VARIABLES, offsetError, tooManyError, type Variable, variableAt } from "./variable.js";

const HEADER_BYTES = 20;
const LONGEST_NAME = 4096;
const PRECISIONS: readonly StorageType[] = ["float64", "float32", "int32", "int16", "uint16", "uint8"];
const KINDS = ["dense", "text", "sparse"] as const;
/** The first two are IEEE 754's, in either byte order. */
const NUMBER_FORMATS = ["little-endian", "big-endian", "VAX D", "VAX G", "Cray"];

interface Header {
  readonly isLittleEndian: boolean;
  readonly numberFormat: number;
  readonly type: StorageType;
  readonly kind: (typeof KINDS)[number];
  readonly rows: number;
  readonly cols: number;
  readonly isComplex: boolean;
  readonly nameBytes: number;
}

interface Stored extends Header {
  readonly source: ByteSource;
  readonly offset: number;
}

function parseHeader(head: Uint8Array): Header | undefined {
  if (head.length < HEADER_BYTES) return undefined;

  for (const isLittleEndian of [true, false]) {
    const [code, rows, cols, parts, nameBytes] = [0, 4, 8, 12, 16].map((at) =>
      viewOf(head).getUint32(at, isLittleEndian),
    );
    // The decimal digits of the code are the number format, a zero, the precision and the kind of matrix.
    const digits = /^([0-4])0([0-5])([0-2])$/.exec(String(code).padStart(4, "0"));
    if (!digits || parts > 1 || nameBytes < 1 || nameBytes > LONGEST_NAME) continue;

    const [numberFormat, precision, kind] = digits.slice(1).map(Number);
    const [type, isComplex] = [PRECISIONS[precision], parts === 1];
    return { isLittleEndian, numberFormat, type, kind: KINDS[kind], rows, cols, isComplex, nameBytes };
  }
  return undefined;
}

/** Version 4 has no signature, but a header and a name are unlikely by chance. */
export function startsMatlab4(head: Uint8Array): boolean {
  const header = parseHeader(head);
  return !!header && /^[!-~]+\0+$/.test(latin1(head.subarray(HEADER_BYTES, HEADER_BYTES + header.nameBytes)));
}

/** `read` gets a function that gives the next so many values, after passing over `skipped` of them. */
function withValues<T>(stored: Stored, read: (next: (count: number, skipped?: number) => Values) => T): T {
  const { source, offset, nameBytes, type, isLittleEndian } = stored;
  const what = `the values of ${variableAt(offset)}`;
  return withBytes(source, (bytes) => {
    bytes.skip(offset + HEADER_BYTES + nameBytes, what);
    return read((count, skipped = 0) => {
      bytes.skip(skipped * bytesPerNumber(type), what);
      return readNumbers(bytes, type, count, isLittleEndian, what);
    });
  });
}

function openDense(stored: Stored): MatlabMatrix {
  const { source, rows, cols, type, isComplex } = stored;
  const shape = shapeOf(rows, cols);
  const entries = rows * cols;

  function readValues(next: (count: number) => Values): Values {
    const real = next(entries);
    return isComplex ? joinParts(source.name, real, next(entries)) : real;
  }

  const field = isComplex ? "complex" : type.includes("int") ? "integer" : fieldOf(dtypeFor(type));
  return { shape, entries, field, read: () => new Dense(shape, "column", withValues(stored, readValues)) };
}

function readSparse(stored: Stored, shape: Shape, settings: ReadSettings): Csr {
  const { source, offset, rows, cols } = stored;
  const entries = rows - 1;
  const itype = itypeFor(settings.itype, ...shape, entries);

  function toIndices({ raw }: Values, size: number, axis: Axis): IndexArray {
    const indices = allocateIndices(itype, entries);
    for (let k = 0; k < entries; k++) {
      const index = Number(raw[k]);
      if (!Number.isInteger(index) || index < 1 || index > size)
        throw offsetError(source.name, offset, `has entry ${k + 1} in ${axis} ${index}, outside the ${size} ${axis}s`);
      setIndex(indices, k, index - 1);
    }
    return indices;
  }

  return withValues(stored, (next) => {
    const row = toIndices(next(entries), shape[0], "row");
    const col = toIndices(next(entries, 1), shape[1], "column");
    const real = castValues(next(entries, 1), "float64");
    const { dtype, raw } = cols === 4 ? joinParts(source.name, real, next(entries, 1)) : real;
    return compressOwn({ dtype, itype, shape, row, col, data: raw });
  });
}

/** A sparse matrix is stored as a dense one, with a row for each entry and a last row that gives the shape. */
function openSparse(stored: Stored, settings: ReadSettings): MatlabMatrix {
  const { source, offset, rows, cols } = stored;
  if (rows < 1 || (cols !== 3 && cols !== 4) || stored.isComplex)
    throw offsetError(source.name, offset, `is sparse, so it must have 3 or 4 real columns, but is ${rows} × ${cols}`);

  const sizes = withValues(stored, (next) => [0, 1].map(() => Number(next(1, rows - 1).raw[0])));
  if (!sizes.every((size) => Number.isSafeInteger(size) && size >= 0))
    throw offsetError(source.name, offset, `declares the shape ${sizes.join(" × ")}`);

  const shape = shapeOf(sizes[0], sizes[1]);
  return {
    shape,
    entries: rows - 1,
    field: cols === 4 ? "complex" : "real",
    read: () => readSparse(stored, shape, settings),
  };
}

function nextVariable(source: ByteSource, bytes: ByteReader, settings: ReadSettings): Variable | undefined {
  const offset = bytes.position;
  const head = bytes.takeUpTo(HEADER_BYTES);
  if (head.length === 0) return undefined;

  const header = parseHeader(head);
  if (!header) throw offsetError(source.name, offset, "has a header that is damaged or cut off");
  const { numberFormat, type, kind, rows, cols, isComplex, nameBytes } = header;
  if (numberFormat > 1)
    throw offsetError(source.name, offset, `has ${NUMBER_FORMATS[numberFormat]} numbers, which are not read`);

  const what = variableAt(offset);
  const [name] = latin1(bytes.take(nameBytes, what)).split("\0", 1);
  const length = rows * cols * bytesPerNumber(type) * (isComplex ? 2 : 1);
  bytes.expect(length, what);
  bytes.skip(length, what);

  const stored = { ...header, source, offset };
  if (kind === "sparse") return { name, kind, sizes: [], open: () => openSparse(stored, settings) };
  return { name, kind, sizes: [rows, cols], open: () => openDense(stored) };
}

export function listVersion4(source: ByteSource, settings: ReadSettings): Variable[] {
  return withBytes(source, (bytes) => {
    const variables: Variable[] = [];
    for (let next = nextVariable(source, bytes, settings); next; next = nextVariable(source, bytes, settings)) {
      variables.push(next);
      if (variables.length > MOST_VARIABLES) throw tooManyError(source.name);
    }
    return variables;
  });
}
