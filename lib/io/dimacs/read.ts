// The graphs of the DIMACS challenges: shortest paths, flows, cuts, assignments, cliques and colourings.
import type { IndexArray } from "../../dtype/raw.js";
import type { ByteSource } from "../../host/files.js";
import type { Csr } from "../../matrix/csr.js";
import { itypeFor } from "../../matrix/indices.js";
import { shapeOf } from "../../matrix/shape.js";
import type { FileHeader, FormatReader } from "../contents.js";
import { compressOwn } from "../file-arrays.js";
import { formatError } from "../format-error.js";
import { enforceSize } from "../limits.js";
import type { ReadSettings } from "../options.js";
import { allocateEntries, countEntryLines, readEntries, sliceEntries } from "../text/entries.js";
import { type TextReader, withText, withTextFrom } from "../text/reader.js";
import { listsBothWays, undirectedEntries } from "../undirected.js";
import { DimacsDialect } from "./dialect.js";
import { chooseQuantity, type Problem, readProblem } from "./problem.js";

/** Colouring benchmarks often count each edge twice. A file this long is seldom cut off at exactly its middle. */
const LEAST_COUNTED_TWICE = 100;

interface OpenFile {
  readonly source: ByteSource;
  readonly settings: ReadSettings;
  readonly problem: Problem;
  readonly quantity: number;
}

interface Arcs {
  readonly stored: Csr;
  readonly entries: number;
  readonly indexBase: number;
}

function withBody<T>({ source, problem }: OpenFile, read: (text: TextReader) => T): T {
  return withTextFrom(source, problem.line + 1, read);
}

/** `lines` is at least the number of arcs. */
function readArcs(file: OpenFile, lines: number, indexBase: number): Arcs {
  const { source, settings, problem, quantity } = file;
  const { dtype = "float64" } = settings;
  const shape = shapeOf(problem.vertices, problem.vertices);
  const itype = itypeFor(settings.itype, ...shape, lines);
  const shapeSource = `line ${problem.line} declares${indexBase === 0 ? ", counted from 0" : ""}`;
  const layout = { indexFields: 2, valueFields: Number(quantity >= 0), width: 1, indexBase, shape, shapeSource };
  const request = { dtype, itype, wholeNumbers: false, layout };

  const arrays = allocateEntries(request, lines);
  const dialect = new DimacsDialect(source.name, problem, quantity, request);
  let entries: number;
  try {
    entries = withBody(file, (text) => readEntries(text, request, arrays, dialect));
  } catch (error) {
    // Some collections of undirected graphs count from 0, against the convention.
    if (dialect.hasMetZero && problem.hasEdges && settings.indexBase === undefined) return readArcs(file, lines, 0);
    throw error;
  }
  if (entries > lines) throw countError(file, entries);

  const { row, col, values } = sliceEntries(arrays, 1, 0, entries);
  const triplets = { dtype, itype, shape, row: row as IndexArray, col: col as IndexArray, data: values.raw };
  return { stored: compressOwn(triplets), entries, indexBase };
}

function countError({ source, problem }: OpenFile, entries: number): Error {
  const reason = `the problem line declares ${problem.count} ${problem.hasEdges ? "edges" : "arcs"}, but ${entries} follow`;
  return formatError(source.name, problem.line, entries < problem.count ? `${reason}; is the file cut off?` : reason);
}

function fitsCount({ count, hasEdges }: Problem, { stored, entries }: Arcs): boolean {
  if (entries === count) return true;
  if (!hasEdges) return false;
  return (2 * entries === count && count >= LEAST_COUNTED_TWICE) || (entries === 2 * count && listsBothWays(stored));
}

function openFile(source: ByteSource, settings: ReadSettings): OpenFile {
  const problem = withText(source, readProblem);
  return { source, settings, problem, quantity: chooseQuantity(source.name, problem, settings.columns) };
}

function headerOf({ problem, quantity, settings }: OpenFile, entries: number): FileHeader {
  const { vertices, hasEdges, comments } = problem;
  return {
    format: "dimacs",
    layout: "coordinate",
    shape: shapeOf(vertices, vertices),
    entries,
    field: quantity < 0 ? "pattern" : "real",
    symmetry: settings.symmetry ?? (hasEdges && !settings.graph?.directed ? "symmetric" : "general"),
    comments,
  };
}

export const DIMACS: FormatReader = {
  header(source, settings) {
    const file = openFile(source, settings);
    return headerOf(file, file.problem.count);
  },

  read(source, settings) {
    const file = openFile(source, settings);
    const { problem, quantity } = file;
    enforceSize(settings.limits, source.name, shapeOf(problem.vertices, problem.vertices), problem.count, problem.line);

    const lines = withBody(file, (text) => countEntryLines(text));
    const arcs = readArcs(file, Math.min(lines, 2 * problem.count, settings.limits.entries), settings.indexBase ?? 1);
    if (!fitsCount(problem, arcs)) throw countError(file, arcs.entries);

    const header = headerOf(file, arcs.entries);
    const stored = problem.hasEdges && header.symmetry === "symmetric" ? undirectedEntries(arcs.stored) : arcs.stored;
    const values = quantity < 0 ? "each 1" : `value=${problem.quantities[quantity]}`;
    const description = `a DIMACS ${problem.name} problem (${values}) counted from ${arcs.indexBase}`;
    return { header, stored, indexBase: arcs.indexBase, reading: { description } };
  },
};
