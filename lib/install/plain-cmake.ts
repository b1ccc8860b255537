// CMake by itself, for an install that left out the optional cmake-js. It is given what cmake-js would give it.
import { dirname, join } from "node:path";
import { findProgram } from "../host/find-program.js";
import { requireLazily } from "../host/process.js";

/** The value of CMAKE_JS_INC. addon.cmake expects Node-API's own headers first. */
export function headerFolders(): string {
  const nodeApi = dirname(requireLazily.resolve("node-api-headers/package.json"));
  const addonApi = dirname(requireLazily.resolve("node-addon-api/package.json"));
  return `${join(nodeApi, "include")};${addonApi}`;
}

export function configureArguments(source: string, out: string, configuration: string, generator: string): string[] {
  const args = ["-S", source, "-B", out, "--no-warn-unused-cli"];
  args.push("-G", generator || (findProgram("ninja") ? "Ninja" : "Unix Makefiles"));
  args.push(`-DCMAKE_BUILD_TYPE=${configuration}`, `-DCMAKE_LIBRARY_OUTPUT_DIRECTORY=${join(out, configuration)}`);

  // Node may be an x64 program on an arm64 Mac, and the addon must match Node.
  if (process.platform === "darwin") {
    args.push(`-DCMAKE_OSX_ARCHITECTURES=${process.arch === "x64" ? "x86_64" : process.arch}`);
  }
  return args;
}
