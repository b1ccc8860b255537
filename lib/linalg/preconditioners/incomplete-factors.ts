// One incomplete factorization of a scaled matrix, by a given recipe.

import { factorIncompletely, minimumDegree } from "../../backend/generated/kernels.js";
import { CONJUGATE } from "../../backend/generated/shared.js";
import { type Csr, makeCsr } from "../../matrix/csr.js";
import { transpose } from "../../matrix/operand.js";
import type { Expression } from "../../matrix/operators/expression.js";
import { shapeOf } from "../../matrix/shape.js";
import * as vec from "../../vector/algebra/index.js";
import { allocateValues, copyValues, ones } from "../../vector/values.js";
import { epsilonOf } from "../numbers.js";
import { joinVertices } from "../ordering/graph.js";
import { identityOrder, inOrder, inverseOrder, isIdentityOrder, moveEntries } from "../ordering/permutations.js";
import type { Scaled } from "../scaling/equilibration.js";
import { type IncompleteFactors, IncompleteInverse, solveIncomplete } from "./incomplete-inverse.js";

export interface IncompleteRecipe {
  /** True for incomplete Cholesky. */
  readonly isDefinite: boolean;
  readonly dropTolerance: number;
  readonly fill: number;
  readonly ordering: "auto" | "amd" | Int32Array;
  /** The row that goes on the diagonal of each column. */
  readonly rowOf: Int32Array;
  /** The least that is added to the size of each diagonal entry. */
  readonly shift: number;
}

/** The shift doubles from here: Lin and Moré, "Incomplete Cholesky factorizations with limited memory" (1999). */
const FIRST_SHIFT = 2 ** -12;

/** The columns' order. A dense row or column would make each later row slow, unless it is last. */
function orderFor(a: Csr, { ordering, rowOf }: IncompleteRecipe): Int32Array {
  if (typeof ordering !== "string") return ordering;
  const order = identityOrder(a.cols);
  const graph = joinVertices(a, inverseOrder(rowOf), order, a.cols);
  if (ordering === "amd" || !isIdentityOrder(rowOf)) {
    minimumDegree(graph, order);
    return order;
  }

  // The rule of `is_dense` in the orderings' C.
  const isDense = (v: number): boolean =>
    Number(graph.indptr[v + 1]) - Number(graph.indptr[v]) > Math.max(16, 10 * Math.sqrt(a.cols));
  const dense = order.filter(isDense);
  order.set(order.filter((v) => !isDense(v)));
  order.set(dense, a.cols - dense.length);
  return order;
}

function permuted(a: Csr, rowOrder: Int32Array, colOrder: Int32Array): Csr {
  if (isIdentityOrder(rowOrder) && isIdentityOrder(colOrder)) return a;
  return moveEntries(a, inverseOrder(rowOrder), inverseOrder(colOrder));
}

/** `undefined` if a pivot fails, or if the factors are so unstable that they would spoil any vector. */
function tryFactoring(a: Csr, adjoint: Csr, recipe: IncompleteRecipe, shift: number): IncompleteFactors | undefined {
  const { dtype, rows: n } = a;
  const { isDefinite, dropTolerance, fill } = recipe;
  const pivots = allocateValues(dtype, n);
  const made = factorIncompletely({
    a,
    adjoint,
    definite: isDefinite,
    tolerance: dropTolerance,
    fill,
    shift,
    pivots: pivots.raw,
  });
  if (made.failed >= 0) return undefined;

  const v = makeCsr(a, n, n, made.v);
  const w = isDefinite ? v : makeCsr(a, n, n, made.w);
  vec.invert(pivots, pivots);
  const factors = { v, w, pivots, conjugated: copyValues(pivots, CONJUGATE) };

  const probe = ones(dtype, n);
  solveIncomplete(factors, probe, false);
  return vec.exponentOf(probe) > -Math.log2(epsilonOf(dtype)) ? undefined : factors;
}

/** The approximate inverse of the matrix before it was scaled. */
export function factorByRecipe(scaled: Scaled, recipe: IncompleteRecipe): Expression {
  const colOrder = orderFor(scaled.a, recipe);
  const rowOrder = inOrder(recipe.rowOf, colOrder);
  const a = permuted(scaled.a, rowOrder, colOrder);
  const adjoint = recipe.isDefinite ? a : transpose(a, CONJUGATE);

  // A large enough shift makes the diagonal dominant, and then nothing can fail.
  for (let { shift } = recipe; ; shift = Math.max(2 * shift, FIRST_SHIFT)) {
    const factors = tryFactoring(a, adjoint, recipe, shift);
    if (!factors) continue;
    const inverse = new IncompleteInverse({ ...factors, row: scaled.row, col: scaled.col, rowOrder, colOrder });
    return { kind: "inverse", inverse, shape: shapeOf(a.rows, a.rows), dtype: a.dtype };
  }
}
