// deflate.ts for the builds that are one file. A browser's own DecompressionStream cannot be used synchronously.
import { Deflate, Inflate } from "pako";
import type { Wrapping } from "./deflate.js";

/** Deflate expands at most 1,032 times, so this much input gives at most 34 MB. */
const INPUT_STEP = 1 << 15;
const ZLIB_ONLY = 15;
const GZIP_ONLY = 16 + ZLIB_ONLY;

class Damage extends Error {}

function* drive(
  start: () => Inflate | Deflate,
  blocks: Iterable<Uint8Array>,
  startsAgain: (ended: Inflate, next: Uint8Array) => boolean = () => false,
): Generator<Uint8Array> {
  let engine = start();
  function push(bytes: Uint8Array, isLast: boolean): Uint8Array[] {
    const made: Uint8Array[] = [];
    engine.onData = (block) => made.push(block);
    if (!engine.push(bytes, isLast)) throw new Damage(engine.msg);
    return made;
  }
  for (const block of blocks) {
    for (let at = 0; at < block.length; at += INPUT_STEP) {
      const step = block.subarray(at, at + INPUT_STEP);
      if (startsAgain(engine as Inflate, step)) engine = start();
      yield* push(step, false);
    }
  }
  yield* push(new Uint8Array(), true);
}

export function inflate(wrapping: Wrapping, blocks: Iterable<Uint8Array>): Iterable<Uint8Array> {
  if (wrapping === "raw") return drive(() => new Inflate({ raw: true }), blocks);
  if (wrapping === "zlib") return drive(() => new Inflate({ windowBits: ZLIB_ONLY }), blocks);
  // A gzip file may have several members. pako goes on to the next only if it starts within the same step.
  const isNextMember = (engine: Inflate, next: Uint8Array): boolean => engine.ended && next[0] !== 0;
  return drive(() => new Inflate({ windowBits: GZIP_ONLY }), blocks, isNextMember);
}

export function isDamage(error: unknown): boolean {
  return error instanceof Damage;
}

export function deflate(wrapping: Wrapping, level: number, blocks: Iterable<Uint8Array>): Iterable<Uint8Array> {
  return drive(() => new Deflate({ level, gzip: wrapping === "gzip", raw: wrapping === "raw" }), blocks);
}

/** The remainder of each byte, as in RFC 1952. pako does not export its own. */
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

export function crc32(bytes: Uint8Array, before: number): number {
  let remainder = ~before;
  for (let k = 0; k < bytes.length; k++) remainder = (remainder >>> 8) ^ CRC_TABLE[(remainder ^ bytes[k]) & 0xff];
  return ~remainder >>> 0;
}
