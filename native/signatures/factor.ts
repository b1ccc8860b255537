// The multifrontal factorizations, and what is done with their factors.
import { type Folders, NUMERIC } from "./notation.js";

export const FACTOR_KERNELS: Folders = {
  factor: {
    factor_square: {
      per: NUMERIC,
      args: {
        a: "csr",
        adjoint: "csr",
        kind: "factor_kind",
        threshold: "double",
        tree: "supernode_tree",
        row_order: "inout index[a.rows]",
        col_order: "inout index[a.rows]",
        fronts: "new double[]",
        indices: "new index[]",
        values: "new value[]",
        moved: "new value[]",
        failed: "out count",
        growth: "out double",
        control: "control",
      },
    },
    factor_orthogonal: {
      per: NUMERIC,
      args: {
        a: "csr",
        leading: "index[a.rows]",
        tolerance: "double",
        is_dependent: "byte[a.cols]",
        growth: "inout double[a.rows]?",
        culprits: "inout index[a.rows]?",
        tree: "supernode_tree",
        col_order: "inout index[a.cols]",
        fronts: "new double[]",
        indices: "new index[]",
        moved: "new value[]",
        rank: "out count",
        control: "control",
      },
    },
    solve_fronts: {
      per: NUMERIC,
      args: {
        factor: "front_factor",
        steps: "solve_steps",
        columns: "count",
        x: "inout value[factor.n * columns]",
        control: "control",
      },
    },
    apply_reflectors: {
      per: NUMERIC,
      args: {
        factor: "front_factor",
        adjoint: "flag",
        m: "count",
        columns: "count",
        x: "inout value[m * columns]",
        y: "inout value[factor.n * columns]",
        control: "control",
      },
    },
    front_pivots: {
      per: NUMERIC,
      args: {
        factor: "front_factor",
        diagonal: "inout value[factor.n]",
        coupling: "inout value[factor.n]",
        rows: "inout index[factor.n]",
        reflectors: "out count",
      },
    },
    front_entries: {
      per: NUMERIC,
      args: {
        factor: "front_factor",
        upper: "flag",
        room: "count",
        row: "out index[room]?",
        col: "out index[room]?",
        data: "out value[room]?",
        count: "out double",
      },
    },
    summarize_pivots: {
      per: NUMERIC,
      asStruct: true,
      args: {
        n: "count",
        diagonal: "value[n]",
        coupling: "value[n]",
        tolerance: "double",
        sign: "out value[1]",
        log_size: "out double",
        positive: "out count",
        negative: "out count",
        smallest: "out double",
        place: "out count",
      },
    },
  },
};
