import { fileSystem } from "./process.js";

/** Bytes that can be read from the start, more than once. A block is valid only until the next is pulled. */
export interface ByteSource {
  /** For messages. */
  readonly name: string;
  blocks(blockBytes: number): Iterable<Uint8Array>;
}

export function bytesSource(name: string, bytes: Uint8Array): ByteSource {
  return {
    name,
    *blocks(blockBytes) {
      for (let start = 0; start < bytes.length; start += blockBytes) yield bytes.subarray(start, start + blockBytes);
    },
  };
}

export function fileSource(path: string | URL): ByteSource {
  const fs = fileSystem();
  const stats = fs.statSync(path);
  // A pipe can be read only once.
  if (!stats.isFile()) return bytesSource(String(path), fs.readFileSync(path));
  return {
    name: String(path),
    *blocks(blockBytes) {
      const descriptor = fs.openSync(path, "r");
      try {
        const block = new Uint8Array(Math.min(blockBytes, Math.max(stats.size, 4096)));
        for (let length = fs.readSync(descriptor, block); length > 0; length = fs.readSync(descriptor, block)) {
          yield block.subarray(0, length);
        }
      } finally {
        fs.closeSync(descriptor);
      }
    },
  };
}
