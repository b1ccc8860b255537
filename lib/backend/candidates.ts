// Where the kernels may be, in Node: the best first.
import { join, sep } from "node:path";
import { codeOf, fileSystem, requireLazily } from "../host/process.js";
import { IS_INLINED, PACKAGE_ROOT } from "../package-root.js";
import type { BackendName, Candidate, Kernels } from "./backend.js";
import { buildAdvice } from "./native/build-advice.js";
import { findCachedBuild } from "./native/cached-build.js";
import { readSoundBinary } from "./native/damage.js";
import { isMusl } from "./native/libc.js";
import { addonsForbidden } from "./refusals.js";
import { compileWasm, loadWasm } from "./wasm/kernels.js";

/** Whether NONZEROS_BACKEND applies. */
export const HAS_CHOICE: boolean = true;

const INLINED_ADVICE =
  'A bundler has copied the library away from its binaries. Either mark "nonzeros" as external (in Next.js, with ' +
  'serverExternalPackages), or import "nonzeros/wasm", which needs no other file.';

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
  return candidate(name, file, () => {
    try {
      return requireLazily(file);
    } catch (error) {
      throw codeOf(error) === "ERR_DLOPEN_DISABLED" ? addonsForbidden() : error;
    }
  });
}

/** What to do about a back end that did not load. */
export function loadingAdvice(): string {
  return IS_INLINED ? INLINED_ADVICE : buildAdvice();
}

export function findCandidates(): Candidate[] {
  if (IS_INLINED) return [];

  const resolved = resolvedAddon();
  const isSourceBuild = resolved?.startsWith(join(PACKAGE_ROOT, "build") + sep) ?? false;
  const prebuilds = new Set([expectedPrebuild(), ...(resolved && !isSourceBuild ? [resolved] : [])]);
  const builtInPackage = resolved && isSourceBuild ? resolved : join(PACKAGE_ROOT, "build/Release/nonzeros.node");
  return [
    addon("source", findCachedBuild()?.file ?? builtInPackage),
    ...[...prebuilds].map((file) => addon("prebuilt", file)),
    candidate("wasm", join(PACKAGE_ROOT, "prebuilds/wasm32/nonzeros.wasm"), (content) =>
      loadWasm(compileWasm(content)),
    ),
  ];
}
