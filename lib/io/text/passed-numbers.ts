// The values that a kernel has picked out of its lines for the parser, as native/templates/split/words.h lays them out.
import { subValues, type Values } from "../../vector/values.js";
import { entryError, parseBlock, type ValueType } from "./entries.js";
import { LONE_NUMBERS } from "./problems.js";
import { CR, isLineEnd, LF, lineAt, type TextReader } from "./reader.js";

/** The word that begins at `offset`, or as much of it as a message needs. */
export function wordAt(block: Uint8Array, offset: number): string {
  return lineAt(block.subarray(offset, offset + 60), 0).split(/\s/, 1)[0];
}

/** The line of the block that holds the byte at `offset`, and how many come before it. */
function lineAround(block: Uint8Array, offset: number): { text: string; before: number } {
  let begin = 0;
  let before = 0;
  for (let at = 0; at < offset; at++) {
    if (!isLineEnd(block[at]) || (block[at] === CR && block[at + 1] === LF)) continue;
    begin = at + 1;
    before++;
  }
  return { text: lineAt(block, begin), before };
}

export class PassedNumbers {
  #room = new Uint8Array();

  /** `wordOf` finds the value on a line at fault, if it is not just the word there. */
  constructor(
    private readonly values: Values,
    private readonly wordOf?: (line: string) => string,
  ) {}

  /** For the kernel to write in. */
  roomFor(block: Uint8Array): Uint8Array {
    if (this.#room.length < block.length) this.#room = new Uint8Array(block.length);
    return this.#room.subarray(0, block.length);
  }

  /** Parses the block's `count` numbers into the values from `first` on. Its lines must not be counted yet. */
  parse(text: TextReader, block: Uint8Array, first: number, count: number): void {
    const type: ValueType = { dtype: this.values.dtype, wholeNumbers: false };
    const request = { ...type, itype: "int32", layout: LONE_NUMBERS } as const;
    const arrays = { row: null, col: null, values: subValues(this.values, first, first + count) };
    const { problem, offset } = parseBlock(this.roomFor(block), request, arrays, 0);
    if (problem === "ok") return;

    const line = lineAround(block, offset);
    const word = this.wordOf?.(line.text) ?? wordAt(block, offset);
    const fault = { field: 0, line: text.line + line.before + 1, text: line.text };
    throw entryError(text.name, { ...fault, problem: problem === "extra" ? "not-a-number" : problem }, [word], request);
  }
}
