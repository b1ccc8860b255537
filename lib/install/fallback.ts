// The source build of an install: a courtesy unless the user asked for it.
import { messageOf } from "../errors.js";
import { buildFromSource } from "./source-build.js";

export function isSourceBuildAskedFor(): boolean {
  const { NONZEROS_BUILD_FROM_SOURCE = "", npm_config_build_from_source = "" } = process.env;
  return /^(1|true)$/.test(NONZEROS_BUILD_FROM_SOURCE) || /^(true|nonzeros)$/.test(npm_config_build_from_source);
}

export function buildOrCarryOn(): void {
  try {
    buildFromSource();
  } catch (error) {
    if (isSourceBuildAskedFor()) throw error;
    console.error(
      `nonzeros: the addon could not be built; \`npx nonzeros doctor\` says what runs instead.\n${messageOf(error)}`,
    );
  }
}
