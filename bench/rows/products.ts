import { cg, csr, type DType, dense, type Vector, vector } from "nonzeros";
import { LARGE } from "../matrices.js";
import { ALL, type Operation } from "./operation.js";

const CG_ITERATIONS = 50;
const DENSE_COLUMNS = 8;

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
  "matmul-dense": {
    title: `A·X, ${DENSE_COLUMNS} columns`,
    matrices: ALL,
    onFiles: true,
    prepare({ A, x }) {
      const data = new Float64Array(x.length * DENSE_COLUMNS).map(
        (_, k) => x[Math.floor(k / DENSE_COLUMNS)] + (k % DENSE_COLUMNS),
      );
      const X = dense({ shape: [x.length, DENSE_COLUMNS], data });
      return { run: () => A.matmul(X).data, check: (y: Float64Array) => y };
    },
  },
  cg: {
    title: `Conjugate gradients, ${CG_ITERATIONS} iterations`,
    matrices: ["laplacian100"],
    prepare: ({ A, w }) => ({
      run: () => cg(A, w, { maxIterations: CG_ITERATIONS, rtol: 0 }).x,
      check: (x: Float64Array) => x,
    }),
  },
};
