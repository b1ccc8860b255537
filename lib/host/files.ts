import type { WebURL } from "../web-types.js";
import { fileSystem } from "./process.js";

/** Bytes that can be read more than once. A block is valid only until the next is pulled. */
export interface ByteSource {
  /** For messages. */
  readonly name: string;
  /** Known only if `blocks` can start anywhere. */
  readonly size?: number;
  /** There are no more bytes than this, whatever a header claims. */
  readonly mostBytes: number;
  blocks(blockBytes: number, start?: number): Iterable<Uint8Array>;
}

export function bytesSource(name: string, bytes: Uint8Array): ByteSource {
  return {
    name,
    size: bytes.length,
    mostBytes: bytes.length,
    *blocks(blockBytes, start = 0) {
      for (let at = start; at < bytes.length; at += blockBytes) yield bytes.subarray(at, at + blockBytes);
    },
  };
}

export function fileSource(path: string | WebURL): ByteSource {
  const fs = fileSystem();
  const stats = fs.statSync(path);
  const { size } = stats;
  // A pipe can be read only once.
  if (!stats.isFile()) return bytesSource(String(path), fs.readFileSync(path));
  return {
    name: String(path),
    size,
    mostBytes: size,
    *blocks(blockBytes, start = 0) {
      const descriptor = fs.openSync(path, "r");
      try {
        const block = new Uint8Array(Math.min(blockBytes, size));
        for (let at = start; at < size; ) {
          const length = fs.readSync(descriptor, block, 0, Math.min(block.length, size - at), at);
          if (length === 0) return;
          at += length;
          yield block.subarray(0, length);
        }
      } finally {
        fs.closeSync(descriptor);
      }
    },
  };
}
