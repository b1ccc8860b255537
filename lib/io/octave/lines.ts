// The lines of one of Octave's variables, rewritten as the parser wants them.
import type { ByteSource } from "../../host/files.js";
import { encodeUtf8 } from "../../host/web-classes.js";
import { decodeLine } from "../text/encoding.js";
import { TextReader, withText } from "../text/reader.js";
import type { Variable } from "./variables.js";

/** One of these is in each block that needs rewriting: a complex value, `NA`, or a comment. */
const SIGNS = Array.from("(A#", (character) => character.charCodeAt(0));

/** A complex value is `(re,im)`, and `NA` is the NaN that marks a missing value. The parser's comments start with %. */
function rewritten(block: Uint8Array): Uint8Array {
  if (!SIGNS.some((sign) => block.includes(sign))) return block;

  const text = decodeLine(block).replace(/\(([^(),\r\n]*),([^(),\r\n]*)\)/g, " $1 $2 ");
  return encodeUtf8(text.replace(/\bNA\b/g, "NaN").replaceAll("#", "%"));
}

function* blocksOf(source: ByteSource, { headerEnd, end }: Variable): Generator<Uint8Array> {
  const text = new TextReader(source);
  try {
    text.skipTo(headerEnd + 1);
    for (let block = text.nextBlockBefore(end); block; block = text.nextBlockBefore(end)) yield rewritten(block);
  } finally {
    text.close();
  }
}

/** The text of the variable's values, whose lines have the numbers that they have in the file. */
export function withValueLines<T>(source: ByteSource, variable: Variable, read: (text: TextReader) => T): T {
  const lines = { name: source.name, mostBytes: source.mostBytes, blocks: () => blocksOf(source, variable) };
  return withText(lines, (text) => {
    text.line = variable.headerEnd;
    return read(text);
  });
}
