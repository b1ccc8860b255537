import { createProgram, runProgram } from "../lib/cli/program.js";
import { run } from "../lib/host/run-program.js";
import { buildCopy } from "./instrument/copy.js";
import { withFixedAddresses } from "./instrument/driver.js";
import { generate } from "./steps/generate.js";
import { OPTION_TESTS, TOOL_TESTS, testFiles } from "./steps/test-files.js";

/** These repeat the others' calls, on larger matrices, in long loops or in workers. */
const LONG_TESTS = "test/{corpus/{solve,matrices}.*,safety/memory.*,promises/*}";

function testSanitized(filters: string[], { quick = false }: { quick?: boolean }): void {
  const files = testFiles(filters, quick ? [TOOL_TESTS, OPTION_TESTS, LONG_TESTS] : []);
  const build = {
    CC: "gcc",
    CFLAGS: "-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -g1 -O1",
    NONZEROS_WERROR: "",
  };
  generate();
  const cwd = buildCopy("sanitized", build);
  const env = {
    ...build,
    // Node is not instrumented, so the runtime must come first. It would report Node's own leaks; the tests count ours.
    LD_PRELOAD: run("gcc", ["-print-file-name=libasan.so"]).trim(),
    ASAN_OPTIONS: "detect_leaks=0:allocator_may_return_null=1:malloc_context_size=0:quarantine_size_mb=32",
    UBSAN_OPTIONS: "print_stacktrace=1",
  };
  const vitest = ["node_modules/vitest/vitest.mjs", "run", "--project", "unit:*", ...files];
  const variables = Object.entries(env).map(([name, value]) => `${name}=${value}`);
  run(...withFixedAddresses("env", [...variables, process.execPath, ...vitest]), {
    cwd,
    verbose: true,
    title: "vitest",
  });
}

await runProgram(
  createProgram("test:sanitized", "Run the test suite under GCC's AddressSanitizer and UndefinedBehaviorSanitizer.")
    .argument("[filters...]", "only the test files whose paths have these in them")
    .option("--quick", "leave out the tests of the tools, the examples and the options, and the longest ones")
    .action(testSanitized),
);
