// Both sides of the WebAssembly row: mathjs if the argument names its bundle, and otherwise ours.
import { createRequire } from "node:module";
import { csr } from "nonzeros";
import { readShared } from "../shared-matrix.mjs";
import { serve } from "./serve.mjs";

process.env.NONZEROS_BACKEND = "wasm";
const [bundle] = process.argv.slice(2);

/**
 * @param {string} folder
 * @returns {() => { valueOf(): ArrayLike<number> }}
 */
function prepare(folder) {
  const { matrix, x } = readShared(folder);
  const A = csr(matrix);
  const out = new Float64Array(A.shape[0]);
  if (!bundle) return () => A.matvec(x, { out });
  const math = createRequire(import.meta.url)(bundle);
  const { data, indices, indptr } = A.toCSC();
  const B = math.SparseMatrix.fromJSON({
    values: [...data],
    index: [...indices],
    ptr: [...indptr],
    size: [...A.shape],
    datatype: "number",
  });
  const v = math.matrix([...x], "dense", "number");
  return () => math.multiply(B, v);
}

await serve((row, folder) =>
  row === "matvec-wasm"
    ? { run: prepare(folder), check: (/** @type {{ valueOf(): ArrayLike<number> }} */ result) => result.valueOf() }
    : undefined,
);
