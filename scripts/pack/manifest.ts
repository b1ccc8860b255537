// MANIFEST.json, which decides what ships.
import { readFileSync } from "node:fs";
import { join, win32 } from "node:path";
import { recordPath } from "../../lib/backend/native/record.js";
import { messageOf } from "../../lib/errors.js";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import { binaryPath, NATIVE_TARGETS, type Target, targetNamed } from "../prebuild/targets.js";
import { filesMatching } from "../steps/fingerprint.js";

const GLOB_KEYS = ["licenses", "runtime", "source", "exclude"] as const;
const KEYS = [...GLOB_KEYS, "targets"] as const;

export type Manifest = Readonly<Record<(typeof KEYS)[number], readonly string[]>>;

function manifestError(message: string): Error {
  return new Error(`MANIFEST.json: ${message}`);
}

export function parseManifest(text: string): Manifest {
  let manifest: Manifest;
  try {
    manifest = { ...JSON.parse(text) };
  } catch (error) {
    throw manifestError(messageOf(error));
  }
  const unknown = Object.keys(manifest).find((key) => !(KEYS as readonly string[]).includes(key));
  if (unknown !== undefined) throw manifestError(`unknown key "${unknown}"; the keys are ${KEYS.join(", ")}`);
  for (const key of KEYS) {
    const isList =
      Array.isArray(manifest[key]) && manifest[key].every((item) => typeof item === "string" && item !== "");
    if (!isList) throw manifestError(`"${key}" must be a list of strings`);
  }
  const outside = GLOB_KEYS.flatMap((key) => manifest[key]).find(
    (glob) => win32.isAbsolute(glob) || glob.split(/[\\/{,}]/).includes(".."),
  );
  if (outside !== undefined) throw manifestError(`"${outside}" is outside the package's root`);
  const foreign = manifest.targets.find((name) => !NATIVE_TARGETS.some((target) => target.name === name));
  if (foreign !== undefined) throw manifestError(`unknown target "${foreign}"`);
  return manifest;
}

export function readManifest(): Manifest {
  return parseManifest(readFileSync(join(PACKAGE_ROOT, "MANIFEST.json"), "utf8"));
}

export function targetsOf(manifest: Manifest): Target[] {
  return manifest.targets.map(targetNamed);
}

/** The files that the globs and the targets' binaries make up, sorted. */
export function selectFiles({ exclude }: Manifest, globs: readonly string[], targets: readonly Target[]): string[] {
  const unmatched = globs.find((glob) => filesMatching([glob]).length === 0);
  if (unmatched !== undefined) throw manifestError(`"${unmatched}" matches no file`);
  const files = filesMatching(
    [...globs, ...targets.map(binaryPath).flatMap((path) => [path, recordPath(path)])],
    exclude,
  );
  const outside = files.find((path) => path.startsWith("../"));
  if (outside !== undefined) throw manifestError(`"${outside}" is outside the package's root`);
  return files;
}

/** The `files` list that package.json must have, so that a plain `npm pack` ships what `bdist` does. */
export function packageFilesFor({ licenses, runtime, source, exclude }: Manifest): string[] {
  return [
    ...licenses,
    ...runtime,
    ...source,
    "prebuilds/*-*/nonzeros*",
    "DIST.json",
    ...exclude.map((glob) => `!${glob}`),
  ];
}
