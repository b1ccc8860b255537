// From the entries of a file to its matrix. Files that call themselves symmetric hold the lower triangle, the upper
// one, or both, and some have a diagonal that the symmetry forbids.
import { firstMirrorConflict, firstOutsideTriangle } from "../backend/generated/kernels.js";
import { integerRange, isInteger } from "../dtype/table.js";
import { type Csr, rowIndices, sideOfTriangle } from "../matrix/csr.js";
import { band, entryAt, expand, operandOf } from "../matrix/operand.js";
import { diagonalRule, mirrorOp, type Symmetry } from "../matrix/symmetry.js";
import { formatScalar } from "../vector/element.js";
import type { Contents } from "./contents.js";
import { formatError, notSquareError } from "./format-error.js";

interface Origin extends Pick<Contents, "indexBase" | "lineOf"> {
  readonly file: string;
}

function entryError(origin: Origin, a: Csr, i: number, j: number, reason: string): Error {
  return formatError(origin.file, origin.lineOf?.(i, j), `the entry ${describeEntry(origin, a, i, j)}, ${reason}`);
}

function describeEntry({ indexBase = 0 }: Origin, a: Csr, i: number, j: number): string {
  return `(${i + indexBase}, ${j + indexBase}) is ${formatScalar(entryAt(operandOf(a), i, j))}`;
}

function checkMirrors(origin: Origin, a: Csr, symmetry: Symmetry): void {
  const { row, col } = firstMirrorConflict(a, mirrorOp(symmetry));
  if (row < 0) return;
  const reason = `but ${describeEntry(origin, a, col, row)}, so the matrix is not ${symmetry}`;
  throw entryError(origin, a, row, col, `${reason}; { symmetry: "general" } reads the file as it is stored`);
}

function checkNegatable(origin: Origin, a: Csr): void {
  const [least, greatest] = integerRange(a.dtype);
  const row = rowIndices(a);
  for (let k = 0; k < row.length; k++) {
    const mirror = -BigInt(a.data[k]);
    if (row[k] === a.indices[k] || (mirror >= least && mirror <= greatest)) continue;
    throw entryError(origin, a, Number(row[k]), Number(a.indices[k]), `whose mirror image ${a.dtype} cannot hold`);
  }
}

function checkDiagonal(origin: Origin, a: Csr, symmetry: Symmetry): void {
  const { dtype, itype, indices, data } = band(a, 0, 0);
  const at = firstOutsideTriangle(dtype, itype, indices.length, indices, indices, data, mirrorOp(symmetry));
  if (at < 0) return;
  const reason = `but ${diagonalRule(symmetry)}; without keepSymmetry it is read as written`;
  throw entryError(origin, a, Number(indices[at]), Number(indices[at]), reason);
}

export function assemble(origin: Origin, stored: Csr, symmetry: Symmetry, keepSymmetry: boolean): Csr {
  if (symmetry === "general") return stored;
  if (stored.rows !== stored.cols) throw notSquareError(origin.file, undefined, [stored.rows, stored.cols], symmetry);
  const isLower = sideOfTriangle(stored) === "lower";
  if (!isLower) checkMirrors(origin, stored, symmetry);
  if (symmetry === "skew-symmetric" && isInteger(stored.dtype)) checkNegatable(origin, stored);
  if (!keepSymmetry) return expand({ ...stored, symmetry });
  checkDiagonal(origin, stored, symmetry);
  return { ...(isLower ? stored : band(expand({ ...stored, symmetry }), -Infinity, 0)), symmetry };
}
