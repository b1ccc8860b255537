import { defineKernel } from "nonzeros/codegen";
import { temporaryFolder } from "./processes.js";

export const ROW_SUMS = {
  name: "row_sums",
  args: { A: "csr", y: "out value[A.rows]" },
  body: `for (index_t i = 0; i < A->rows; i++)
           for (index_t k = A->indptr[i]; k < A->indptr[i + 1]; k++) y[i] = add(y[i], A->data[k]);`,
};

/** With a cache of its own, unless one is given. */
export const kernelOf = (options: any): any => defineKernel({ name: "k", cacheDir: temporaryFolder(), ...options });

/** The value of a C expression, in a kernel with these options. */
export const evaluate = (expression: string, options: any = {}) =>
  kernelOf({ args: { y: "out value[1]" }, body: `y[0] = ${expression};`, ...options })({}).y[0];
