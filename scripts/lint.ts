import { createProgram, runProgram } from "../lib/cli/program.js";
import { bundle } from "./steps/bundle.js";
import { formatC } from "./steps/format-c.js";
import { generate } from "./steps/generate.js";
import { runTool } from "./steps/tools.js";

async function lint({ write = false }: { write?: boolean }): Promise<void> {
  const unformatted = formatC(write);
  runTool("biome", ["check", "--error-on-warnings", ...(write ? ["--write"] : [])], { verbose: true });
  if (write) return;
  if (unformatted.length > 0) throw new Error(`\`npm run format\` would change ${unformatted.join(", ")}`);
  // The examples and the benchmark are checked against the declarations that users get.
  generate();
  await bundle();
  for (const project of [".", "examples/tsconfig.browser.json"])
    runTool("tsc", ["--project", project], { verbose: true });
}

await runProgram(
  createProgram("lint", "Check all code with Biome and clang-format, and the source with the strict type checker.")
    .option("--write", "format the code and apply safe fixes instead")
    .action(lint),
);
