// Finds, builds and starts the peers that this machine has.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { updateBinaries } from "../scripts/prebuild/binaries.js";
import { WASM } from "../scripts/prebuild/targets.js";
import { programFromNpm } from "../scripts/targets/npm-program.js";
import { OURS, Peer } from "./peer.js";

const MATHJS_VERSION = "15.3.0";
const SOURCES = fileURLToPath(new URL("peers", import.meta.url));

function skipped(name: string, needs: string): Peer[] {
  console.log(`${name} is skipped: it needs ${needs}.`);
  return [];
}

function scipy(): Peer[] {
  if (spawnSync("python3", ["-c", "import scipy"]).status !== 0)
    return skipped("SciPy", "a python3 on the PATH that has scipy");
  const peer = new Peer("SciPy", "python3", [join(SOURCES, "scipy_peer.py")]);
  if (spawnSync("python3", ["-c", "import pyamg"]).status !== 0)
    return [peer, ...skipped("PyAMG", "pyamg beside scipy")];
  return [peer, new Peer("PyAMG", "python3", ["-B", join(SOURCES, "pyamg_peer.py")])];
}

function mathjs(): Peer[] {
  const script = join(SOURCES, "node_peer.mjs");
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
  // An active conda environment comes first, since its SuiteSparse is newer than a distribution's.
  const conda = process.env.CONDA_PREFIX ? [process.env.CONDA_PREFIX] : [];
  const fromConda = conda.flatMap((root) => [`-I${root}/include`, `-L${root}/lib`, `-Wl,-rpath,${root}/lib`]);
  const includes = [...conda, "/usr", "/usr/local", "/opt/homebrew"].flatMap((root) => [
    `-I${root}/include/eigen3`,
    `-I${root}/include/suitesparse`,
  ]);
  const args = [
    "-O3",
    "-march=native",
    "-DNDEBUG",
    ...fromConda,
    ...includes,
    join(SOURCES, `${name}.cc`),
    "-o",
    program,
    ...flags,
  ];
  const { status, stderr } = spawnSync("c++", args, { encoding: "utf8" });
  if (status === 0) return program;
  console.log(`${name}.cc does not compile: ${/^.*error.*$/m.exec(stderr ?? "")?.[0] ?? "no C++ compiler runs"}`);
  return undefined;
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
    needs: "SuiteSparse (conda-forge: suitesparse)",
  },
  { source: "klu_peer", flags: ["-lklu"], names: ["KLU"], needs: "SuiteSparse (conda-forge: suitesparse)" },
  {
    source: "pardiso_peer",
    flags: ["-rdynamic", "-lmkl_rt"],
    names: ["PARDISO"],
    needs: "Intel's MKL (conda-forge: mkl, mkl-include)",
  },
];

/** Starts the peers that are installed. Native ones are compiled into `folder`. */
export function startPeers(folder: string): Peer[] {
  // Before any peer starts: one left running would keep this process alive if the build failed.
  updateBinaries([WASM]);
  const compiled = COMPILED.flatMap(({ source, flags, names, needs }) => {
    const program = compile(folder, source, flags);
    return program ? names.map((name) => new Peer(name, program, [name])) : skipped(names.join(" with "), needs);
  });
  return [...scipy(), ...compiled, ...mathjs()];
}
