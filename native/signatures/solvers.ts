// Direct solvers count in int32 whatever the matrix's itype: a factor that needed more could not be held in a typed array.
import type { Folders } from "./notation.js";

const PATTERN = ["int32"] as const;
const NUMERIC = ["int32", "floating"] as const;

/** See templates/factor/fronts.h. */
const FACTOR = { fronts: "double[]", indices: "index[]", values: "value[]", moved: "value[]" };
const TREE = { tree: "pattern", first: "index[tree.rows + 1]", parent: "index[tree.rows]" };
const SCALING = { exponents: "index[a.nnz]", row: "inout index[a.rows]", col: "inout index[a.cols]" };
const COLUMNS = { n: "count", columns: "count", order: "index[n]?", exponents: "index[n]?" };
const SMALL = { n: "count", stride: "count", h: "value[stride * n]", values: "out value[n]" };

export const SOLVER_KERNELS: Folders = {
  ordering: {
    symmetric_graph: {
      per: PATTERN,
      args: {
        a: "pattern",
        row_vertex: "index[a.rows]",
        col_vertex: "index[a.cols]",
        vertices: "index",
        indptr: "out index[vertices + 1]",
        indices: "new index[]",
      },
    },
    column_graph: {
      per: PATTERN,
      args: { a: "pattern", t: "pattern", indptr: "out index[a.cols + 1]", indices: "new index[]" },
    },
    leading_columns: { per: PATTERN, args: { a: "pattern", position: "index[a.cols]", leading: "out index[a.rows]" } },
    minimum_degree: { per: PATTERN, args: { graph: "pattern", order: "out index[graph.rows]", control: "control" } },
    column_minimum_degree: {
      per: PATTERN,
      args: { a: "pattern", t: "pattern", order: "out index[a.cols]", control: "control" },
    },
    nested_dissection: { per: PATTERN, args: { graph: "pattern", order: "out index[graph.rows]", control: "control" } },
    count_columns: {
      per: PATTERN,
      args: {
        graph: "pattern",
        order: "inout index[graph.rows]",
        parent: "out index[graph.rows]",
        counts: "out index[graph.rows]",
        entries: "out double",
        work: "out double",
      },
    },
    group_fronts: {
      per: PATTERN,
      args: {
        graph: "pattern",
        order: "inout index[graph.rows]",
        column_parent: "index[graph.rows]",
        counts: "index[graph.rows]",
        first: "new index[]",
        parent: "new index[]",
        indptr: "new index[]",
        indices: "new index[]",
        stored: "out double",
      },
    },
  },
  balance: {
    equilibrate: {
      per: PATTERN,
      args: { a: "pattern", ...SCALING, rule: "scaling_rule", empty_row: "out count", empty_col: "out count" },
    },
    lift_diagonal: { per: PATTERN, args: { a: "pattern", ...SCALING, lifted: "out count" } },
    fit_exponents: { per: PATTERN, args: { a: "pattern", ...SCALING, control: "control" } },
    match_rows: {
      per: PATTERN,
      args: {
        a: "pattern",
        exponents: "index[a.nnz]",
        row: "index[a.rows]",
        col: "index[a.cols]",
        row_of: "out index[a.cols]",
        unmatched_row: "out count",
        unmatched_col: "out count",
        control: "control",
      },
    },
    peel_singletons: {
      per: PATTERN,
      args: {
        a: "pattern",
        t: "pattern",
        exponents: "index[a.nnz]",
        row_of: "index[a.rows]",
        order: "out index[a.rows]",
        singletons: "out count",
      },
    },
    is_subpattern: { per: PATTERN, args: { a: "pattern", b: "pattern", is_within: "out count" } },
    entry_exponents: { per: NUMERIC, args: { n: "count", x: "value[n]", exponents: "out index[n]" } },
    scale_entries: {
      per: NUMERIC,
      args: { a: "csr", row: "index[a.rows]", col: "index[a.cols]", data: "out value[a.nnz]" },
    },
    take_scaled: {
      per: NUMERIC,
      args: {
        ...COLUMNS,
        shifts: "out index[columns]?",
        op: "value_op",
        x: "value[n * columns]",
        y: "out value[n * columns]",
      },
    },
    put_scaled: {
      per: NUMERIC,
      args: {
        ...COLUMNS,
        shifts: "index[columns]?",
        op: "value_op",
        x: "value[n * columns]",
        y: "out value[n * columns]",
      },
    },
    backward_error: {
      per: NUMERIC,
      args: {
        a: "csr",
        columns: "count",
        x: "value[a.cols * columns]",
        b: "value[a.rows * columns]",
        r: "out value[a.rows * columns]",
        by_entry: "out double",
        by_norm: "out double",
      },
    },
  },
  factor: {
    factor_square: {
      per: NUMERIC,
      args: {
        a: "csr",
        adjoint: "csr",
        kind: "factor_kind",
        threshold: "double",
        ...TREE,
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
        ...TREE,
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
        ...FACTOR,
        kind: "factor_kind",
        steps: "solve_steps",
        n: "count",
        columns: "count",
        x: "inout value[n * columns]",
        control: "control",
      },
    },
    apply_reflectors: {
      per: NUMERIC,
      args: {
        ...FACTOR,
        adjoint: "flag",
        m: "count",
        n: "count",
        columns: "count",
        x: "inout value[m * columns]",
        y: "inout value[n * columns]",
        control: "control",
      },
    },
    front_pivots: {
      per: NUMERIC,
      args: {
        ...FACTOR,
        kind: "factor_kind",
        n: "count",
        diagonal: "inout value[n]",
        coupling: "inout value[n]",
        rows: "inout index[n]",
        reflectors: "out count",
      },
    },
    front_entries: {
      per: NUMERIC,
      args: {
        ...FACTOR,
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
  incomplete: {
    solve_rows: {
      per: NUMERIC,
      args: {
        t: "csr",
        upper: "flag",
        unit: "flag",
        adjoint: "flag",
        columns: "count",
        x: "inout value[t.rows * columns]",
      },
    },
    factor_incompletely: {
      per: NUMERIC,
      args: {
        a: "csr",
        adjoint: "csr",
        definite: "flag",
        tolerance: "double",
        fill: "double",
        shift: "double",
        pivots: "out value[a.rows]",
        v: "new csr",
        w: "new csr",
        failed: "out count",
        control: "control",
      },
    },
  },
  krylov: {
    orthogonalize: {
      per: ["floating"],
      args: {
        n: "count",
        first: "count",
        count: "count",
        basis: "value[n * (first + count)]",
        weighted: "value[n]?",
        w: "inout value[n]",
        h: "inout value[count]",
        removed: "out double",
        left: "out double",
      },
    },
    append_to_basis: {
      per: ["floating"],
      args: {
        n: "count",
        column: "count",
        basis: "inout value[n * (column + 1)]",
        weighted: "value[n]?",
        w: "inout value[n]",
        length: "out value[1]",
      },
    },
    combine_basis: {
      per: ["floating"],
      args: {
        n: "count",
        first: "count",
        count: "count",
        width: "count",
        coefficients: "value[count * width]",
        basis: "inout value[n * (first + count)]",
        result: "out value[n * width]?",
      },
    },
    small_eigen: { per: ["floating"], args: { ...SMALL, vectors: "out value[n * n]" } },
    small_svd: { per: ["floating"], args: { ...SMALL, left: "out value[n * n]", right: "out value[n * n]" } },
  },
};
