import type { IndexArray } from "../../dtype/raw.js";
import type { DType, IType } from "../../dtype/table.js";
import type { ByteSource } from "../../host/files.js";
import type { Triplets } from "../../matrix/csr.js";
import { allocateIndices, itypeFor, setIndex } from "../../matrix/indices.js";
import { formatShape } from "../../matrix/shape.js";
import type { FileEntries } from "../assemble.js";
import { lineOfEntry, NotHeld, readEntries } from "../entries.js";
import { enforceLimit } from "../limits.js";
import type { ReadSettings } from "../options.js";
import { type TextReader, withText } from "../text-reader.js";
import { type MatrixMarketHeader, readMatrixMarketHeader } from "./header.js";

const VALUE_FIELDS = { pattern: 0, real: 1, integer: 1, complex: 2 } as const;
/** An integer file loads as the first of these that holds every value exactly. */
const INTEGER_DTYPES: readonly DType[] = ["float64", "int64", "uint64"];

/** An array file lists its values column by column. */
function arrayPositions(
  { shape, symmetry, entries }: MatrixMarketHeader,
  itype: IType,
): { row: IndexArray; col: IndexArray } {
  const [row, col] = [allocateIndices(itype, entries), allocateIndices(itype, entries)];
  for (let j = 0, k = 0; k < entries; j++) {
    const first = symmetry === "general" ? 0 : symmetry === "skew-symmetric" ? j + 1 : j;
    for (let i = first; i < shape[0]; i++, k++) {
      setIndex(row, k, i);
      setIndex(col, k, j);
    }
  }
  return { row, col };
}

function readTriplets(text: TextReader, settings: ReadSettings, integerDType: DType): Triplets {
  const header = readMatrixMarketHeader(text, settings.symmetry);
  const { shape, entries: count, field, symmetry, sizeLine } = header;
  const { limits } = settings;
  enforceLimit(
    limits,
    "dimension",
    Math.max(...shape),
    text.name,
    `it declares a ${formatShape(shape)} matrix`,
    sizeLine,
  );
  enforceLimit(limits, "entries", count, text.name, `it declares ${count} entries`, sizeLine);

  const wholeNumbers = field === "integer" && settings.dtype === undefined;
  const dtype = settings.dtype ?? (wholeNumbers ? integerDType : field === "complex" ? "complex128" : "float64");
  const itype = itypeFor(settings.itype, ...shape, count);
  const indexFields = header.layout === "array" ? 0 : header.object === "vector" ? 1 : 2;
  const layout = { indexFields, valueFields: VALUE_FIELDS[field], shape, shapeLine: sizeLine };
  const { row, col, values } = readEntries(text, { dtype, itype, layout, count, wholeNumbers });
  const positions = row ? { row, col: col ?? allocateIndices(itype, count) } : arrayPositions(header, itype);
  return { dtype, itype, shape, symmetry, ...positions, data: values.raw };
}

function readInFirstDTypeThatHolds(
  source: ByteSource,
  settings: ReadSettings,
  [dtype, ...later] = INTEGER_DTYPES,
): Triplets {
  try {
    return withText(source, (text) => readTriplets(text, settings, dtype));
  } catch (error) {
    if (!(error instanceof NotHeld) || settings.dtype !== undefined || later.length === 0) throw error;
    return readInFirstDTypeThatHolds(source, settings, later);
  }
}

export function readMatrixMarket(source: ByteSource, settings: ReadSettings): FileEntries {
  const lineOf = (triplet: number): number =>
    withText(source, (text) => {
      readMatrixMarketHeader(text, settings.symmetry);
      return lineOfEntry(text, triplet);
    });
  return { file: source.name, triplets: readInFirstDTypeThatHolds(source, settings), indexBase: 1, lineOf };
}
