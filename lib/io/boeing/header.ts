// Duff, Grimes and Lewis, "Users' guide for the Harwell-Boeing sparse matrix collection" (1992), and "The
// Rutherford-Boeing sparse matrix collection" (1997). The second format is the first without right-hand sides.
import { describe } from "../../arguments.js";
import { shapeOf } from "../../matrix/shape.js";
import type { Symmetry } from "../../matrix/symmetry.js";
import type { Field, FileHeader } from "../contents.js";
import { formatError, notSquareError } from "../format-error.js";
import type { TextReader } from "../text/reader.js";
import { type FortranFormat, formatsOn, parseFormat } from "./fortran-format.js";

export interface BoeingHeader extends FileHeader {
  readonly typeLine: number;
  readonly pointers: FortranFormat;
  readonly indices: FortranFormat;
  /** A pattern has none. */
  readonly values?: FortranFormat;
  /** Whether right-hand sides follow the matrix. */
  readonly hasMore: boolean;
  /** Only if they are stored in full. */
  readonly rightHandSides?: { readonly count: number; readonly format: () => FortranFormat };
}

/** The first and second letters of a matrix's type. */
export const FIELD_LETTERS: Readonly<Record<Field, string>> = { real: "r", complex: "c", integer: "i", pattern: "p" };
export const SYMMETRY_LETTERS: Readonly<Record<Symmetry, string>> = {
  general: "u",
  symmetric: "s",
  hermitian: "h",
  "skew-symmetric": "z",
};

export const TITLE_COLUMNS = 72;
const LINE_COUNTS = /^\s*\d+(\s+\d+){2,4}\s*$/;
const TYPE_LINE = /^\s*[a-z]{3}(\s+-?\d+){3,4}\s*$/i;

/** `lines` are the first that are not blank. The title may be blank too. */
export function startsBoeing(lines: readonly string[]): boolean {
  // A file that is cut off there would otherwise pass for a table with a title.
  const isCutInHeader =
    lines.length <= 3 && lines[0]?.length > TITLE_COLUMNS && /^( {8,}\d+)+\s*$/.test(lines[1] ?? "");
  return isCutInHeader || [0, 1].some((at) => LINE_COUNTS.test(lines[at] ?? "") && TYPE_LINE.test(lines[at + 1] ?? ""));
}

function keyOf<K extends string>(letters: Readonly<Record<K, string>>, letter: string): K | undefined {
  return (Object.keys(letters) as K[]).find((key) => letters[key] === letter);
}

function readType(text: TextReader, word: string): Pick<FileHeader, "field" | "symmetry"> {
  const [first, second, third] = word.toLowerCase();
  const [field, symmetry] = [keyOf(FIELD_LETTERS, first), second === "r" ? "general" : keyOf(SYMMETRY_LETTERS, second)];
  if (field && symmetry && third === "a") return { field, symmetry };
  const reason =
    third === "e"
      ? "an elemental (unassembled) matrix, which is not read; assemble it first"
      : first === "q"
        ? "a pattern whose values are in another file, which is not read"
        : "but must be one of R, C, I, P, then one of U, R, S, H, Z, and then A";
  throw formatError(text.name, text.line, `the type is ${describe(word)}, ${reason}`);
}

export function readBoeingHeader(text: TextReader, override?: Symmetry): BoeingHeader {
  function nextLine(): string {
    const line = text.nextFilledLine();
    if (line === undefined) throw formatError(text.name, text.line, "the file ends within its header; is it cut off?");
    return line;
  }
  const lines = [nextLine(), nextLine()];
  if (TYPE_LINE.test(lines[1])) lines.unshift("");
  else lines.push(nextLine());
  const typeLine = text.line;
  if (!TYPE_LINE.test(lines[2]))
    throw formatError(text.name, typeLine, "the line must give the type, rows, columns and entries");
  const lineCounts = lines[1].trim().split(/\s+/).map(Number);
  const [word, ...sizes] = lines[2].trim().split(/\s+/);
  const [rows, cols, entries] = sizes.map(Number);
  const { field, symmetry: declared } = readType(text, word);
  const [shape, symmetry] = [shapeOf(rows, cols), override ?? declared];
  if (Math.min(rows, cols, entries) < 0) throw formatError(text.name, typeLine, "a size is negative");
  if (symmetry !== "general" && rows !== cols) throw notSquareError(text.name, typeLine, shape, symmetry);

  const [formats, formatLine] = [formatsOn(nextLine()), text.line];
  const format = (at: number, of: string): FortranFormat => parseFormat(text, formatLine, formats[at], of);
  const hasMore = lineCounts[4] > 0;
  const fullSides = hasMore ? /^\s*F\D*(\d+)/i.exec(nextLine()) : null;
  return {
    format: lineCounts.length === 5 ? "hb" : "rb",
    layout: "coordinate",
    shape,
    entries,
    field,
    symmetry,
    comments: [lines[0].slice(0, TITLE_COLUMNS), lines[0].slice(TITLE_COLUMNS)]
      .map((part) => part.trim())
      .filter(Boolean),
    typeLine,
    pointers: format(0, "pointers"),
    indices: format(1, "row indices"),
    values: field === "pattern" ? undefined : format(2, "values"),
    hasMore,
    rightHandSides: fullSides
      ? { count: Number(fullSides[1]), format: () => format(formats.length - 1, "right-hand sides") }
      : undefined,
  };
}
