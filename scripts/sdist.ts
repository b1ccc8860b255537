import { createProgram, runProgram } from "../lib/cli/program.js";
import { type PackOptions, pack, withPackOptions } from "./pack/distribution.js";

const program = createProgram(
  "sdist",
  "Pack nonzeros-V-src.tgz: the templates, the generated C and WebAssembly, and no addon.",
);
await runProgram(
  withPackOptions(program).action((options: PackOptions) => pack({ kind: "sdist", targets: [] }, options)),
);
