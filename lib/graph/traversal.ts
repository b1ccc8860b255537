// Breadth-first and depth-first search, in O(vertices + edges) and with no recursion.

import { checkOptions } from "../arguments.js";
import { searchByDepth, searchByLevels } from "../backend/generated/kernels.js";
import { AFTER_OPTIONS, checkNoExtra } from "../extra-arguments.js";
import { allocateInts } from "../linalg/ordering/permutations.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import type { Csr } from "../matrix/csr.js";
import { checkEdges, checkVertex, type GraphOptions, isDirected } from "./checked-graph.js";
import { edgesOf } from "./undirected.js";

/** What `breadthFirst` and `depthFirst` give. */
export interface Traversal {
  /** The vertices that the source reaches, as they are first met. */
  readonly order: Int32Array;
  /** For each vertex, the one from which it was met. That is −1 for the source, and for a vertex out of reach. */
  readonly predecessors: Int32Array;
}

/** Fills both lists, and returns how many vertices it reached. */
type Search = (graph: Csr, source: number, order: Int32Array, predecessors: Int32Array) => number;

function traverse(
  where: string,
  A: unknown,
  source: unknown,
  options: GraphOptions | undefined,
  search: Search,
): Traversal {
  const directed = isDirected(where, checkOptions(where, options, ["directed"]));
  const graph = edgesOf(where, checkEdges(where, A), directed);
  const start = checkVertex(`${where}: source`, source, graph.rows);

  const order = allocateInts(graph.rows);
  const predecessors = allocateInts(graph.rows);
  const reached = search(graph, start, order, predecessors);
  return { order: reached === graph.rows ? order : order.slice(0, reached), predecessors };
}

/** Visits the vertices that `source` reaches, those with the fewest edges from it first. */
export function breadthFirst(A: SparseMatrix, source: number, options?: GraphOptions): Traversal {
  checkNoExtra("breadthFirst", arguments, 3, AFTER_OPTIONS);
  return traverse("breadthFirst", A, source, options, (graph, start, order, predecessors) =>
    searchByLevels(graph, Int32Array.of(start), Infinity, order, predecessors, null),
  );
}

/** Visits the vertices that `source` reaches, going as far as it can before it turns back. Lower numbers go first. */
export function depthFirst(A: SparseMatrix, source: number, options?: GraphOptions): Traversal {
  checkNoExtra("depthFirst", arguments, 3, AFTER_OPTIONS);
  return traverse("depthFirst", A, source, options, searchByDepth);
}
