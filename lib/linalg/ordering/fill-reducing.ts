// Orders that reduce fill, and the choice between them.

import { checkChoice } from "../../arguments.js";
import { countColumns } from "../../backend/generated/kernels.js";
import type { IndexInput } from "../../matrix/indices.js";
import { checkPermutation, toIndexArray } from "../../matrix/selection.js";
import { isVector } from "../../vector/given.js";
import { dissect, isHeavyMesh } from "./dissection.js";
import type { Graph } from "./graph.js";
import { nodesOf } from "./nodes.js";
import { allocateInts, identityOrder, isIdentityOrder } from "./permutations.js";

export const ORDERING_NAMES = ["auto", "amd", "nested-dissection", "natural"] as const;

/** How to order the columns of a factorization: by a method, or by a permutation of one's own. */
export type Ordering = (typeof ORDERING_NAMES)[number] | IndexInput;
export type CheckedOrdering = "auto" | "amd" | "nested-dissection" | Int32Array;

/** How an order was found. `"given"` is a user's own. */
export type OrderingMethod = "amd" | "column-amd" | "tearing" | "nested-dissection" | "natural" | "given";

/** An order that is a postorder of its elimination tree, with that tree and the column counts of the factor. */
export interface Counted {
  readonly graph: Graph;
  readonly order: Int32Array;
  readonly method: OrderingMethod;
  readonly parent: Int32Array;
  readonly counts: Int32Array;
  readonly entries: number;
  /** The sum of the squares of the counts, which is the flops of Cholesky. */
  readonly work: number;
}

export interface OrderingProblem {
  readonly size: number;
  /** Of one flop of `work`, as a multiple of a real Cholesky's in double precision. */
  readonly cost: number;
  byMinimumDegree(order: Int32Array): void;
  readonly degreeMethod: "amd" | "column-amd";
  /** The graph to dissect, and about how many edge ends it has. */
  graph(): Graph;
  readonly edges: number;
  /** A graph whose elimination in this order has the same fill. It may be much smaller than `graph()`. */
  graphFor(order: Int32Array): Graph;
}

/** Dissection is tried above this many flops for each edge end and level. It pays in memory first, and later in time. */
const DISSECTION_FLOPS = 1000;
const LEAF_SIZE = 100;
/** The vertices and the mean degree below which a graph is not searched for the shape of a solid mesh. */
const LEAST_SOLID = 5000;
const LEAST_SOLID_DEGREE = 5;

export function checkOrdering(where: string, ordering: unknown, size: number): CheckedOrdering {
  if (isVector(ordering))
    return toIndexArray(
      checkPermutation(`${where}: ordering`, ordering, size, "column"),
      "int32",
    ).slice() as Int32Array;
  const name = checkChoice(`${where}: ordering`, ordering ?? "auto", ORDERING_NAMES);
  return name === "natural" ? identityOrder(size) : name;
}

function count(problem: OrderingProblem, method: OrderingMethod, fill: (order: Int32Array) => void): Counted {
  const [order, parent, counts] = [0, 1, 2].map(() => allocateInts(problem.size));
  fill(order);
  const graph = problem.graphFor(order);
  return { graph, order, method, parent, counts, ...countColumns(graph, order, parent, counts) };
}

function lighter(first: Counted, second: Counted): Counted {
  return second.work < first.work ? second : first;
}

/** The graph of a column order is costly to form, so that is not looked at. */
function mayBeSolid({ size, edges, degreeMethod }: OrderingProblem): boolean {
  return degreeMethod === "amd" && size >= LEAST_SOLID && edges >= LEAST_SOLID_DEGREE * size;
}

export function chooseOrder(problem: OrderingProblem, ordering: CheckedOrdering): Counted {
  if (typeof ordering !== "string")
    return count(problem, isIdentityOrder(ordering) ? "natural" : "given", (order) => order.set(ordering));

  const byDegree = (): Counted => count(problem, problem.degreeMethod, problem.byMinimumDegree);
  const byDissection = (nodes = nodesOf(problem.graph())): Counted =>
    count(problem, "nested-dissection", (order) => dissect(nodes, order));
  const levels = Math.log2(problem.size / LEAF_SIZE);
  if (ordering === "nested-dissection") return byDissection();
  if (ordering === "amd" || levels < 2) return byDegree();

  // On a solid mesh dissection wins, so minimum degree is not even tried unless the guess proves far too high.
  const workThatPays = (DISSECTION_FLOPS * problem.edges * levels) / problem.cost;
  const nodes = mayBeSolid(problem) ? nodesOf(problem.graph()) : undefined;
  const workForNodes = workThatPays / (nodes?.size ?? 1);
  if (nodes && isHeavyMesh(nodes, workForNodes)) {
    const dissected = byDissection(nodes);
    return dissected.work >= workForNodes ? dissected : lighter(byDegree(), dissected);
  }

  const first = byDegree();
  return first.work >= workThatPays ? lighter(first, byDissection(nodes)) : first;
}
