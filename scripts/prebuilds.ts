import { createProgram, runProgram } from "../lib/cli/program.js";
import { updateBinaries } from "./prebuild/binaries.js";
import { targetOption } from "./prebuild/target-option.js";
import { ALL_TARGETS, hostTarget, type Target, WASM } from "./prebuild/targets.js";
import { generate } from "./steps/generate.js";

await runProgram(
  createProgram("prebuilds", "Build binaries under prebuilds/: by default this machine's and wasm32.")
    .addOption(targetOption("build this one; may be repeated", ALL_TARGETS))
    .option("--all", "build every target")
    .option("--force", "build even those that are up to date")
    .action(({ target, all, force }: { target?: Target[]; all?: boolean; force?: boolean }) => {
      generate();
      updateBinaries(all ? ALL_TARGETS : (target ?? [hostTarget(), WASM]), force);
    }),
);
