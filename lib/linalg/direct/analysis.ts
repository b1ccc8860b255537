// The symbolic analysis, which all the factorizations share: an order, and the elimination tree of its
// supernodes. It holds no values.

import { ALWAYS_FITS, checkKernelRoom } from "../../backend/allocate.js";
import type { PatternArgument } from "../../backend/call.js";
import { enterPhase } from "../../backend/control.js";
import {
  columnGraph,
  columnMinimumDegree,
  groupFronts,
  isSubpattern,
  leadingColumns,
  minimumDegree,
  type SupernodeTree,
} from "../../backend/generated/kernels.js";
import { DTYPE_TABLE, type DType, isComplex } from "../../dtype/table.js";
import type { Csr } from "../../matrix/csr.js";
import { elementOf } from "../../vector/element.js";
import {
  type CheckedOrdering,
  type Counted,
  chooseOrder,
  type OrderingMethod,
  type OrderingProblem,
} from "../ordering/fill-reducing.js";
import { type Graph, graphOf, graphOfSymmetric, joinVertices } from "../ordering/graph.js";
import { allocateInts, identityOrder, inOrder, inverseOrder } from "../ordering/permutations.js";
import { adjointOf, type Scaled } from "../scaling/equilibration.js";

export interface Analysis {
  /** Of the matrix that was analysed. Any part of it can be factored in the same way. */
  readonly pattern: PatternArgument;
  readonly tree: SupernodeTree;
  readonly ordering: OrderingMethod;
  /** Of one triangle of the factors, if no pivot is delayed. */
  readonly entries: number;
  /** The multiplications of a Cholesky factorization with them, twice over. */
  readonly work: number;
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
  const bytes = peak * entries * width * Storage.BYTES_PER_ELEMENT;
  if (bytes <= ALWAYS_FITS) return;

  const what = `${where}: the factor would have ${Math.round(entries).toLocaleString("en-US")} entries, and so`;
  checkKernelRoom(bytes, entries * width, what);
}

export function patternOf({ itype, rows, cols, indptr, indices }: Csr): PatternArgument {
  return { itype, rows, cols, indptr, indices };
}

/** Groups the columns into supernodes. `triangles` is how many the factor has. */
export function findSupernodes(where: string, a: Csr, counted: Counted, triangles: number): Analysis {
  const { graph, order } = counted;
  checkFactorFits(where, a.dtype, triangles * counted.entries);
  const { first, parent, indptr, indices, stored } = groupFronts(graph, order, counted.parent, counted.counts);
  checkFactorFits(where, a.dtype, stored, 1);

  const tree = { supernodes: parent.length, variables: order.length, first, parent, indptr, indices };
  return {
    pattern: patternOf(a),
    tree,
    ordering: counted.method,
    entries: counted.entries,
    work: counted.work,
    rowOrder: order,
    colOrder: order,
  };
}

function orderGraph(graph: Graph, ordering: CheckedOrdering, cost: number): Counted {
  const problem: OrderingProblem = {
    size: graph.rows,
    cost,
    edges: graph.indices.length,
    byMinimumDegree: (order) => minimumDegree(graph, order),
    degreeMethod: "amd",
    graph: () => graph,
    graphFor: () => graph,
  };
  return chooseOrder(problem, ordering);
}

/** One order for the rows and the columns, by the graph of A + Aᵀ. */
export function orderSymmetrically(a: Csr, ordering: CheckedOrdering, triangles: number): Counted {
  enterPhase("ordering");
  const same = identityOrder(a.rows);
  return orderGraph(joinVertices(a, same, same, a.rows), ordering, triangles * costOf(a.dtype));
}

export function analyseHermitian(where: string, scaled: Scaled, ordering: CheckedOrdering): Analysis {
  const { a } = scaled;
  enterPhase("ordering");

  // A stored zero, or an entry as small as rounding, may have no mirror image.
  const counted = isSubpattern(a, adjointOf(scaled))
    ? orderGraph(graphOfSymmetric(a), ordering, costOf(a.dtype))
    : orderSymmetrically(a, ordering, 1);
  return findSupernodes(where, a, counted, 1);
}

/** As `orderSymmetrically` for LU, with each column's matched row, `rowOf`, on the diagonal. */
export function orderMatched(a: Csr, rowOf: Int32Array, ordering: CheckedOrdering): Counted {
  enterPhase("ordering");
  const graph = joinVertices(a, inverseOrder(rowOf), identityOrder(a.cols), a.cols);
  return orderGraph(graph, ordering, 2 * costOf(a.dtype));
}

export function withMatchedRows(analysis: Analysis, rowOf: Int32Array): Analysis {
  return { ...analysis, rowOrder: inOrder(rowOf, analysis.colOrder) };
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
  const problem: OrderingProblem = {
    size,
    degreeMethod: "column-amd",
    cost: 4 * costOf(a.dtype),
    edges: Math.min(edges, size * size) / 2,
    byMinimumDegree: (order: Int32Array) => columnMinimumDegree(a, adjointOf(scaled), order),
    graph: () => graphOf(size, (indptr) => columnGraph(a, adjointOf(scaled), indptr)),
    graphFor: (order: Int32Array) => joinVertices(a, leadingColumnsOf(a, order), identityOrder(size), size),
  };
  return findSupernodes(where, a, chooseOrder(problem, ordering), 1);
}

export function canReuse({ pattern }: Pick<Analysis, "pattern">, a: Csr): boolean {
  return (pattern.indptr === a.indptr && pattern.indices === a.indices) || isSubpattern(a, pattern) === 1;
}
