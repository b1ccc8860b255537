// Small tools for raw bytes. Typed arrays are little-endian on every platform that we run on.
import { allocateArray } from "../../backend/allocate.js";
import type { KernelArray } from "../../dtype/raw.js";

/** A multiple of every element's size. */
const BLOCK_BYTES = 1 << 20;

/** The array's memory, in blocks, since it may be longer than a `Uint8Array` can be. */
export function* byteBlocks({ buffer, byteOffset, byteLength }: KernelArray): Generator<Uint8Array> {
  for (let at = 0; at < byteLength; at += BLOCK_BYTES)
    yield new Uint8Array(buffer, byteOffset + at, Math.min(BLOCK_BYTES, byteLength - at));
}

export function viewOf({ buffer, byteOffset, byteLength }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

/** Reverses the bytes of each element, in place. */
export function swapByteOrder<T extends KernelArray>(array: T, elementBytes: number = array.BYTES_PER_ELEMENT): T {
  for (const block of byteBlocks(array)) {
    const view = viewOf(block);
    for (let at = 0; at < block.length; at += elementBytes) {
      if (elementBytes === 2) view.setUint16(at, view.getUint16(at, true));
      for (let low = at, high = at + elementBytes - 4; low <= high; low += 4, high -= 4) {
        const word = view.getUint32(low, true);
        view.setUint32(low, view.getUint32(high, true));
        view.setUint32(high, word);
      }
    }
  }
  return array;
}

/** Each byte as one character, to match against a file's signature. */
export function latin1(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 4096) text += String.fromCharCode(...bytes.subarray(at, at + 4096));
  return text;
}

/** One array of all the blocks, each of which may be valid only until the next is pulled. */
export function joinBlocks(blocks: Iterable<Uint8Array>): Uint8Array {
  const copies = Array.from(blocks, (block) => new Uint8Array(block));
  const whole = allocateArray(
    Uint8Array,
    copies.reduce((total, { length }) => total + length, 0),
  );
  let at = 0;
  for (const copy of copies) {
    whole.set(copy, at);
    at += copy.length;
  }
  return whole;
}

/** The whole number with these bytes, the lowest first. */
export function readNumber(bytes: Uint8Array): number {
  return bytes.reduceRight((number, byte) => 256 * number + byte, 0);
}

/** The inverse of `readNumber`. */
export function numberBytes(number: number, length: number): number[] {
  return Array.from({ length }, (_, k) => Math.floor(number / 256 ** k) % 256);
}
