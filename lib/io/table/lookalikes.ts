// Text formats that are not read, and that start much as a table does. An error names them, instead of counting cells.
import { NonzerosError } from "../../errors.js";
import type { ByteSource } from "../../host/files.js";
import { formatError } from "../format-error.js";
import type { ReadSettings } from "../options.js";
import { type TextReader, withText } from "../text/reader.js";
import { refusal } from "../unread-formats.js";
import { isNumber, isWholeNumber } from "./cells.js";
import { readSample } from "./sample.js";

const METIS_NAME = /\.(graph|metis)(\.gz)?\)?$/i;

function wordsOf(line: string): string[] {
  return line.match(/\S+/g) ?? [];
}

/** Comments start with `c`, and then `p` gives the problem and its sizes. */
function isDimacs(text: TextReader): boolean {
  text.skipLines("c");
  return /^\s*p\s+[a-z]\S*\s+\d+\s+\d+\s*$/i.test(text.nextLine() ?? "");
}

/** Each line is a label, or several with commas between them, and then pairs of `index:value`. */
function isLibsvm(text: TextReader): boolean {
  const isPair = (word: string): boolean => /^(\d+|qid):/.test(word) && isNumber(word.slice(word.indexOf(":") + 1));
  const isLabel = (word: string): boolean => word.split(",").every(isNumber);
  const lines = readSample(text).lines.map((line) => wordsOf(line.text.replace(/#.*/, "")));
  const fits = (words: readonly string[]): boolean =>
    words.every((word, k) => isPair(word) || (k === 0 && isLabel(word)));
  return lines.every(fits) && lines.some((words) => words.some(isPair));
}

function nextWords(text: TextReader): string[] | undefined {
  text.skipLines("%");
  const line = text.nextLine();
  return line === undefined ? undefined : wordsOf(line);
}

/** The header counts the vertices and the edges, and then each vertex has a line that lists its neighbours. */
function isMetis(text: TextReader): boolean {
  const header = nextWords(text) ?? [];
  if (header.length < 2 || header.length > 4 || !header.every(isWholeNumber)) return false;

  // The digits of the third number say whether there are sizes of vertices, weights of vertices and weights of edges.
  const [vertices, edges, format = 0, weightsOfVertex = 1] = header.map(Number);
  if (edges === 0 || !/^[01]{1,3}$/.test(String(format))) return false;
  const [hasSize, hasVertexWeights, hasEdgeWeights] = Array.from(String(format).padStart(3, "0"), Number);
  const lead = hasSize + hasVertexWeights * weightsOfVertex;
  const step = 1 + hasEdgeWeights;

  let lines = 0;
  let ends = 0;
  for (let words = nextWords(text); words; words = nextWords(text)) {
    const neighbours = words.slice(lead).filter((_, k) => k % step === 0);
    const isVertex = (word: string): boolean => isWholeNumber(word) && Number(word) >= 1 && Number(word) <= vertices;
    lines++;
    ends += neighbours.length;
    if (lines > vertices || ends > 2 * edges || !neighbours.every(isVertex)) return false;
  }
  return ends === 2 * edges;
}

const LOOKALIKES: readonly (readonly [name: string, fits: (text: TextReader) => boolean])[] = [
  ["a DIMACS file", isDimacs],
  ["a LIBSVM file", isLibsvm],
  ["a METIS graph", isMetis],
];

function lookalikeError(source: ByteSource, name: string, cause?: unknown): Error {
  const reason = refusal(name, "convert it to Matrix Market, or to lines of row, column and value");
  return formatError(source.name, undefined, reason, cause);
}

/** Reads a table. If that fails and the file is in one of these formats, the error says so. */
export function namingLookalikes<T>(source: ByteSource, settings: ReadSettings, read: () => T): T {
  // A METIS graph whose lines are equally long is a valid table too, and only its name tells it from one.
  const isCalledTable = settings.layout || settings.columns || settings.indexBase !== undefined;
  if (!isCalledTable && METIS_NAME.test(source.name) && withText(source, isMetis))
    throw lookalikeError(source, "a METIS graph");

  try {
    return read();
  } catch (error) {
    const isRefusal = error instanceof NonzerosError && error.code === "ERR_FORMAT" && error.line !== undefined;
    const found = isRefusal && LOOKALIKES.find(([, fits]) => withText(source, fits));
    throw found ? lookalikeError(source, found[0], error) : error;
  }
}
