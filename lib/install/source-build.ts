import { existsSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { findCachedBuild } from "../backend/native/cached-build.js";
import { PACKAGE_ROOT } from "../package-root.js";
import { buildWithCMake, type CMakeBuild, needsConfiguring } from "./cmake-js.js";
import { probe } from "./probe.js";

export const BUILD_FOLDER: string = join(PACKAGE_ROOT, "build");
const SET_ASIDE = `${BUILD_FOLDER}.old`;

export interface SourceBuild extends Pick<CMakeBuild, "debug" | "force" | "jobs" | "verbose"> {
  /** False for an instrumented addon, which plain Node cannot load. */
  readonly check?: boolean;
}

function remove(folder: string): void {
  rmSync(folder, { recursive: true, force: true });
}

function restoreEarlierBuild(): void {
  if (!existsSync(SET_ASIDE)) return;
  remove(BUILD_FOLDER);
  renameSync(SET_ASIDE, BUILD_FOLDER);
}

export function checkHasSources(): void {
  if (existsSync(join(PACKAGE_ROOT, "CMakeLists.txt"))) return;
  throw new Error("this copy of nonzeros is binary-only, and has no C to compile; install the full package");
}

/** Tries the source build that the loader finds when `cache` stands for the user's cache. */
export function checkRuns(cache: string): void {
  const { works, output } = probe("source", { NONZEROS_CACHE_DIR: cache });
  if (!works) throw new Error(`the addon was built, but does not run: ${output}`);
}

function keepIfItRuns(): void {
  try {
    // As a cache, the build folder is empty, so that no cached addon is tried in place of this one.
    checkRuns(BUILD_FOLDER);
  } catch (error) {
    remove(BUILD_FOLDER);
    throw error;
  }
}

/** The loader prefers a cached addon, which would hide the one just built. */
function removeCachedAddon(): void {
  const file = findCachedBuild()?.file;
  if (file) rmSync(file, { force: true });
}

/**
 * Compiles the generated C into build/, with the user's own compiler, and leaves no build that does not run. One made
 * with other settings is set aside until then.
 */
export function buildFromSource({ check = true, ...options }: SourceBuild = {}): void {
  checkHasSources();
  // One is still set aside if the last build was interrupted.
  restoreEarlierBuild();
  const build = { ...options, out: BUILD_FOLDER };
  const startsAfresh = needsConfiguring(build);
  if (startsAfresh && existsSync(BUILD_FOLDER)) renameSync(BUILD_FOLDER, SET_ASIDE);
  try {
    buildWithCMake(build);
    if (check) keepIfItRuns();
  } catch (error) {
    if (startsAfresh) remove(BUILD_FOLDER);
    restoreEarlierBuild();
    throw error;
  }
  remove(SET_ASIDE);
  removeCachedAddon();
}
