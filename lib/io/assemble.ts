// From the triplets of a file to its matrix. Files that call themselves symmetric hold the lower triangle, the upper
// one, or both, and some have a diagonal that the symmetry forbids.
import { firstMirrorConflict, firstOutsideTriangle } from "../backend/generated/kernels.js";
import { integerRange, isInteger } from "../dtype/table.js";
import { type Csr, compress, rowIndices, type Triplets } from "../matrix/csr.js";
import { band, entryAt, expand, operandOf } from "../matrix/operand.js";
import { diagonalRule, mirrorOp, type Symmetry } from "../matrix/symmetry.js";
import { formatScalar } from "../vector/element.js";
import { formatError } from "./format-error.js";

export interface FileEntries {
  readonly file: string;
  readonly triplets: Triplets;
  /** The number of the first row and column in the file. */
  readonly indexBase: number;
  /** The line of a triplet, if the file is text. */
  readonly lineOf?: (triplet: number) => number;
}

function entryError(entries: FileEntries, a: Csr, i: number, j: number, reason: string): Error {
  const { row, col } = entries.triplets;
  let triplet = row.length - 1;
  while (triplet > 0 && (Number(row[triplet]) !== i || Number(col[triplet]) !== j)) triplet--;
  return formatError(
    entries.file,
    entries.lineOf?.(triplet),
    `the entry ${describeEntry(entries, a, i, j)}, ${reason}`,
  );
}

function describeEntry({ indexBase }: FileEntries, a: Csr, i: number, j: number): string {
  return `(${i + indexBase}, ${j + indexBase}) is ${formatScalar(entryAt(operandOf(a), i, j))}`;
}

function checkMirrors(entries: FileEntries, a: Csr, symmetry: Symmetry): void {
  const { row, col } = firstMirrorConflict(a, mirrorOp(symmetry));
  if (row < 0) return;
  const reason = `but ${describeEntry(entries, a, col, row)}, so the matrix is not ${symmetry}`;
  throw entryError(entries, a, row, col, `${reason}; { symmetry: "general" } reads the file as it is stored`);
}

function checkNegatable(entries: FileEntries, a: Csr): void {
  const [least, greatest] = integerRange(a.dtype);
  const row = rowIndices(a);
  for (let k = 0; k < row.length; k++) {
    const mirror = -BigInt(a.data[k]);
    if (row[k] === a.indices[k] || (mirror >= least && mirror <= greatest)) continue;
    throw entryError(entries, a, Number(row[k]), Number(a.indices[k]), `whose mirror image ${a.dtype} cannot hold`);
  }
}

function checkDiagonal(entries: FileEntries, a: Csr, symmetry: Symmetry): void {
  const { dtype, itype, indices, data } = band(a, 0, 0);
  const at = firstOutsideTriangle(dtype, itype, indices.length, indices, indices, data, mirrorOp(symmetry));
  if (at < 0) return;
  const reason = `but ${diagonalRule(symmetry)}; without keepSymmetry it is read as written`;
  throw entryError(entries, a, Number(indices[at]), Number(indices[at]), reason);
}

export function assemble(entries: FileEntries, keepSymmetry: boolean): Csr {
  const { symmetry, dtype, itype, row, col, data } = entries.triplets;
  const asStored = compress({ ...entries.triplets, symmetry: "general" });
  if (symmetry === "general") return asStored;
  const isLower = firstOutsideTriangle(dtype, itype, row.length, row, col, data, 0) < 0;
  if (!isLower) checkMirrors(entries, asStored, symmetry);
  if (symmetry === "skew-symmetric" && isInteger(dtype)) checkNegatable(entries, asStored);
  if (!keepSymmetry) return expand({ ...asStored, symmetry });
  checkDiagonal(entries, asStored, symmetry);
  return { ...(isLower ? asStored : band(expand({ ...asStored, symmetry }), -Infinity, 0)), symmetry };
}
