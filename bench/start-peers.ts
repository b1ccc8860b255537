// Finds, builds and starts the peers that this machine has.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { PACKAGE_ROOT } from "../lib/package-root.js";
import { updateBinaries } from "../scripts/prebuild/binaries.js";
import { WASM } from "../scripts/prebuild/targets.js";
import { npm } from "../scripts/steps/tools.js";
import { OURS, Peer } from "./peer.js";

const WEB_PEERS = ["mathjs", "conjugate-gradient"];
const WEB_PACKAGES = ["mathjs@15.3.0", "conjugate-gradient@0.0.2", "csr-matrix@0.1.4"];
const GRAPHOLOGY_PACKAGES = [
  "graphology@0.26.0",
  "graphology-components@1.5.4",
  "graphology-shortest-path@2.1.0",
  "graphology-metrics@2.4.2",
];
const SOURCES = fileURLToPath(new URL("peers", import.meta.url));

function skipped(name: string, needs: string): Peer[] {
  console.log(`${name} is skipped: it needs ${needs}.`);
  return [];
}

/** Each of these imports SciPy too. */
const IN_PYTHON = [
  { name: "SciPy", module: "scipy" },
  { name: "PyAMG", module: "pyamg" },
  { name: "igraph", module: "igraph" },
];

function inPython({ name, module }: { name: string; module: string }): Peer[] {
  if (spawnSync("python3", ["-c", `import scipy, ${module}`]).status !== 0)
    return skipped(name, `a python3 on the PATH that can import scipy${module === "scipy" ? "" : ` and ${module}`}`);
  return [new Peer(name, "python3", ["-B", join(SOURCES, `${module}_peer.py`)])];
}

/** Installs the packages on first need, in a folder of that name. Nothing if that fails. */
function installed(name: string, packages: readonly string[]): string | undefined {
  const folder = join(PACKAGE_ROOT, ".cache", name);
  try {
    if (!existsSync(join(folder, "package-lock.json")))
      npm(["install", "--silent", "--ignore-scripts", "--prefix", folder, ...packages]);
    return folder;
  } catch {
    return undefined;
  }
}

function graphology(): Peer[] {
  const folder = installed("graphology", GRAPHOLOGY_PACKAGES);
  if (!folder) return skipped("graphology", "the npm registry");

  // An edge is several objects there.
  const args = ["--max-old-space-size=8192", "--expose-gc", join(SOURCES, "graphology_peer.mjs"), folder];
  return [new Peer("graphology", process.execPath, args)];
}

/** Our WebAssembly module, and what else a web page can get from npm. */
function forTheWeb(): Peer[] {
  const ours = new Peer(OURS, process.execPath, [join(SOURCES, "wasm_peer.mjs")]);
  const folder = installed("web-peers", WEB_PACKAGES);
  if (!folder) return [ours, ...skipped(WEB_PEERS.join(", "), "the npm registry")];

  return [
    ours,
    ...WEB_PEERS.map((name) => new Peer(name, process.execPath, [join(SOURCES, "web_peer.mjs"), folder, name])),
  ];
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
    source: "suitesparse_peer",
    flags: ["-lcholmod", "-lumfpack"],
    names: ["CHOLMOD", "UMFPACK"],
    needs: "SuiteSparse (conda-forge: suitesparse)",
  },
  { source: "klu_peer", flags: ["-lklu"], names: ["KLU"], needs: "SuiteSparse (conda-forge: suitesparse)" },
  {
    source: "mkl_peer",
    flags: ["-rdynamic", "-lmkl_rt"],
    names: ["MKL"],
    needs: "Intel's MKL (conda-forge: mkl, mkl-include)",
  },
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
  return [...IN_PYTHON.flatMap(inPython), ...compiled, ...forTheWeb(), ...graphology()];
}
