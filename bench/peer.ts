// A peer is a process that answers each line on its standard input with one line:
//
//   load FOLDER   reads shape.txt and the arrays indptr, indices, data, x and w (NAME.bin) → "ok"
//   prepare ROW   runs the row once and writes the numbers to check to check.bin → "ok", or "skip" if it has no such row
//   time N        runs the row N times → the seconds that took
//   fill 0        → the entries of the factors that the row made, or 0
import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { info } from "nonzeros";
import { updateBinaries } from "../scripts/prebuild/binaries.js";
import { WASM } from "../scripts/prebuild/targets.js";
import { programFromNpm } from "../scripts/targets/npm-program.js";

export const OURS = "nonzeros";

const MATHJS_VERSION = "15.3.0";
const SOURCES = fileURLToPath(new URL("peers", import.meta.url));

/** OpenBLAS falls back to old kernels on a processor that is newer than it is. */
const BLAS_SETTINGS = info().simd === "avx512" ? { OPENBLAS_CORETYPE: "SkylakeX" } : {};

export class Peer {
  readonly #process: ChildProcessWithoutNullStreams;
  readonly #replies: AsyncIterator<string>;

  constructor(
    readonly name: string,
    program: string,
    args: readonly string[] = [],
  ) {
    this.#process = spawn(program, args, { env: { ...BLAS_SETTINGS, ...process.env } });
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

function mathjs(): Peer[] {
  const script = join(SOURCES, "node_peer.mjs");
  updateBinaries([WASM]);
  try {
    const bundle = programFromNpm("mathjs", MATHJS_VERSION, "lib/browser/math.js");
    return [new Peer(OURS, process.execPath, [script]), new Peer("mathjs", process.execPath, [script, bundle])];
  } catch {
    return [new Peer(OURS, process.execPath, [script]), ...skipped("mathjs", "the npm registry")];
  }
}

/** Compiles peers/NAME.cc into the folder. Gives the program, or nothing if that fails. */
export function compile(folder: string, name: string, flags: readonly string[]): string | undefined {
  const program = join(folder, name);
  const includes = ["/usr", "/usr/local", "/opt/homebrew"].flatMap((root) => [
    `-I${root}/include/eigen3`,
    `-I${root}/include/suitesparse`,
  ]);
  const args = ["-O3", "-march=native", "-DNDEBUG", ...includes, join(SOURCES, `${name}.cc`), "-o", program, ...flags];
  return succeeds("c++", ...args) ? program : undefined;
}

/** One program can be several peers, and is told its name. */
const COMPILED = [
  {
    source: "eigen_peer",
    flags: ["-fopenmp"],
    names: ["Eigen"],
    needs: "a C++ compiler with OpenMP, and Eigen's headers (Debian: libeigen3-dev)",
  },
  {
    source: "graphblas_peer",
    flags: ["-lgraphblas"],
    names: ["GraphBLAS"],
    needs: "SuiteSparse:GraphBLAS (Debian: libgraphblas-dev)",
  },
  {
    source: "suitesparse_peer",
    flags: ["-lcholmod", "-lumfpack"],
    names: ["CHOLMOD", "UMFPACK"],
    needs: "SuiteSparse (Debian: libsuitesparse-dev, libopenblas0-pthread)",
  },
];

/** Starts the peers that are installed. Native ones are compiled into `folder`. */
export function startPeers(folder: string): Peer[] {
  const compiled = COMPILED.flatMap(({ source, flags, names, needs }) => {
    const program = compile(folder, source, flags);
    return program ? names.map((name) => new Peer(name, program, [name])) : skipped(names.join(" with "), needs);
  });
  return [...scipy(), ...compiled, ...mathjs()];
}
