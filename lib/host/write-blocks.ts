// Writes bytes to an open file of any kind.
import { codeOf, fileSystem, sleep } from "./process.js";

const SHORTEST_WAIT_MILLISECONDS = 0.05;
const LONGEST_WAIT_MILLISECONDS = 20;

/** Node makes a pipe or a socket on standard output non-blocking, so a full one fails instead of waiting. */
function writeSome(descriptor: number, bytes: Uint8Array, position: number | null): number {
  for (let wait = SHORTEST_WAIT_MILLISECONDS; ; wait = Math.min(2 * wait, LONGEST_WAIT_MILLISECONDS)) {
    try {
      return fileSystem().writeSync(descriptor, bytes, 0, bytes.length, position);
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") throw error;
    }
    sleep(wait);
  }
}

/** Writes from `start` on, or else from where the descriptor stands. */
export function writeBlocks(descriptor: number, blocks: Iterable<Uint8Array>, start?: number): void {
  let written = 0;
  for (const block of blocks) {
    for (let rest = block; rest.length > 0; ) {
      const length = writeSome(descriptor, rest, start === undefined ? null : start + written);
      written += length;
      rest = rest.subarray(length);
    }
  }
}

/** Closes the descriptor after `use`, whatever happens. */
export function closing<T>(descriptor: number, use: (descriptor: number) => T): T {
  try {
    return use(descriptor);
  } finally {
    fileSystem().closeSync(descriptor);
  }
}
