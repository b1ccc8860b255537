import type { Command } from "commander";
import { buildInCache } from "../install/cache-build.js";
import { mayBuildInPackage } from "../install/place.js";
import { BUILD_FOLDER, buildFromSource, type SourceBuild } from "../install/source-build.js";
import { parsePositiveInteger } from "./numbers.js";

/** Gives the folder that holds the addon. */
function compile(options: SourceBuild): string {
  if (!mayBuildInPackage()) return buildInCache(options);
  buildFromSource(options);
  return BUILD_FOLDER;
}

function build({ json, ...options }: SourceBuild & { json?: boolean }): void {
  const start = performance.now();
  const folder = compile({ ...options, verbose: !json && process.stdout.isTTY });
  const seconds = (performance.now() - start) / 1000;
  console.log(
    json ? JSON.stringify({ folder, seconds }) : `The addon in ${folder} is up to date (${seconds.toFixed(1)} s).`,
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
