// A minimum spanning forest, by Filter-Kruskal. About O(edges).

import { allocateArray } from "../backend/allocate.js";
import { spanningForest } from "../backend/generated/kernels.js";
import { checkNoExtra } from "../extra-arguments.js";
import { allocateInts } from "../linalg/ordering/permutations.js";
import { type CSRMatrix, FAMILY } from "../matrix/classes/formats.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import { compress, withIType } from "../matrix/csr.js";
import { expand, promoted } from "../matrix/operand.js";
import { CompressedStore } from "../matrix/stores/compressed.js";
import { ANY_NUMBER, checkReal, checkSquareStructure, checkWeights, withSmallIndices } from "./checked-graph.js";

/**
 * The lightest edges that connect each component, as an upper triangular matrix. Edges go both ways, and of two between
 * the same vertices the lighter counts. An edge of weight zero is a stored zero.
 */
export function minimumSpanningTree(A: SparseMatrix): CSRMatrix<"float64"> {
  const where = "minimumSpanningTree";
  checkNoExtra(where, arguments, 1);
  const store = checkSquareStructure(where, A);
  const edges = promoted(checkReal(where, store), "float64");
  checkWeights(where, edges, ANY_NUMBER);

  // Direction plays no part, so the record serves as it is stored, unless its mirror image has other weights.
  const graph = withSmallIndices(where, edges.csr.symmetry === "skew-symmetric" ? expand(edges.csr) : edges.csr);
  const lower = allocateInts(graph.rows);
  const higher = allocateInts(graph.rows);
  const weights = allocateArray(Float64Array, graph.rows, false);
  const count = spanningForest(graph, graph.data as Float64Array, lower, higher, weights);

  const forest = compress({
    dtype: "float64",
    itype: "int32",
    shape: store.shape,
    symmetry: "general",
    row: lower.subarray(0, count),
    col: higher.subarray(0, count),
    data: weights.subarray(0, count),
  });
  return FAMILY.matrix(new CompressedStore("csr", withIType(forest, store.itype)));
}
