// The set-up of smoothed aggregation.
import { type Folders, NUMERIC, PATTERN } from "./notation.js";

export const MULTIGRID_KERNELS: Folders = {
  multigrid: {
    survey_diagonal: {
      per: NUMERIC,
      asStruct: true,
      args: {
        a: "pattern",
        lift: "double",
        data: "inout value[a.nnz]",
        inverse: "out value[a.rows]",
        bound: "out double",
        bare_row: "out count",
      },
    },
    rate_couplings: {
      per: NUMERIC,
      asStruct: true,
      args: {
        a: "csr",
        inverse: "value[a.rows]",
        near: "value[a.rows]?",
        threshold: "double",
        strength: "out byte[a.nnz]",
        control: "control",
      },
    },
    aggregate_nodes: {
      per: PATTERN,
      args: { graph: "pattern", strength: "byte[graph.nnz]", aggregate: "out index[graph.rows]", count: "out count" },
    },
    orthonormalize_aggregates: {
      per: NUMERIC,
      asStruct: true,
      args: {
        members: "pattern",
        modes: "count",
        near: "inout value[members.cols * modes]",
        coarse: "out value[members.rows * modes * modes]",
        control: "control",
      },
    },
    spread_aggregates: {
      per: NUMERIC,
      asStruct: true,
      args: {
        nodes: "index",
        block: "index",
        modes: "index",
        aggregate: "index[nodes]",
        values: "value[nodes * block * modes]?",
        spread: "new csr",
        control: "control",
      },
    },
    jacobi_matrix: {
      per: NUMERIC,
      asStruct: true,
      args: {
        a: "csr",
        inverse: "value[a.rows]",
        weight: "double",
        strength: "byte[a.nnz]?",
        near: "value[a.rows]?",
        smoother: "new csr",
        control: "control",
      },
    },
  },
};
