// The benchmark's rows, through the public API. Each peer has the same rows under the same names.
import { cg, csr, type DType, type Vector, vector } from "nonzeros";
import { LARGE, type Matrix } from "./matrices.js";

export interface Inputs {
  readonly A: Matrix;
  /** As long as a row of A, and as a column. */
  readonly x: Float64Array;
  readonly w: Float64Array;
  /** Shared with the peers. */
  readonly folder: string;
}

export interface Trial {
  /** What is timed. */
  run(): unknown;
  /** Runs before each timed call, off the clock. */
  reset?(): void;
  /** Numbers from the result of `run`, which must agree with the peer's. */
  check(result: never): ArrayLike<number>;
}

export interface Operation {
  readonly title: string;
  /** The built-in matrices that it runs on, and whether it runs on files too. */
  readonly matrices: readonly string[];
  readonly onFiles?: boolean;
  /** Of the difference from the peer, relative to the largest number checked. */
  readonly tolerance?: number;
  prepare(inputs: Inputs): Trial;
}

export const ALL = ["tiny", "grid2d", ...LARGE];
const CG_ITERATIONS = 50;

function realParts(values: Vector): number[] {
  return Array.from<unknown, number>(values, (value) =>
    Number(typeof value === "object" && value && "re" in value ? value.re : value),
  );
}

function productIn(dtype: DType, tolerance?: number): Operation {
  return {
    title: `A·x, ${dtype}`,
    matrices: LARGE,
    tolerance,
    prepare({ A, x }) {
      const [B, v, out] = [A.astype(dtype), vector(dtype, x), vector(dtype, A.shape[0])];
      return { run: () => B.matvec(v, { out }), check: realParts };
    },
  };
}

export const PRODUCTS: Readonly<Record<string, Operation>> = {
  matvec: {
    title: "A·x",
    matrices: ALL,
    onFiles: true,
    prepare({ A, x }) {
      const out = new Float64Array(A.shape[0]);
      return { run: () => A.matvec(x, { out }), check: () => out };
    },
  },
  "matvec-first": {
    title: "The first A·x, with its plan, against any of the peer's",
    matrices: ["grid2d", ...LARGE],
    onFiles: true,
    prepare({ A, x }) {
      const out = new Float64Array(A.shape[0]);
      const { shape, indptr, indices, data } = A;
      let fresh = A;
      const reset = (): void => {
        fresh = csr({ shape, indptr, indices, data, copy: false });
      };
      return { reset, run: () => fresh.matvec(x, { out }), check: () => out };
    },
  },
  "matvec-transposed": {
    title: "Aᵀ·x",
    matrices: ALL,
    onFiles: true,
    prepare({ A, w }) {
      const out = new Float64Array(A.shape[1]);
      return { run: () => A.T.matvec(w, { out }), check: () => out };
    },
  },
  "matvec-float32": productIn("float32", 1e-4),
  "matvec-complex128": productIn("complex128"),
  "matvec-float128": productIn("float128"),
  cg: {
    title: `Conjugate gradients, ${CG_ITERATIONS} iterations`,
    matrices: ["laplacian100"],
    prepare: ({ A, w }) => ({
      run: () => cg(A, w, { maxIterations: CG_ITERATIONS, rtol: 0 }).x,
      check: (x: Float64Array) => x,
    }),
  },
};
