// The table of kernel signatures. The C prototypes, the dispatch, the argument checks, the WebAssembly marshalling
// and the TypeScript functions are all generated from it. Kernel `name` of `folder` is templates/folder/name.c.njk.
//
//   "index", "count", "double", "flag"   a scalar: index_t, nz_count, double, bool
//   "out count", "out double"            a scalar that the call returns
//   "value[n]"                           an array of at least n elements, where n is arithmetic on the scalars
//                                        and on a matrix's .rows, .cols and .nnz
//   "value[]"                            an array of any length; C also gets NAME_length
//   "value[n]?"                          an array or null
//   "out value[n]", "inout value[n]"     an array that the kernel overwrites; reads and writes
//   "new value[]"                        an array that the kernel sizes and the call returns
//   "csr", "pattern"                     a checked matrix with sorted rows; the same without its values
//   "new csr"                            a matrix that the kernel sizes and the call returns
//   "control"                            the block that cancels a long kernel and shows its progress
//
// Elements are value, real, index, double, byte, or any (a typed array of any class, measured in bytes).

export interface Signature {
  /** What the kernel is multiplied by. `floating` is the six floating dtypes. */
  readonly per: readonly ("itype" | "dtype" | "floating")[];
  /** Whether it also has a variant for each instruction set, in the dtypes that vector units handle. */
  readonly simd?: true;
  readonly args: Readonly<Record<string, string>>;
}

const PAIR = ["itype", "dtype"] as const;

export const signatures: Readonly<Record<string, Readonly<Record<string, Signature>>>> = {
  process: {
    configure: { per: [], args: { threads: "count", simd_ceiling: "count", only_first: "flag" } },
    describe: { per: [], args: { threads: "out count", simd: "out count", long_double_bits: "out count" } },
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
  reduce: {
    csr_reduce: {
      per: PAIR,
      args: { a: "csr", how: "count", by_column: "flag", results: "out value[by_column ? a.cols : a.rows]" },
    },
    reduce_values: {
      per: ["dtype"],
      args: { n: "count", how: "count", x: "value[n]", with_zero: "flag", result: "out value[1]" },
    },
    euclidean_norm: { per: ["floating"], args: { n: "count", x: "value[n]", norm: "out real[1]" } },
  },
  convert: {
    coo_to_csr: {
      per: PAIR,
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
        row: "index[n]",
        indptr: "out index[rows + 1]",
        indices: "inout index[n]",
        data: "inout value[n]",
        control: "control",
      },
    },
    csr_transpose: { per: PAIR, args: { a: "csr", op: "count", t: "new csr", control: "control" } },
    csr_merge_mirror: {
      per: PAIR,
      args: { a: "csr", mirror: "csr", whole: "new csr", control: "control" },
    },
    first_mirror_conflict: { per: PAIR, args: { a: "csr", op: "count", row: "out count", col: "out count" } },
    first_outside_triangle: {
      per: PAIR,
      args: { n: "count", row: "index[n]", col: "index[n]", data: "value[n]", op: "count", position: "out count" },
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
        op: "count",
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
        op: "count",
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
  vector: {
    add_values: {
      per: ["dtype"],
      args: { n: "count", a: "value[n]", alpha: "value[1]", b: "value[n]", y: "out value[n]" },
    },
    count_zeros: { per: ["dtype"], args: { n: "count", x: "value[n]", zeros: "out double" } },
    real_function: { per: ["dtype"], args: { n: "count", which: "count", x: "value[n]", y: "out real[n]" } },
    divide_values: { per: ["floating"], args: { n: "count", divisor: "double", x: "inout value[n]" } },
    transpose_dense: {
      per: ["dtype"],
      args: { rows: "count", cols: "count", x: "value[rows * cols]", y: "out value[rows * cols]" },
    },
    convert_values: {
      per: ["dtype"],
      args: {
        n: "count",
        source_dtype: "count",
        source: "any[]",
        exact: "flag",
        target: "out value[n]",
        first_inexact: "out count",
      },
    },
    transform_values: { per: ["dtype"], args: { n: "count", op: "count", x: "value[n]", y: "out value[n]" } },
    multiply_values: { per: ["dtype"], args: { n: "count", a: "value[n]", b: "value[n]", y: "out value[n]" } },
    scale_and_add: {
      per: ["dtype"],
      args: { n: "count", alpha: "value[1]?", x: "value[n]", beta: "value[1]?", y: "inout value[n]" },
    },
    invert_values: { per: ["floating"], args: { n: "count", x: "value[n]", y: "out value[n]" } },
    largest_exponent: {
      per: ["floating"],
      args: { n: "count", x: "value[n]", exponent: "out double", first_nonfinite: "out count" },
    },
    shift_exponent: { per: ["floating"], args: { n: "count", shift: "count", x: "value[n]", y: "out value[n]" } },
    real_dot: { per: ["floating"], args: { n: "count", x: "value[n]", y: "value[n]", dot: "out double" } },
    combine: { per: ["floating"], args: { n: "count", a: "double", x: "value[n]", b: "double", y: "inout value[n]" } },
    cg_residual: {
      per: ["floating"],
      args: {
        n: "count",
        alpha: "double",
        q: "value[n]",
        weights: "value[n]?",
        r: "inout value[n]",
        squared_norm: "out double",
        weighted_norm: "out double",
      },
    },
    cg_advance: {
      per: ["floating"],
      args: {
        n: "count",
        alpha: "double",
        beta: "double",
        weights: "value[n]?",
        z: "value[n]",
        p: "inout value[n]",
        x: "inout value[n]",
      },
    },
  },
  text: {
    parse_entries: {
      per: PAIR,
      args: {
        text: "byte[]",
        index_fields: "count",
        value_fields: "count",
        width: "count",
        whole_numbers: "flag",
        index_base: "count",
        rows: "count",
        cols: "count",
        room: "count",
        row: "out index[room]?",
        col: "out index[room]?",
        data: "out value[room * width]",
        entries: "out count",
        lines: "out count",
        problem: "out count",
        field: "out count",
        offset: "out count",
      },
    },
    tidy_table: {
      per: [],
      args: {
        n: "count",
        text: "byte[n]",
        separator: "count",
        refused_mark: "count",
        roles: "byte[]",
        tidy: "out byte[n]",
        marks: "out count",
      },
    },
    split_fields: {
      per: [],
      args: {
        text: "byte[]",
        per_line: "count",
        width: "count",
        decimals: "count",
        scale: "count",
        wanted: "count",
        numbers: "out byte[]",
        fields: "out count",
        lines: "out count",
        taken: "out count",
        length: "out count",
      },
    },
    print_entries: {
      per: PAIR,
      args: {
        n: "count",
        first_entry: "count",
        first_row: "count",
        row_ends: "index[]",
        col: "index[n]",
        data: "value[n]",
        op: "count",
        swapped: "flag",
        index_base: "count",
        separator: "count",
        text: "out byte[]",
        length: "out count",
      },
    },
    print_values: {
      per: ["dtype"],
      args: {
        n: "count",
        data: "value[n]",
        first: "count",
        per_line: "count",
        separator: "count",
        width: "count",
        text: "out byte[]",
        length: "out count",
      },
    },
  },
};
