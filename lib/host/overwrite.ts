// Gives a file new content in place, for when it must stay the very same file.
import type { ByteSource } from "./files.js";
import { fileSystem } from "./process.js";
import { closing, writeBlocks } from "./write-blocks.js";

const COPY_BYTES = 1 << 20;

function* firstBytes(content: ByteSource, length: number): Generator<Uint8Array> {
  let left = length;
  for (const block of content.blocks(COPY_BYTES)) {
    yield block.subarray(0, left);
    left -= block.length;
    if (left <= 0) return;
  }
}

/** `content` has a known size. */
export function overwrite(path: string, content: ByteSource): void {
  const fs = fileSystem();
  closing(fs.openSync(path, fs.constants.O_WRONLY), (descriptor) => {
    const oldSize = fs.fstatSync(descriptor).size;

    // The part past the old end goes first, so that a full disk shows before any old byte is lost.
    try {
      writeBlocks(descriptor, content.blocks(COPY_BYTES, oldSize), oldSize);
    } catch (error) {
      fs.ftruncateSync(descriptor, oldSize);
      throw error;
    }

    writeBlocks(descriptor, firstBytes(content, oldSize), 0);
    fs.ftruncateSync(descriptor, content.size);
  });
}
