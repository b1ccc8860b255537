// The temporary folder of one solve. A guard outside this process ends the launcher and removes the folder if this process
// ends first, even by a signal that it cannot catch.
import { type ChildProcessByStdio, spawn } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Writable } from "node:stream";
import { argumentError } from "../arguments.js";
import { writingTo } from "./full-disk.js";
import { WHERE } from "./options.js";

/** Its input is the launcher's process group, if one starts, and ends when this process does. The folder is its argument. */
const GUARD = `
if read -r group; then
  read -r _
  kill -s TERM -- "-$group" && sleep 2 && kill -s KILL -- "-$group"
fi
rm -rf -- "$1"`;

export class JobFolder {
  readonly path: string;
  readonly #guard: ChildProcessByStdio<Writable, null, null>;

  constructor(directory = tmpdir()) {
    if (!statSync(directory, { throwIfNoEntry: false })?.isDirectory())
      throw argumentError("petsc: directory", directory, "a folder that exists");
    this.path = writingTo(WHERE, directory, () => mkdtempSync(join(directory, "nonzeros-petsc-")));

    // Detached, it outlives the Ctrl-C that ends this process. If it cannot start, the solve goes on without it.
    const env = { PATH: `/usr/bin:/bin:${process.env.PATH}` };
    this.#guard = spawn("/bin/sh", ["-c", GUARD, "nonzeros-guard", this.path], {
      detached: true,
      env,
      stdio: ["pipe", "ignore", "ignore"],
    });
    this.#guard.on("error", () => {});
    this.#guard.stdin?.on("error", () => {});
  }

  guardLauncher(processGroup: number): void {
    this.#guard.stdin?.write(`${processGroup}\n`);
  }

  remove(): void {
    try {
      rmSync(this.path, { recursive: true, force: true, maxRetries: 5 });
    } finally {
      this.#guard.kill("SIGKILL");
    }
  }
}
