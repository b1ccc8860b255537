// Multigrid, eigenvalues away from shift-invert, and the exponential.
import { amg, cg, dense, eigs, eigsh, expmMultiply, type MultigridOptions, rigidBodyModes, svds, vec } from "nonzeros";
import { asIs, isSquare, type Operation } from "./operation.js";

export const MULTIGRID_MATRICES = ["poisson3d", "poisson2d", "largeMesh"];

function multigrid(title: string, matrices: string[], optionsFor: (n: number) => MultigridOptions): Operation {
  return {
    title,
    matrices,
    tolerance: 1e-5,
    manyCores: true,
    isAllTimed: true,
    prepare({ A, w }) {
      const options = optionsFor(w.length);
      return { run: () => cg(A, w, { preconditioner: amg(A, options) }).x, check: asIs };
    },
  };
}

function modesOfCube(unknowns: number): MultigridOptions {
  const side = Math.round(Math.cbrt(unknowns / 3));
  const places = Array.from({ length: side ** 3 }, (_, k) => [
    k % side,
    Math.floor(k / side) % side,
    Math.floor(k / side ** 2),
  ]);
  return { blockSize: 3, nullspace: rigidBodyModes(dense(places)) };
}

function smallest(k: number, matrices: string[]): Operation {
  return {
    title: `eigsh, the ${k} smallest`,
    matrices,
    tolerance: 1e-8,
    prepare: ({ A }) => ({ run: () => eigsh(A, { k, which: "smallest" }).values, check: asIs }),
  };
}

function singular(k: number, matrices: string[]): Operation {
  return {
    title: `svds, the ${k} largest`,
    matrices,
    onFiles: ({ shape }) => shape[0] !== shape[1] && Math.min(...shape) > 2 * k,
    tolerance: 1e-8,
    prepare: ({ A }) => ({ run: () => svds(A, { k }).s, check: asIs }),
  };
}

export const SPECTRA: Readonly<Record<string, Operation>> = {
  amg: multigrid("amg and cg", MULTIGRID_MATRICES, () => ({})),
  "amg-elastic": multigrid("amg and cg, with rigid-body modes", ["elastic"], modesOfCube),
  "eigsh-smallest-6": smallest(6, ["normalizedLaplacian", "anderson"]),
  "eigsh-smallest-30": smallest(30, ["knnLaplacian"]),
  "svds-50": singular(50, ["wideTexts", "tallTexts"]),
  "svds-100": singular(100, ["squareTexts"]),
  eigs: {
    title: "eigs, the 6 largest",
    matrices: ["walk", "convection40"],
    onFiles: isSquare,
    // The walk's eigenvalues crowd on a circle, where SciPy may skip a pair for the next one.
    tolerance: 1e-2,
    isAllTimed: true,
    prepare: ({ A }) => ({ run: () => vec.abs(eigs(A).values), check: (sizes: Float64Array) => sizes.toSorted() }),
  },
  expm: {
    title: "expmMultiply",
    matrices: ["heat", "walk"],
    prepare: ({ A, w }) => ({ run: () => expmMultiply(A, w), check: asIs }),
  },
};
