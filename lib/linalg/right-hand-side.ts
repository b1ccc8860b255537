// A vector or a dense matrix of right-hand sides, and the solution in the same form.

import { typeError } from "../arguments.js";
import { counted } from "../counted.js";
import { floatingType, promote } from "../dtype/promotion.js";
import type { DType } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { DenseMatrix, denseOf } from "../matrix/dense-matrix.js";
import { Dense } from "../matrix/dense-record.js";
import { checkLength, formatShape, isSameShape, type Shape, shapeError, shapeOf } from "../matrix/shape.js";
import * as vec from "../vector/algebra/index.js";
import { checkVector, isVector, promoteWith, valuesOf } from "../vector/given.js";
import type { Vector } from "../vector/types.js";
import { castValues, type Values } from "../vector/values.js";
import { checkFinite, checkFiniteVector } from "./finite.js";
import { checkNotOneShort } from "./index-base.js";
import { ResultTarget } from "./vec/operands.js";

/** Vectors of one length, one after another. */
export interface RightHandSides {
  readonly values: Values;
  readonly count: number;
  /** Whether the first solution is taken as it is. */
  readonly isUnrefined?: boolean;
}

export interface GivenRightHandSides extends RightHandSides {
  /** The solution as the user gets it, which is in `out` if that was given. */
  present(x: Values): Vector | DenseMatrix;
}

function checkInRange(where: string, x: Values): Values {
  if (vec.firstNonfinite(x) < 0) return x;
  throw new NonzerosError("ERR_LIMIT", `${where}: the solution is too large for ${x.dtype}`);
}

function checkVectorSide(where: string, b: unknown, shape: Shape, own: DType, out: unknown): GivenRightHandSides {
  if (!isVector(b)) throw typeError(`${where}: b`, b, "a vector or a DenseMatrix");
  const given = checkVector(`${where}: b`, b);
  checkNotOneShort(where, given.length, shape);
  checkLength(where, "b", given.length, shape[0], shape);
  const values = valuesOf(`${where}: b`, given, floatingType(promoteWith(floatingType(own), given)));
  checkFiniteVector(`${where}: b`, values);

  const target = new ResultTarget(where, out, values.dtype, shape[1]);
  return { values, count: 1, present: (x) => target.deliver(checkInRange(where, x)) as Vector };
}

function checkDenseOut(where: string, out: unknown, shape: Shape, dtype: DType): Dense {
  const target = denseOf(out);
  if (!target) throw typeError(`${where}: out`, out, "a DenseMatrix, as b is");
  if (!isSameShape(target.shape, shape))
    throw shapeError(where, `out is ${formatShape(target.shape)}, but the solution is ${formatShape(shape)}`);
  if (promote(dtype, target.values.dtype) !== target.values.dtype)
    throw new NonzerosError("ERR_TYPE", `${where}: out is ${target.values.dtype}, but the result is ${dtype}`);
  return target;
}

function checkDenseSide(where: string, b: Dense, shape: Shape, own: DType, out: unknown): GivenRightHandSides {
  const [rows, count] = b.shape;
  if (rows !== shape[0])
    throw shapeError(where, `b has ${counted(rows, "row")}, but the matrix is ${formatShape(shape)}`);
  const values = castValues(b.inOrder("column").values, promote(floatingType(own), floatingType(b.values.dtype)));
  checkFinite(values, (at) => `${where}: b(${at % rows}, ${Math.floor(at / rows)})`);

  const solutionShape = shapeOf(shape[1], count);
  const target = out === undefined ? undefined : checkDenseOut(where, out, solutionShape, values.dtype);
  function present(x: Values): DenseMatrix {
    const solution = new Dense(solutionShape, "column", checkInRange(where, x)).inOrder((target ?? b).order);
    if (!target) return new DenseMatrix(solution);

    vec.copy(target.values, castValues(solution.values, target.values.dtype));
    return out as DenseMatrix;
  }
  return { values, count, present };
}

/** For a system of this shape and dtype. The values are in the dtype of the solution, and may be the user's own. */
export function checkRightHandSide(
  where: string,
  b: unknown,
  shape: Shape,
  own: DType,
  out?: unknown,
): GivenRightHandSides {
  const dense = denseOf(b);
  return dense ? checkDenseSide(where, dense, shape, own, out) : checkVectorSide(where, b, shape, own, out);
}
