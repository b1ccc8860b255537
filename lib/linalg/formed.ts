// The entries of a lazy expression, for the methods that factor it.

import type { DType } from "../dtype/table.js";
import { type Operand, operandOf } from "../matrix/operand.js";
import { formExpression } from "../matrix/operators/entries.js";
import type { Expression } from "../matrix/operators/expression.js";

/** Whether it is made of matrices alone. Without products, it then has no more entries than they have. */
export function canForm(node: Expression, withProducts: boolean): boolean {
  if (node.kind === "flipped" || node.kind === "scaled") return canForm(node.inner, withProducts);
  if (node.kind === "sum") return node.terms.every((term) => canForm(term, withProducts));
  if (node.kind === "product") return withProducts && node.factors.every((factor) => canForm(factor, true));
  return node.kind === "matrix" || node.kind === "diagonal";
}

/** Nothing if it has a function or an inverse in it. */
export function formedOperand(node: Expression, dtype: DType): Operand | undefined {
  if (node.kind === "matrix") return node.store.operand();
  return canForm(node, true) ? operandOf(formExpression({ ...node, dtype })) : undefined;
}
