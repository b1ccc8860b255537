// Chooses the back end, on first use.
import { messageOf, NonzerosError } from "../errors.js";
import { requireLazily } from "../host/process.js";
import { PACKAGE_ROOT } from "../package-root.js";
import type { Backend, Kernels } from "./backend.js";
import { INTERFACE_HASH, KERNEL_IDS } from "./generated/layouts.js";
import { simdCeilingFromEnvironment, threadsFromEnvironment } from "./settings.js";

let chosen: Backend | undefined;

function load(): Backend {
  const settings = [threadsFromEnvironment(), simdCeilingFromEnvironment()];
  try {
    const loaded: Kernels = requireLazily("node-gyp-build")(PACKAGE_ROOT);
    if (loaded.interfaceHash !== INTERFACE_HASH) throw new Error("it was built from another version of the sources");
    loaded.kernels[KERNEL_IDS.configure](0, ...settings, 1);
    const [, , longDoubleBits] = loaded.kernels[KERNEL_IDS.describe](0) as number[];
    return { ...loaded, name: "source", longDoubleBits };
  } catch (cause) {
    throw new NonzerosError("ERR_BACKEND", `the addon did not load: ${messageOf(cause)}`, { cause });
  }
}

export function backend(): Backend {
  chosen ??= load();
  return chosen;
}
