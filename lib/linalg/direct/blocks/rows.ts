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

const NEGLIGIBLE_ENTRIES = 2 ** 14;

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

export interface Forecast {
  /** Those expected in one triangle. */
  readonly entries: number;
  /** The most multiplications, and the most entries as a multiple of those expected. */
  readonly budget: number;
  readonly mostFill: number;
}

/** Nothing if it would go past the forecast's limits. */
export function eliminateRows(
  a: Csr,
  { starts, isFrontal, rowOrder, colOrder }: BlockLayout,
  pivoting: Pivoting,
  { entries, budget, mostFill }: Forecast,
): EliminatedRows | undefined {
  const { dtype, rows: n } = a;
  const blocks = starts.length - 1;
  const bounds = allocateInts(3 * n + 1);
  const pivots = allocateRaw(dtype, n);
  const expected = Math.ceil(2 * entries) + a.indices.length + n;

  const { indices, values, growth, work, isDone } = factorRows({
    a,
    blocks,
    starts,
    isFrontal,
    threshold: THRESHOLDS[pivoting].lu,
    expected,
    mostEntries: mostFill * Math.max(expected, NEGLIGIBLE_ENTRIES),
    budget,
    rowOrder,
    colOrder,
    bounds,
    pivots,
  });
  if (!isDone) return undefined;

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
