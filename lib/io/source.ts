// From a path or bytes to the bytes that a format's reader sees.
import { typeError } from "../arguments.js";
import { bytesOf, isDetached, typedArrayName } from "../dtype/raw.js";
import { messageOf, NonzerosError } from "../errors.js";
import { type ByteSource, bytesSource, fileSource } from "../host/files.js";
import { gunzip } from "../host/gzip.js";
import { formatError } from "./format-error.js";
import { enforceLimit, type Limits } from "./limits.js";

/** A file's path or `file:` URL, or its bytes. */
export type PathOrBytes = string | URL | Uint8Array | ArrayBuffer;

const BYTES_NAME = "<bytes>";

function rawSource(where: string, input: PathOrBytes): ByteSource {
  const tag = Object.prototype.toString.call(input);
  if (typeof input === "string" || tag === "[object URL]") return fileSource(input as string | URL);
  if (tag === "[object ArrayBuffer]" && (input as ArrayBuffer).byteLength === 0)
    return bytesSource(BYTES_NAME, new Uint8Array());
  if (tag === "[object ArrayBuffer]") return bytesSource(BYTES_NAME, new Uint8Array(input as ArrayBuffer));
  if (typedArrayName(input) !== "Uint8Array") throw typeError(`${where}: the file`, input, "a path or a Uint8Array");
  if (isDetached(input as Uint8Array))
    throw new NonzerosError("ERR_TYPE", `${where}: the buffer of the bytes was detached`);
  return bytesSource(BYTES_NAME, bytesOf(input as Uint8Array));
}

/** The first `length` bytes, or all if there are fewer. */
export function headOf(source: ByteSource, length: number): Uint8Array {
  const head = new Uint8Array(length);
  let filled = 0;
  for (const block of source.blocks(length)) {
    head.set(block.subarray(0, length - filled), filled);
    filled = Math.min(filled + block.length, length);
    if (filled === length) break;
  }
  return head.subarray(0, filled);
}

function gunzipped(source: ByteSource): ByteSource {
  return {
    name: source.name,
    *blocks(blockBytes) {
      try {
        yield* gunzip(source.blocks(blockBytes));
      } catch (error) {
        if ((error as Error).name !== "ZlibError") throw error;
        throw formatError(source.name, undefined, `the gzip data is damaged or cut short (${messageOf(error)})`, error);
      }
    },
  };
}

function limited(source: ByteSource, limits: Limits): ByteSource {
  return {
    name: source.name,
    *blocks(blockBytes) {
      let bytes = 0;
      for (const block of source.blocks(blockBytes)) {
        bytes += block.length;
        enforceLimit(limits, "bytes", bytes, source.name, `it holds at least ${bytes} bytes`);
        yield block;
      }
    },
  };
}

/** Text is UTF-16 if it has that byte-order mark, or if one byte of its first character, which is ASCII, is zero. */
function utf16Encoding([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? "utf-16be" : undefined;
}

/** The text in UTF-8, or in whatever other encoding it has that keeps ASCII as it is. */
export function asText(source: ByteSource): ByteSource {
  const encoding = utf16Encoding(headOf(source, 2));
  if (!encoding) return source;
  return {
    name: source.name,
    *blocks(blockBytes) {
      const [decoder, encoder] = [new TextDecoder(encoding), new TextEncoder()];
      for (const block of source.blocks(blockBytes)) yield encoder.encode(decoder.decode(block, { stream: true }));
      yield encoder.encode(decoder.decode());
    },
  };
}

export function openSource(where: string, input: PathOrBytes, limits: Limits): ByteSource {
  const source = rawSource(where, input);
  const [first, second] = headOf(source, 2);
  return limited(first === 0x1f && second === 0x8b ? gunzipped(source) : source, limits);
}
