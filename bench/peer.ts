// A peer is a process that answers each line on its standard input with one line:
//
//   load FOLDER   reads shape.txt and the arrays indptr, indices, data, x and w (NAME.bin) → "ok"
//   prepare ROW   runs the row once and writes the numbers to check to check.bin → "ok", or "skip" if it has no such row
//   time N        runs the row N times → the seconds that took
//   fill 0        → the entries of the factors that the row made, or 0
import { type ChildProcessByStdio, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { info } from "nonzeros";

export const OURS = "nonzeros";

/** OpenBLAS falls back to old kernels on a processor that is newer than it is. */
const CORE_TYPE = info().simd === "avx512" ? { OPENBLAS_CORETYPE: "SkylakeX" } : {};
/** By default a peer's idle threads spin for a fifth of a second, which would be well into the next contender's turn. */
const BLAS_SETTINGS = { ...CORE_TYPE, OPENBLAS_THREAD_TIMEOUT: "25", KMP_BLOCKTIME: "10" };

export class Peer {
  readonly #process: ChildProcessByStdio<Writable, Readable, null>;
  readonly #replies: AsyncIterator<string>;

  constructor(
    readonly name: string,
    program: string,
    args: readonly string[] = [],
  ) {
    this.#process = spawn(program, args, {
      env: { ...BLAS_SETTINGS, ...process.env },
      stdio: ["pipe", "pipe", "inherit"],
    });
    this.#replies = createInterface({ input: this.#process.stdout })[Symbol.asyncIterator]();
  }

  async ask(request: string): Promise<string> {
    this.#process.stdin.write(`${request}\n`);
    const { value, done } = await this.#replies.next();
    if (done) throw new Error(`${this.name} ended during "${request}"`);
    return value;
  }

  close(): void {
    this.#process.stdin.end();
  }
}
