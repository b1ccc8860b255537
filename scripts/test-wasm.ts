import { createProgram, runProgram } from "../lib/cli/program.js";
import { updateBinaries } from "./prebuild/binaries.js";
import { WASM } from "./prebuild/targets.js";
import { bundle } from "./steps/bundle.js";
import { generate } from "./steps/generate.js";
import { runTool } from "./steps/tools.js";

await runProgram(
  createProgram("test:wasm", "Run the whole test suite on the WebAssembly back end.")
    .argument("[filters...]", "only the test files whose paths have these in them")
    .action(async (filters: string[]) => {
      generate();
      await bundle();
      updateBinaries([WASM]);
      runTool("vitest", ["run", "--project", "unit:*", ...filters], {
        env: { NONZEROS_BACKEND: "wasm" },
        verbose: true,
      });
    }),
);
