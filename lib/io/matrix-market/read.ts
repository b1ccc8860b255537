import { counted } from "../../counted.js";
import type { IndexArray } from "../../dtype/raw.js";
import type { IType } from "../../dtype/table.js";
import type { Csr } from "../../matrix/csr.js";
import { Dense } from "../../matrix/dense-record.js";
import { allocateIndices, itypeFor, setIndex } from "../../matrix/indices.js";
import type { FileHeader, FormatReader } from "../contents.js";
import { compressOwn } from "../file-arrays.js";
import { formatError } from "../format-error.js";
import { enforceSize } from "../limits.js";
import type { ReadSettings } from "../options.js";
import { allocateEntries, inFittingDType, readEntries, type ValueType } from "../text/entries.js";
import { VALUE_FIELDS } from "../text/problems.js";
import { findLine, type TextReader, withText } from "../text/reader.js";
import { type MatrixMarketHeader, readMatrixMarketHeader } from "./header.js";

/** An array file lists its values column by column. */
function* arrayPositions({ shape, symmetry }: MatrixMarketHeader): Generator<[number, number]> {
  for (let j = 0; j < shape[1]; j++)
    for (let i = symmetry === "general" ? 0 : symmetry === "skew-symmetric" ? j + 1 : j; i < shape[0]; i++)
      yield [i, j];
}

function arrayIndices(header: MatrixMarketHeader, itype: IType): { row: IndexArray; col: IndexArray } {
  const [row, col] = [allocateIndices(itype, header.entries), allocateIndices(itype, header.entries)];
  let k = 0;
  for (const [i, j] of arrayPositions(header)) {
    setIndex(row, k, i);
    setIndex(col, k++, j);
  }
  return { row, col };
}

function readStored(text: TextReader, settings: ReadSettings, type: ValueType): Csr | Dense {
  const header = readMatrixMarketHeader(text, settings.symmetry);
  const { shape, entries, sizeLine } = header;
  enforceSize(settings.limits, text.name, shape, entries, sizeLine);
  const itype = itypeFor(settings.itype, ...shape, entries);
  const layout = {
    indexFields: header.layout === "array" ? 0 : header.object === "vector" ? 1 : 2,
    valueFields: VALUE_FIELDS[header.field],
    width: 1,
    indexBase: 1,
    shape,
    shapeSource: `line ${sizeLine} declares`,
  };
  const request = { ...type, itype, layout };
  const arrays = allocateEntries(request, Math.min(entries, Math.ceil(text.mostBytes / 2)));
  const found = readEntries(text, request, arrays);
  if (found !== entries) {
    const reason = `line ${sizeLine} declares ${counted(entries, "entry")}, but the file has ${found}`;
    throw formatError(text.name, text.line, found < entries ? `${reason}; is it cut off?` : reason);
  }
  const { row, col, values } = arrays;
  if (!row && header.symmetry === "general") return new Dense(shape, "column", values);
  const indices = row ? { row, col: col ?? allocateIndices(itype, entries) } : arrayIndices(header, itype);
  return compressOwn({ dtype: type.dtype, itype, shape, ...indices, data: values.raw });
}

function lineOfEntry(text: TextReader, header: MatrixMarketHeader, i: number, j: number): number | undefined {
  const positions = arrayPositions(header);
  return findLine(text, (line) => {
    if (!/^[ \t]*[^ \t%]/.test(line)) return false;
    const [row, col] =
      header.layout === "array"
        ? positions.next().value
        : line
            .trim()
            .split(/\s+/, 2)
            .map((word) => Number(word) - 1);
    return row === i && col === j;
  });
}

export const MATRIX_MARKET: FormatReader = {
  header(source, settings): FileHeader {
    const { object, sizeLine, ...header } = withText(source, (text) => readMatrixMarketHeader(text, settings.symmetry));
    return header;
  },

  read(source, settings) {
    const header = this.header(source, settings);
    const stored = inFittingDType(settings.dtype, header.field, (type) =>
      withText(source, (text) => readStored(text, settings, type)),
    );
    const lineOf = (i: number, j: number): number | undefined =>
      withText(source, (text) => lineOfEntry(text, readMatrixMarketHeader(text, settings.symmetry), i, j));
    return { header, stored, indexBase: 1, lineOf };
  },
};
