// What `shareInputs` wrote, for the benchmark's other Node processes.
import { readFileSync } from "node:fs";
import { join } from "node:path";

/** @param {string} folder */
export function readShared(folder) {
  /** @param {string} name */
  function bytes(name) {
    const { buffer, byteOffset, length } = readFileSync(join(folder, `${name}.bin`));
    return buffer.slice(byteOffset, byteOffset + length);
  }
  const matrix = {
    shape: readFileSync(join(folder, "shape.txt"), "utf8").split(" ").map(Number),
    indptr: new Int32Array(bytes("indptr")),
    indices: new Int32Array(bytes("indices")),
    data: new Float64Array(bytes("data")),
  };
  return { matrix, x: new Float64Array(bytes("x")), w: new Float64Array(bytes("w")) };
}
