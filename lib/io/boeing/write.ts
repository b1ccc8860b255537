// Rutherford-Boeing. Every field has a blank before it, for the programs that ignore the widths.
import { offsetIndices } from "../../backend/generated/kernels.js";
import type { IndexArray } from "../../dtype/raw.js";
import { isInteger } from "../../dtype/table.js";
import { encodeUtf8 } from "../../host/web-classes.js";
import { valuesIn } from "../../matrix/csr.js";
import { allocateIndices, castIndices, indexValues, itypeFor } from "../../matrix/indices.js";
import { storedRows, transposed } from "../../matrix/operand.js";
import type { Values } from "../../vector/values.js";
import { fieldOf } from "../contents.js";
import { asOperand, inStandardSymmetry, type Subject, type WriteSettings } from "../subject.js";
import { longestPart, partsOf, valueLines } from "../text/print.js";
import { FIELD_LETTERS, SYMMETRY_LETTERS, TITLE_COLUMNS } from "./header.js";

interface Section {
  readonly values: Values;
  readonly width: number;
  readonly perLine: number;
  readonly lines: number;
  readonly format: string;
}

const COLUMNS = 80;
/** The sign, the first digit, the point and an exponent of up to three digits. */
const AROUND_DECIMALS = 8;

function sectionOf(values: Values, longest: number): Section {
  const width = longest + 1;
  const perLine = Math.floor(COLUMNS / width);
  const field = isInteger(values.dtype) ? `I${width}` : `E${width}.${longest - AROUND_DECIMALS}`;
  const lines = Math.ceil((values.length * partsOf(values.dtype)) / perLine);
  return { values, width, perLine, lines, format: `(${perLine}${field})` };
}

/** The indices counted from 1; none is then past `most`. */
function indexSection(indices: IndexArray, most: number): Section {
  const itype = itypeFor("int32", most);
  const shifted = allocateIndices(itype, indices.length);
  offsetIndices(itype, indices.length, 1, castIndices(indices, itype), shifted);
  return sectionOf(indexValues(shifted), String(most).length);
}

/** The format has room for 72 characters of ASCII. */
function titleOf(comment: string): string {
  const plain = comment
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/[\s\p{Cc}]+/gu, " ");
  return (plain.replace(/[^ -~]/gu, "?").trim() || "Sparse matrix").slice(0, TITLE_COLUMNS).padEnd(COLUMNS);
}

export function* writeRutherfordBoeing(subject: Subject, { comment }: WriteSettings): Generator<Uint8Array> {
  const [rows, cols] = subject.shape;
  const columns = storedRows(transposed(inStandardSymmetry(asOperand(subject))), true);
  const { dtype, symmetry, indptr, indices } = columns;
  const sections = [
    indexSection(indptr, indices.length + 1),
    indexSection(indices, rows),
    sectionOf(valuesIn(columns), longestPart(dtype)),
  ];
  const lineCounts = sections.map(({ lines }) => lines);
  const numbers = (...list: number[]): string => list.map((number) => String(number).padStart(14)).join("");
  const type = `${FIELD_LETTERS[fieldOf(dtype)]}${rows === cols ? SYMMETRY_LETTERS[symmetry] : "r"}a`;
  const header = [
    titleOf(comment),
    numbers(lineCounts[0] + lineCounts[1] + lineCounts[2], ...lineCounts),
    type.padEnd(14) + numbers(rows, cols, indices.length, 0),
    sections.map(({ format }, k) => format.padEnd(k < 2 ? 16 : 20)).join(""),
  ];
  yield encodeUtf8(`${header.join("\n")}\n`);
  for (const { values, perLine, width } of sections) yield* valueLines(values, perLine, { width });
}
