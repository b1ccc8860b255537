// Deflate and gzip, in bounded memory. node:zlib has no synchronous stream; minizlib drives the same engine as one.
import { requireLazily } from "./process.js";

/** A gzip file, the bare deflate data of a zip archive's member, or the zlib stream of a MATLAB variable. */
export type Wrapping = "gzip" | "raw" | "zlib";

const INFLATERS = { gzip: "Gunzip", raw: "InflateRaw", zlib: "Inflate" } as const;
const DEFLATERS = { gzip: "Gzip", raw: "DeflateRaw", zlib: "Deflate" } as const;

type Minizlib = typeof import("minizlib");
type Engine = InstanceType<Minizlib["Zlib"]>;

/** Deflate expands at most 1,032 times, so this much input gives at most 34 MB. */
const INPUT_STEP = 1 << 15;
const OUTPUT_STEP = 1 << 17;

function* drive(start: (zlib: Minizlib) => Engine, blocks: Iterable<Uint8Array>): Generator<Uint8Array> {
  const stream = start(requireLazily("minizlib"));
  // Node's `destroy` queues a tick that holds the engine, so a synchronous loop over files would keep every one of them.
  // The collector frees it instead.
  Object.assign(stream.handle as object, { destroy: (): void => {} });
  const made: Uint8Array[] = [];
  let failure: unknown;
  stream.on("data", (block) => made.push(block));
  stream.on("error", (error) => {
    failure ??= error;
  });
  function drain(): Uint8Array[] {
    if (failure) throw failure;
    return made.splice(0);
  }
  for (const block of blocks) {
    for (let at = 0; at < block.length; at += INPUT_STEP) {
      stream.write(Buffer.from(block.subarray(at, at + INPUT_STEP)));
      yield* drain();
    }
  }
  stream.end();
  yield* drain();
}

/** Throws an error that `isDamage` knows if the data is damaged or cut short. */
export function inflate(wrapping: Wrapping, blocks: Iterable<Uint8Array>): Iterable<Uint8Array> {
  const options = { chunkSize: OUTPUT_STEP } as object;
  return drive((zlib) => new zlib[INFLATERS[wrapping]](options), blocks);
}

export function isDamage(error: unknown): boolean {
  return (error as Error).name === "ZlibError";
}

export function deflate(wrapping: Wrapping, level: number, blocks: Iterable<Uint8Array>): Iterable<Uint8Array> {
  const options = { chunkSize: OUTPUT_STEP, level, portable: true };
  return drive((zlib) => new zlib[DEFLATERS[wrapping]](options), blocks);
}

/** The CRC-32 of the bytes, continuing from that of the bytes before them. */
export function crc32(bytes: Uint8Array, before: number): number {
  return bytes.length === 0 ? before : (requireLazily("node:zlib") as typeof import("node:zlib")).crc32(bytes, before);
}
