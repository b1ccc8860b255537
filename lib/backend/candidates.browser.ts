// candidates.ts for a browser: the WebAssembly module is in the script, so that nothing is fetched or awaited.
import embedded from "nonzeros:embedded";
import { inflateRaw } from "pako";
import type { Candidate } from "./backend.js";
import { loadWasm } from "./wasm/kernels.js";

function decode(base64: string): Uint8Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return inflateRaw(bytes);
}

export function findCandidates(): Candidate[] {
  return [{ name: "wasm", file: "the embedded module", load: () => loadWasm(decode(embedded)) }];
}

export function loadingAdvice(): string {
  return "It needs WebAssembly with SIMD, and 'wasm-unsafe-eval' if the page has a Content-Security-Policy.";
}
