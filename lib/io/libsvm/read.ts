// The text format of LIBSVM and SVMlight: a sample on each line, as its labels and then pairs of `index:value`.

import { describe } from "../../arguments.js";
import { allocateArray } from "../../backend/allocate.js";
import { splitFeatures } from "../../backend/generated/kernels.js";
import type { FieldProblem } from "../../backend/generated/shared.js";
import { counted } from "../../counted.js";
import type { IndexArray } from "../../dtype/raw.js";
import type { ByteSource } from "../../host/files.js";
import { checkEntriesFit } from "../../matrix/csr.js";
import { allocateIndices, itypeFor } from "../../matrix/indices.js";
import { type Shape, shapeOf } from "../../matrix/shape.js";
import { allocateValues } from "../../vector/values.js";
import type { Contents, FileHeader, FormatReader, SampleLabels } from "../contents.js";
import { compressOwn } from "../file-arrays.js";
import { changedError, formatError } from "../format-error.js";
import { enforceLimit } from "../limits.js";
import type { ReadSettings } from "../options.js";
import { isNumber } from "../table/cells.js";
import { readSample } from "../table/sample.js";
import { leadingComments } from "../text/comments.js";
import { PassedNumbers, wordAt } from "../text/passed-numbers.js";
import { type TextReader, withText } from "../text/reader.js";

/** What a first pass over the file finds. */
interface Counts {
  readonly shape: Shape;
  readonly entries: number;
  readonly labels: number;
  readonly indexBase: number;
}

const ONLY_COUNTING = { firstRow: 0, room: 0, row: null, col: null, numbers: null };
const NO_LABELS = { labelRoom: 0, labels: null, labelRow: null };

