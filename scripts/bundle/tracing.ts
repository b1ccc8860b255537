// Tools such as @vercel/nft and Next.js copy only the files that they see named in the code. Our loaders work their
// paths out as they run, so each entry point ends with a function that names those files, and that nothing calls.
import { dtypes } from "../../lib/dtype/table.js";

interface Needs {
  /** Files and folders, from dist/. */
  readonly files: readonly string[];
  /** What `requireLazily` loads. */
  readonly modules: readonly string[];
}

const LIBRARY: Needs = {
  // All the prebuilds, since a deployment is often traced on another platform than it runs on.
  files: ["../package.json", "../prebuilds", "../build/Release/nonzeros.node"],
  modules: ["minizlib", "node-gyp-build/node-gyp-build.js"],
};

const MORE_FILES: Readonly<Record<string, readonly string[]>> = {
  "dist/index.js": [],
  "dist/promises.js": ["worker.cjs"],
  "dist/petsc.js": ["../native/petsc/driver.c"],
  // One by one, since @vercel/nft leaves the C headers out of a folder.
  "dist/codegen.js": [
    "../native/runtime/base.h",
    "../native/generated/dispatch/core.h",
    ...dtypes.map((dtype) => `../native/generated/scalar/scalar_${dtype}.h`),
  ],
};

/** The text to end an output file with; empty for one that no application imports. */
export function tracingHints(path: string): string {
  if (!(path in MORE_FILES)) return "";
  const lines = [
    ...[...LIBRARY.files, ...MORE_FILES[path]].map((file) => `fs.readFileSync(path.join(__dirname, "${file}"));`),
    ...LIBRARY.modules.map((name) => `require("${name}");`),
  ];
  return `
// Never called: it shows file tracers what is loaded at run time.
function filesToTrace() {
  const fs = require("fs");
  const path = require("path");
  ${lines.join("\n  ")}
}
`;
}
