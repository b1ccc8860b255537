// A maximum flow and a minimum cut, by push-relabel. O(vertices² · √edges) at worst, and usually far less.

import { checkOptions } from "../arguments.js";
import { allocateArray } from "../backend/allocate.js";
import { flowBound, pushRelabel } from "../backend/generated/kernels.js";
import { NonzerosError } from "../errors.js";
import { AFTER_OPTIONS, checkNoExtra } from "../extra-arguments.js";
import { allocateInts } from "../linalg/ordering/permutations.js";
import { type CSRMatrix, FAMILY } from "../matrix/classes/formats.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import { dropZeros, withIType } from "../matrix/csr.js";
import { CompressedStore } from "../matrix/stores/compressed.js";
import {
  checkVertex,
  checkWeightedGraph,
  type GraphOptions,
  isDirected,
  type WeightedGraph,
  type WeightRule,
} from "./checked-graph.js";
import { withReverseEdges, withSummedEdges } from "./undirected.js";

/** What `maximumFlow` gives. */
export interface Flow {
  /** How much goes from the source to the sink. */
  readonly value: number;
  /** The net flow from i to j, so that `flow.get(j, i)` is `-flow.get(i, j)`. */
  readonly flow: CSRMatrix<"float64">;
  /** The vertices on the source's side of a minimum cut, ascending. No minimum cut has fewer there. */
  readonly sourceSide: Int32Array;
}

const CAPACITIES: WeightRule = { least: 0, greatest: Infinity, expected: "at least 0, as a capacity" };

/** The most that can flow from `source` to `sink`, with the weights as the edges' capacities. Those may be `Infinity`. */
export function maximumFlow(A: SparseMatrix, source: number, sink: number, options?: GraphOptions): Flow {
  const where = "maximumFlow";
  checkNoExtra(where, arguments, 4, AFTER_OPTIONS);
  const directed = isDirected(where, checkOptions(where, options, ["directed"]));
  const { graph: given } = checkWeightedGraph(where, A, CAPACITIES);
  const from = checkVertex(`${where}: source`, source, given.rows);
  const to = checkVertex(`${where}: sink`, sink, given.rows);
  if (from === to) throw new NonzerosError("ERR_ARGUMENT", `${where}: the source and the sink are both vertex ${from}`);

  const graph = directed ? withReverseEdges(where, given) : (withSummedEdges(where, given) as WeightedGraph);
  const supply = 2 * flowBound(graph, graph.data, from, to);
  if (supply === Infinity) {
    const cause = "every capacity on some path from the source to the sink is Infinity, or nearly";
    throw new NonzerosError("ERR_ARGUMENT", `${where}: the flow has no bound, since ${cause}`);
  }

  const flow = allocateArray(Float64Array, graph.indices.length, false);
  const side = allocateInts(graph.rows);
  const { value, sideSize } = pushRelabel({
    graph,
    capacities: graph.data,
    source: from,
    sink: to,
    supply,
    flow,
    side,
  });

  const flows = withIType(dropZeros({ ...graph, data: flow }), A.itype);
  return { value, flow: FAMILY.matrix(new CompressedStore("csr", flows)), sourceSide: side.slice(0, sideSize) };
}
