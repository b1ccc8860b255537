// A peer is a process that answers each line on its standard input with one line:
//
//   load FOLDER   reads shape.txt and the arrays indptr, indices, data, x and w (NAME.bin) → "ok"
//   prepare ROW   runs the row once and writes the numbers to check to check.bin → "ok", or "skip" if it has no such row
//   time N        runs the row N times → the seconds that took
import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const SOURCES = fileURLToPath(new URL("peers", import.meta.url));

export class Peer {
  readonly #process: ChildProcessWithoutNullStreams;
  readonly #replies: AsyncIterator<string>;

  constructor(
    readonly name: string,
    program: string,
    args: readonly string[] = [],
  ) {
    this.#process = spawn(program, args);
    this.#process.stderr.pipe(process.stderr);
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

function succeeds(program: string, ...args: string[]): boolean {
  return spawnSync(program, args, { stdio: "ignore" }).status === 0;
}

function skipped(name: string, needs: string): Peer[] {
  console.log(`${name} is skipped: it needs ${needs}.`);
  return [];
}

function scipy(): Peer[] {
  if (!succeeds("python3", "-c", "import scipy")) return skipped("SciPy", "a python3 on the PATH that has scipy");
  return [new Peer("SciPy", "python3", [join(SOURCES, "scipy_peer.py")])];
}

function eigen(folder: string): Peer[] {
  const program = join(folder, "eigen");
  const includes = ["/usr/include/eigen3", "/usr/local/include/eigen3", "/opt/homebrew/include/eigen3"].map(
    (path) => `-I${path}`,
  );
  const flags = ["-O3", "-march=native", "-fopenmp", "-DNDEBUG", ...includes];
  if (succeeds("c++", ...flags, join(SOURCES, "eigen_peer.cc"), "-o", program)) return [new Peer("Eigen", program)];
  return skipped("Eigen", "a C++ compiler with OpenMP, and Eigen's headers (Debian: libeigen3-dev)");
}

/** Starts the peers that are installed. Native ones are compiled into `folder`. */
export function startPeers(folder: string): Peer[] {
  return [...scipy(), ...eigen(folder)];
}
