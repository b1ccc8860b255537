import { rmSync } from "node:fs";
import { createProgram, runProgram } from "../lib/cli/program.js";
import { run } from "../lib/host/run-program.js";
import { PACKAGE_ROOT } from "../lib/package-root.js";
import { buildDriver, withFixedAddresses } from "./instrument/driver.js";
import { filesMatching } from "./steps/fingerprint.js";

/** Threads do the same in every dtype, so only those that the workload uses are compiled. */
const OTHER_TYPES = /^unit_(?!vector|split).*(int64|uint32|float32|float128|complex)/;

async function testRaces(): Promise<void> {
  const units = filesMatching(["native/generated/unit_*.c"])
    .map((path) => path.replace("native/generated/", ""))
    .filter((name) => !OTHER_TYPES.test(name));
  const program = await buildDriver({
    name: "races",
    compiler: "gcc",
    flags: ["-fsanitize=thread"],
    units: [...units, "dense/*_float64_*.c"],
  });
  const calls = `${program}.calls`;
  try {
    // The workload reaches into lib/, so "nonzeros" must mean that too, and not dist/.
    const env = { TSX_TSCONFIG_PATH: "test/native/tsconfig.json" };
    run(process.execPath, ["--import", "tsx", "test/native/record.ts", calls], { cwd: PACKAGE_ROOT, env });
    run(...withFixedAddresses(program, [calls]), { env: { TSAN_OPTIONS: "halt_on_error=1" }, verbose: true });
  } finally {
    rmSync(calls, { force: true });
  }
}

await runProgram(
  createProgram("test:races", "Run the thread pool and the kernels under GCC's ThreadSanitizer.").action(testRaces),
);
