// The graph algorithms of `nonzeros/promises`.

import type { FloatingType } from "../dtype/promotion.js";
import type { DType } from "../dtype/table.js";
import type {
  Assignment,
  BlockOrders,
  ComponentOptions,
  Components,
  DistanceOptions,
  FillOrderOptions,
  Flow,
  GraphOptions,
  LaplacianOptions,
  Matching,
  PageRankOptions,
  PageRankResult,
  PathOptions,
  Paths,
  Traversal,
} from "../graph/index.js";
import type { CompressedOf, CSRMatrix } from "../matrix/classes/formats.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import type { DenseMatrix } from "../matrix/dense-matrix.js";
import type { IndexInput } from "../matrix/indices.js";
import type { Format } from "../matrix/stores/store.js";
import { type InWorker, runInWorker } from "./run.js";
import type { TaskOptions } from "./task.js";

/** As the synchronous `connectedComponents`. */
export function connectedComponents(A: SparseMatrix, options?: InWorker<ComponentOptions>): Promise<Components> {
  return runInWorker("connectedComponents", "solving", [A], options, arguments);
}

/** As the synchronous `breadthFirst`. */
export function breadthFirst(A: SparseMatrix, source: number, options?: InWorker<GraphOptions>): Promise<Traversal> {
  return runInWorker("breadthFirst", "solving", [A, source], options, arguments);
}

/** As the synchronous `depthFirst`. */
export function depthFirst(A: SparseMatrix, source: number, options?: InWorker<GraphOptions>): Promise<Traversal> {
  return runInWorker("depthFirst", "solving", [A, source], options, arguments);
}

/** As the synchronous `topologicalOrder`. */
export function topologicalOrder(A: SparseMatrix, options?: TaskOptions): Promise<Int32Array> {
  return runInWorker("topologicalOrder", "solving", [A], options, arguments);
}

/** As the synchronous `shortestPaths`. */
export function shortestPaths(
  A: SparseMatrix,
  sources: number | IndexInput,
  options?: InWorker<PathOptions>,
): Promise<Paths> {
  return runInWorker("shortestPaths", "solving", [A, sources], options, arguments);
}

/** As the synchronous `distanceMatrix`. */
export function distanceMatrix(A: SparseMatrix, options?: InWorker<DistanceOptions>): Promise<DenseMatrix<"float64">> {
  return runInWorker("distanceMatrix", "solving", [A], options, arguments);
}

/** As the synchronous `minimumSpanningTree`. */
export function minimumSpanningTree(A: SparseMatrix, options?: TaskOptions): Promise<CSRMatrix<"float64">> {
  return runInWorker("minimumSpanningTree", "solving", [A], options, arguments);
}

/** As the synchronous `maximumFlow`. */
export function maximumFlow(
  A: SparseMatrix,
  source: number,
  sink: number,
  options?: InWorker<GraphOptions>,
): Promise<Flow> {
  return runInWorker("maximumFlow", "solving", [A, source, sink], options, arguments);
}

/** As the synchronous `maximumMatching`. */
export function maximumMatching(A: SparseMatrix, options?: TaskOptions): Promise<Matching> {
  return runInWorker("maximumMatching", "solving", [A], options, arguments);
}

/** As the synchronous `structuralRank`. */
export function structuralRank(A: SparseMatrix, options?: TaskOptions): Promise<number> {
  return runInWorker("structuralRank", "solving", [A], options, arguments);
}

/** As the synchronous `minimumWeightMatching`. */
export function minimumWeightMatching(A: SparseMatrix, options?: TaskOptions): Promise<Assignment> {
  return runInWorker("minimumWeightMatching", "solving", [A], options, arguments);
}

/** As the synchronous `blockTriangularForm`. */
export function blockTriangularForm(A: SparseMatrix, options?: TaskOptions): Promise<BlockOrders> {
  return runInWorker("blockTriangularForm", "solving", [A], options, arguments);
}

/** As the synchronous `reverseCuthillMcKee`. */
export function reverseCuthillMcKee(A: SparseMatrix, options?: TaskOptions): Promise<Int32Array> {
  return runInWorker("reverseCuthillMcKee", "solving", [A], options, arguments);
}

/** As the synchronous `fillReducingOrder`. */
export function fillReducingOrder(A: SparseMatrix, options?: InWorker<FillOrderOptions>): Promise<Int32Array> {
  return runInWorker("fillReducingOrder", "preparing", [A], options, arguments);
}

/** As the synchronous `pageRank`. */
export function pageRank(A: SparseMatrix, options?: InWorker<PageRankOptions>): Promise<PageRankResult> {
  return runInWorker("pageRank", "preparing", [A], options, arguments);
}

/** As the synchronous `laplacian`. */
export function laplacian<D extends DType, F extends Format = "csr">(
  A: SparseMatrix<D> & { readonly format?: F },
  options?: InWorker<LaplacianOptions>,
): Promise<CompressedOf<F, FloatingType<D>>> {
  return runInWorker("laplacian", "preparing", [A], options, arguments);
}
