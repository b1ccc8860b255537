import { join, resolve } from "node:path";
import { createProgram, runProgram } from "../lib/cli/program.js";
import { tryTarball } from "./release/trial.js";
import { withScratch } from "./steps/scratch.js";

await runProgram(
  createProgram("try-tarball", "Install a tarball in an empty folder, and solve a system there.")
    .argument("<tarball>")
    .argument("<backends...>", "the back end that it must choose, and others that must work too")
    .action(async (tarball: string, backends: string[]) => {
      const seconds = await withScratch("trial", (scratch) =>
        tryTarball(resolve(tarball), join(scratch, "user"), backends),
      );
      console.log(`${tarball} installed in ${seconds.toFixed(0)} s, and solves on ${backends.join(" and ")}`);
    }),
);
