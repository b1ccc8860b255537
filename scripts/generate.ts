import { withGenerate } from "../lib/cli/generate.js";
import { createProgram, runProgram } from "../lib/cli/program.js";

await runProgram(withGenerate(createProgram("generate", "")));
