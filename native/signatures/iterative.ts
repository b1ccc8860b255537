// Incomplete factorizations, and the bases of the Krylov methods.
import { type Folders, NUMERIC } from "./notation.js";

/** A projected n × n matrix whose columns are `stride` apart, and its eigenvalues or singular values. */
const SMALL = { n: "count", stride: "count", h: "value[stride * n]", values: "out value[n]" };

export const ITERATIVE_KERNELS: Folders = {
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
      asStruct: true,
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
      asStruct: true,
      args: {
        n: "count",
        first: "count",
        count: "count",
        basis: "value[n * (first + count)]",
        weighted: "value[n]?",
        only_measures: "flag",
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
    small_schur: { per: ["floating"], args: { n: "count", t: "inout value[n * n]", z: "out value[n * n]" } },
    reorder_schur: {
      per: ["floating"],
      args: { n: "count", count: "count", order: "double[count]", t: "inout value[n * n]", z: "inout value[n * n]" },
    },
    triangle_eigenvectors: {
      per: ["floating"],
      args: { n: "count", t: "value[n * n]", closeness: "double", y: "out value[n * n]" },
    },
    small_svd: { per: ["floating"], args: { ...SMALL, left: "out value[n * n]", right: "out value[n * n]" } },
  },
};
