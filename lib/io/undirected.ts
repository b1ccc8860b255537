// An undirected graph's edges may be listed either way round. In one triangle, the repeated ones are summed.
import { firstMirrorConflict } from "../backend/generated/kernels.js";
import { UNCHANGED } from "../backend/generated/shared.js";
import type { IndexArray } from "../dtype/raw.js";
import { type Csr, compress, findEntry, tripletsOf } from "../matrix/csr.js";
import { copyIndices } from "../matrix/indices.js";
import { transpose } from "../matrix/operand.js";

export function moveToLowerTriangle(row: IndexArray, col: IndexArray): void {
  for (let k = 0; k < row.length; k++) {
    const [i, j] = [row[k], col[k]];
    if (i >= j) continue;
    row[k] = j;
    col[k] = i;
  }
}

/** The row and column of the first entry of a square matrix that has no mirror image. */
export function firstOneWayEdge(a: Csr): readonly [number, number] | undefined {
  const mirror = transpose(a);
  for (let i = 0; i < a.rows; i++) {
    const shift = Number(mirror.indptr[i]) - Number(a.indptr[i]);
    const mirrorEnd = Number(mirror.indptr[i + 1]);
    for (let k = Number(a.indptr[i]), end = Number(a.indptr[i + 1]); k < end; k++) {
      if (k + shift < mirrorEnd && a.indices[k] === mirror.indices[k + shift]) continue;
      if (findEntry(mirror, i, Number(a.indices[k])) < 0) return [i, Number(a.indices[k])];
    }
  }
  return undefined;
}

/** Whether the square matrix has every edge both ways, with one weight. */
export function listsBothWays(a: Csr): boolean {
  return firstMirrorConflict(a, UNCHANGED).row < 0 && !firstOneWayEdge(a);
}

/** The entries to mirror. A matrix that lists every edge both ways is undirected already, so nothing is summed. */
export function undirectedEntries(a: Csr): Csr {
  if (listsBothWays(a)) return a;

  const triplets = tripletsOf(a);
  const col = copyIndices(triplets.col);
  moveToLowerTriangle(triplets.row, col);
  return compress({ ...triplets, col });
}
