// Blocks of a matrix.
import { csrSelectList, csrSelectRange } from "../../backend/generated/kernels.js";
import { allocateRaw } from "../../vector/values.js";
import { type Csr, compress, makeCsr, valuesIn, wideningIndices, withIType } from "../csr.js";
import { itypeFor } from "../indices.js";
import { expand, flip, mapValues, type Operand, operandOf, overlay } from "../operand.js";
import { everything, isFew, isRange, rankIn, type Selection, toIndexArray } from "../selection.js";
import { mirrorOp } from "../symmetry.js";
import { columnIndexOf, copyRows, isWorthIndexing, withValuesFrom } from "./lines.js";

/** Up to so many rows are copied out first, since WebAssembly would copy the whole matrix for a kernel. */
const MOST_COPIED_ROWS = 256;

/** Row c lists each place of c in the selection. */
function placesOf({ itype }: Csr, size: number, selection: Selection): Csr {
  const [row, col] = [toIndexArray(selection, itype), toIndexArray(everything(selection.length), itype)];
  const data = allocateRaw("int32", selection.length);
  return compress({ dtype: "int32", itype, shape: [size, selection.length], symmetry: "general", row, col, data });
}

function selectByKernel(a: Csr, rows: Selection, cols: Selection): Csr {
  const row = toIndexArray(rows, a.itype);
  const made = (arrays: ReturnType<typeof csrSelectList>): Csr => makeCsr(a, rows.length, cols.length, arrays);
  if (isRange(cols)) return made(csrSelectRange(a, rows.length, row, cols.start, cols.step, cols.length));

  // A table of all the columns is quicker to look in than the sorted list, but pays only for many entries.
  const entries = (rows.length * a.indices.length) / Math.max(a.rows, 1);
  if (!isFew(entries + cols.length, a.cols))
    return made(csrSelectList(a, rows.length, row, placesOf(a, a.cols, cols), null));

  const keys = cols.toSorted().filter((key, k, sorted) => key !== sorted[k - 1]);
  const ranks = cols.map((j) => rankIn(keys, j));
  return made(csrSelectList(a, rows.length, row, placesOf(a, keys.length, ranks), toIndexArray(keys, a.itype)));
}

/** Of the stored entries, whatever the symmetry. */
function selectFrom(source: Csr, rows: Selection, cols: Selection): Csr {
  // With repeated rows, filter each row's columns once. What is left to count is then O(rows), so a result that is too
  // large is refused at once.
  const filters = !isRange(cols) || cols.step !== 1;
  if (filters && rows.length > source.rows) {
    return selectFrom(selectFrom(source, everything(source.rows), cols), rows, everything(cols.length));
  }

  const copied = rows.length <= MOST_COPIED_ROWS && isFew(rows.length, source.rows) && copyRows(source, rows);
  if (copied && !filters && cols.length === source.cols) return copied;
  return wideningIndices(itypeFor(source.itype, rows.length, cols.length), (itype) =>
    selectByKernel(withIType(copied || source, itype), copied ? everything(rows.length) : rows, cols),
  );
}

/** As `selectFrom` on the transpose, without forming that. */
function selectFromTranspose(a: Csr, rows: Selection, cols: Selection): Csr {
  return withValuesFrom(valuesIn(a), selectFrom(columnIndexOf(a), rows, cols));
}

function mirrorValues({ symmetry }: Csr, block: Csr): Csr {
  return mapValues(block, mirrorOp(symmetry));
}

/** For a few rows: the stored triangle's part of them, and its mirror image's. */
function selectFromSymmetric(a: Csr, rows: Selection, cols: Selection): Csr {
  return overlay(selectFrom(a, rows, cols), mirrorValues(a, selectFromTranspose(a, rows, cols)));
}

function blockOfRecord(a: Csr, rows: Selection, cols: Selection): Operand {
  const hasFewRows = isFew(rows.length, a.rows);
  const isNarrow = isFew(cols.length, a.cols) && isFew(cols.length, rows.length);
  if (a.symmetry === "general") {
    const goesByColumns = isNarrow && !hasFewRows && isWorthIndexing(a);
    return goesByColumns ? operandOf(selectFromTranspose(a, cols, rows), true) : operandOf(selectFrom(a, rows, cols));
  }

  if (hasFewRows) return operandOf(selectFromSymmetric(a, rows, cols));
  if (!isFew(cols.length, a.cols)) return operandOf(selectFrom(expand(a), rows, cols));

  // A column is its row's mirror image.
  return operandOf(mirrorValues(a, selectFromSymmetric(a, cols, rows)), true);
}

/** A(rows[i], cols[j]) at (i, j), in new arrays. */
export function submatrix(a: Operand, rows: Selection, cols: Selection): Operand {
  return flip(a.transposed ? blockOfRecord(a.csr, cols, rows) : blockOfRecord(a.csr, rows, cols), a);
}
