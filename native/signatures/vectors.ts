// Loops over vectors, and reductions.
import { type Folders, PAIR } from "./notation.js";

export const VECTOR_KERNELS: Folders = {
  vector: {
    add_values: {
      per: ["dtype"],
      args: { n: "count", a: "value[n]", alpha: "value[1]", b: "value[n]", y: "out value[n]", zeros: "out double" },
    },
    count_zeros: { per: ["dtype"], args: { n: "count", x: "value[n]", zeros: "out double" } },
    real_function: { per: ["dtype"], args: { n: "count", which: "value_part", x: "value[n]", y: "out real[n]" } },
    apply_function: {
      per: ["dtype"],
      args: { n: "count", which: "entry_function", p: "double", x: "value[n]", y: "out value[n]" },
    },
    dense_product: {
      per: ["dtype"],
      asStruct: true,
      args: {
        rows: "count",
        depth: "count",
        cols: "count",
        a: "value[rows * depth]",
        b: "value[depth * cols]",
        c: "out value[rows * cols]",
        control: "control",
      },
    },
    scale_in_runs: {
      per: ["dtype"],
      args: { n: "count", run: "count", count: "count", factors: "value[count]", x: "value[n]", y: "out value[n]" },
    },
    divide_values: { per: ["floating"], args: { n: "count", divisor: "double", x: "inout value[n]" } },
    transpose_dense: {
      per: ["dtype"],
      args: { rows: "count", cols: "count", x: "value[rows * cols]", y: "out value[rows * cols]" },
    },
    convert_values: {
      per: ["dtype"],
      args: {
        n: "count",
        source_dtype: "dtype",
        source: "any[]",
        exact: "flag",
        target: "out value[n]",
        first_inexact: "out count",
      },
    },
    transform_values: { per: ["dtype"], args: { n: "count", op: "value_op", x: "value[n]", y: "out value[n]" } },
    multiply_values: { per: ["dtype"], args: { n: "count", a: "value[n]", b: "value[n]", y: "out value[n]" } },
    scale_and_add: {
      per: ["dtype"],
      args: { n: "count", alpha: "value[1]?", x: "value[n]", beta: "value[1]?", y: "inout value[n]" },
    },
    divide_entries: { per: ["floating"], args: { n: "count", a: "value[n]", b: "value[n]", y: "out value[n]" } },
    take_angles: { per: ["floating"], args: { n: "count", x: "value[n]", angles: "out real[n]" } },
    join_parts: { per: ["floating"], args: { n: "count", re: "real[n]", im: "real[n]", y: "out value[n]" } },
    gather_values: { per: ["dtype"], args: { n: "count", positions: "double[n]", x: "value[]", y: "out value[n]" } },
    scatter_values: { per: ["dtype"], args: { n: "count", positions: "double[n]", x: "value[n]", y: "inout value[]" } },
    dot_values: { per: ["dtype"], args: { n: "count", x: "value[n]", y: "value[n]", dot: "out value[1]" } },
    invert_values: { per: ["floating"], args: { n: "count", x: "value[n]", y: "out value[n]" } },
    largest_exponent: {
      per: ["floating"],
      args: { n: "count", x: "value[n]", exponent: "out double", first_nonfinite: "out count" },
    },
    shift_exponent: { per: ["floating"], args: { n: "count", shift: "count", x: "value[n]", y: "out value[n]" } },
    real_dot: { per: ["floating"], args: { n: "count", x: "value[n]", y: "value[n]", dot: "out double" } },
    combine: { per: ["floating"], args: { n: "count", a: "double", x: "value[n]", b: "double", y: "inout value[n]" } },
    take_signs: {
      per: ["floating"],
      args: { n: "count", x: "inout value[n]", total: "out double", largest: "out double", place: "out count" },
    },
    square_roots: { per: ["floating"], args: { n: "count", factor: "double", x: "inout value[n]" } },
    inner_product: {
      per: ["floating"],
      args: { n: "count", x: "value[n]", y: "value[n]", squared: "out double", re: "out double", im: "out double" },
    },
    update_vector: {
      per: ["floating"],
      asStruct: true,
      args: {
        n: "count",
        a_re: "double",
        a_im: "double",
        x: "value[n]",
        b_re: "double",
        b_im: "double",
        y: "value[n]?",
        c_re: "double",
        c_im: "double",
        z: "inout value[n]",
        probe: "value[n]?",
        squared: "out double",
        re: "out double",
        im: "out double",
      },
    },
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
  reduce: {
    csr_reduce: {
      per: PAIR,
      args: {
        a: "csr",
        how: "reduction",
        by_column: "flag",
        results: "out value[by_column ? a.cols : a.rows]",
        nonfinite: "out count",
      },
    },
    find_row_extremes: { per: PAIR, args: { a: "csr", how: "reduction", columns: "out index[a.rows]" } },
    csr_line_norms: {
      per: ["itype", "floating"],
      args: {
        a: "csr",
        p: "double",
        by_column: "flag",
        norms: "out real[by_column ? a.cols : a.rows]",
        normalized: "out value[a.nnz]?",
      },
    },
    fold_pairs: {
      per: ["dtype"],
      args: { n: "count", how: "reduction", a: "value[n]", b: "value[n]", y: "out value[n]" },
    },
    reduce_values: {
      per: ["dtype"],
      args: {
        n: "count",
        how: "reduction",
        x: "value[n]",
        with_zero: "flag",
        result: "out value[1]",
        nonfinite: "out count",
      },
    },
    find_extreme: { per: ["dtype"], args: { n: "count", how: "reduction", x: "value[n]", place: "out count" } },
    split_terms: {
      per: ["floating"],
      args: { n: "count", x: "value[n]", large: "out value[n]", rest: "out value[n]" },
    },
    mend_sums: {
      per: ["floating"],
      args: { n: "count", large: "value[n]", rest: "value[n]", divisor: "double", results: "inout value[n]" },
    },
    euclidean_norm: { per: ["floating"], args: { n: "count", x: "value[n]", norm: "out real[1]" } },
  },
};
