// Incomplete factorizations, as preconditioners.

import { argumentError, checkNonNegative, checkOptions } from "../arguments.js";
import { factorIncompletely, invertValues, minimumDegree } from "../backend/generated/kernels.js";
import type { FloatingType } from "../dtype/promotion.js";
import type { DType } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { FAMILY } from "../matrix/classes/formats.js";
import type { LinearOperator } from "../matrix/classes/linear-operator.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import { type Csr, compress, findEntry, makeCsr, rowIndices, tripletsOf, valuesIn } from "../matrix/csr.js";
import { transpose } from "../matrix/operand.js";
import { checkSquare, shapeOf } from "../matrix/shape.js";
import { allocateValues, CONJUGATE, copyValues, repeatedValue } from "../vector/values.js";
import { checkOrdering, joinVertices, type Ordering } from "./direct/ordering.js";
import { type Scaled, scale, scaleHermitian } from "./direct/scaling.js";
import { singularError } from "./direct/singular.js";
import { matchDiagonal } from "./direct/square.js";
import { systemOf } from "./direct/system.js";
import { type IncompleteFactors, IncompleteInverse, solverOf } from "./incomplete-inverse.js";
import { epsilonOf, toDoubles } from "./numbers.js";
import { identityOrder, inOrder, inverseOrder } from "./permutations.js";
import { exponentOf } from "./range.js";

/** The settings of `ichol` and `ilu`. The matrix's own pattern is always kept. */
export interface IncompleteOptions {
  /** Fill below this is dropped, once the matrix is scaled to entries near 1. It is 1e-3 for `ichol`, and 1e-4 for `ilu`. */
  readonly dropTolerance?: number;
  /** The most fill in a row, as a multiple of its own entries. It is 2 for `ichol`, and 10 for `ilu`; 0 allows none. */
  readonly fill?: number;
  /** `"auto"` keeps the matrix's order, but for dense rows; or takes `"amd"` if rows had to be exchanged. */
  readonly ordering?: Exclude<Ordering, "nested-dissection">;
}

type Name = "ichol" | "ilu";

const DEFAULTS = { ichol: { dropTolerance: 1e-3, fill: 2 }, ilu: { dropTolerance: 1e-4, fill: 10 } };
/** The shift doubles from here: Lin and Moré, "Incomplete Cholesky factorizations with limited memory" (1999). */
const FIRST_SHIFT = 2 ** -12;

/** The columns' order. A dense row or column would make each later row slow, unless it is last. */
function orderFor(where: Name, a: Csr, rowOf: Int32Array, given: unknown): Int32Array {
  const ordering = checkOrdering(where, given, a.cols);
  if (ordering === "nested-dissection")
    throw argumentError(`${where}: ordering`, ordering, '"auto", "amd", "natural" or a permutation');
  if (typeof ordering !== "string") return ordering;
  const order = identityOrder(a.cols);
  const graph = joinVertices(a, inverseOrder(rowOf), order, a.cols);
  if (ordering === "amd" || rowOf.some((row, k) => row !== k)) {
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
  if ([rowOrder, colOrder].every((order) => order.every((index, k) => index === k))) return a;
  return compress({
    ...tripletsOf(a),
    row: inOrder(inverseOrder(rowOrder), rowIndices(a) as Int32Array),
    col: inOrder(inverseOrder(colOrder), a.indices as Int32Array),
  });
}

/** `undefined` if a pivot fails, or if the factors are so unstable that they would spoil any vector. */
function tryFactoring(
  a: Csr,
  adjoint: Csr,
  settings: (typeof DEFAULTS)[Name],
  shift: number,
): IncompleteFactors | undefined {
  const { dtype, rows: n } = a;
  const pivots = allocateValues(dtype, n);
  const made = factorIncompletely(a, adjoint, adjoint === a, settings.dropTolerance, settings.fill, shift, pivots.raw);
  if (made.failed >= 0) return undefined;
  const v = makeCsr(a, n, n, made.v);
  const w = adjoint === a ? v : makeCsr(a, n, n, made.w);
  invertValues(dtype, n, pivots.raw, pivots.raw);
  const factors = { v, w, pivots, conjugated: copyValues(pivots, CONJUGATE) };
  const probe = repeatedValue("one", 1, dtype, n);
  solverOf(factors)(probe.raw, 1, false);
  return exponentOf(probe) > -Math.log2(epsilonOf(dtype)) ? undefined : factors;
}

function precondition<D extends DType>(
  where: Name,
  scaled: Scaled,
  rowOf: Int32Array,
  given?: IncompleteOptions,
): LinearOperator<D> {
  const options = { ...checkOptions(where, given, ["dropTolerance", "fill", "ordering"]) };
  const dropTolerance = checkNonNegative(
    `${where}: dropTolerance`,
    options.dropTolerance ?? DEFAULTS[where].dropTolerance,
  );
  const fill = Math.min(
    checkNonNegative(`${where}: fill`, options.fill ?? DEFAULTS[where].fill),
    Number.MAX_SAFE_INTEGER,
  );
  const colOrder = orderFor(where, scaled.a, rowOf, options.ordering);
  const rowOrder = inOrder(rowOf, colOrder);
  const a = permuted(scaled.a, rowOrder, colOrder);
  const adjoint = where === "ichol" ? a : transpose(a, CONJUGATE);
  // A large enough shift makes the diagonal dominant, and then nothing can fail.
  for (let shift = 0; ; shift = Math.max(2 * shift, FIRST_SHIFT)) {
    const factors = tryFactoring(a, adjoint, { dropTolerance, fill }, shift);
    if (!factors) continue;
    const inverse = new IncompleteInverse({ ...factors, row: scaled.row, col: scaled.col, rowOrder, colOrder });
    return FAMILY.operator({ kind: "inverse", inverse, shape: shapeOf(a.rows, a.rows), dtype: a.dtype });
  }
}

/** Incomplete Cholesky, for `cg` and `minres`. On a pivot that is not positive, it shifts the diagonal and tries again. */
export function ichol<D extends DType>(
  A: SparseMatrix<D>,
  options?: IncompleteOptions,
): LinearOperator<FloatingType<D>> {
  const scaled = scaleHermitian(systemOf("ichol", A), "diagonal");
  const { a } = scaled;
  const values = toDoubles(valuesIn(a));
  for (let row = 0; row < a.rows; row++) {
    if (values[findEntry(a, row, row)] > 0) continue;
    const message = `ichol: the matrix is not positive definite: the diagonal entry of row ${row} is not positive`;
    throw new NonzerosError("ERR_NOT_POSITIVE_DEFINITE", message, { row, column: row });
  }
  return precondition("ichol", scaled, identityOrder(a.rows), options);
}

/** Incomplete LU, for `gmres` and `bicgstab`. Rows are exchanged first, so the diagonal may have zeros. */
export function ilu<D extends DType>(A: SparseMatrix<D>, options?: IncompleteOptions): LinearOperator<FloatingType<D>> {
  const { a } = systemOf("ilu", A);
  checkSquare("ilu", [a.rows, a.cols]);
  const scaled = scale(a, "rows-then-columns");
  const { rowOf, verdict } = matchDiagonal(scaled);
  if (verdict?.fault) throw singularError("ilu", verdict.fault);
  return precondition("ilu", scaled, rowOf, options);
}
