// Direct solvers away from meshes: circuits, small and repeated systems, block triangular matrices and least squares.
import { type DenseMatrix, dense, lu, solve } from "nonzeros";
import type { Matrix } from "../matrices.js";
import { isSquare, type Operation } from "./operation.js";
import { isDefinite, SOLVE } from "./solvers.js";

export const CIRCUITS = ["circuit2k", "circuit20k"];
export const SMALL_CIRCUITS = ["circuit20", "circuit200", "circuit2k"];
const RIGHT_HAND_SIDES = 100;

function isGeneral(A: Matrix): boolean {
  return isSquare(A) && !isDefinite(A);
}

const ONCE = { ...SOLVE, busy: false };
const AGAIN = { tolerance: SOLVE.tolerance, onFiles: isGeneral };

function solvingAgain(title: string, refine: boolean): Operation {
  return {
    ...AGAIN,
    title,
    matrices: SMALL_CIRCUITS,
    prepare({ A, w }) {
      const factor = lu(A);
      return { run: () => factor.solve(w, { refine }), check: (x: Float64Array) => x };
    },
  };
}

function solvingMany(title: string, refine: boolean): Operation {
  return {
    ...AGAIN,
    title,
    matrices: SMALL_CIRCUITS,
    prepare({ A, w }) {
      const factor = lu(A);
      const n = w.length;
      const data = new Float64Array(n * RIGHT_HAND_SIDES).map((_, k) => w[k % n] * (1 + Math.floor(k / n)));
      const B = dense({ shape: [n, RIGHT_HAND_SIDES], order: "column", data });
      return { run: () => factor.solve(B, { refine }), check: (X: DenseMatrix<"float64">) => X.data };
    },
  };
}

export const HARD_SYSTEMS: Readonly<Record<string, Operation>> = {
  "solve-circuit": { ...ONCE, title: "solve, a circuit", matrices: CIRCUITS, onFiles: isGeneral },
  "solve-blocks": { ...ONCE, title: "solve, block triangular", matrices: ["blocks10k", "blocks200k"] },
  "solve-small": { ...ONCE, title: "solve, a small system", matrices: ["grid9", "grid100"] },
  "solve-awkward": { ...ONCE, title: "solve, with an awkward diagonal", matrices: ["boundaryValue", "zeroBlocks"] },
  update: {
    ...AGAIN,
    title: "update, and an unrefined solve",
    matrices: CIRCUITS,
    prepare({ A, w }) {
      const factor = lu(A);
      const options = { refine: false, out: new Float64Array(w.length) };
      return { run: () => factor.update(A).solve(w, options), check: (x: Float64Array) => x };
    },
  },
  "factor-solve": solvingAgain("factor.solve", true),
  "factor-solve-unrefined": solvingAgain("factor.solve, unrefined", false),
  "factor-solve-many": solvingMany("factor.solve, 100 right-hand sides", true),
  "factor-solve-many-unrefined": solvingMany("factor.solve, 100 right-hand sides, unrefined", false),
  "least-squares": {
    title: "solve, least squares",
    matrices: ["denseRow", "tall"],
    onFiles: ({ shape }) => shape[0] > shape[1],
    prepare: ({ A, w }) => ({ run: () => solve(A, w), check: (x: Float64Array) => x }),
  },
};
