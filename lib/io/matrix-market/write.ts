import { encodeUtf8, webClass } from "../../host/web-classes.js";
import { valuesIn } from "../../matrix/csr.js";
import { tryConvert, type Values } from "../../vector/values.js";
import { fieldOf } from "../contents.js";
import { inStandardSymmetry, type Subject } from "../subject.js";
import { commented, linesOf } from "../text/comments.js";
import { entryLines, PRINT_BYTES, partsOf, valueLines } from "../text/print.js";

/** The format's lines have at most 1,024 characters. Programs in C count bytes, with the "% " and the line end. */
const COMMENT_BYTES = 1024 - "% \n".length;

/** Breaks a line after a space where it can, and never within a character. The pieces join to give the line again. */
function* piecesOf(line: string, room: Uint8Array): Generator<string> {
  const encoder = new (webClass("TextEncoder"))();
  let start = 0;
  do {
    const fitting = encoder.encodeInto(line.slice(start, start + room.length), room).read;
    const piece = line.slice(start, start + fitting);
    const isLast = start + fitting === line.length;
    const length = isLast ? fitting : piece.lastIndexOf(" ") + 1 || fitting;
    yield piece.slice(0, length);
    start += length;
  } while (start < line.length);
}

function wrapped(comment: string): string {
  const room = new Uint8Array(COMMENT_BYTES);
  return linesOf(comment)
    .flatMap((line) => [...piecesOf(line, room)])
    .join("\n");
}

/** SciPy reads `integer` as `int64`, and has a word of its own for what that cannot hold. */
function fieldWord(values: Values): string {
  const isPastInt64 = values.dtype === "uint64" && tryConvert(values, "int64", true).firstInexact >= 0;
  return isPastInt64 ? "unsigned-integer" : fieldOf(values.dtype);
}

/** A vector is an array of one column, since few programs read the `vector` object. */
export function* writeMatrixMarket(
  subject: Subject,
  { comment }: { comment: string },
  blockBytes = PRINT_BYTES,
): Generator<Uint8Array> {
  const header = (banner: string, sizes: readonly number[]): Uint8Array =>
    encodeUtf8(`%%MatrixMarket matrix ${banner}\n${commented("%", wrapped(comment))}${sizes.join(" ")}\n`);
  if (subject.kind === "sparse") {
    const a = inStandardSymmetry(subject.operand);
    const values = valuesIn(a.csr);
    yield header(`coordinate ${fieldWord(values)} ${a.csr.symmetry}`, [...subject.shape, values.length]);
    yield* entryLines(a, " ", 1, blockBytes);
  } else {
    const { values } = subject.dense.inOrder("column");
    yield header(`array ${fieldWord(values)} general`, subject.shape);
    yield* valueLines(values, partsOf(values.dtype), { separator: " " }, blockBytes);
  }
}
