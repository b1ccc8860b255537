import { coo, ll, type SparseMatrix } from "nonzeros";
import { type Matrix, seededRandom } from "../matrices.js";
import { ALL, type Inputs, isSquare, memoryOf, type Operation, shareArrays, type Trial } from "./operation.js";

const ADDITIONS = 1_000_000;

/** A sparse result is checked by its number of entries and its product with a vector. */
export function sparseTrial({ A, x }: Inputs, run: () => SparseMatrix<"float64">): Trial {
  return { run, check: (B: SparseMatrix<"float64">) => [...B.matvec(x), B.nnz / A.nnz] };
}

/** `count` of the entries in random order, each once before any comes again. The peers get them too. */
function shuffledEntries(
  A: Matrix,
  count: number,
  folder: string,
): { row: Int32Array; col: Int32Array; values: Float64Array } {
  const random = seededRandom(8);
  const order = new Int32Array(count).map((_, k) => k % A.nnz);
  for (let k = count - 1; k > 0; k--) {
    const other = Math.floor(random() * (k + 1));
    [order[k], order[other]] = [order[other], order[k]];
  }
  const { row, col, data } = A.find();
  const entries = {
    row: order.map((k) => Number(row[k])),
    col: order.map((k) => Number(col[k])),
    values: Float64Array.from(order).map((k) => data[k]),
  };
  shareArrays(folder, entries);
  return entries;
}

export const MATRIX_OPERATIONS: Readonly<Record<string, Operation>> = {
  "to-csc": {
    title: "CSR → CSC",
    matrices: ALL,
    onFiles: true,
    prepare: (inputs) => sparseTrial(inputs, () => inputs.A.toCSC()),
    busy: true,
    memory: memoryOf("A.toCSC()"),
  },
  "from-triplets": {
    title: "Shuffled triplets → CSR",
    matrices: ALL,
    onFiles: true,
    prepare(inputs) {
      const { A, folder } = inputs;
      const { row, col, values } = shuffledEntries(A, A.nnz, folder);
      // A COO matrix remembers its sorted pattern, so each call gets a new one.
      const make = (): SparseMatrix<"float64"> => coo({ shape: A.shape, row, col, data: values, copy: false });
      let triplets = make();
      const reset = (): void => {
        triplets = make();
      };
      return { ...sparseTrial(inputs, () => triplets.toCSR()), reset };
    },
    memory: memoryOf("B.toCSR()", "nonzeros.coo({ shape: A.shape, ...A.T.find() })"),
  },
  add: {
    title: "A + Aᵀ, both CSR",
    matrices: ALL,
    onFiles: isSquare,
    prepare(inputs) {
      const T = inputs.A.T.toCSR();
      return sparseTrial(inputs, () => inputs.A.add(T));
    },
    memory: memoryOf("A.add(B)", "A.T.toCSR()"),
  },
  matmul: {
    title: "A·A, with sorted rows",
    matrices: ["tiny", "grid2d", "grid3d", "fem", "mesh"],
    onFiles: isSquare,
    prepare: (inputs) => sparseTrial(inputs, () => inputs.A.matmul(inputs.A)),
    memory: memoryOf("A.matmul(A)"),
  },
  "add-at": {
    title: "A million addAt in random order, then toCSR",
    matrices: ["grid2d"],
    prepare(inputs) {
      const { row, col, values } = shuffledEntries(inputs.A, ADDITIONS, inputs.folder);
      return sparseTrial(inputs, () => {
        const L = ll({ shape: inputs.A.shape });
        for (let k = 0; k < ADDITIONS; k++) L.addAt(row[k], col[k], values[k]);
        return L.toCSR();
      });
    },
  },
};
