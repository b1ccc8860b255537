// The symbolic analysis, which all the factorizations share: an order, and the elimination tree of its
// supernodes. It holds no values.

import { checkKernelRoom } from "../../backend/allocate.js";
import type { PatternArgument } from "../../backend/call.js";
import { enterPhase } from "../../backend/control.js";
import {
  columnGraph,
  columnMinimumDegree,
  groupFronts,
  isSubpattern,
  leadingColumns,
  minimumDegree,
  peelSingletons,
  type SupernodeTree,
} from "../../backend/generated/kernels.js";
import { DTYPE_TABLE, type DType, isComplex } from "../../dtype/table.js";
import type { Csr } from "../../matrix/csr.js";
import { elementOf } from "../../vector/element.js";
import {
  type CheckedOrdering,
  type Counted,
  chooseOrder,
  type Graph,
  graphOf,
  joinVertices,
} from "../ordering/fill-reducing.js";
import { allocateInts, identityOrder, inOrder, inverseOrder } from "../ordering/permutations.js";
import { adjointOf, type Scaled } from "../scaling/equilibration.js";

export interface Analysis {
  /** Of the matrix that was analysed. Any part of it can be factored in the same way. */
  readonly pattern: PatternArgument;
  readonly tree: SupernodeTree;
  /** For LU, they begin with the singletons, which are not in the tree. */
  readonly rowOrder: Int32Array;
  readonly colOrder: Int32Array;
}

/** The zeros within fronts, and the contribution blocks, come on top of a factor's entries. */
const PEAK_OVER_FACTOR = 1.6;

/** Of one flop, as a multiple of one in `float64`. */
function costOf(dtype: DType): number {
  return (isComplex(dtype) ? 4 : 1) * (DTYPE_TABLE[dtype].bits === 128 ? 50 : DTYPE_TABLE[dtype].bits / 64);
}

export function checkFactorFits(where: string, dtype: DType, entries: number, peak = PEAK_OVER_FACTOR): void {
  const { width, Storage } = elementOf(dtype);
  const what = `${where}: the factor would have ${Math.round(entries).toLocaleString("en-US")} entries, and so`;
  checkKernelRoom(peak * entries * width * Storage.BYTES_PER_ELEMENT, entries * width, what);
}

function patternOf({ itype, rows, cols, indptr, indices }: Csr): PatternArgument {
  return { itype, rows, cols, indptr, indices };
}

/** Groups the columns into supernodes. `triangles` is how many the factor has. */
function findSupernodes(where: string, a: Csr, counted: Counted, triangles: number): Analysis {
  const { graph, order } = counted;
  checkFactorFits(where, a.dtype, triangles * counted.entries);
  const { first, parent, indptr, indices, stored } = groupFronts(graph, order, counted.parent, counted.counts);
  checkFactorFits(where, a.dtype, stored, 1);

  const tree = { supernodes: parent.length, variables: order.length, first, parent, indptr, indices };
  return { pattern: patternOf(a), tree, rowOrder: order, colOrder: order };
}

function analyseGraph(where: string, a: Csr, graph: Graph, ordering: CheckedOrdering, triangles: number): Analysis {
  const problem = {
    size: graph.rows,
    cost: triangles * costOf(a.dtype),
    edges: graph.indices.length,
    byMinimumDegree: (order: Int32Array) => minimumDegree(graph, order),
    graph: () => graph,
    graphFor: () => graph,
  };
  return findSupernodes(where, a, chooseOrder(problem, ordering), triangles);
}

export function analyseHermitian(where: string, a: Csr, ordering: CheckedOrdering): Analysis {
  enterPhase("ordering");
  const same = identityOrder(a.rows);
  return analyseGraph(where, a, joinVertices(a, same, same, a.rows), ordering, 1);
}

/** For LU, with each column's matched row, `rowOf`, on the diagonal. */
export function analyseUnsymmetric(
  where: string,
  scaled: Scaled,
  rowOf: Int32Array,
  ordering: CheckedOrdering,
): Analysis {
  const { a } = scaled;
  enterPhase("ordering");

  // Singletons need no elimination, and go first. A user's own order is left as it is.
  const order = identityOrder(a.rows);
  const mayPeel = typeof ordering === "string";
  const singletons = mayPeel ? peelSingletons(a, adjointOf(scaled), scaled.exponents, rowOf, order) : 0;

  // The rest is ordered by the graph of A + Aᵀ, in which a singleton has the vertex −1.
  const colVertex = inverseOrder(order).map((position) => Math.max(position - singletons, -1));
  const rowVertex = inOrder(colVertex, inverseOrder(rowOf));
  const core = analyseGraph(where, a, joinVertices(a, rowVertex, colVertex, a.rows - singletons), ordering, 2);

  order.set(inOrder(order.subarray(singletons), core.colOrder), singletons);
  return { ...core, rowOrder: inOrder(rowOf, order), colOrder: order };
}

/** The first column of each row in this order, or −1 for an empty row. */
export function leadingColumnsOf(a: Csr, order: Int32Array): Int32Array {
  const leading = allocateInts(a.rows);
  leadingColumns(a, inverseOrder(order), leading);
  return leading;
}

/** For QR, whose R has the pattern of the Cholesky factor of AᴴA. */
export function analyseColumns(where: string, scaled: Scaled, ordering: CheckedOrdering): Analysis {
  const { a } = scaled;
  const size = a.cols;
  enterPhase("ordering");

  // Each row of A makes a clique in the graph of AᴴA.
  let edges = 0;
  for (let i = 0; i < a.rows; i++) edges += (Number(a.indptr[i + 1]) - Number(a.indptr[i])) ** 2;
  const problem = {
    size,
    cost: 4 * costOf(a.dtype),
    edges: Math.min(edges, size * size) / 2,
    byMinimumDegree: (order: Int32Array) => columnMinimumDegree(a, adjointOf(scaled), order),
    graph: () => graphOf(size, (indptr) => columnGraph(a, adjointOf(scaled), indptr)),
    graphFor: (order: Int32Array) => joinVertices(a, leadingColumnsOf(a, order), identityOrder(size), size),
  };
  return findSupernodes(where, a, chooseOrder(problem, ordering), 1);
}

/** Whether LU found only singletons, so that the matrix is a permuted triangle and its factors hold no rounding. */
export function isTriangle({ tree }: Analysis): boolean {
  return tree.variables === 0;
}

export function canReuse({ pattern }: Analysis, a: Csr): boolean {
  return (pattern.indptr === a.indptr && pattern.indices === a.indices) || isSubpattern(a, pattern) === 1;
}
