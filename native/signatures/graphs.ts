// Graph algorithms. A graph is a square pattern, with its weights as doubles.
import { type Folders, NUMERIC, PATTERN } from "./notation.js";

const WEIGHTED = { graph: "pattern", weights: "double[graph.nnz]" };
const EACH_VERTEX = "out index[graph.rows]";
const PATHS = { distances: "out double[graph.rows]", predecessors: EACH_VERTEX };
const NETWORK = { graph: "pattern", capacities: "double[graph.nnz]", source: "index", sink: "index" };

export const GRAPH_KERNELS: Folders = {
  graph: {
    weight_range: {
      per: PATTERN,
      args: { n: "index", weights: "double[n]", least: "out double", greatest: "out double", nans: "out count" },
    },
    keep_lighter: { per: PATTERN, args: { graph: "pattern", weights: "inout double[graph.nnz]" } },
    weak_components: {
      per: PATTERN,
      args: { graph: "pattern", labels: EACH_VERTEX, count: "out count", control: "control" },
    },
    search_by_levels: {
      per: PATTERN,
      args: {
        graph: "pattern",
        sources: "index[]",
        limit: "double",
        order: EACH_VERTEX,
        predecessors: EACH_VERTEX,
        distances: "out double[graph.rows]?",
        reached: "out count",
        control: "control",
      },
    },
    search_by_depth: {
      per: PATTERN,
      args: {
        graph: "pattern",
        source: "index",
        order: EACH_VERTEX,
        predecessors: EACH_VERTEX,
        reached: "out count",
        control: "control",
      },
    },
    nearest_paths: {
      per: PATTERN,
      args: { ...WEIGHTED, sources: "index[]", limit: "double", ...PATHS, control: "control" },
    },
    signed_paths: {
      per: PATTERN,
      asStruct: true,
      args: {
        ...WEIGHTED,
        count: "index",
        sources: "index[count]",
        labels: "index[graph.rows]",
        order: "index[graph.rows]",
        ...PATHS,
        on_cycle: "out count",
        control: "control",
      },
    },
    distance_rows: {
      per: PATTERN,
      asStruct: true,
      args: {
        graph: "pattern",
        weights: "double[graph.nnz]?",
        potentials: "double[graph.rows]?",
        count: "index",
        sources: "index[count]",
        distances: "out double[count * graph.rows]",
        is_wrong: "out byte[count]",
        control: "control",
      },
    },
    spanning_forest: {
      per: PATTERN,
      asStruct: true,
      args: {
        ...WEIGHTED,
        lower: EACH_VERTEX,
        higher: EACH_VERTEX,
        chosen: "out double[graph.rows]",
        count: "out count",
        control: "control",
      },
    },
    flow_bound: { per: PATTERN, asStruct: true, args: { ...NETWORK, bound: "out double", control: "control" } },
    push_relabel: {
      per: PATTERN,
      asStruct: true,
      args: {
        ...NETWORK,
        supply: "double",
        flow: "out double[graph.nnz]",
        side: EACH_VERTEX,
        value: "out double",
        side_size: "out count",
        control: "control",
      },
    },
    largest_matching: {
      per: PATTERN,
      args: { a: "pattern", t: "pattern", col_of: "out index[a.rows]", size: "out count", control: "control" },
    },
    lightest_matching: {
      per: PATTERN,
      args: {
        a: "pattern",
        weights: "double[a.nnz]",
        scale: "double",
        col_of: "out index[a.rows]",
        cost: "out double",
        control: "control",
      },
    },
    cuthill_mckee: { per: PATTERN, args: { graph: "pattern", order: EACH_VERTEX, control: "control" } },
    walk_probabilities: {
      per: PATTERN,
      args: {
        graph: "pattern",
        weights: "double[graph.nnz]?",
        shares: "out double[graph.rows]",
        probabilities: "out double[graph.nnz]?",
      },
    },
    rank_step: {
      per: PATTERN,
      asStruct: true,
      args: {
        incoming: "pattern",
        probabilities: "double[incoming.nnz]?",
        shares: "double[incoming.rows]",
        damping: "double",
        jump: "double",
        landing: "double[incoming.rows]?",
        sent: "double[incoming.cols]",
        ranks: "inout double[incoming.rows]",
        next_sent: "out double[incoming.rows]",
        change: "out double",
        linked: "out double",
        control: "control",
      },
    },
    laplacian_values: {
      per: NUMERIC,
      args: { a: "csr", is_normalized: "flag", data: "out value[a.nnz]", refused_row: "out count" },
    },
  },
};
