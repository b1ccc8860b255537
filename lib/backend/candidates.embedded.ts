// candidates.ts for a browser and for nonzeros/wasm: the WebAssembly module is in the script, so that nothing is fetched
// or awaited.
import embedded from "nonzeros:embedded";
import { inflateRaw } from "pako";
import type { Candidate } from "./backend.js";
import { compileWasm, loadWasm } from "./wasm/kernels.js";

/** NONZEROS_BACKEND does not apply, since there is nothing to choose. */
export const HAS_CHOICE = false;

function decode(base64: string): Uint8Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return inflateRaw(bytes);
}

export function findCandidates(): Candidate[] {
  return [{ name: "wasm", file: "the embedded module", load: () => loadWasm(compileWasm(decode(embedded))) }];
}

export function loadingAdvice(): string {
  return "This entry point needs WebAssembly with SIMD.";
}
