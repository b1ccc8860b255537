// Text in bounded memory: single lines for a header, and then blocks of whole lines for a kernel.
import type { ByteSource } from "../../host/files.js";
import { READ_BYTES } from "../bytes/source.js";
import { formatError } from "../format-error.js";
import { decodeLine } from "./encoding.js";

const TAB = 0x09;
const SPACE = 0x20;
export const LF = 0x0a;
export const CR = 0x0d;
const FIRST_BLOCK_BYTES = 1 << 16;
const BLOCK_BYTES = 1 << 22;
const LONGEST_LINE = 1 << 26;
const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];

/** Where the last whole line ends, or 0. A CR at the very end may be half of a CRLF, so it ends no line yet. */
function endOfWholeLines(bytes: Uint8Array): number {
  let end = bytes.at(-1) === CR ? bytes.length - 1 : bytes.length;
  while (end > 0 && !isLineEnd(bytes[end - 1])) end--;
  return end;
}

/** The first line of the bytes: where its text ends, and where the next line begins. */
function firstLineOf(bytes: Uint8Array): { end: number; next: number } {
  let end = 0;
  while (end < bytes.length && !isLineEnd(bytes[end])) end++;
  return { end, next: Math.min(end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1), bytes.length) };
}

export function isLineEnd(byte: number | undefined): boolean {
  return byte === LF || byte === CR;
}

/** The text of the line that begins at `offset`. */
export function lineAt(bytes: Uint8Array, offset: number): string {
  const rest = bytes.subarray(offset);
  return decodeLine(rest.subarray(0, firstLineOf(rest).end));
}

export class TextReader {
  readonly name: string;
  readonly mostBytes: number;
  /** The number of lines read. Whoever takes a block adds its lines. */
  line = 0;
  readonly #blocks: Generator<Uint8Array>;
  #unread: Uint8Array = new Uint8Array();

  constructor(source: ByteSource) {
    this.name = source.name;
    this.mostBytes = source.mostBytes;
    this.#blocks = this.#wholeLines(source);
  }

  *#wholeLines(source: ByteSource): Generator<Uint8Array> {
    let buffer = new Uint8Array(FIRST_BLOCK_BYTES);
    let filled = 0;
    for (let block of source.blocks(READ_BYTES)) {
      while (block.length > 0) {
        const taken = Math.min(block.length, buffer.length - filled);
        buffer.set(block.subarray(0, taken), filled);
        block = block.subarray(taken);
        filled += taken;
        if (filled < buffer.length) break;
        const end = endOfWholeLines(buffer);
        if (end > 0) yield buffer.subarray(0, end);
        else if (filled >= LONGEST_LINE) throw formatError(this.name, this.line + 1, "the line is longer than 64 MiB");
        const rest = buffer.subarray(end);
        if (end === 0 || buffer.length < BLOCK_BYTES) buffer = new Uint8Array(4 * buffer.length);
        buffer.set(rest);
        filled = rest.length;
      }
    }
    if (filled > 0) yield buffer.subarray(0, filled);
  }

  /** Whole lines, valid until the next call; `undefined` at the end. */
  nextBlock(): Uint8Array | undefined {
    let block: Uint8Array | undefined = this.#unread.length > 0 ? this.#unread : this.#blocks.next().value;
    if (this.line === 0 && BYTE_ORDER_MARK.every((byte, k) => block?.[k] === byte)) block = block?.subarray(3);
    this.#unread = new Uint8Array();
    return block;
  }

  nextLine(): string | undefined {
    const block = this.nextBlock();
    if (!block) return undefined;
    const { end, next } = firstLineOf(block);
    this.#unread = block.subarray(next);
    this.line++;
    return decodeLine(block.subarray(0, end));
  }

  /** Gives back the end of the last block. */
  putBack(rest: Uint8Array): void {
    this.#unread = rest;
  }

  /** Passes over blank lines, and those that start with one of `marks`, without decoding them: there may be billions. */
  skipLines(marks = ""): void {
    const codes = Array.from(marks, (mark) => mark.charCodeAt(0));
    for (let block = this.nextBlock(); block; block = this.nextBlock()) {
      for (let at = 0, start = 0, isComment = false; at < block.length; at++) {
        const byte = block[at];
        if (isLineEnd(byte)) {
          if (byte === CR && block[at + 1] === LF) at++;
          this.line++;
          start = at + 1;
          isComment = false;
        } else if (!isComment && byte !== SPACE && byte !== TAB) {
          isComment = codes.includes(byte);
          if (isComment) continue;
          this.putBack(block.subarray(start));
          return;
        }
      }
    }
  }

  /** The next line that starts with one of `marks`. The lines before it are not decoded. */
  nextComment(marks: string): string | undefined {
    const codes = Array.from(marks, (mark) => mark.charCodeAt(0));
    for (let block = this.nextBlock(); block; block = this.nextBlock()) {
      let isLineStart = true;
      for (let at = 0; at < block.length; at++) {
        const byte = block[at];
        if (isLineEnd(byte)) {
          if (byte === LF || block[at + 1] !== LF) this.line++;
          isLineStart = true;
        } else if (isLineStart && byte !== SPACE && byte !== TAB) {
          isLineStart = false;
          if (!codes.includes(byte)) continue;
          this.putBack(block.subarray(at));
          return this.nextLine();
        }
      }
    }
    return undefined;
  }

  /** As `nextBlock`, but only of the lines before line number `line`, and it counts them itself. */
  nextBlockBefore(line: number): Uint8Array | undefined {
    const block = this.line + 1 < line ? this.nextBlock() : undefined;
    if (!block) return undefined;

    let at = 0;
    for (; at < block.length && this.line + 1 < line; at++)
      if (isLineEnd(block[at]) && (block[at] === LF || block[at + 1] !== LF)) this.line++;
    this.putBack(block.subarray(at));
    return block.subarray(0, at);
  }

  /** Makes line number `line` the next. */
  skipTo(line: number): void {
    while (this.nextBlockBefore(line));
  }

  /** The next line that is not blank. */
  nextFilledLine(): string | undefined {
    this.skipLines();
    return this.nextLine();
  }

  /** Reads to the end, where a packed file has its checksum. */
  drain(): void {
    while (this.nextBlock());
  }

  close(): void {
    this.#blocks.return(undefined);
  }
}

export function withText<T>(source: ByteSource, read: (text: TextReader) => T): T {
  const text = new TextReader(source);
  try {
    return read(text);
  } finally {
    text.close();
  }
}

/** As `withText`, from line number `line` on. */
export function withTextFrom<T>(source: ByteSource, line: number, read: (text: TextReader) => T): T {
  return withText(source, (text) => {
    text.skipTo(line);
    return read(text);
  });
}

/** The first line in the rest of the text that passes the test. Only messages need it, so it may be slow. */
export function findLine(text: TextReader, test: (line: string) => boolean): number | undefined {
  for (let line = text.nextLine(); line !== undefined; line = text.nextLine()) if (test(line)) return text.line;
  return undefined;
}
