// LU that is made and stored row by row, for factors that are too sparse for fronts.
import { type Folders, NUMERIC } from "./notation.js";

const FACTOR = { factor: "row_factor", values: "value[factor.entries]", pivots: "value[factor.n]" };

export const ROWWISE_KERNELS: Folders = {
  rowwise: {
    factor_rows: {
      per: NUMERIC,
      asStruct: true,
      args: {
        a: "csr",
        blocks: "count",
        starts: "index[blocks + 1]",
        is_frontal: "byte[blocks]?",
        threshold: "double",
        expected: "count",
        budget: "double",
        row_order: "inout index[a.rows]",
        col_order: "inout index[a.rows]",
        bounds: "out index[3 * a.rows + 1]",
        pivots: "out value[a.rows]",
        indices: "new index[]",
        values: "new value[]",
        growth: "out double",
        work: "out double",
        control: "control",
      },
    },
    refactor_rows: {
      per: NUMERIC,
      asStruct: true,
      args: {
        a: "csr",
        factor: "row_factor",
        values: "inout value[factor.entries]",
        pivots: "inout value[factor.n]",
        row_order: "index[factor.n]",
        position: "index[factor.n]",
        threshold: "double",
        most_growth: "double",
        most_drift: "double",
        shares: "inout double[factor.n]",
        growth: "out double",
        shrinkage: "out double",
        is_done: "out count",
      },
    },
    solve_blocks: {
      per: NUMERIC,
      asStruct: true,
      args: {
        ...FACTOR,
        first_block: "count",
        end_block: "count",
        adjoint: "flag",
        is_uncoupled: "flag",
        columns: "count",
        x: "inout value[factor.n * columns]",
      },
    },
    row_entries: {
      per: NUMERIC,
      args: {
        ...FACTOR,
        is_leading: "byte[factor.n]",
        rows: "out index[factor.entries]",
        parts: "out byte[factor.entries]",
        data: "out value[factor.entries]",
      },
    },
    solve_sparse_rows: {
      per: NUMERIC,
      asStruct: true,
      args: {
        lower: "csr",
        b: "csr",
        budget: "double",
        indptr: "out index[b.rows + 1]",
        indices: "new index[]",
        data: "new value[]",
        is_done: "out count",
        control: "control",
      },
    },
  },
};
