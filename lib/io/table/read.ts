// CSV, TSV and space-separated text: entries, edge lists and plain tables of numbers.
import type { IndexArray } from "../../dtype/raw.js";
import type { IType } from "../../dtype/table.js";
import type { ByteSource } from "../../host/files.js";
import type { Csr } from "../../matrix/csr.js";
import { Dense } from "../../matrix/dense-record.js";
import { allocateIndices, castIndices, indexValues, itypeFor } from "../../matrix/indices.js";
import { formatShape, isSameShape, type Shape, shapeOf } from "../../matrix/shape.js";
import type { Symmetry } from "../../matrix/symmetry.js";
import * as vec from "../../vector/algebra/index.js";
import type { Contents, FileHeader, FormatReader } from "../contents.js";
import { compressOwn } from "../file-arrays.js";
import { formatError } from "../format-error.js";
import { enforceSize } from "../limits.js";
import type { ReadSettings } from "../options.js";
import {
  allocateEntries,
  countEntryLines,
  type EntryArrays,
  inFittingDType,
  readEntries,
  sliceEntries,
  type ValueType,
} from "../text/entries.js";
import { findLine, withText } from "../text/reader.js";
import { moveToLowerTriangle } from "../undirected.js";
import { chooseColumns } from "./columns.js";
import { checkNotCutOff } from "./declaration.js";
import { fieldsOf, type Table, TableDialect, withBody } from "./dialect.js";
import { readingOf } from "./reading.js";
import { surveyTable } from "./survey.js";

function openTable(source: ByteSource, settings: ReadSettings): Table {
  const survey = withText(source, (text) => surveyTable(text, settings));
  if (!survey.first && !survey.declaration && !survey.names && !settings.shape)
    throw formatError(source.name, 1, "the file holds no numbers");
  return { source, survey, settings, columns: chooseColumns(source.name, survey, settings) };
}

function indexBaseOf({ survey, settings }: Table): number {
  return settings.indexBase ?? survey.declaration?.indexBase ?? 0;
}

function parseLines(table: Table, type: ValueType, lines: number, shape?: Shape): EntryArrays & { itype: IType } {
  const { columns, settings } = table;
  const most = Math.floor(settings.limits.dimension);
  const bounds = shape ?? shapeOf(most, most);
  const shapeSource = settings.shape ? "the shape option gives" : shape ? "its comment declares" : "the limits allow";
  const layout = { ...columns, indexBase: indexBaseOf(table), shape: bounds, shapeSource };
  const request = { ...type, itype: itypeFor(settings.itype, ...bounds, lines), layout };
  const [arrays, dialect] = [allocateEntries(request, lines), new TableDialect(table, request, !shape)];
  const found = withBody(table, (text) => readEntries(text, request, arrays, dialect));
  if (found > lines) throw formatError(table.source.name, undefined, "the file grew while it was being read");
  dialect.checkDecimalMarks();
  return { ...sliceEntries(arrays, columns.width, 0, found), itype: request.itype };
}

/** Without its banner, a Matrix Market file would read as entries, with its size line as one of them. */
function checkNotSizeLine({ source, survey, settings }: Table, row: IndexArray, col: IndexArray, shape: Shape): void {
  const { first, names, declaration, separator } = survey;
  if (settings.columns) return;
  if (!first || names || declaration || separator !== " " || settings.indexBase !== undefined || row.length < 2) return;
  const sizes = [shape[0] - 1, shape[1] - 1, row.length - 1];
  const startsAtOne = (indices: IndexArray): boolean => indices.every((index: number | bigint) => index > 0);
  if (first.cells.join() === sizes.join() && startsAtOne(row) && startsAtOne(col))
    throw formatError(
      source.name,
      first.line,
      "this looks like the size line of a Matrix Market file with no banner; add the banner, or pass { indexBase } if it is an entry",
    );
}

function symmetryOf({ survey, settings }: Table): Symmetry {
  return settings.symmetry ?? survey.declaration?.symmetry ?? "general";
}

