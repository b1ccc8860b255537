import { createProgram, runProgram } from "../lib/cli/program.js";
import { updateBinaries } from "./prebuild/binaries.js";
import { WASM } from "./prebuild/targets.js";
import { bundle } from "./steps/bundle.js";
import { generate } from "./steps/generate.js";
import { OPTION_TESTS, TOOL_TESTS, testFiles } from "./steps/test-files.js";
import { runTool } from "./steps/tools.js";

/** These repeat the others' calls, on larger matrices or on broken files. */
const LONG_TESTS = "test/{corpus/solve.*,fuzz/mutation.*}";

await runProgram(
  createProgram("test:wasm", "Run the whole test suite on the WebAssembly back end.")
    .argument("[filters...]", "only the test files whose paths have these in them")
    .option("--quick", "leave out the tests of the tools, the examples and the options, and the longest ones")
    .action(async (filters: string[], { quick = false }: { quick?: boolean }) => {
      const files = testFiles(filters, quick ? [TOOL_TESTS, OPTION_TESTS, LONG_TESTS] : []);
      generate();
      await bundle();
      updateBinaries([WASM]);
      runTool("vitest", ["run", "--project", "unit:*", ...files], {
        env: { NONZEROS_BACKEND: "wasm" },
        verbose: true,
      });
    }),
);
