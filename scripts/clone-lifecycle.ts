// What npm's lifecycle scripts do in a clone. They print nothing on standard output, which `npm pack --json` owns.
import { Argument } from "commander";
import { createProgram, runProgram } from "../lib/cli/program.js";
import { buildOrCarryOn } from "../lib/install/fallback.js";
import { finishPlainPack, preparePlainPack } from "./pack/plain-pack.js";
import { bundle } from "./steps/bundle.js";
import { generate } from "./steps/generate.js";

async function prepare(): Promise<void> {
  generate();
  await bundle();
}

const EVENTS: Record<string, () => void | Promise<void>> = {
  async install() {
    // npm installs a git URL by packing a temporary clone. The copy that the user gets compiles for itself.
    if (process.env._PACOTE_NO_PREPARE_) return;
    await prepare();
    buildOrCarryOn();
  },
  prepare,
  async prepack() {
    await prepare();
    preparePlainPack();
  },
  postpack: finishPlainPack,
};

await runProgram(
  createProgram("nonzeros", "Run one of npm's lifecycle scripts.")
    .addArgument(new Argument("<event>").choices(Object.keys(EVENTS)))
    .action((event: string) => EVENTS[event]()),
);
