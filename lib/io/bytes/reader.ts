// Binary data, from front to back.
import type { KernelArray } from "../../dtype/raw.js";
import type { ByteSource } from "../../host/files.js";
import { formatError } from "../format-error.js";
import { byteBlocks } from "./blocks.js";
import { READ_BYTES } from "./source.js";

export class ByteReader {
  readonly name: string;
  position = 0;
  readonly #mostBytes: number;
  readonly #blocks: Iterator<Uint8Array>;
  #unread: Uint8Array = new Uint8Array();

  constructor(source: ByteSource, blockBytes: number) {
    this.name = source.name;
    this.#mostBytes = source.mostBytes;
    this.#blocks = source.blocks(blockBytes)[Symbol.iterator]();
  }

  /** Passes over `length` bytes, or all if there are fewer, and copies them to `target`. Gives how many there were. */
  advance(length: number, target?: Uint8Array): number {
    let done = 0;
    while (done < length) {
      if (this.#unread.length === 0) {
        const next = this.#blocks.next();
        if (next.done) break;
        this.#unread = next.value;
      }
      const part = this.#unread.subarray(0, Math.min(length - done, this.#unread.length));
      target?.set(part, done);
      this.#unread = this.#unread.subarray(part.length);
      done += part.length;
    }
    this.position += done;
    return done;
  }

  /** The next `length` bytes, or all if there are fewer. */
  takeUpTo(length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    return bytes.subarray(0, this.advance(length, bytes));
  }

  #cutOff(what: string): Error {
    return formatError(this.name, undefined, `the file ends within ${what}; is it cut off?`);
  }

  /** Refuses a size that the file cannot have, before anything is allocated for it. */
  expect(length: number, what: string): void {
    if (this.position + length > this.#mostBytes) throw this.#cutOff(what);
  }

  fill<T extends KernelArray>(array: T, what: string): T {
    for (const block of byteBlocks(array))
      if (this.advance(block.length, block) < block.length) throw this.#cutOff(what);
    return array;
  }

  take(length: number, what: string): Uint8Array {
    this.expect(length, what);
    return this.fill(new Uint8Array(length), what);
  }

  skip(length: number, what: string): void {
    if (this.advance(length) < length) throw this.#cutOff(what);
  }

  /** Reads to the end, where a packed file has its checksum. Gives the bytes that were left. */
  drain(): number {
    return this.advance(Infinity);
  }

  close(): void {
    this.#blocks.return?.();
  }
}

export function withBytes<T>(source: ByteSource, read: (bytes: ByteReader) => T, blockBytes = READ_BYTES): T {
  const bytes = new ByteReader(source, blockBytes);
  try {
    return read(bytes);
  } finally {
    bytes.close();
  }
}

/** The first `length` bytes, or all if there are fewer. */
export function headOf(source: ByteSource, length: number): Uint8Array {
  return withBytes(source, (bytes) => bytes.takeUpTo(length), length);
}
