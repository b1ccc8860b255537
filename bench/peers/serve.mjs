// The protocol of bench/peer.ts, for a peer that runs in Node.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";

/** @typedef {{ run(): unknown, check(result: never): ArrayLike<number> }} Trial */

/** @param {(row: string, folder: string) => Trial | undefined} prepare */
export async function serve(prepare) {
  let folder = "";
  /** @type {Trial | undefined} */
  let trial;

  for await (const line of createInterface({ input: process.stdin })) {
    const [, command, argument] = /(\S+) (.*)/.exec(line) ?? [];
    if (command === "load") {
      folder = argument;
      console.log("ok");
    } else if (command === "prepare") {
      trial = prepare(argument, folder);
      const numbers = trial?.check(/** @type {never} */ (trial.run()));
      if (numbers) writeFileSync(join(folder, "check.bin"), Float64Array.from(numbers, Number));
      console.log(trial ? "ok" : "skip");
    } else {
      const start = performance.now();
      for (let left = Number(argument); left > 0; left--) trial?.run();
      console.log(command === "fill" ? 0 : (performance.now() - start) / 1000);
    }
  }
}
