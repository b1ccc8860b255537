// Loads a compiled kernel, calls it, and turns its failures into errors.

import type { CustomEntry } from "../backend/backend.js";
import { loadingAdvice } from "../backend/candidates.js";
import { backend } from "../backend/loader.js";
import { counted } from "../counted.js";
import { NonzerosError } from "../errors.js";
import { decoderOf } from "../host/web-classes.js";
import type { Bound } from "./bind.js";
import { type Definition, FAILURES, FRAME } from "./source.js";

export function canLoad(): boolean {
  return backend().openLibrary !== undefined;
}

/** `build` gives the library's path. It does not run where nothing could load that. */
export function load(name: string, build: () => string): CustomEntry {
  const { openLibrary } = backend();
  if (!openLibrary)
    throw new NonzerosError("ERR_BACKEND", `${name}: WebAssembly cannot run a custom kernel. ${loadingAdvice()}`);
  const path = build();
  const entry = openLibrary(path);
  if (typeof entry !== "string") return entry;
  throw new NonzerosError("ERR_COMPILE", `${name}: ${path} did not load: ${entry}`, { output: entry });
}

export function run({ name, body }: Definition, entry: CustomEntry, { arrays, sizes }: Bound): void {
  const frame = new BigInt64Array(FRAME.words + sizes.length);
  frame[FRAME.longDoubleBits] = BigInt(backend().longDoubleBits);
  frame.set(sizes.map(BigInt), FRAME.words);
  const status = entry(frame, ...arrays);
  if (frame[FRAME.failure] === FAILURES.outOfRange) {
    const [array] = decoderOf("utf-8").decode(frame.subarray(FRAME.name, FRAME.words)).split("\0");
    const line = Number(frame[FRAME.line]);
    const message = `${name}: ${body.name}:${line}: the index ${frame[FRAME.index]} is outside ${array}, which has ${counted(frame[FRAME.length], "element")}`;
    throw new NonzerosError("ERR_INDEX", message, { file: body.name, line });
  }
  if (frame[FRAME.failure] === FAILURES.otherLongDouble)
    throw new NonzerosError("ERR_COMPILE", `${name}: the compiler's long double is not the one that the back end has`);
  if (status !== 0) throw new NonzerosError("ERR_KERNEL", `${name} returned ${status}`, { status });
}
