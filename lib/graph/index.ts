// The public graph algorithms.
export { type Assignment, minimumWeightMatching } from "./assignment.js";
export { type BlockOrders, blockTriangularForm } from "./block-triangular.js";
export type { GraphOptions } from "./checked-graph.js";
export { type ComponentOptions, type Components, connectedComponents } from "./components.js";
export { type DistanceOptions, distanceMatrix } from "./distance-matrix.js";
export { type EdgeOptions, type GraphOfLabels, graphFromEdges } from "./from-edges.js";
export { type LaplacianOptions, laplacian } from "./laplacian.js";
export { type Matching, maximumMatching, structuralRank } from "./matching.js";
export { type Flow, maximumFlow } from "./maximum-flow.js";
export type { Label } from "./numbering.js";
export { type FillOrderOptions, fillReducingOrder, reverseCuthillMcKee } from "./orders.js";
export { type PageRankOptions, type PageRankResult, pageRank } from "./page-rank.js";
export type { LengthOptions, Paths } from "./path-lengths.js";
export { type PathOptions, pathTo, shortestPaths } from "./shortest-paths.js";
export { minimumSpanningTree } from "./spanning-tree.js";
export { topologicalOrder } from "./topological-order.js";
export { breadthFirst, depthFirst, type Traversal } from "./traversal.js";
