// Where the kernels may be, in Node: the best first.
import { join, sep } from "node:path";
import { fileSystem, requireLazily } from "../host/process.js";
import { PACKAGE_ROOT } from "../package-root.js";
import type { BackendName, Candidate, Kernels } from "./backend.js";
import { readSoundBinary } from "./native/damage.js";
import { isMusl } from "./native/libc.js";
import { loadWasm } from "./wasm/kernels.js";

/** node-gyp-build's choice of addon, if it has one in this package. It prefers a source build to a prebuild. */
function resolvedAddon(): string | undefined {
  try {
    const file: string = requireLazily("node-gyp-build/node-gyp-build.js").resolve(PACKAGE_ROOT);
    return file.startsWith(PACKAGE_ROOT) ? file : undefined;
  } catch {
    return undefined;
  }
}

/** The prebuild by its name, for when a source build hides it from node-gyp-build, or musl is not Alpine's. */
function expectedPrebuild(): string {
  const libc = process.platform !== "linux" ? "" : isMusl() ? ".musl" : ".glibc";
  return join(PACKAGE_ROOT, "prebuilds", `${process.platform}-${process.arch}`, `nonzeros${libc}.node`);
}

function candidate(name: BackendName, file: string, load: (content: Uint8Array) => Kernels): Candidate {
  return {
    name,
    file,
    load() {
      if (!fileSystem().existsSync(file)) throw new Error("there is no such file");
      return load(readSoundBinary(file));
    },
  };
}

function addon(name: BackendName, file: string): Candidate {
  return candidate(name, file, () => requireLazily(file));
}

/** Whether a bundler has copied the code away from the package's other files. */
function isInlined(): boolean {
  return !fileSystem().existsSync(join(PACKAGE_ROOT, "scripts/lifecycle.mjs"));
}

/** What to do about a back end that did not load. */
export function loadingAdvice(): string {
  return isInlined()
    ? 'The library seems to be bundled away from its binaries: mark "nonzeros" as external in your bundler.'
    : "For the native back end, install CMake and a C compiler and run `npx nonzeros build`.";
}

export function findCandidates(): Candidate[] {
  const resolved = resolvedAddon();
  const isSourceBuild = resolved?.startsWith(join(PACKAGE_ROOT, "build") + sep) ?? false;
  const prebuilds = new Set([expectedPrebuild(), ...(resolved && !isSourceBuild ? [resolved] : [])]);
  return [
    addon("source", resolved && isSourceBuild ? resolved : join(PACKAGE_ROOT, "build/Release/nonzeros.node")),
    ...[...prebuilds].map((file) => addon("prebuilt", file)),
    candidate("wasm", join(PACKAGE_ROOT, "prebuilds/wasm32/nonzeros.wasm"), loadWasm),
  ];
}
