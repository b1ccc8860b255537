// Fill-reducing orderings, symbolic analysis and scalings, which prepare a matrix for a factorization.
import { type Folders, NUMERIC, PATTERN } from "./notation.js";

/** The binary exponents of the entries of `a`, and the scaling 2^(row[i] + col[j]) that the kernel adjusts. */
const SCALING = { exponents: "index[a.nnz]", row: "inout index[a.rows]", col: "inout index[a.cols]" };

/** The shape of a dense n × columns matrix, and the permutation and scaling of its rows. */
const COLUMNS = { n: "count", columns: "count", order: "index[n]?", exponents: "index[n]?" };

export const ORDERING_KERNELS: Folders = {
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
    node_graph: {
      per: PATTERN,
      args: {
        a: "pattern",
        size: "index",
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
    tearing_order: {
      per: PATTERN,
      args: {
        a: "pattern",
        budget: "double",
        most_edges: "count",
        order: "out index[a.rows]",
        is_done: "out count",
        control: "control",
      },
    },
    strong_components: {
      per: PATTERN,
      args: {
        graph: "pattern",
        row_of: "index[graph.rows]?",
        labels: "out index[graph.rows]",
        order: "out index[graph.rows]",
        starts: "new index[]",
        control: "control",
      },
    },
    order_small_blocks: {
      per: PATTERN,
      args: {
        a: "pattern",
        row_of: "index[a.rows]",
        blocks: "count",
        starts: "index[blocks + 1]",
        order: "inout index[a.rows]",
        entries: "out double",
        work: "out double",
      },
    },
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
      asStruct: true,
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
    is_subpattern: { per: PATTERN, args: { a: "pattern", b: "pattern", is_within: "out count" } },
    entry_exponents: { per: NUMERIC, args: { n: "count", x: "value[n]", exponents: "out index[n]" } },
    scale_entries: {
      per: NUMERIC,
      args: { a: "csr", row: "index[a.rows]", col: "index[a.cols]", data: "out value[a.nnz]" },
    },
    take_block: {
      per: NUMERIC,
      args: {
        a: "csr",
        size: "index",
        rows: "index[size]",
        position: "index[a.cols]",
        first: "index",
        block: "new csr",
      },
    },
    survey_square: {
      per: NUMERIC,
      args: { a: "csr", is_unlike_adjoint: "out count", positive: "out count", zeros: "out count" },
    },
    gershgorin_bounds: {
      per: NUMERIC,
      asStruct: true,
      args: {
        a: "csr",
        mean: "out value[1]",
        norm: "out double",
        centred_norm: "out double",
        least: "out double",
        greatest: "out double",
      },
    },
    one_norm: {
      per: NUMERIC,
      args: { a: "csr", row_labels: "index[a.rows]?", col_labels: "index[a.cols]?", norm: "out double" },
    },
    take_scaled: {
      per: NUMERIC,
      args: {
        ...COLUMNS,
        shifts: "out index[columns]?",
        leeway: "count",
        lowering: "count",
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
};
