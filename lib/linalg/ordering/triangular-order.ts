// Recognises a triangular matrix whose rows and columns have been permuted.
import { type Csr, dropZeros } from "../../matrix/csr.js";
import { allocateInts } from "./permutations.js";

/**
 * An order of the columns in which some order of the rows makes a square matrix upper triangular, with no zero on its
 * diagonal; or `undefined` if there is none. Each step takes a column that has one entry left, and removes that entry's
 * row. O(entries).
 */
export function triangularOrder(given: Csr): Int32Array | undefined {
  const { rows, cols, indptr, indices } = dropZeros(given) as Csr & { indptr: Int32Array; indices: Int32Array };
  if (rows !== cols) return undefined;

  // The exclusive or of a column's rows is the row itself, once only one is left.
  const counts = allocateInts(cols);
  const lastRow = allocateInts(cols);
  for (let i = 0; i < rows; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      counts[indices[k]]++;
      lastRow[indices[k]] ^= i;
    }
  }

  const order = allocateInts(cols);
  let found = 0;
  for (let j = 0; j < cols; j++) if (counts[j] === 1) order[found++] = j;

  for (let done = 0; done < found; done++) {
    // An earlier column has taken this one's only row.
    if (counts[order[done]] === 0) return undefined;
    const i = lastRow[order[done]];
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      const j = indices[k];
      counts[j]--;
      lastRow[j] ^= i;
      if (counts[j] === 1) order[found++] = j;
    }
  }
  return found === cols ? order : undefined;
}