function smallestShape(table: Table, row: IndexArray, col: IndexArray): Shape {
  const [rows, cols] = [row, col].map((each) =>
    each.length === 0 ? 0 : Number(vec.largestValue(indexValues(each))) + 1,
  );
  checkNotSizeLine(table, row, col, [rows, cols]);

  const side = Math.max(rows, cols);
  const isSquare = table.survey.declaration?.isSquare || symmetryOf(table) !== "general";
  return isSquare ? shapeOf(side, side) : shapeOf(rows, cols);
}

function readSparse(table: Table, type: ValueType, lines: number): { stored: Csr; entries: number } {
  const { source, survey, settings } = table;
  const given = settings.shape ?? survey.declaration?.shape;
  if (given) enforceSize(settings.limits, source.name, given, 0);

  // The entries of a vector may have no column.
  const parsed = parseLines(table, type, lines, given);
  const entries = parsed.values.length;
  const indices = [parsed.row, parsed.col].map((each) => each ?? allocateIndices(parsed.itype, entries));
  checkNotCutOff(source.name, survey.declaration, entries, "entries");

  const shape = given ?? smallestShape(table, indices[0], indices[1]);
  const itype = itypeFor(settings.itype, ...shape, lines);
  const [row, col] = indices.map((each) => castIndices(each, itype));
  if (survey.declaration?.repeatsEdges && symmetryOf(table) === "symmetric") moveToLowerTriangle(row, col);
  return { stored: compressOwn({ dtype: type.dtype, itype, shape, row, col, data: parsed.values.raw }), entries };
}

function readPlain(table: Table, type: ValueType, lines: number): { stored: Dense; entries: number } {
  const { source, survey, settings, columns } = table;
  const { values } = parseLines(table, type, lines);
  const found = shapeOf(values.length / columns.width, survey.first ? columns.width : 0);
  const shape = (settings.columns ? undefined : survey.declaration?.shape) ?? found;
  enforceSize(settings.limits, source.name, shape, values.length);
  if (!isSameShape(shape, found) && shape[0] * shape[1] + values.length > 0)
    throw formatError(
      source.name,
      undefined,
      `its comment declares a ${formatShape(shape)} table, but it is ${formatShape(found)}`,
    );
  return { stored: new Dense(shape, "row", values), entries: values.length };
}

function headerOf(table: Table, shape: Shape, entries: number): FileHeader {
  const { survey, columns } = table;
  const { separator, first, declaration, comments } = survey;
  return {
    format:
      separator === "\t" || (separator === " " && first?.text.includes("\t"))
        ? "tsv"
        : separator === " " && first?.cells.length !== 1 && first
          ? "txt"
          : "csv",
    layout: columns.indexFields === 0 ? "array" : "coordinate",
    shape,
    entries,
    field:
      columns.valueFields === 1 && declaration?.field === "integer"
        ? "integer"
        : (["pattern", "real", "complex"] as const)[columns.valueFields],
    symmetry: symmetryOf(table),
    comments,
  };
}

function readTable(source: ByteSource, settings: ReadSettings): Contents {
  const table = openTable(source, settings);
  const { indexFields } = table.columns;
  const lines = withBody(table, (text) => countEntryLines(text, settings.limits, table.columns.width));
  const { field } = headerOf(table, [0, 0], 0);
  const { stored, entries } = inFittingDType(settings.dtype, field, (type) =>
    (indexFields === 0 ? readPlain : readSparse)(table, type, lines),
  );

  const indexBase = indexBaseOf(table);
  const isEntry = (line: string, i: number, j: number): boolean =>
    fieldsOf(table, line)
      .slice(0, indexFields)
      .every((field, axis) => field !== "" && Number(field) === [i, j][axis] + indexBase);
  const header = headerOf(table, stored instanceof Dense ? stored.shape : shapeOf(stored.rows, stored.cols), entries);
  return {
    header,
    stored,
    indexBase,
    lineOf: (i, j) =>
      stored instanceof Dense ? undefined : withBody(table, (text) => findLine(text, (line) => isEntry(line, i, j))),
    reading: readingOf(table, stored, indexBase, header.symmetry),
  };
}

export const TABLE: FormatReader = {
  /** Nothing but the entries tells their number. */
  header(source, settings) {
    return this.read(source, settings).header;
  },

  read: readTable,
};
