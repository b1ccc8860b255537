// graphology's side of the benchmark. The argument is the folder that it is installed in. Making its graph is not timed.
import { createRequire } from "node:module";
import { join } from "node:path";
import { readShared } from "../shared-matrix.mjs";
import { serve } from "./serve.mjs";

const load = createRequire(join(process.argv[2], "package.json"));
const { DirectedGraph } = load("graphology");
const { stronglyConnectedComponents } = load("graphology-components");
const { dijkstra } = load("graphology-shortest-path");
const pagerank = load("graphology-metrics/centrality/pagerank");

/** @type {InstanceType<typeof DirectedGraph>} */
let graph;

/** @param {string} folder */
function readGraph(folder) {
  const { shape, indptr, indices, data } = readShared(folder).matrix;
  if (graph?.order === shape[0] && graph.size === indices.length) return;

  graph = new DirectedGraph();
  for (let i = 0; i < shape[0]; i++) graph.addNode(i);
  for (let i = 0; i < shape[0]; i++)
    for (let k = indptr[i]; k < indptr[i + 1]; k++) graph.addEdge(i, indices[k], { weight: Math.abs(data[k]) });
}

/** Left to itself, the collector would go through these gigabytes on every core, in the other contenders' turns. */
function dropGraph() {
  if (!graph) return undefined;

  graph = undefined;
  globalThis.gc?.();
  return undefined;
}

/** @param {string[] | undefined} path */
function lengthOf(path) {
  return path?.slice(1).reduce((sum, to, k) => sum + graph.getEdgeAttribute(path[k], to, "weight"), 0) ?? -1;
}

/**
 * It stops when a step changes the ranks by less than `tolerance` for each vertex. This is the step at which ours stops.
 * @param {string | null} getEdgeWeight
 */
function ranking(getEdgeWeight) {
  return {
    run: () => pagerank(graph, { getEdgeWeight, tolerance: (1e-10 * 0.15) / 0.85 / graph.order, maxIterations: 1000 }),
    check: Object.values,
  };
}

/** @type {Record<string, import("./serve.mjs").Trial>} */
const ROWS = {
  "strong-components": {
    run: () => stronglyConnectedComponents(graph).length,
    check: (/** @type {number} */ count) => [count],
  },
  dijkstra: {
    run: () => dijkstra.singleSource(graph, 0),
    check: (/** @type {Record<number, string[]>} */ paths) =>
      Array.from({ length: graph.order }, (_, vertex) => lengthOf(paths[vertex])),
  },
  "page-rank": ranking("weight"),
  "page-rank-unweighted": ranking(null),
};

await serve((row, folder) => {
  if (!ROWS[row]) return dropGraph();
  readGraph(folder);

  try {
    if (row === "strong-components") ROWS[row].run();
    return ROWS[row];
  } catch (error) {
    // Its search for components recurses.
    console.error(`graphology fails at ${row}: ${error}`);
    return undefined;
  }
});