/** The share of the first lines that start with a pair, perhaps after labels. It is 0 if most are not LIBSVM's at all. */
export function shareOfPairs(text: TextReader): number {
  const isLabel = (word: string): boolean => word.split(",").every(isNumber);
  const isPair = (word = ""): boolean => /^(-?\d+|qid):/.test(word) && isNumber(word.slice(word.indexOf(":") + 1));

  const lines = readSample(text).lines.map((line) => line.text.replace(/#.*/s, "").trim().split(/\s+/, 2));
  const paired = lines.filter(([first, second]) => isPair(first) || (isLabel(first) && isPair(second))).length;
  if (paired === 0) return 0;

  const bare = lines.filter((words) => words.length === 1 && isLabel(words[0])).length;
  return 2 * (paired + bare) >= lines.length ? paired / lines.length : 0;
}

function reasonFor(problem: FieldProblem, word: string, { indexBase = 0 }: ReadSettings): string {
  if (problem === "missing") return `${describe(word)} is not a feature, which LIBSVM writes as index:value`;
  if (problem === "extra")
    return `the line starts with ${describe(word)}, which is neither a label nor a feature in order; XGBoost's label:weight is not read`;
  if (!word.includes(":")) return `the label ${describe(word)} is not a number`;
  return `the index in ${describe(word)} must be a whole number from ${indexBase} to 2^53 − 1`;
}

function countSamples(text: TextReader, settings: ReadSettings): Counts {
  const { limits } = settings;
  const range = { indexBase: settings.indexBase ?? 0, lastIndex: Number.MAX_SAFE_INTEGER };
  const total = { samples: 0, entries: 0, labels: 0, least: 1, greatest: -1 };

  for (let block = text.nextBlock(); block; block = text.nextBlock()) {
    const lines = { itype: "int64", n: block.length, text: block } as const;
    const found = splitFeatures({ ...lines, ...range, ...ONLY_COUNTING, ...NO_LABELS });
    if (found.problem !== "ok") {
      const reason = reasonFor(found.problem, wordAt(block, found.offset), settings);
      throw formatError(text.name, text.line + found.lines + 1, reason);
    }

    text.line += found.lines;
    total.samples += found.samples;
    total.entries += found.entries;
    total.labels += found.labelCount;
    total.least = Math.min(total.least, found.least);
    total.greatest = Math.max(total.greatest, found.greatest);
    enforceLimit(limits, "dimension", total.samples, text.name, `it holds at least ${total.samples} samples`);
    for (const name of ["entries", "labels"] as const)
      enforceLimit(limits, "entries", total[name], text.name, `it holds at least ${total[name]} ${name}`);
  }

  const indexBase = settings.indexBase ?? total.least;
  const features = settings.shape?.[1] ?? Math.max(total.greatest + 1 - indexBase, 0);
  enforceLimit(limits, "dimension", features, text.name, `it calls for ${features} columns`);
  return { shape: shapeOf(total.samples, features), entries: total.entries, labels: total.labels, indexBase };
}

/** One label for each sample if every sample has just one, and otherwise a list for each. */
function groupLabels(samples: number, labels: Float64Array, labelRow: IndexArray): SampleLabels {
  const isOneEach = labels.length === samples && labelRow.every((i: number | bigint, k: number) => Number(i) === k);
  if (isOneEach) return labels;

  const lists = Array.from({ length: samples }, (): number[] => []);
  for (const [k, label] of labels.entries()) lists[Number(labelRow[k])].push(label);
  return lists;
}

function readSamples(text: TextReader, counts: Counts, settings: ReadSettings): Omit<Contents, "header"> {
  const { shape, entries, indexBase } = counts;
  const { dtype = "float64" } = settings;
  const itype = itypeFor(settings.itype, ...shape, entries);
  checkEntriesFit(dtype, entries, 1.5);
  const [row, col, labelRow] = [entries, entries, counts.labels].map((length) => allocateIndices(itype, length));
  const values = allocateValues(dtype, entries);
  const labels = allocateArray(Float64Array, counts.labels);

  const numbers = new PassedNumbers(values);
  const done = { samples: 0, entries: 0, labels: 0 };
  for (let block = text.nextBlock(); block; block = text.nextBlock()) {
    // A feature or a label takes at least two bytes. WebAssembly copies all that it is given.
    const most = Math.ceil(block.length / 2);
    const room = Math.min(most, entries - done.entries);
    const labelRoom = Math.min(most, labels.length - done.labels);
    const found = splitFeatures({
      itype,
      n: block.length,
      text: block,
      indexBase,
      lastIndex: Math.max(indexBase + shape[1] - 1, 0),
      firstRow: done.samples,
      room,
      row: row.subarray(done.entries, done.entries + room),
      col: col.subarray(done.entries, done.entries + room),
      numbers: numbers.roomFor(block),
      labelRoom,
      labels: labels.subarray(done.labels, done.labels + labelRoom),
      labelRow: labelRow.subarray(done.labels, done.labels + labelRoom),
    });
    if (found.problem === "out-of-range" || found.greatest >= indexBase + shape[1]) {
      const reason = `${describe(wordAt(block, found.offset))} is outside the ${counted(shape[1], "column")} that the shape option gives`;
      throw formatError(text.name, text.line + found.lines + 1, reason);
    }
    if (found.problem !== "ok") throw changedError(text.name);

    numbers.parse(text, block, done.entries, found.entries);
    text.line += found.lines;
    done.samples += found.samples;
    done.entries += found.entries;
    done.labels += found.labelCount;
  }
  if (done.samples !== shape[0] || done.entries !== entries) throw changedError(text.name);

  return {
    stored: compressOwn({ dtype, itype, shape, row, col, data: values.raw }),
    indexBase,
    sampleLabels: () => groupLabels(shape[0], labels, labelRow),
    reading: { description: `LIBSVM's features counted from ${indexBase}, without the labels` },
  };
}

function survey(source: ByteSource, settings: ReadSettings): { counts: Counts; header: FileHeader } {
  const counts = withText(source, (text) => countSamples(text, settings));
  const { shape, entries } = counts;
  const comments = withText(source, (text) => leadingComments(text, "#").comments);
  return {
    counts,
    header: { format: "libsvm", layout: "coordinate", shape, entries, field: "real", symmetry: "general", comments },
  };
}

export const LIBSVM: FormatReader = {
  header: (source, settings) => survey(source, settings).header,

  read(source, settings) {
    const { counts, header } = survey(source, settings);
    return { header, ...withText(source, (text) => readSamples(text, counts, settings)) };
  },
};
