// One search for each source, shared among the threads. Negative weights first take one Bellman-Ford search, whose
// distances are the potentials of Johnson's algorithm. O(sources · edges · log vertices).

import { checkOptions } from "../arguments.js";
import { distanceRows } from "../backend/generated/kernels.js";
import { AFTER_OPTIONS, checkNoExtra } from "../extra-arguments.js";
import { identityOrder } from "../linalg/ordering/permutations.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import { DenseMatrix } from "../matrix/dense-matrix.js";
import { Dense } from "../matrix/dense-record.js";
import type { IndexInput } from "../matrix/indices.js";
import { shapeOf } from "../matrix/shape.js";
import { allocateOutput } from "../vector/values.js";
import { checkVertices } from "./checked-graph.js";
import { checkLengths, type LengthOptions, pathsWithNegatives } from "./path-lengths.js";

/** The settings of `distanceMatrix`. */
export interface DistanceOptions extends LengthOptions {
  /** All the vertices by default. */
  readonly sources?: number | IndexInput;
}

/** The length of the shortest path from each source, a row each, to each vertex. `Infinity` stands for no path. */
export function distanceMatrix(A: SparseMatrix, options?: DistanceOptions): DenseMatrix<"float64"> {
  const where = "distanceMatrix";
  checkNoExtra(where, arguments, 2, AFTER_OPTIONS);
  const { sources, ...rest } = checkOptions(where, options, ["sources", "unweighted", "directed"]);
  const { graph, weights, hasNegative } = checkLengths(where, A, rest);
  const size = graph.rows;
  const starts = sources === undefined ? identityOrder(size) : checkVertices(`${where}: sources`, sources, size);

  const distances = allocateOutput("float64", starts.length * size);
  const potentials = weights && hasNegative ? pathsWithNegatives(where, graph, weights, starts).distances : null;
  const rows = distances.raw as Float64Array;
  const isWrong = new Uint8Array(starts.length);
  distanceRows({ graph, weights, potentials, count: starts.length, sources: starts, distances: rows, isWrong });

  // One very negative edge makes potentials that swallow the small weights.
  for (let k = isWrong.indexOf(1); weights && k >= 0; k = isWrong.indexOf(1, k + 1))
    rows.set(pathsWithNegatives(where, graph, weights, starts.subarray(k, k + 1)).distances, k * size);
  return new DenseMatrix(new Dense(shapeOf(starts.length, size), "row", distances));
}
