// Blocks of a matrix.
import { csrSelectList, csrSelectRange } from "../../backend/generated/kernels.js";
import { allocateRaw } from "../../vector/values.js";
import { type Csr, compress, makeCsr, wideningIndices, withIType } from "../csr.js";
import { itypeFor } from "../indices.js";
import { expand, type Operand } from "../operand.js";
import { everything, isRange, type Selection, toIndexArray } from "../selection.js";

/** Row c lists each place of column c in the selection. */
function placesOf({ itype, cols }: Csr, selection: Selection): Csr {
  const [row, col] = [toIndexArray(selection, itype), toIndexArray(everything(selection.length), itype)];
  const data = allocateRaw("int32", selection.length);
  return compress({ dtype: "int32", itype, shape: [cols, selection.length], symmetry: "general", row, col, data });
}

function selectFrom(source: Csr, rows: Selection, cols: Selection): Csr {
  // With repeated rows, filter each row's columns once. What is left to count is then O(rows), so a result that is too
  // large is refused at once.
  const filters = !isRange(cols) || cols.step !== 1;
  if (filters && rows.length > source.rows) {
    return selectFrom(selectFrom(source, everything(source.rows), cols), rows, everything(cols.length));
  }
  return wideningIndices(itypeFor(source.itype, rows.length, cols.length), (itype) => {
    const a = withIType(source, itype);
    const row = toIndexArray(rows, itype);
    const arrays = isRange(cols)
      ? csrSelectRange(a, rows.length, row, cols.start, cols.step, cols.length)
      : csrSelectList(a, rows.length, row, placesOf(a, cols));
    return makeCsr(a, rows.length, cols.length, arrays);
  });
}

/** A(rows[i], cols[j]) at (i, j), in new arrays. */
export function submatrix(a: Operand, rows: Selection, cols: Selection): Operand {
  const whole = expand(a.csr);
  return { ...a, csr: a.transposed ? selectFrom(whole, cols, rows) : selectFrom(whole, rows, cols) };
}
