import { rmSync } from "node:fs";
import { join } from "node:path";
import { globSync } from "tinyglobby";
import { createProgram, runProgram } from "../lib/cli/program.js";
import { run } from "../lib/host/run-program.js";
import { buildCopy } from "./instrument/copy.js";
import { addRuns, readGcov, readLcov, reportLines } from "./instrument/lines.js";
import { generate } from "./steps/generate.js";

const LEAST_SHARE = 0.95;

function measureCoverage(): void {
  const build = {
    CC: "gcc",
    CFLAGS: "--coverage -Og",
    LDFLAGS: "--coverage",
    NONZEROS_WERROR: "",
    NONZEROS_SOURCE_MAPS: "1",
  };
  generate();
  const cwd = buildCopy("coverage", build);
  for (const counts of globSync("build/**/*.gcda", { cwd, absolute: true })) rmSync(counts);
  const env = {
    ...build,
    NODE_OPTIONS: `--import=${new URL("instrument/exit-cleanly.mjs", import.meta.url)}`,
    NONZEROS_CHILD_COVERAGE: join(cwd, "children"),
  };
  const tool = (path: string, ...args: string[]): string =>
    run(process.execPath, [join("node_modules", path), ...args], { cwd, env, verbose: true });
  tool(
    "vitest/vitest.mjs",
    "run",
    "--project=unit:*",
    "--coverage",
    "--coverage.include=lib/**/*.ts",
    "--coverage.exclude=**/generated/**",
    "--coverage.reporter=lcovonly",
    "--testTimeout=900000",
  );
  // The command and the workers run from dist/, outside Vitest.
  tool(
    "c8/bin/c8.js",
    "report",
    "--temp-directory=children",
    "--reports-dir=coverage/children",
    "--reporter=lcovonly",
    "--merge-async",
  );
  const [own, children] = ["coverage", "coverage/children"].map((folder) => readLcov(join(cwd, folder, "lcov.info")));
  const results = Object.entries({ TypeScript: addRuns(own, children), C: readGcov(cwd) }).map(([language, lines]) => ({
    language,
    ...reportLines(lines),
  }));
  for (const { language, share, total } of results)
    console.log(`${language}: ${(100 * share).toFixed(1)}% of ${total} lines`);
  if (!results.every(({ share }) => share >= LEAST_SHARE)) throw new Error(`coverage is below ${100 * LEAST_SHARE}%`);
}

await runProgram(
  createProgram("coverage", "List the lines of lib/ and of the C that the test suite does not run.").action(
    measureCoverage,
  ),
);
