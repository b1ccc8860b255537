// A plain `npm pack` needs no cross-compiler: it ships the binaries that happen to be there, and refuses stale ones.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import { stateOf } from "../prebuild/binaries.js";
import { ALL_TARGETS, binaryPath, WASM } from "../prebuild/targets.js";
import { filesMatching } from "../steps/fingerprint.js";
import { describeDistribution, globsOf, readFiles } from "./distribution.js";
import { packageFilesFor, readManifest, selectFiles } from "./manifest.js";

const DIST_FILE = join(PACKAGE_ROOT, "DIST.json");

export function preparePlainPack(): void {
  const manifest = readManifest();
  const { files } = JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8"));
  if (!isDeepStrictEqual(files, packageFilesFor(manifest))) {
    throw new Error(
      `to match MANIFEST.json, "files" in package.json must be ${JSON.stringify(packageFilesFor(manifest))}`,
    );
  }
  const current = ALL_TARGETS.filter((target) => stateOf(target) === "current");
  const stale = filesMatching(["prebuilds/**/*.{node,wasm}"]).filter(
    (path) => !current.some((target) => binaryPath(target) === path),
  );
  if (stale.length > 0) {
    throw new Error(
      `stale, since not made from these sources: ${stale.join(", ")}. Run \`npm run prebuilds\` for each, or delete them.`,
    );
  }
  const targets = current.filter((target) => target !== WASM);
  const kind = targets.length > 0 ? "bdist" : "sdist";
  const globs = globsOf(manifest, kind).filter(
    (glob) => current.includes(WASM) || !glob.startsWith(posix.dirname(binaryPath(WASM))),
  );
  writeFileSync(DIST_FILE, describeDistribution({ kind, targets }, readFiles(selectFiles(manifest, globs, targets))));
}

export function finishPlainPack(): void {
  rmSync(DIST_FILE, { force: true });
}
