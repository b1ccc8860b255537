// Nested dissection, and a cheap guess at its work.

import { allocateArray } from "../../backend/allocate.js";
import { nestedDissection, searchByLevels } from "../../backend/generated/kernels.js";
import type { Graph } from "./graph.js";
import type { Nodes } from "./nodes.js";
import { allocateInts } from "./permutations.js";

/** A level of a solid mesh of n nodes has at most so many times n^(2/3), and this share. A small world has wider ones. */
const WIDEST_LEVEL = 8;
const WIDEST_SHARE = 1 / 4;
/** The share of the nodes that must hang together. Boundary conditions cut some off. */
const LEAST_CONNECTED = 0.7;
/** On grids the work is about 10 to 20 times the cube of the middle level. This errs low. */
const WORK_PER_CUBE = 5;

export function dissect({ graph, size }: Nodes, order: Int32Array): void {
  nestedDissection(graph, order.subarray(0, graph.rows));

  // Backwards, each node's vertices take its place.
  for (let k = order.length - 1; k >= 0; k--) order[k] = order[Math.floor(k / size)] * size + (k % size);
}

/** The width of the middle level of a breadth-first search, the last vertex that it reaches, and their number. */
function middleLevel(graph: Graph, source: number): { width: number; last: number; reached: number } {
  const n = graph.rows;
  const order = allocateInts(n);
  const distances = allocateArray(Float64Array, n, false);
  const reached = searchByLevels(graph, Int32Array.of(source), Infinity, order, allocateInts(n), distances);

  const middle = distances[order[reached >> 1]];
  let width = 0;
  for (let vertex = 0; vertex < n; vertex++) if (distances[vertex] === middle) width++;
  return { width, last: order[reached - 1], reached };
}

/** Whether the graph is shaped like a mesh, and its separators are so large that any order leaves this much work. */
export function isHeavyMesh({ graph, size }: Nodes, work: number): boolean {
  const least = Math.cbrt(work / WORK_PER_CUBE) / size;
  const most = Math.min(WIDEST_LEVEL * graph.rows ** (2 / 3), WIDEST_SHARE * graph.rows);
  if (least > most) return false;

  // A vertex that a boundary condition has cut off is no place to start.
  let source = 0;
  while (source < graph.rows - 1 && graph.indptr[source + 1] === graph.indptr[source]) source++;

  // From a far end, the levels are planes across the mesh. From within, they are larger.
  const first = middleLevel(graph, source);
  if (first.width < least || first.reached < LEAST_CONNECTED * graph.rows) return false;

  const { width } = middleLevel(graph, first.last);
  return width >= least && width <= most;
}
