// Boisvert, Pozo and Remington, "The Matrix Market exchange formats: initial design" (1996).
import { describe } from "../../arguments.js";
import { type Shape, shapeOf } from "../../matrix/shape.js";
import { SYMMETRIES, type Symmetry } from "../../matrix/symmetry.js";
import type { Field, FileHeader } from "../contents.js";
import { formatError, notSquareError } from "../format-error.js";
import { Comments } from "../text/comments.js";
import type { TextReader } from "../text/reader.js";

export interface MatrixMarketHeader extends FileHeader {
  readonly object: "matrix" | "vector";
  readonly sizeLine: number;
}

type Banner = Pick<MatrixMarketHeader, "object" | "layout" | "field" | "symmetry">;

const FIELDS: readonly Field[] = ["real", "complex", "integer", "pattern"];
/** As other programs write them. */
const SYNONYMS = new Map([
  ["double", "real"],
  ["unsigned-integer", "integer"],
]);
const MOST_TITLE_LINES = 100;
const BANNER = /^\s*%%?matrixmarket(?:\s|$)/i;
/** It is misspelt, or stands behind a terminal's colour code. */
const FAULTY_BANNER = /^\s*(%%\w|%*\s*matrix ?market\s+(matrix|vector)|\p{Cc}\S*%%matrixmarket)/iu;

/** Whether these lines, the first of a text, have a banner or start with an attempt at one. */
export function startsMatrixMarket(lines: readonly string[]): boolean {
  const firstNumber = lines.findIndex((line) => /^\s*[-+.\d]/.test(line));
  const before = firstNumber < 0 ? lines : lines.slice(0, firstNumber);
  return before.some((line) => BANNER.test(line)) || FAULTY_BANNER.test(lines[0]);
}

/** A title may stand above it. */
function findBanner(text: TextReader): string {
  const first = text.nextFilledLine();
  const firstNumber = text.line;
  for (let line = first; line !== undefined && !/^\s*[-+.\d]/.test(line); line = text.nextFilledLine()) {
    if (BANNER.test(line)) return line;
    if (text.line > firstNumber + MOST_TITLE_LINES) break;
  }
  throw formatError(text.name, firstNumber, `it starts with ${describe(first)}, but must start with %%MatrixMarket`);
}

function readBanner(text: TextReader): Banner {
  const words = findBanner(text).trim().toLowerCase().split(/\s+/).slice(1);
  function choose<T extends string>(position: number, name: string, choices: readonly T[]): T {
    const word = SYNONYMS.get(words[position]) ?? words[position];
    if (choices.includes(word as T)) return word as T;
    const found = word === undefined ? "missing" : describe(word);
    throw formatError(
      text.name,
      text.line,
      `the banner's ${name} is ${found}, but must be one of ${choices.join(", ")}`,
    );
  }
  const object = choose(0, "object", ["matrix", "vector"]);
  const layout = choose(1, "format", ["coordinate", "array"]);
  const field = choose(2, "field", layout === "array" ? FIELDS.filter((name) => name !== "pattern") : FIELDS);
  const symmetry = choose(3, "symmetry", object === "vector" ? (["general"] as const) : SYMMETRIES);
  if (words.length > 4)
    throw formatError(text.name, text.line, `the banner goes on with ${describe(words[4])} after its symmetry`);
  return { object, layout, field, symmetry };
}

/** Gives the first line that is neither blank nor a comment. */
function skipComments(text: TextReader, comments: Comments): string {
  for (let line = text.nextFilledLine(); line !== undefined; line = text.nextFilledLine()) {
    if (!line.trimStart().startsWith("%")) return line.trim();
    comments.add(line);
    if (comments.isFull) text.skipLines("%");
  }
  throw formatError(text.name, text.line, "the file ends before the line that gives its size");
}

function readSizes(text: TextReader, line: string, names: readonly string[]): number[] {
  const words = line.replace(/%.*/, "").trim().split(/\s+/);
  if (words.length !== names.length) {
    throw formatError(text.name, text.line, `the size line is ${describe(line)}, but must give ${names.join(", ")}`);
  }
  return words.map((word, k) => {
    const size = /^\+?\d+\.?\d*(e\+?\d+)?$/i.test(word) ? Number(word) : Number.NaN;
    if (Number.isInteger(size)) return size;
    throw formatError(
      text.name,
      text.line,
      `the number of ${names[k]} is ${describe(word)}, but must be a whole number, at least 0`,
    );
  });
}

/** The values that an array file lists: a triangle if it is symmetric, without the diagonal if it is skew. */
function arrayEntries([rows, cols]: Shape, symmetry: Symmetry): number {
  if (symmetry === "general") return rows * cols;
  return (rows * (symmetry === "skew-symmetric" ? Math.max(rows - 1, 0) : rows + 1)) / 2;
}

export function readMatrixMarketHeader(text: TextReader, override?: Symmetry): MatrixMarketHeader {
  const banner = readBanner(text);
  const symmetry = override ?? banner.symmetry;
  const comments = new Comments();
  const dimensions = banner.object === "vector" ? ["rows"] : ["rows", "columns"];
  const names = banner.layout === "array" ? dimensions : [...dimensions, "entries"];
  const sizes = readSizes(text, skipComments(text, comments), names);
  const shape = shapeOf(sizes[0], banner.object === "vector" ? 1 : sizes[1]);
  if (symmetry !== "general" && shape[0] !== shape[1]) throw notSquareError(text.name, text.line, shape, symmetry);
  const entries = banner.layout === "array" ? arrayEntries(shape, symmetry) : sizes[dimensions.length];
  return { format: "mtx", ...banner, symmetry, shape, entries, comments: comments.lines, sizeLine: text.line };
}
