// The preconditioners that a solver can be given by name.

import { checkChoice } from "../../arguments.js";
import { NonzerosError } from "../../errors.js";
import { expressionOf, type MatrixOrOperator } from "../../matrix/classes/linear-operator.js";
import { isSparse } from "../../matrix/classes/store-of.js";
import type { Expression } from "../../matrix/operators/expression.js";
import { formatShape, shapeError } from "../../matrix/shape.js";
import { type Factorization, operatorOfFactorization } from "../direct/factorization.js";
import { amg } from "../multigrid/amg.js";
import { ichol, ilu } from "./ichol-ilu.js";
import { jacobi } from "./jacobi.js";

export const NAMED_PRECONDITIONERS = { jacobi, ichol, ilu, amg };

/** An approximation of the inverse of `A`; or the name of a function that makes one, with its default settings. */
export type Preconditioner = MatrixOrOperator | Factorization | "jacobi" | "ichol" | "ilu" | "amg";

const NAMES = Object.keys(NAMED_PRECONDITIONERS) as (keyof typeof NAMED_PRECONDITIONERS)[];

const COLUMN_SCALING = "{ preconditioner: diags(A.norm(2, { axis: 0 }).map((length) => 1 / (length || 1))) }";

/** Anything but a name stays as it is. */
export function madeByName<T>(where: string, value: T, A: unknown): T | MatrixOrOperator {
  if (typeof value !== "string") return value;

  const name = checkChoice(`${where}: preconditioner`, value, NAMES);
  if (!isSparse(A))
    throw new NonzerosError("ERR_TYPE", `${where}: the preconditioner "${name}" needs entries, but A is an operator`);
  if (A.shape[0] !== A.shape[1]) {
    const fault = `A is ${formatShape(A.shape)}, but must be square for the preconditioner "${name}"`;
    throw shapeError(where, `${fault}; for least squares, scale the columns with ${COLUMN_SCALING}`);
  }
  return NAMED_PRECONDITIONERS[name](A);
}

export function checkPreconditioner(where: string, value: unknown, A: unknown, n: number): Expression | undefined {
  if (value === undefined) return undefined;

  const made = madeByName(where, value, A);
  const name = `${where}: preconditioner`;
  const preconditioner = operatorOfFactorization(name, made) ?? expressionOf(name, made);
  const { shape } = preconditioner;
  if (shape[0] !== n || shape[1] !== n)
    throw shapeError(where, `the preconditioner is ${formatShape(shape)}, but must be ${formatShape([n, n])}`);
  return preconditioner;
}
