// The source build of an install: a courtesy unless the user asked for it.
import { rmSync } from "node:fs";
import { messageOf } from "../errors.js";
import { probe } from "./probe.js";
import { BUILD_FOLDER, buildFromSource, type SourceBuild } from "./source-build.js";

export function isSourceBuildAskedFor(): boolean {
  const { NONZEROS_BUILD_FROM_SOURCE = "", npm_config_build_from_source = "" } = process.env;
  return /^(1|true)$/.test(NONZEROS_BUILD_FROM_SOURCE) || /^(true|nonzeros)$/.test(npm_config_build_from_source);
}

/** Builds, and leaves no build that does not load and run. */
export function buildAndProbe(options?: SourceBuild): void {
  buildFromSource(options);
  const { works, output } = probe("source");
  if (works) return;
  rmSync(BUILD_FOLDER, { recursive: true, force: true });
  throw new Error(`the addon was built, but does not run: ${output}`);
}

export function buildOrCarryOn(): void {
  try {
    buildAndProbe();
  } catch (error) {
    if (isSourceBuildAskedFor()) throw error;
    console.error(
      `nonzeros: the addon could not be built; \`npx nonzeros doctor\` says what runs instead.\n${messageOf(error)}`,
    );
  }
}
