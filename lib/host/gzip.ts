// node:zlib has no synchronous stream; minizlib drives the same engine as one.
import { requireLazily } from "./process.js";

/** Deflate expands at most 1,032 times, so this much input gives at most 34 MB. */
const INPUT_STEP = 1 << 15;
const OUTPUT_STEP = 1 << 17;

/** The unpacked bytes, in bounded memory. Throws zlib's error if they are damaged or cut short. */
export function* gunzip(blocks: Iterable<Uint8Array>): Generator<Uint8Array> {
  const { Gunzip } = requireLazily("minizlib") as typeof import("minizlib");
  const stream = new Gunzip({ chunkSize: OUTPUT_STEP } as ConstructorParameters<typeof Gunzip>[0]);
  const unpacked: Uint8Array[] = [];
  let failure: unknown;
  stream.on("data", (block) => unpacked.push(block));
  stream.on("error", (error) => {
    failure ??= error;
  });
  function drain(): Uint8Array[] {
    if (failure) throw failure;
    return unpacked.splice(0);
  }
  try {
    for (const block of blocks) {
      for (let start = 0; start < block.length; start += INPUT_STEP) {
        stream.write(Buffer.from(block.subarray(start, start + INPUT_STEP)));
        yield* drain();
      }
    }
    stream.end();
    yield* drain();
  } finally {
    stream.close();
  }
}
