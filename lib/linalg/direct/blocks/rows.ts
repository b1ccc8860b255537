// Elimination row by row, for sparse factors: see native/templates/rowwise/.

import { factorRows, type RowFactor } from "../../../backend/generated/kernels.js";
import type { Raw } from "../../../dtype/raw.js";
import type { DType } from "../../../dtype/table.js";
import type { Csr } from "../../../matrix/csr.js";
import { allocateRaw } from "../../../vector/values.js";
import { allocateInts } from "../../ordering/permutations.js";
import { type Pivoting, THRESHOLDS } from "../factors.js";

/** native/templates/rowwise/row_factor.h has the layout. */
export interface StoredRows extends RowFactor {
  readonly dtype: DType;
  readonly starts: Int32Array;
  readonly bounds: Int32Array;
  readonly indices: Int32Array;
  readonly values: Raw;
  readonly pivots: Raw;
}

export interface BlockLayout {
  readonly starts: Int32Array;
  /** A 1 for each block that has been factored by fronts. */
  readonly isFrontal?: Uint8Array;
  /** Elimination changes them to the orders of the pivots. */
  readonly rowOrder: Int32Array;
  readonly colOrder: Int32Array;
}

export interface EliminatedRows {
  readonly rows: StoredRows;
  readonly growth: number;
  readonly work: number;
}

/** `entries` are those expected in one triangle. It gives up, with nothing, past `budget` multiplications. */
export function eliminateRows(
  a: Csr,
  { starts, isFrontal, rowOrder, colOrder }: BlockLayout,
  pivoting: Pivoting,
  { entries, budget }: { entries: number; budget: number },
): EliminatedRows | undefined {
  const { dtype, rows: n } = a;
  const blocks = starts.length - 1;
  const bounds = allocateInts(3 * n + 1);
  const pivots = allocateRaw(dtype, n);

  const { indices, values, growth, work } = factorRows({
    a,
    blocks,
    starts,
    isFrontal,
    threshold: THRESHOLDS[pivoting].lu,
    expected: Math.ceil(2 * entries) + a.indices.length + n,
    budget,
    rowOrder,
    colOrder,
    bounds,
    pivots,
  });
  if (work > budget) return undefined;

  const rows = {
    dtype,
    n,
    blocks,
    entries: bounds[3 * n],
    starts,
    bounds,
    indices: indices as Int32Array,
    values,
    pivots,
  };
  return { rows, growth, work };
}
