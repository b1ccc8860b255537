import { createProgram, runProgram } from "../lib/cli/program.js";
import { generate } from "./steps/generate.js";

await runProgram(
  createProgram("generate", "Write native/generated/ and the TypeScript functions that call it.").action(() => {
    const { written, unchanged, removed } = generate();
    console.log(`${written.length} written, ${unchanged.length} unchanged, ${removed.length} removed`);
  }),
);
