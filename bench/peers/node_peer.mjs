// Both sides of the WebAssembly row: mathjs if the argument names its bundle, and otherwise ours.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { csr } from "nonzeros";
import { readShared } from "../shared-matrix.mjs";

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

let folder = "";
/** @type {ReturnType<typeof prepare> | undefined} */
let run;
for await (const line of createInterface({ input: process.stdin })) {
  const [, command, argument] = /(\S+) (.*)/.exec(line) ?? [];
  if (command === "load") {
    folder = argument;
    console.log("ok");
  } else if (command === "prepare") {
    run = argument === "matvec-wasm" ? prepare(folder) : undefined;
    if (run) writeFileSync(join(folder, "check.bin"), Float64Array.from(run().valueOf(), Number));
    console.log(run ? "ok" : "skip");
  } else {
    const start = performance.now();
    for (let left = Number(argument); left > 0; left--) run?.();
    console.log(command === "fill" ? 0 : (performance.now() - start) / 1000);
  }
}
