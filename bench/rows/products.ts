import { cg, csr, type DType, dense, type Vector, vector } from "nonzeros";
import { planProduct } from "../../lib/backend/generated/kernels.js";
import { ALL, BIG, type Inputs, memoryOf, type Operation, type Trial } from "./operation.js";
import { isDefinite } from "./solvers.js";

const CG_ITERATIONS = 50;
const DENSE_COLUMNS = 8;
export const PLAIN_PRODUCT = "a plain product";

function realParts(values: Vector): number[] {
  return Array.from<unknown, number>(values, (value) =>
    Number(typeof value === "object" && value && "re" in value ? value.re : value),
  );
}

function productIn(dtype: DType, tolerance?: number): Operation {
  return {
    title: `A·x, ${dtype}`,
    matrices: BIG,
    onFiles: true,
    tolerance,
    prepare({ A, x }) {
      const [B, v, out] = [A.astype(dtype), vector(dtype, x), vector(dtype, A.shape[0])];
      return { run: () => B.matvec(v, { out }), check: realParts };
    },
  };
}

export function product({ A, x }: Inputs): Trial {
  const out = new Float64Array(A.shape[0]);
  return { run: () => A.matvec(x, { out }), check: () => out };
}

function prepared(title: string, matrices: readonly string[], isTransposed = false): Operation {
  return {
    title,
    matrices,
    onFiles: matrices === BIG,
    manyCores: true,
    prepare({ A, x, w }) {
      const [P, v] = isTransposed ? [A.prepare().T, w] : [A.prepare(), x];
      const out = new Float64Array(P.shape[0]);
      return { run: () => P.matvec(v, { out }), check: () => out };
    },
  };
}

export const FEW_VALUES = ["ones", "meshLaplacian", "laplacian100"];

export const PRODUCTS: Readonly<Record<string, Operation>> = {
  matvec: {
    title: "A·x",
    matrices: ALL,
    onFiles: true,
    busy: true,
    manyCores: true,
    prepare: product,
    figures({ A, x, w }, seconds) {
      const { itype, indptr, indices, shape, byteLength } = A;
      return {
        bandwidth: (byteLength + x.byteLength + w.byteLength) / seconds / 1e9,
        plan: planProduct({ itype, indptr, indices, rows: shape[0], cols: shape[1] }).byteLength / byteLength,
      };
    },
  },
  "matvec-first": {
    title: "The first A·x, with its plan, against any of the peer's",
    matrices: ["grid2d", ...BIG],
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
    manyCores: true,
    matrices: ALL,
    onFiles: true,
    prepare({ A, w }) {
      const out = new Float64Array(A.shape[1]);
      return { run: () => A.T.matvec(w, { out }), check: () => out };
    },
  },
  "matvec-prepared": prepared("A·x, prepared", BIG),
  "matvec-prepared-transposed": prepared("Aᵀ·x, prepared", BIG, true),
  "matvec-few-values": prepared("A·x, prepared, with few distinct values", FEW_VALUES),
  prepare: {
    title: "prepare, and one product, against a plain product",
    matrices: [...BIG, ...FEW_VALUES],
    prepare: ({ A, x }) => ({ run: () => A.prepare().matvec(x), check: (y: Float64Array) => y }),
    rivals: { [PLAIN_PRODUCT]: product },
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
    memory: memoryOf(
      "A.matmul(B).data",
      `nonzeros.dense({ shape: [A.shape[1], ${DENSE_COLUMNS}], data: new Float64Array(A.shape[1] * ${DENSE_COLUMNS}) })`,
    ),
  },
  cg: {
    title: `Conjugate gradients, ${CG_ITERATIONS} iterations`,
    matrices: ["laplacian100", "mesh"],
    onFiles: isDefinite,
    tolerance: 1e-3,
    busy: true,
    prepare: ({ A, w }) => ({
      run: () => cg(A, w, { maxIterations: CG_ITERATIONS, rtol: 0 }).x,
      check: (x: Float64Array) => x,
    }),
  },
};
