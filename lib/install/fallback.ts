// The source build of an install: a courtesy unless the user asked for it.
import { commandLine, sourceBuildRequest } from "../backend/native/build-advice.js";
import { messageOf } from "../errors.js";
import { buildFromSource } from "./source-build.js";

export function isSourceBuildAskedFor(): boolean {
  return sourceBuildRequest() !== undefined;
}

export function buildOrCarryOn(): void {
  try {
    buildFromSource();
  } catch (error) {
    if (isSourceBuildAskedFor()) throw error;
    console.error(
      `nonzeros: the addon could not be built; \`${commandLine("doctor")}\` says what runs instead.\n${messageOf(error)}`,
    );
  }
}
