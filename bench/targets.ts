// The figures that the library is held to.

import { LARGE } from "./matrices.js";
import { type Results, ratioOver } from "./results.js";
import { PLAIN_LOOP } from "./rows/everyday.js";
import { GRAPHS } from "./rows/graphs.js";
import { CIRCUITS, SMALL_CIRCUITS } from "./rows/hard-systems.js";
import { BIG } from "./rows/operation.js";
import { FEW_VALUES, PLAIN_PRODUCT } from "./rows/products.js";
import { DEFINITE_SYSTEMS } from "./rows/solvers.js";
import { MULTIGRID_MATRICES } from "./rows/spectra.js";

export interface Target {
  readonly title: string;
  readonly least?: number;
  readonly most?: number;
  /** NaN if the run did not include it. */
  measured(results: Results): number;
}

function ratio(title: string, row: string, least: number, matrices = LARGE, peers = ["SciPy"]): Target {
  return { title, least, measured: ({ rows }) => ratioOver(rows[row], matrices, peers) };
}

function worstRatio(title: string, row: string, least: number, peers = ["SciPy"]): Target {
  return {
    title,
    least,
    measured: ({ rows }) => Math.min(...LARGE.map((name) => ratioOver(rows[row], [name], peers))),
  };
}

/** A small matrix's memory is lost in that of the process. */
function largest(title: string, figure: "memory" | "plan" | "busy", most: number): Target {
  const leastEntries = figure === "memory" ? 400_000 : 0;
  function measured({ rows }: Results): number {
    const cells = Object.values(rows).flatMap((row) => Object.values(row));
    const found = cells.filter(({ entries }) => entries >= leastEntries).flatMap((cell) => cell[figure] ?? []);
    return found.length > 0 ? Math.max(...found) : Number.NaN;
  }
  return { title, most, measured };
}

function manyCores(title: string, row: string, matrices: readonly string[]): Target {
  return {
    title: `The least bound on 16 cores: ${title}`,
    least: 8,
    measured: ({ rows }) => Math.min(...matrices.map((name) => rows[row]?.[name]?.bound ?? Number.NaN)),
  };
}

/** Those that the chart draws. */
export const SPEED_TARGETS: readonly Target[] = [
  ratio("A·x", "matvec", 2.4),
  ratio("A·x, grid2d", "matvec", 3, ["grid2d"]),
  ratio("A·x, tiny", "matvec", 2, ["tiny"]),
  ratio("Aᵀ·x", "matvec-transposed", 1.5),
  ratio("A·x, float32", "matvec-float32", 2),
  ratio("A·x, complex128", "matvec-complex128", 2),
  ratio("A·x, float128", "matvec-float128", 1.6),
  ratio("A·X, 8 columns", "matmul-dense", 3.5),
  ratio("CSR → CSC", "to-csc", 1.8),
  ratio("Shuffled triplets → CSR", "from-triplets", 2.5),
  ratio("A + Aᵀ", "add", 1.8),
  ratio("A·A, on the grids", "matmul", 2, ["grid2d", "grid3d", "fem"]),
  ratio("Read Matrix Market", "read", 1.5),
  ratio("Write Matrix Market", "write", 1.3),
  ratio("A million addAt, then toCSR", "add-at", 30, ["grid2d"]),
  ratio("Conjugate gradients, 100³", "cg", 2.5, ["laplacian100"]),
  ratio("solve, definite, 40³", "solve-definite", 20, ["diffusion40"]),
  ratio("solve, definite, 500²", "solve-definite", 4, ["diffusion500"]),
  ratio("solve, general, 40³", "solve-general", 10, ["convection40"]),
  ratio("solve, general, 500²", "solve-general", 2, ["convection500"]),
  ratio("eigsh, 300²", "eigsh", 2, ["diffusion300"]),
  ratio("A·x, against Eigen", "matvec", 1.3, LARGE, ["Eigen"]),
  ratio("A·x, prepared, against MKL", "matvec-prepared", 1.5, BIG, ["MKL"]),
  ratio("Aᵀ·x, prepared, against MKL", "matvec-prepared-transposed", 1.5, BIG, ["MKL"]),
  ratio("A·x, few values, against MKL", "matvec-few-values", 2, FEW_VALUES, ["MKL"]),
  ratio("solve, against CHOLMOD", "solve-definite", 1, DEFINITE_SYSTEMS, ["CHOLMOD"]),
  ratio("solve, definite, against PARDISO", "solve-definite", 1.5, DEFINITE_SYSTEMS, ["PARDISO"]),
  ratio("solve, against UMFPACK", "solve-general", 1, ["convection40", "convection500", "convectionMesh"], ["UMFPACK"]),
  ratio("WebAssembly A·x, against mathjs", "matvec-wasm", 20, ["grid2d", "fem", "uniform"], ["mathjs"]),
];

