// The other side of the WebAssembly rows. The arguments are the folder of the packages, and the one to time.
// Putting the matrix into a package's own form is not timed.
import { createRequire } from "node:module";
import { join } from "node:path";
import { csr } from "nonzeros";
import { readShared } from "../shared-matrix.mjs";
import { serve } from "./serve.mjs";

const [packages, name] = process.argv.slice(2);
const load = createRequire(join(packages, "package.json"));

/** @typedef {{ A: import("nonzeros").CSRMatrix<"float64">, x: Float64Array, w: Float64Array }} Given */

/** @param {Given} given */
function inMathjs({ A }) {
  const math = load("mathjs/lib/browser/math.js");
  const { data, indices, indptr } = A.toCSC();
  const fields = { values: [...data], index: [...indices], ptr: [...indptr], size: [...A.shape], datatype: "number" };
  return { math, B: math.SparseMatrix.fromJSON(fields) };
}

/** @param {import("nonzeros").SparseMatrix<"float64">} A */
function tripletsOf(A) {
  const { row, col, data } = A.find();
  return Array.from(data, (value, k) => [row[k], col[k], value]);
}

/** @type {Record<string, (given: Given) => () => unknown>} */
const ROWS = {
  "mathjs matvec-wasm"(given) {
    const { math, B } = inMathjs(given);
    const v = math.matrix([...given.x], "dense", "number");
    return () => math.multiply(B, v);
  },

  "mathjs solve-wasm"(given) {
    const { math, B } = inMathjs(given);
    const [minimumDegree, pivotThreshold] = [1, 0.01];
    return () => math.flatten(math.lusolve(B, [...given.w], minimumDegree, pivotThreshold));
  },

  "conjugate-gradient cg-wasm"({ A, w }) {
    const B = load("csr-matrix").fromList(tripletsOf(A), ...A.shape);
    return () => load(name)(B, w, new Float64Array(w.length), Number.MIN_VALUE, 50);
  },
};

await serve((row, folder) => {
  const prepare = ROWS[`${name} ${row}`];
  if (!prepare) return undefined;

  const { matrix, x, w } = readShared(folder);
  const run = prepare({ A: csr(matrix), x, w });
  return { run, check: (/** @type {{ valueOf(): ArrayLike<number> }} */ result) => result.valueOf() };
});
