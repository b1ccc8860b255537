// Penalty entries, such as 1e20 on the diagonal to fix a boundary, make a matrix's norm say nothing of its small eigenvalues.
import { type Csr, valuesIn } from "../../matrix/csr.js";
import * as vec from "../../vector/algebra/index.js";
import { toDoubles } from "../numbers.js";

const LEAST_PENALTY = 1e6;
/** Fewer small rows than this are outliers, and the large ones no penalties. */
const LEAST_SHARE = 0.05;

/** The largest magnitude in each row that has one, ascending. */
function rowSizes(a: Csr): Float64Array {
  const magnitudes = toDoubles(vec.partOf("abs", valuesIn(a)));
  const sizes = new Float64Array(a.rows);
  for (let i = 0; i < a.rows; i++) {
    const end = Number(a.indptr[i + 1]);
    for (let k = Number(a.indptr[i]); k < end; k++) sizes[i] = Math.max(sizes[i], magnitudes[k]);
  }

  sizes.sort();
  return sizes.subarray(sizes.lastIndexOf(0) + 1);
}

/** The size of the ordinary rows, if others dwarf them: the median, or where most rows are huge, the largest of the rest. */
export function sizeBesidePenalties(a: Csr): number | undefined {
  const sizes = rowSizes(a);
  const dwarfed = sizes.findIndex((size) => size * LEAST_PENALTY >= sizes[sizes.length - 1]);
  if (dwarfed <= 0 || dwarfed < LEAST_SHARE * sizes.length) return undefined;
  return sizes[Math.min((sizes.length - 1) >> 1, dwarfed - 1)];
}
