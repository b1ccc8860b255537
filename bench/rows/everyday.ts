// The small calls of application code: single rows, many blocks, a function of the entries, and vector arithmetic.
import { hstack, type SparseMatrix, vec, vstack } from "nonzeros";
import { sparseTrial } from "./matrices.js";
import { asIs, type Inputs, type Operation, type Trial } from "./operation.js";

const BLOCKS = 1000;
export const PLAIN_LOOP = "a plain loop";

const small = (value: number): number => 2 * value + 1;

/** A hundred rows, spread over the matrix. */
function symmetricRows({ A }: Inputs): Trial {
  const S = A.withSymmetry("symmetric");
  const rows = Array.from({ length: 100 }, (_, k) => Math.floor(((k + 0.5) * A.shape[0]) / 100));
  return {
    run: () => rows.map((i) => S.slice(i, null)),
    check: (found: SparseMatrix<"float64">[]) => found.map((row) => row.sum()),
  };
}

function onVectors(title: string, run: (x: Float64Array, w: Float64Array) => number | Float64Array): Operation {
  return {
    title,
    matrices: ["identity10M"],
    tolerance: 1e-9,
    prepare: ({ x, w }) => ({
      run: () => run(x, w),
      check: (result: number | Float64Array) => (typeof result === "number" ? [result] : result),
    }),
  };
}

export const EVERYDAY: Readonly<Record<string, Operation>> = {
  "symmetric-rows": { title: "100 single rows of symmetric storage", matrices: ["friends"], prepare: symmetricRows },
  hstack: {
    title: "hstack of 1,000 CSC columns",
    matrices: ["links"],
    prepare({ A, w }) {
      const byColumns = A.toCSC();
      const first = Math.floor(A.shape[1] / 40);
      const columns = Array.from({ length: BLOCKS }, (_, k) => byColumns.slice(null, (first + k) % A.shape[1]));
      return { run: () => hstack(columns), check: (B: SparseMatrix<"float64">) => B.T.matvec(w) };
    },
  },
  vstack: {
    title: "vstack of 1,000 CSR blocks",
    matrices: ["links"],
    prepare(inputs) {
      const { A } = inputs;
      const edge = (k: number): number => Math.floor((k * A.shape[0]) / BLOCKS);
      const blocks = Array.from({ length: BLOCKS }, (_, k) => A.slice({ start: edge(k), stop: edge(k + 1) }));
      return sparseTrial(inputs, () => vstack(blocks));
    },
  },
  map: {
    title: "map, with a small function",
    matrices: ["links"],
    prepare: ({ A }) => ({ run: () => A.map(small).data, check: asIs }),
    rivals: {
      [PLAIN_LOOP]: ({ A: { data } }) => ({
        run() {
          const results = new Float64Array(data.length);
          for (let k = 0; k < data.length; k++) results[k] = small(data[k]);
          return results;
        },
        check: asIs,
      }),
    },
  },
  "matvec-mixed": {
    title: "A float32 matrix times a float64 vector",
    matrices: ["links", "mesh"],
    prepare({ A, x }) {
      const [singles, out] = [A.astype("float32"), new Float64Array(A.shape[0])];
      return { run: () => singles.matvec(x, { out }), check: asIs };
    },
  },
  "vec-dot": onVectors("vec.dot", (x, w) => vec.dot(x, w)),
  "vec-add": onVectors("vec.add", (x, w) => vec.add(x, w)),
  "vec-add-out": {
    title: "vec.add, into out",
    matrices: ["identity10M"],
    prepare({ x, w }) {
      const out = x.slice();
      return { run: () => vec.add(x, w, { out }), check: asIs };
    },
  },
  "vec-norm": onVectors("vec.norm", (x) => vec.norm(x)),
};
