// Boisvert, Pozo and Remington, "The Matrix Market exchange formats: initial design" (1996).
import { describe } from "../../arguments.js";
import { formatShape, type Shape, shapeOf } from "../../matrix/shape.js";
import { SYMMETRIES, type Symmetry } from "../../matrix/symmetry.js";
import { formatError } from "../format-error.js";
import type { TextReader } from "../text-reader.js";

/** What kind of values a file holds. */
export type Field = "real" | "complex" | "integer" | "pattern";

export interface MatrixMarketHeader {
  readonly object: "matrix" | "vector";
  readonly layout: "coordinate" | "array";
  readonly field: Field;
  readonly symmetry: Symmetry;
  /** A vector is one column. */
  readonly shape: Shape;
  /** The lines of entries. */
  readonly entries: number;
  readonly comments: string[];
  readonly sizeLine: number;
}

type Banner = Pick<MatrixMarketHeader, "object" | "layout" | "field" | "symmetry">;

const FIELDS = ["real", "complex", "integer", "pattern"] as const;
/** As other programs write them. */
const SYNONYMS = new Map([
  ["double", "real"],
  ["unsigned-integer", "integer"],
]);
const MOST_COMMENT_CHARACTERS = 1 << 24;

function readBanner(text: TextReader): Banner {
  let line = text.nextLine();
  while (line?.trim() === "") line = text.nextLine();
  if (line === undefined) throw formatError(text.name, 1, "the file is empty");
  const [mark, ...words] = line.trim().toLowerCase().split(/\s+/);
  if (!/^%%?matrixmarket$/.test(mark)) {
    throw formatError(text.name, text.line, `it starts with ${describe(line)}, but must start with %%MatrixMarket`);
  }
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
function skipComments(text: TextReader, comments: string[]): string {
  let characters = 0;
  for (let line = text.nextLine(); line !== undefined; line = text.nextLine()) {
    const trimmed = line.trim();
    if (trimmed === "") continue;
    if (!trimmed.startsWith("%")) return trimmed;
    characters += line.length + 1;
    if (characters <= MOST_COMMENT_CHARACTERS) comments.push(line.trimStart().replace(/^% ?/, ""));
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
  const comments: string[] = [];
  const dimensions = banner.object === "vector" ? ["rows"] : ["rows", "columns"];
  const names = banner.layout === "array" ? dimensions : [...dimensions, "entries"];
  const sizes = readSizes(text, skipComments(text, comments), names);
  const shape = shapeOf(sizes[0], banner.object === "vector" ? 1 : sizes[1]);
  if (symmetry !== "general" && shape[0] !== shape[1]) {
    throw formatError(
      text.name,
      text.line,
      `the matrix is ${formatShape(shape)}, but a ${symmetry} one must be square`,
    );
  }
  const entries = banner.layout === "array" ? arrayEntries(shape, symmetry) : sizes[dimensions.length];
  return { ...banner, symmetry, shape, entries, comments, sizeLine: text.line };
}
