// candidates.ts for Cloudflare's workerd, which compiles WebAssembly only when a module is imported.
import compiled from "nonzeros:compiled";
import type { Candidate } from "./backend.js";
import { loadWasm } from "./wasm/kernels.js";

/** NONZEROS_BACKEND does not apply, since there is nothing to choose. */
export const HAS_CHOICE = false;

export function findCandidates(): Candidate[] {
  return [{ name: "wasm", file: "the imported module", load: () => loadWasm(compiled) }];
}

export function loadingAdvice(): string {
  return "The bundler must leave the import of nonzeros.wasm as a compiled WebAssembly module, as Wrangler does.";
}
