import { valuesIn } from "../../matrix/csr.js";
import { tryConvert, type Values } from "../../vector/values.js";
import { utf8 } from "../bytes/blocks.js";
import { fieldOf } from "../contents.js";
import { inStandardSymmetry, type Subject } from "../subject.js";
import { commented } from "../text/comments.js";
import { entryLines, PRINT_BYTES, partsOf, valueLines } from "../text/print.js";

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
    utf8(`%%MatrixMarket matrix ${banner}\n${commented("%", comment)}${sizes.join(" ")}\n`);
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
