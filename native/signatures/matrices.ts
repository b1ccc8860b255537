import { type Folders, PAIR } from "./notation.js";

export const MATRIX_KERNELS: Folders = {
  process: {
    configure: { per: [], args: { threads: "count", cpu_quota: "count", simd_ceiling: "count", only_first: "flag" } },
    describe: { per: [], args: { threads: "out count", simd: "out nz_simd", long_double_bits: "out count" } },
    fail_allocation: { per: [], args: { n: "count", left: "out count", live: "out count" } },
    has_attributes: { per: [], args: { path: "byte[]", found: "out count" } },
    advise_huge_pages: { per: [], args: { array: "any[]" } },
  },
  pattern: {
    first_out_of_range: { per: ["itype"], args: { indices: "index[]", limit: "count", position: "out count" } },
    first_decrease: { per: ["itype"], args: { indptr: "index[]", position: "out count" } },
    first_unsorted_row: { per: ["itype"], args: { a: "pattern", row: "out count" } },
    expand_indptr: { per: ["itype"], args: { a: "pattern", row: "out index[a.nnz]" } },
    locate_entries: {
      per: ["itype"],
      args: { a: "pattern", n: "count", row: "index[n]", col: "index[n]", position: "out index[n]" },
    },
    plan_product: { per: ["itype"], args: { a: "pattern", plan: "new index[]" } },
    product_bounds: {
      per: ["itype"],
      args: { a: "pattern", b: "pattern", work: "out double", least_entries: "out double" },
    },
    is_same_pattern: { per: ["itype"], args: { a: "pattern", b: "pattern", same: "out count" } },
    offset_indices: { per: ["itype"], args: { n: "count", offset: "index", x: "index[n]", y: "out index[n]" } },
    fill_range: { per: ["itype"], args: { n: "count", start: "count", step: "count", y: "out index[n]" } },
    reshape_indices: {
      per: ["itype"],
      args: { n: "count", cols: "count", new_cols: "count", row: "inout index[n]", col: "inout index[n]" },
    },
    count_by_line: {
      per: ["itype"],
      args: { a: "pattern", by_column: "flag", counts: "inout double[by_column ? a.cols : a.rows]" },
    },
    count_cells: {
      per: ["itype"],
      args: {
        n: "count",
        row: "index[n]",
        col: "index[n]",
        height: "double",
        width: "double",
        grid_rows: "count",
        grid_cols: "count",
        counts: "inout double[grid_rows * grid_cols]",
      },
    },
  },
  structure: {
    csr_band: { per: PAIR, args: { a: "csr", lowest: "count", highest: "count", band: "new csr", control: "control" } },
    csr_diagonal: { per: PAIR, args: { a: "csr", offset: "index", n: "index", d: "out value[n]" } },
    csr_select_range: {
      per: PAIR,
      args: {
        a: "csr",
        rows: "index",
        row: "index[rows]",
        start: "count",
        step: "count",
        count: "count",
        b: "new csr",
        control: "control",
      },
    },
    csr_select_list: {
      per: PAIR,
      args: { a: "csr", rows: "index", row: "index[rows]", places: "pattern", b: "new csr", control: "control" },
    },
    csr_prune: { per: PAIR, args: { a: "csr", tolerance: "double", kept: "new csr", control: "control" } },
    dense_to_csr: {
      per: PAIR,
      args: {
        rows: "index",
        cols: "index",
        data: "value[rows * cols]",
        keeps_zeros: "flag",
        a: "new csr",
        control: "control",
      },
    },
    csr_to_dense: { per: PAIR, args: { a: "csr", dense: "inout value[a.rows * a.cols]" } },
  },
  arithmetic: {
    csr_add: { per: PAIR, args: { a: "csr", alpha: "value[1]", b: "csr", c: "new csr", control: "control" } },
    csr_multiply: { per: PAIR, args: { a: "csr", b: "csr", c: "new csr", control: "control" } },
    csr_matmul: { per: PAIR, args: { a: "csr", b: "csr", work: "count", c: "new csr", control: "control" } },
    csr_kron: { per: PAIR, args: { a: "csr", b: "csr", entries: "count", c: "new csr", control: "control" } },
    scale_by_key: {
      per: PAIR,
      args: { n: "count", key: "index[n]", keys: "count", factors: "value[keys]", x: "value[n]", y: "out value[n]" },
    },
    first_difference: {
      per: PAIR,
      args: { a: "csr", b: "csr", rtol: "double", atol: "double", row: "out count", col: "out count" },
    },
  },
  convert: {
    coo_to_csr: {
      per: PAIR,
      asStruct: true,
      args: {
        rows: "index",
        n: "count",
        row: "index[n]",
        col: "index[n]",
        values: "value[n]",
        indptr: "out index[rows + 1]",
        indices: "out index[n]",
        data: "out value[n]",
        control: "control",
      },
    },
    compress_in_place: {
      per: PAIR,
      args: {
        rows: "index",
        n: "count",
        row: "inout index[n]",
        indptr: "out index[rows + 1]",
        indices: "inout index[n]",
        data: "inout value[n]",
        control: "control",
      },
    },
    csr_transpose: { per: PAIR, args: { a: "csr", op: "value_op", t: "new csr", control: "control" } },
    csr_merge_mirror: {
      per: PAIR,
      args: { a: "csr", mirror: "csr", whole: "new csr", control: "control" },
    },
    first_mirror_conflict: { per: PAIR, args: { a: "csr", op: "value_op", row: "out count", col: "out count" } },
    first_outside_triangle: {
      per: PAIR,
      args: { n: "count", row: "index[n]", col: "index[n]", data: "value[n]", op: "value_op", position: "out count" },
    },
    scatter_add: { per: PAIR, args: { n: "count", position: "index[n]", values: "value[n]", sums: "inout value[]" } },
  },
  product: {
    csr_gather: {
      per: PAIR,
      simd: true,
      args: {
        a: "csr",
        plan: "index[1]",
        op: "value_op",
        alpha: "value[1]?",
        x: "value[a.cols]",
        beta: "value[1]?",
        y: "inout value[a.rows]",
      },
    },
    csr_scatter: {
      per: PAIR,
      simd: true,
      args: {
        a: "csr",
        plan: "index[1]",
        op: "value_op",
        skip_diagonal: "flag",
        alpha: "value[1]?",
        x: "value[a.rows]",
        beta: "value[1]?",
        y: "inout value[a.cols]",
      },
    },
    csr_times_dense: {
      per: PAIR,
      simd: true,
      args: {
        a: "csr",
        plan: "index[1]",
        width: "count",
        x: "value[a.cols * width]",
        y: "out value[a.rows * width]",
        control: "control",
      },
    },
  },
};
