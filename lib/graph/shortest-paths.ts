// Shortest paths from the nearest source: breadth first without weights, by Dijkstra's algorithm with them, and by
// Bellman-Ford if one is negative. O(edges), O(edges · log vertices), and O(vertices · edges) at worst.

import { checkNonNegative, checkOptions } from "../arguments.js";
import { nearestPaths, searchByLevels } from "../backend/generated/kernels.js";
import { NonzerosError } from "../errors.js";
import { AFTER_OPTIONS, checkNoExtra } from "../extra-arguments.js";
import { allocateInts } from "../linalg/ordering/permutations.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import type { IndexInput } from "../matrix/indices.js";
import { checkVector } from "../vector/given.js";
import { checkVertex, checkVertices } from "./checked-graph.js";
import { allocatePaths, checkLengths, type LengthOptions, type Paths, pathsWithNegatives } from "./path-lengths.js";

/** The settings of `shortestPaths`. */
export interface PathOptions extends LengthOptions {
  /** A vertex that is farther than this counts as having no path, which shortens the search. */
  readonly limit?: number;
}

/** A negative edge may lead back within the limit. A vertex on such a path keeps its predecessor, for `pathTo`. */
function forgetBeyond(limit: number, { distances, predecessors }: Paths): void {
  const isOnPath = new Uint8Array(distances.length);
  for (let end = 0; end < distances.length; end++) {
    if (distances[end] > limit) continue;
    for (let vertex = end; vertex >= 0 && !isOnPath[vertex]; vertex = predecessors[vertex]) isOnPath[vertex] = 1;
  }

  for (let vertex = 0; vertex < distances.length; vertex++) {
    if (distances[vertex] > limit) distances[vertex] = Infinity;
    if (!isOnPath[vertex]) predecessors[vertex] = -1;
  }
}

/**
 * The shortest path to each vertex from a source, or from the nearest of several. Weights may be negative, but a cycle
 * of negative length within reach is `ERR_CYCLE`.
 */
export function shortestPaths(A: SparseMatrix, sources: number | IndexInput, options?: PathOptions): Paths {
  const where = "shortestPaths";
  checkNoExtra(where, arguments, 3, AFTER_OPTIONS);
  const { limit = Infinity, ...rest } = checkOptions(where, options, ["unweighted", "limit", "directed"]);
  checkNonNegative(`${where}: limit`, limit);
  const { graph, weights, hasNegative } = checkLengths(where, A, rest);
  const starts = checkVertices(`${where}: source`, sources, graph.rows);

  if (weights && hasNegative) {
    const paths = pathsWithNegatives(where, graph, weights, starts);
    if (limit < Infinity) forgetBeyond(limit, paths);
    return paths;
  }

  const { distances, predecessors } = allocatePaths(graph.rows);
  if (weights) nearestPaths(graph, weights, starts, limit, distances, predecessors);
  else searchByLevels(graph, starts, limit, allocateInts(graph.rows), predecessors, distances);
  return { distances, predecessors };
}

/**
 * The vertices from the source to `vertex`, by the `predecessors` of a search. A vertex that the search did not reach
 * gives itself alone, as a source does, so look at its distance first.
 */
export function pathTo(predecessors: ArrayLike<number>, vertex: number): Int32Array {
  checkNoExtra("pathTo", arguments, 2);
  const { length } = checkVector("pathTo: predecessors", predecessors);

  const backwards = [checkVertex("pathTo: vertex", vertex, length)];
  for (let last = backwards[0]; ; ) {
    const before: unknown = predecessors[last];
    if (before === -1 || before === -1n) return Int32Array.from(backwards).reverse();
    if (backwards.length === length)
      throw new NonzerosError("ERR_ARGUMENT", `pathTo: the predecessors of vertex ${vertex} lead to no source`);

    last = checkVertex(`pathTo: predecessors[${last}]`, before, length);
    backwards.push(last);
  }
}
