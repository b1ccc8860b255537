import { existsSync } from "node:fs";
import { createProgram, runProgram } from "../lib/cli/program.js";
import { BUILD_FOLDER, buildFromSource } from "../lib/install/source-build.js";
import { bundle } from "./steps/bundle.js";
import { generate } from "./steps/generate.js";

await runProgram(
  createProgram("build", "Generate the C, compile the addon into build/, and bundle the library into dist/.")
    .option("--no-check", "keep the addon without trying it, as a sanitized one needs")
    .action(async ({ check }: { check: boolean }) => {
      generate();
      await bundle();
      if (!existsSync(BUILD_FOLDER)) console.error("Compiling the addon. Only the first build takes long…");
      buildFromSource({ check });
    }),
);
