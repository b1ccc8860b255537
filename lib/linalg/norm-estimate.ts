// Hager, "Condition estimates" (1984), with the safeguards of Higham, "FORTRAN codes for estimating the one-norm of a real
// or complex matrix" (1988).

import { takeSigns } from "../backend/generated/kernels.js";
import { floatingType } from "../dtype/promotion.js";
import type { DType } from "../dtype/table.js";
import { checkNoExtra } from "../extra-arguments.js";
import { expressionOf, type MatrixOrOperator } from "../matrix/classes/linear-operator.js";
import { ADJOINT } from "../matrix/operand.js";
import { norm } from "../matrix/operations/reduce.js";
import { prepare } from "../matrix/operators/action.js";
import type { Expression, OperatorAction } from "../matrix/operators/expression.js";
import { allocateValues, type Values } from "../vector/values.js";
import { ORDINARY_MEMORY } from "../vector/workspace.js";
import { fromDoubles, probeVector, toDoubles } from "./numbers.js";

const MOST_ROUNDS = 5;
/** With so few columns, trying each costs no more than the estimate. */
const FEW_COLUMNS = 16;

/** The signs of the product; its 1-norm; and the size and the place of its largest entry. */
function measure(
  action: OperatorAction,
  x: Values,
  rows: number,
): { signs: Values; total: number; largest: number; place: number } {
  const signs = allocateValues(x.dtype, rows);
  action.apply(x, signs);
  return { signs, ...takeSigns(x.dtype, rows, signs.raw) };
}

function estimateNorm(node: Expression, dtype: DType): number {
  const [m, n] = node.shape;
  if (m === 0) return 0;
  const A = prepare(node, dtype);
  const unit = (j: number): Values => fromDoubles(dtype, new Float64Array(n).fill(1, j, j + 1));
  if (n <= FEW_COLUMNS) return Math.max(0, ...Array.from({ length: n }, (_, j) => measure(A, unit(j), m).total));

  // From each start, it climbs to the column that the adjoint's product points to, while that is heavier.
  const adjoint = prepare(node, dtype, ORDINARY_MEMORY, ADJOINT);
  const alternating = new Float64Array(n).map((_, k) => (k % 2 ? -1 : 1) * (1 + k / (n - 1)));
  const estimates = [new Float64Array(n).fill(1), alternating, toDoubles(probeVector(dtype, n))].map((start) => {
    let product = measure(A, fromDoubles(dtype, start), m);
    let estimate = product.total / start.reduce((sum, value) => sum + Math.abs(value), 0);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      product = measure(A, unit(measure(adjoint, product.signs, n).place), m);
      if (round > 0 && !(product.total > estimate)) break;
      estimate = Math.max(estimate, product.total);
    }
    return estimate;
  });
  return Math.max(...estimates);
}

/**
 * The 1-norm of a matrix; or for an operator, which needs its adjoint, an estimate from about twenty products. That is
 * never too large, and seldom below a third of the norm.
 */
export function normEstimate(A: MatrixOrOperator): number {
  checkNoExtra("normEstimate", arguments, 1);
  const node = expressionOf("normEstimate: A", A);
  return node.kind === "matrix" ? Number(norm(node.store, 1)) : estimateNorm(node, floatingType(node.dtype));
}