export const TARGETS: readonly Target[] = [
  ...SPEED_TARGETS,
  ratio("solve, circuits, against KLU", "solve-circuit", 0.7, CIRCUITS, ["KLU"]),
  ratio("update and solve, against KLU", "update", 0.9, CIRCUITS, ["KLU"]),
  ratio("solve, block triangular, against KLU", "solve-blocks", 0.7, ["blocks10k", "blocks200k"], ["KLU"]),
  ratio("solve, 9 and 100 rows", "solve-small", 1.5, ["grid9", "grid100"]),
  ratio("solve, with an awkward diagonal", "solve-awkward", 1.5, ["boundaryValue", "zeroBlocks"]),
  ratio("factor.solve", "factor-solve", 1, SMALL_CIRCUITS),
  ratio("factor.solve, unrefined", "factor-solve-unrefined", 2, SMALL_CIRCUITS),
  ratio("factor.solve, 100 right-hand sides", "factor-solve-many", 1, SMALL_CIRCUITS),
  ratio("The same, unrefined", "factor-solve-many-unrefined", 2, SMALL_CIRCUITS),
  ratio("Single rows of symmetric storage", "symmetric-rows", 1, ["friends"]),
  ratio("hstack of 1,000 columns", "hstack", 1, ["links"]),
  ratio("vstack of 1,000 blocks", "vstack", 1, ["links"]),
  ratio("map, against a plain loop", "map", 1 / 3, ["links"], [PLAIN_LOOP]),
  ...["dot", "add", "norm"].map((name) => ratio(`vec.${name}`, `vec-${name}`, 1.3, ["identity10M"])),
  ratio("amg and cg, against PyAMG", "amg", 3.5, MULTIGRID_MATRICES, ["PyAMG"]),
  ratio("The same, on elasticity", "amg-elastic", 3.5, ["elastic"], ["PyAMG"]),
  ratio("eigsh, the 6 smallest", "eigsh-smallest-6", 1.5, ["normalizedLaplacian", "anderson"]),
  ratio("eigsh, the 30 smallest", "eigsh-smallest-30", 1.5, ["knnLaplacian"]),
  ratio("svds, 50", "svds-50", 1.5, ["wideTexts", "tallTexts"]),
  ratio("svds, 100", "svds-100", 1.5, ["squareTexts"]),
  ratio("eigs", "eigs", 1.5, ["walk", "convection40"]),
  ratio("expmMultiply", "expm", 3, ["heat", "walk"]),
  ratio("prepare, against a plain product", "prepare", 1 / 20, BIG, [PLAIN_PRODUCT]),
  ratio("Strong components", "strong-components", 1.5, GRAPHS),
  ratio("Shortest paths", "dijkstra", 1.5, GRAPHS),
  ratio("Minimum spanning tree", "spanning-tree", 3, GRAPHS),
  ratio("PageRank, against igraph", "page-rank", 3, ["powerlaw"], ["igraph"]),
  manyCores("A·x, prepared", "matvec-prepared", BIG),
  manyCores("Aᵀ·x, prepared", "matvec-prepared-transposed", BIG),
  manyCores("amg and cg", "amg", MULTIGRID_MATRICES),
  manyCores("solve", "solve-definite", ["diffusion40", "diffusionMesh"]),
  worstRatio("A·x, the worst large matrix", "matvec", 1.5),
  worstRatio("The same, against Eigen", "matvec", 1, ["Eigen"]),
  worstRatio("The first A·x, the worst large matrix", "matvec-first", 1 / 3),
  largest("The largest plan ÷ its matrix", "plan", 0.5),
  largest("The largest peak of memory ÷ its result", "memory", 2.5),
  largest("The worst loss to one thread, beside a busy core", "busy", 1.25),
  { title: "Import, ms", most: 40, measured: ({ machine }) => machine.importMilliseconds ?? Number.NaN },
];

export function isMet({ least = -Infinity, most = Infinity }: Target, figure: number): boolean {
  return figure >= least && figure <= most;
}
