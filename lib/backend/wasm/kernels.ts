// The WebAssembly back end. The module keeps nothing between calls, so any instance of it will do.

import { messageOf } from "../../errors.js";
import type { KernelFunction, Kernels } from "../backend.js";
import { LAYOUTS } from "../generated/layouts.js";
import { compilingForbidden, wasmAbsent } from "../refusals.js";
import { Instance } from "./instance.js";
import { callKernel } from "./marshal.js";
import { lendMemory } from "./resident-array.js";

/** A WebAssembly memory never shrinks, so an instance that has grown past this is left to the collector. */
const KEPT_BYTES = 2 ** 27;

export function compileWasm(content: Uint8Array): WebAssembly.Module {
  if (typeof WebAssembly === "undefined") throw wasmAbsent();
  try {
    return new WebAssembly.Module(content as BufferSource);
  } catch (error) {
    throw compilingForbidden(messageOf(error)) ?? error;
  }
}

/** workerd has no WeakRef under older compatibility dates. There the instance is simply kept. */
function weaklyHeld(instance: Instance): Pick<WeakRef<Instance>, "deref"> {
  return typeof WeakRef === "undefined" ? { deref: () => instance } : new WeakRef(instance);
}

export function loadWasm(module: WebAssembly.Module): Kernels {
  let kept: Instance | undefined = new Instance(module);
  let latest = weaklyHeld(kept);

  /** The instance is on the stack while `use` runs, so nested uses get the same one. */
  function withInstance<T>(use: (instance: Instance) => T): T {
    let instance = kept ?? latest.deref();
    if (!instance) {
      instance = new Instance(module);
      latest = weaklyHeld(instance);
    }
    try {
      return use(instance);
    } finally {
      kept = instance.memoryBytes <= KEPT_BYTES ? instance : undefined;
    }
  }

  const kernels = LAYOUTS.map(
    (_, id): KernelFunction =>
      (...values) =>
        withInstance((instance) => callKernel(instance, id, values)),
  );
  return {
    interfaceHash: kept.interfaceHash,
    kernels,
    lendMemory: (run) => withInstance((instance) => lendMemory(instance, run)),
  };
}
