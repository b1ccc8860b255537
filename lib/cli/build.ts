import type { Command } from "commander";
import { BUILD_FOLDER, buildFromSource, type SourceBuild } from "../install/source-build.js";
import { parsePositiveInteger } from "./numbers.js";

function build({ json, ...options }: SourceBuild & { json?: boolean }): void {
  const start = performance.now();
  buildFromSource({ ...options, verbose: !json && process.stdout.isTTY });
  const seconds = (performance.now() - start) / 1000;
  console.log(
    json
      ? JSON.stringify({ folder: BUILD_FOLDER, seconds })
      : `The addon in ${BUILD_FOLDER} is up to date (${seconds.toFixed(1)} s).`,
  );
}

export function addBuild(program: Command): void {
  program
    .command("build")
    .description("compile the native back end; it honours CC, CXX, CFLAGS, CXXFLAGS and LDFLAGS")
    .option("--force", "compile everything, not only what changed")
    .option("--debug", "compile without optimisation and with symbols")
    .option(
      "--jobs <n>",
      "compilers to run at once (default: CMAKE_BUILD_PARALLEL_LEVEL, JOBS, or the CPUs)",
      parsePositiveInteger,
    )
    .option("--json", "print one JSON object")
    .action(build);
}
