// The Laplacian of a graph, in O(edges).

import { checkFlag, checkOptions } from "../arguments.js";
import { laplacianValues } from "../backend/generated/kernels.js";
import { type FloatingType, floatingType } from "../dtype/promotion.js";
import type { DType } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { AFTER_OPTIONS, checkNoExtra } from "../extra-arguments.js";
import { checkFiniteMatrix } from "../linalg/finite.js";
import { type CompressedOf, FAMILY } from "../matrix/classes/formats.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import { type Csr, dropZeros, withIType, withValues } from "../matrix/csr.js";
import { operandOf, overlay, promoted } from "../matrix/operand.js";
import { entriesAt } from "../matrix/operations/diagonal.js";
import { everything } from "../matrix/selection.js";
import { compressedLike } from "../matrix/stores/convert.js";
import type { Format } from "../matrix/stores/store.js";
import { allocateValues } from "../vector/values.js";
import {
  checkReal,
  checkSquareStructure,
  type GraphOptions,
  isDirected,
  rowsOf,
  withSmallIndices,
} from "./checked-graph.js";
import { withSummedEdges } from "./undirected.js";

/** The settings of `laplacian`. */
export interface LaplacianOptions extends GraphOptions {
  /** With `true`, it is I − D^−½ A D^−½. A vertex whose row sum is 0 gets a 0 on the diagonal. */
  readonly normalized?: boolean;
}

function withWholeDiagonal(a: Csr): Csr {
  const all = everything(a.rows);
  return overlay(a, entriesAt(a, [a.rows, a.rows], all, all, allocateValues(a.dtype, a.rows)));
}

/** D − A, where the diagonal matrix D has the row sums. Loops are left out of both. Integers give `float64`. */
export function laplacian<D extends DType, F extends Format = "csr">(
  A: SparseMatrix<D> & { readonly format?: F },
  options?: LaplacianOptions,
): CompressedOf<F, FloatingType<D>> {
  const where = "laplacian";
  checkNoExtra(where, arguments, 2, AFTER_OPTIONS);
  const given = checkOptions(where, options, ["normalized", "directed"]);
  const isNormalized = checkFlag(`${where}: normalized`, given.normalized, false);
  const directed = isDirected(where, given);
  const store = checkSquareStructure(where, A);
  const edges = promoted(checkReal(where, store), floatingType(store.dtype));
  checkFiniteMatrix(`${where}: the weight A`, edges);

  const graph = rowsOf(where, edges);
  const a = withSmallIndices(where, withWholeDiagonal(directed ? graph : withSummedEdges(where, graph)));
  const values = allocateValues(a.dtype, a.indices.length);
  const row = laplacianValues({ a, isNormalized, data: values.raw });
  if (row >= 0) {
    const fault = isNormalized ? "is negative or overflows, so it cannot be normalized" : `overflows ${a.dtype}`;
    throw new NonzerosError("ERR_ARGUMENT", `${where}: the sum of row ${row} ${fault}`, { row });
  }

  const result = withIType(dropZeros(withValues(a, values)), store.itype);
  return FAMILY.matrix(compressedLike(store, operandOf(result), null));
}
