// What `shortestPaths` and `distanceMatrix` share: the graph with its lengths, and the search for negative ones.

import { checkFlag } from "../arguments.js";
import { allocateArray } from "../backend/allocate.js";
import { signedPaths } from "../backend/generated/kernels.js";
import { allocateInts } from "../linalg/ordering/permutations.js";
import type { Csr } from "../matrix/csr.js";
import { checkEdges, checkWeightedGraph, type GraphOptions, isDirected, LENGTHS } from "./checked-graph.js";
import { strongComponentsOf } from "./components.js";
import { cycleError, followToCycle } from "./cycles.js";
import { edgesOf, withShorterEdges } from "./undirected.js";

/** How a path is measured. */
export interface LengthOptions extends GraphOptions {
  /** With `true`, each edge counts as 1. */
  readonly unweighted?: boolean;
}

/** What `shortestPaths` gives. */
export interface Paths {
  /** From the nearest source to each vertex, or `Infinity` if there is no path. */
  readonly distances: Float64Array;
  /** For each vertex, the one before it on its path. That is −1 for a source, and for a vertex with no path. */
  readonly predecessors: Int32Array;
}

export interface MeasuredGraph {
  readonly graph: Csr;
  /** `null` if each edge counts as 1. */
  readonly weights: Float64Array | null;
  readonly hasNegative: boolean;
}

export function checkLengths(where: string, A: unknown, options: LengthOptions): MeasuredGraph {
  const directed = isDirected(where, options);
  if (checkFlag(`${where}: unweighted`, options.unweighted, false))
    return { graph: edgesOf(where, checkEdges(where, A), directed), weights: null, hasNegative: false };

  const { graph: given, least, greatest } = checkWeightedGraph(where, A, LENGTHS);
  const graph = directed ? given : withShorterEdges(where, given);
  const areAllOne = least === 1 && greatest === 1;
  return { graph, weights: areAllOne ? null : graph.data, hasNegative: least < 0 };
}

export function allocatePaths(size: number): Paths {
  return { distances: allocateArray(Float64Array, size, false), predecessors: allocateInts(size) };
}

/** The shortest paths with weights of either sign. */
export function pathsWithNegatives(where: string, graph: Csr, weights: Float64Array, sources: Int32Array): Paths {
  const { labels, order } = strongComponentsOf(graph);
  const paths = allocatePaths(graph.rows);
  const onCycle = signedPaths({ graph, weights, count: sources.length, sources, labels, order, ...paths });
  if (onCycle < 0) return paths;

  const [least, ...backwards] = followToCycle(graph.rows, onCycle, (vertex) => paths.predecessors[vertex]);
  throw cycleError(where, "no path is shortest, since this cycle's length is negative", [
    least,
    ...backwards.reverse(),
  ]);
}
