// Graph algorithms. An edge's weight is the magnitude of its entry.
import { connectedComponents, minimumSpanningTree, pageRank, shortestPaths } from "nonzeros";
import type { Matrix } from "../matrices.js";
import { isSquare, type Operation, type Trial } from "./operation.js";

export const GRAPHS = ["powerlaw", "mesh"];

function onGraph(title: string, trialOn: (graph: Matrix) => Trial, tolerance?: number): Operation {
  return { title, matrices: GRAPHS, onFiles: isSquare, tolerance, prepare: ({ A }) => trialOn(A.abs().toCSR()) };
}

function ranking(graph: Matrix): Trial {
  return { run: () => pageRank(graph).ranks, check: (ranks: Float64Array) => ranks };
}

export const GRAPH_OPERATIONS: Readonly<Record<string, Operation>> = {
  "strong-components": onGraph("Strong components", (graph) => ({
    run: () => connectedComponents(graph, { connection: "strong" }).count,
    check: (count: number) => [count],
  })),
  dijkstra: onGraph("Shortest paths from vertex 0", (graph) => ({
    run: () => shortestPaths(graph, 0).distances,
    check: (distances: Float64Array) => distances.map((distance) => (distance < Infinity ? distance : -1)),
  })),
  "spanning-tree": onGraph("Minimum spanning tree", (graph) => ({
    run: () => minimumSpanningTree(graph),
    check: (tree: Matrix) => [tree.sum()],
  })),
  "page-rank": onGraph("PageRank, with weights", ranking, 1e-4),
  "page-rank-unweighted": onGraph("PageRank, without weights", (graph) => ranking(graph.map(() => 1).toCSR()), 1e-4),
};
