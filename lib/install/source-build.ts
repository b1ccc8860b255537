import { existsSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../package-root.js";
import { buildWithCMake, type CMakeBuild, needsConfiguring } from "./cmake-js.js";

export const BUILD_FOLDER: string = join(PACKAGE_ROOT, "build");
const SET_ASIDE = `${BUILD_FOLDER}.old`;

export type SourceBuild = Pick<CMakeBuild, "debug" | "force" | "jobs" | "verbose">;

function remove(folder: string): void {
  rmSync(folder, { recursive: true, force: true });
}

/** Compiles the generated C into build/, with the user's own compiler. If that fails, an earlier build stays. */
export function buildFromSource(options: SourceBuild = {}): void {
  if (!existsSync(join(PACKAGE_ROOT, "CMakeLists.txt"))) {
    throw new Error("this copy of nonzeros is binary-only, and has no C to compile; install the full package");
  }
  const build = { ...options, out: BUILD_FOLDER };
  const startsAfresh = needsConfiguring(build);
  remove(SET_ASIDE);
  if (startsAfresh && existsSync(BUILD_FOLDER)) renameSync(BUILD_FOLDER, SET_ASIDE);
  try {
    buildWithCMake(build);
  } catch (error) {
    if (startsAfresh) remove(BUILD_FOLDER);
    if (existsSync(SET_ASIDE)) renameSync(SET_ASIDE, BUILD_FOLDER);
    throw error;
  }
  remove(SET_ASIDE);
}
