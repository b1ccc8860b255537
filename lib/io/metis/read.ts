// A METIS graph, as its symmetric adjacency matrix. The sizes and weights of its vertices are skipped.
import { splitNeighbours } from "../../backend/generated/kernels.js";
import type { ByteSource } from "../../host/files.js";
import { type Csr, checkEntriesFit } from "../../matrix/csr.js";
import { allocateIndices, itypeFor } from "../../matrix/indices.js";
import { shapeOf } from "../../matrix/shape.js";
import { oneOf } from "../../vector/element.js";
import { allocateValues, fillValues } from "../../vector/values.js";
import type { FileHeader, FormatReader } from "../contents.js";
import { compressOwn } from "../file-arrays.js";
import { changedError, formatError } from "../format-error.js";
import { enforceSize } from "../limits.js";
import type { ReadSettings } from "../options.js";
import { PassedNumbers } from "../text/passed-numbers.js";
import { findLine, type TextReader, withText } from "../text/reader.js";
import { firstOneWayEdge } from "../undirected.js";
import { countNeighbours, readMetisHeader } from "./survey.js";

function readNeighbours(text: TextReader, { shape, entries }: FileHeader, settings: ReadSettings): Csr {
  const { vertices, lead, isWeighted, line } = readMetisHeader(text);
  enforceSize(settings.limits, text.name, shape, entries, line);

  const { dtype = "float64" } = settings;
  const itype = itypeFor(settings.itype, ...shape, entries);
  checkEntriesFit(dtype, entries, 1.5);
  const [row, col] = [allocateIndices(itype, entries), allocateIndices(itype, entries)];
  const values = allocateValues(dtype, entries);
  if (!isWeighted) fillValues(values, oneOf(dtype));

  const numbers = new PassedNumbers(values);
  const done = { rows: 0, entries: 0 };
  for (let block = text.nextBlock(); block; block = text.nextBlock()) {
    // A neighbour takes at least two bytes. WebAssembly copies all that it is given.
    const room = Math.min(Math.ceil(block.length / 2), entries - done.entries);
    const found = splitNeighbours({
      itype,
      n: block.length,
      text: block,
      vertices: Math.min(vertices, shape[0]),
      lead,
      isWeighted,
      firstRow: done.rows,
      room,
      row: row.subarray(done.entries, done.entries + room),
      col: col.subarray(done.entries, done.entries + room),
      numbers: numbers.roomFor(block),
    });
    if (found.problem !== "ok") throw changedError(text.name);

    if (isWeighted) numbers.parse(text, block, done.entries, found.entries);
    text.line += found.lines;
    done.rows += found.rows;
    done.entries += found.entries;
  }
  if (done.entries !== entries) throw changedError(text.name);

  return compressOwn({ dtype, itype, shape, row, col, data: values.raw });
}

function lineOfVertex(source: ByteSource, vertex: number): number | undefined {
  return withText(source, (text) => {
    readMetisHeader(text);
    let passed = 0;
    return findLine(text, (line) => !line.trimStart().startsWith("%") && passed++ === vertex);
  });
}

function checkListedBothWays(source: ByteSource, stored: Csr): void {
  const [i, j] = firstOneWayEdge(stored) ?? [];
  if (i === undefined || j === undefined) return;

  const reason = `vertex ${i + 1} lists ${j + 1}, but ${j + 1} does not list ${i + 1}`;
  const advice = '{ symmetry: "general" } reads the file as it is stored';
  throw formatError(source.name, lineOfVertex(source, i), `${reason}; ${advice}`);
}

/** Throws unless the lines fit the header's counts, which is what tells a METIS graph from a table. */
export function surveyMetis(source: ByteSource): FileHeader {
  return withText(source, (text) => {
    const header = readMetisHeader(text);
    const { vertices, isWeighted, comments } = header;
    return {
      format: "metis",
      layout: "coordinate",
      shape: shapeOf(vertices, vertices),
      entries: countNeighbours(text, header),
      field: isWeighted ? "real" : "pattern",
      symmetry: "symmetric",
      comments,
    };
  });
}

/** `header` is what `surveyMetis` gave. */
export function metisReader(header: FileHeader): FormatReader {
  return {
    header: () => header,

    read(source, settings) {
      const stored = withText(source, (text) => readNeighbours(text, header, settings));
      if (settings.symmetry === undefined) checkListedBothWays(source, stored);
      return { header, stored, indexBase: 1, lineOf: (i) => lineOfVertex(source, i) };
    },
  };
}
