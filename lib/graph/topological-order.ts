// A graph has no cycle if it has no loop and each strong component is one vertex. Their order is then the answer.
// O(vertices + edges).

import { checkNoExtra } from "../extra-arguments.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import type { Csr } from "../matrix/csr.js";
import { band } from "../matrix/operand.js";
import { checkEdges, rowsOf } from "./checked-graph.js";
import { strongComponentsOf } from "./components.js";
import { cycleError, followToCycle } from "./cycles.js";

/** Within a strong component of several vertices, each has an edge to another. */
function cycleInComponent(graph: Csr, labels: Int32Array, order: Int32Array): number[] {
  const [indptr, indices] = [graph.indptr, graph.indices] as Int32Array[];
  const start = order.find((vertex, place) => labels[vertex] === labels[order[place + 1]]) as number;

  return followToCycle(graph.rows, start, (vertex) => {
    let edge = indptr[vertex];
    while (labels[indices[edge]] !== labels[vertex]) edge++;
    return indices[edge];
  });
}

/** The vertices in an order in which every edge leads forwards. If there is a cycle, `ERR_CYCLE` has it in `cycle`. */
export function topologicalOrder(A: SparseMatrix): Int32Array {
  const where = "topologicalOrder";
  checkNoExtra(where, arguments, 1);
  const graph = rowsOf(where, checkEdges(where, A));

  const loops = band(graph, 0, 0).indices as Int32Array;
  if (loops.length > 0) throw cycleError(where, "an entry on the diagonal is a cycle", [loops[0]]);

  const { count, labels, order } = strongComponentsOf(graph);
  if (count < graph.rows) throw cycleError(where, "the graph has a cycle", cycleInComponent(graph, labels, order));
  return order;
}
