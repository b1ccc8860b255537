// Edge lists whose vertices are labels: names, or numbers of any size. They are numbered as they first appear.
import { splitEdges } from "../../backend/generated/kernels.js";
import type { ByteSource } from "../../host/files.js";
import { encodeUtf8 } from "../../host/web-classes.js";
import { checkEntriesFit, type Triplets } from "../../matrix/csr.js";
import { allocateIndices, itypeFor } from "../../matrix/indices.js";
import { shapeOf } from "../../matrix/shape.js";
import { oneOf } from "../../vector/element.js";
import { allocateValues, fillValues, subValues } from "../../vector/values.js";
import type { Contents, FormatReader } from "../contents.js";
import { compressOwn } from "../file-arrays.js";
import { changedError, formatError } from "../format-error.js";
import { enforceLimit } from "../limits.js";
import type { ReadSettings } from "../options.js";
import { separatorCode } from "../table/cells.js";
import { refusedMarkOf } from "../table/decimal-marks.js";
import { checkNotCutOff } from "../table/declaration.js";
import { listOfColumns } from "../table/heading.js";
import { countEntryLines } from "../text/entries.js";
import { PassedNumbers } from "../text/passed-numbers.js";
import { lineAt, type TextReader, withText, withTextFrom } from "../text/reader.js";
import { moveToLowerTriangle } from "../undirected.js";
import {
  checkDecimalMarks,
  checkHeaderIsNoEdge,
  checkNoEdgeIsComment,
  describeEdgeProblem,
  weightOn,
} from "./faults.js";
import { LabelTable } from "./label-table.js";
import { type EdgeSurvey, surveyEdges } from "./survey.js";

interface EdgeFile {
  readonly source: ByteSource;
  readonly survey: EdgeSurvey;
  readonly settings: ReadSettings;
}

function withBody<T>({ source, survey }: EdgeFile, read: (text: TextReader) => T): T {
  return withTextFrom(source, survey.heading.line, read);
}

function isWeighted({ weight, attributes }: EdgeSurvey): boolean {
  return weight !== undefined || attributes?.key !== undefined;
}

/** What the kernel must know about a line. Gephi's column is checked only if it decides the direction. */
function dialectOf({ survey, settings }: EdgeFile) {
  const { separator, heading, ends, weight = -1, attributes } = survey;
  const isKindRead = !attributes && settings.graph?.directed === undefined && settings.symmetry === undefined;
  const kind = isKindRead ? survey.kind : undefined;
  return {
    separator: separatorCode(separator),
    refusedMark: refusedMarkOf(settings).charCodeAt(0),
    cells: Math.max(heading.cells, 2),
    source: ends[0],
    target: ends[1],
    weight,
    kind: kind?.position ?? -1,
    hasAttributes: attributes !== undefined,
    keyword: encodeUtf8(attributes?.key ?? kind?.word ?? ""),
  };
}

/** `lines` is at least the number of edges. */
function readEdges(file: EdgeFile, text: TextReader, lines: number, table: LabelTable): Omit<Triplets, "symmetry"> {
  const { source, survey, settings } = file;
  const { dtype = "float64", limits } = settings;
  const itype = itypeFor(settings.itype, lines);
  checkEntriesFit(dtype, lines, 1.5);
  const [row, col] = [allocateIndices(itype, lines), allocateIndices(itype, lines)];
  const values = allocateValues(dtype, lines);
  if (!isWeighted(survey)) fillValues(values, oneOf(dtype));

  const dialect = dialectOf(file);
  const numbers = new PassedNumbers(values, (line) => weightOn(line, survey));
  let entries = 0;
  let marks = 0;
  for (let block = text.nextBlock(); block; block = text.nextBlock()) {
    // An edge takes at least three bytes. WebAssembly copies all that it is given.
    const room = Math.min(Math.ceil(block.length / 3), lines - entries);
    if (room === 0) throw changedError(source.name);
    const found = splitEdges({
      itype,
      n: block.length,
      text: block,
      ...dialect,
      seed: table.seed,
      capacity: table.capacity,
      slots: table.slots,
      pool: table.poolFor(block.length),
      knownLabels: table.count,
      knownBytes: table.bytes,
      room,
      row: row.subarray(entries, entries + room),
      col: col.subarray(entries, entries + room),
      numbers: numbers.roomFor(block),
    });
    if (found.problem !== "ok") {
      const reason = describeEdgeProblem(found.problem, lineAt(block, found.taken), survey);
      throw formatError(source.name, text.line + found.lines + 1, reason);
    }

    if (isWeighted(survey)) numbers.parse(text, block.subarray(0, found.taken), entries, found.entries);
    text.line += found.lines;
    entries += found.entries;
    marks |= found.marks;
    enforceLimit(limits, "entries", entries, source.name, `it holds at least ${entries} edges`);
    enforceLimit(limits, "dimension", found.labels, source.name, `it holds at least ${found.labels} labels`);
    table.update(found.labels, found.labelBytes);

    // The kernel stops early when its table is half full.
    text.putBack(block.subarray(found.taken));
    if (found.taken < block.length && found.entries < room) table.grow();
  }
  checkDecimalMarks(source, survey, marks, settings);

  const shape = shapeOf(table.count, table.count);
  const data = subValues(values, 0, entries).raw;
  return { dtype, itype, shape, row: row.subarray(0, entries), col: col.subarray(0, entries), data };
}

function describeReading({ heading, ends, weight, attributes }: EdgeSurvey, isUndirected: boolean): string {
  const [row, col] = ends.map((k) => listOfColumns(heading, [k]));
  const value = weight === undefined ? attributes?.key : listOfColumns(heading, [weight]);
  const cells = `row=${row}, col=${col}, ${value === undefined ? "each 1" : `value=${value}`}`;
  return `${isUndirected ? "undirected edges" : "edges"} (${cells}), with labels numbered as they first appear`;
}

function readEdgeList(source: ByteSource, settings: ReadSettings): Contents {
  const survey = withText(source, (text) => surveyEdges(text, settings));
  if (survey.declaration?.isSquare === false) {
    const reason = "KONECT's header says that it is bipartite, so its two columns number different vertices";
    throw formatError(source.name, undefined, `${reason}; readMatrix reads it`);
  }

  // One line more than there can be edges leaves room to look at the comments below the last.
  const file = { source, survey, settings };
  const lines = withBody(file, (text) => countEntryLines(text, settings.limits)) + 1;
  const table = new LabelTable(source.name);
  const triplets = withBody(file, (text) => readEdges(file, text, lines, table));
  const { shape, row, col } = triplets;
  const entries = row.length;
  checkNotCutOff(source.name, survey.declaration, entries, "edges");

  const labels = table.strings();
  checkNoEdgeIsComment(source, survey, labels);
  if (settings.header === undefined) checkHeaderIsNoEdge(source, survey, labels);

  const isDirected = settings.graph?.directed ?? !survey.isUndirected;
  const symmetry = settings.symmetry ?? (isDirected ? "general" : "symmetric");
  if (symmetry === "symmetric") moveToLowerTriangle(row, col);

  const field = isWeighted(survey) ? "real" : "pattern";
  return {
    header: { format: "edges", layout: "coordinate", shape, entries, field, symmetry, comments: survey.comments },
    stored: compressOwn(triplets),
    labels,
    reading: { description: describeReading(survey, symmetry === "symmetric") },
  };
}

export const EDGE_LIST: FormatReader = {
  header: (source, settings) => readEdgeList(source, settings).header,
  read: readEdgeList,
};
