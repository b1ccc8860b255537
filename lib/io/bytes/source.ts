// From a path or bytes to a source, and the sources that are made from others.
import { typeError } from "../../arguments.js";
import { checkpoint } from "../../backend/control.js";
import { bytesOf, isDetached, truthful, typedArrayName } from "../../dtype/raw.js";
import { messageOf, NonzerosError } from "../../errors.js";
import { inflate, isDamage, type Wrapping } from "../../host/deflate.js";
import { type ByteSource, bytesSource, fileSource } from "../../host/files.js";
import type { WebURL } from "../../web-types.js";
import { formatError } from "../format-error.js";
import { enforceLimit, type Limits } from "../limits.js";

/** A file's path or `file:` URL, or its bytes. */
export type PathOrBytes = string | WebURL | Uint8Array | ArrayBuffer;

export const READ_BYTES = 1 << 20;
const BYTES_NAME = "<bytes>";
/** Deflate gives at most so many bytes for each. */
export const MOST_EXPANSION = 1032;

export function isPath(value: unknown): value is string | WebURL {
  return typeof value === "string" || Object.prototype.toString.call(value) === "[object URL]";
}

function rawSource(where: string, input: PathOrBytes): ByteSource {
  if (isPath(input)) return fileSource(input);
  if (Object.prototype.toString.call(input) === "[object ArrayBuffer]")
    return bytesSource(BYTES_NAME, input.byteLength === 0 ? new Uint8Array() : new Uint8Array(input as ArrayBuffer));
  if (typedArrayName(input) !== "Uint8Array") throw typeError(`${where}: the file`, input, "a path or a Uint8Array");
  if (isDetached(input as Uint8Array))
    throw new NonzerosError("ERR_TYPE", `${where}: the buffer of the bytes was detached`);
  return bytesSource(BYTES_NAME, bytesOf(truthful(input as Uint8Array)));
}

/** Reading it reports progress, and can be cancelled. */
export function openSource(where: string, input: PathOrBytes): ByteSource {
  const source = rawSource(where, input);
  return {
    ...source,
    *blocks(blockBytes, start = 0) {
      let position = start;
      for (const block of source.blocks(blockBytes, start)) {
        checkpoint(position, source.mostBytes);
        position += block.length;
        yield block;
      }
    },
  };
}

export function limited(source: ByteSource, limits: Limits): ByteSource {
  return {
    ...source,
    *blocks(blockBytes, start = 0) {
      let bytes = start;
      for (const block of source.blocks(blockBytes, start)) {
        bytes += block.length;
        enforceLimit(limits, "bytes", bytes, source.name, `it holds at least ${bytes} bytes`);
        yield block;
      }
    },
  };
}

export function inflated(source: ByteSource, wrapping: Wrapping): ByteSource {
  return {
    name: source.name,
    mostBytes: source.mostBytes * MOST_EXPANSION,
    *blocks(blockBytes) {
      try {
        yield* inflate(wrapping, source.blocks(blockBytes));
      } catch (error) {
        if (!isDamage(error)) throw error;
        const reason = `the ${wrapping === "gzip" ? "gzip" : "zip"} data is damaged or cut short (${messageOf(error)})`;
        throw formatError(source.name, undefined, reason, error);
      }
    },
  };
}

/** `length` bytes from `offset` on. Packed data is read to its end all the same, since its checksum is there. */
export function sliceOf(source: ByteSource, offset: number, length: number, name = source.name): ByteSource {
  const canSeek = source.size !== undefined;
  return {
    name,
    size: canSeek ? length : undefined,
    mostBytes: Math.min(length, source.mostBytes),
    *blocks(blockBytes, start = 0) {
      const [begin, end] = [offset + start, offset + length];
      let position = canSeek ? begin : 0;
      for (const block of source.blocks(blockBytes, position)) {
        const part = block.subarray(Math.max(begin - position, 0), Math.max(end - position, 0));
        position += block.length;
        if (part.length > 0) yield part;
        if (canSeek && position >= end) return;
      }
      if (position < end) throw formatError(name, undefined, "the archive ends before this file does; is it cut off?");
    },
  };
}

export function sizeOf(source: ByteSource): number {
  if (source.size !== undefined) return source.size;
  let size = 0;
  for (const block of source.blocks(READ_BYTES)) size += block.length;
  return size;
}
