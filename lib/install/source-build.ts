import { join } from "node:path";
import { PACKAGE_ROOT } from "../package-root.js";
import { buildWithCMake, type CMakeBuild } from "./cmake-js.js";

export const BUILD_FOLDER: string = join(PACKAGE_ROOT, "build");

export type SourceBuild = Pick<CMakeBuild, "debug" | "force" | "jobs" | "verbose">;

/** Compiles the generated C into build/, with the user's own compiler. */
export function buildFromSource(options: SourceBuild = {}): void {
  buildWithCMake({ ...options, out: BUILD_FOLDER });
}
