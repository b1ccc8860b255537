import { join } from "node:path";
import { readMatrix, writeMatrix } from "nonzeros";
import { sparseTrial } from "./matrices.js";
import { BIG, type Operation } from "./operation.js";

export const FILE_OPERATIONS: Readonly<Record<string, Operation>> = {
  read: {
    title: "Read Matrix Market",
    matrices: BIG,
    onFiles: true,
    prepare(inputs) {
      const file = join(inputs.folder, "given.mtx");
      writeMatrix(file, inputs.A);
      return sparseTrial(inputs, () => readMatrix(file, { dtype: "float64" }));
    },
    memory: ({ folder }) => ({
      run: `nonzeros.readMatrix(${JSON.stringify(join(folder, "given.mtx"))})`,
    }),
  },
  write: {
    title: "Write Matrix Market",
    matrices: BIG,
    onFiles: true,
    prepare(inputs) {
      const file = join(inputs.folder, "ours.mtx");
      const { check } = sparseTrial(inputs, () => inputs.A);
      return { run: () => writeMatrix(file, inputs.A), check: () => check(readMatrix(file) as never) };
    },
    memory: ({ folder }) => ({
      usesMatrix: true,
      run: `nonzeros.writeMatrix(${JSON.stringify(join(folder, "ours.mtx"))}, A)`,
    }),
  },
};
