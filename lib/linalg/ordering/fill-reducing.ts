// Orders that reduce fill, and the choice between them.

import { checkChoice } from "../../arguments.js";
import type { PatternArgument } from "../../backend/call.js";
import { countColumns, nestedDissection, symmetricGraph } from "../../backend/generated/kernels.js";
import type { IndexArray } from "../../dtype/raw.js";
import type { IndexInput } from "../../matrix/indices.js";
import { checkPermutation, toIndexArray } from "../../matrix/selection.js";
import { isVector } from "../../vector/given.js";
import { allocateInts, identityOrder, isIdentityOrder } from "./permutations.js";

export const ORDERING_NAMES = ["auto", "amd", "nested-dissection", "natural"] as const;

/** How to order the columns of a factorization: by a method, or by a permutation of one's own. */
export type Ordering = (typeof ORDERING_NAMES)[number] | IndexInput;
export type CheckedOrdering = "auto" | "amd" | "nested-dissection" | Int32Array;

/** How an order was found. `"given"` is a user's own. */
export type OrderingMethod = "amd" | "column-amd" | "tearing" | "nested-dissection" | "natural" | "given";

/** An undirected graph, whose lists need not be sorted. */
export type Graph = PatternArgument;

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

export function checkOrdering(where: string, ordering: unknown, size: number): CheckedOrdering {
  if (isVector(ordering))
    return toIndexArray(
      checkPermutation(`${where}: ordering`, ordering, size, "column"),
      "int32",
    ).slice() as Int32Array;
  const name = checkChoice(`${where}: ordering`, ordering ?? "auto", ORDERING_NAMES);
  return name === "natural" ? identityOrder(size) : name;
}

export function graphOf(size: number, fill: (indptr: Int32Array) => IndexArray): Graph {
  const indptr = allocateInts(size + 1);
  return { itype: "int32", rows: size, cols: size, indptr, indices: fill(indptr) };
}

/** The graph in which entry (i, j) joins rowVertex[i] and colVertex[j], unless one of them is −1. */
export function joinVertices(a: PatternArgument, rowVertex: Int32Array, colVertex: Int32Array, size: number): Graph {
  return graphOf(size, (indptr) => symmetricGraph(a, rowVertex, colVertex, size, indptr));
}

function count(problem: OrderingProblem, method: OrderingMethod, fill: (order: Int32Array) => void): Counted {
  const [order, parent, counts] = [0, 1, 2].map(() => allocateInts(problem.size));
  fill(order);
  const graph = problem.graphFor(order);
  return { graph, order, method, parent, counts, ...countColumns(graph, order, parent, counts) };
}

export function chooseOrder(problem: OrderingProblem, ordering: CheckedOrdering): Counted {
  const byDissection = (): Counted =>
    count(problem, "nested-dissection", (order) => nestedDissection(problem.graph(), order));
  if (typeof ordering !== "string")
    return count(problem, isIdentityOrder(ordering) ? "natural" : "given", (order) => order.set(ordering));
  if (ordering === "nested-dissection") return byDissection();

  const byDegree = count(problem, problem.degreeMethod, problem.byMinimumDegree);
  const levels = Math.log2(problem.size / LEAF_SIZE);
  const mayPay = levels >= 2 && byDegree.work * problem.cost >= DISSECTION_FLOPS * problem.edges * levels;
  if (ordering === "amd" || !mayPay) return byDegree;

  const dissected = byDissection();
  return dissected.work < byDegree.work ? dissected : byDegree;
}
