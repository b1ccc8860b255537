// A vector or a dense matrix of right-hand sides, and the solution in the same form.
import { typeError } from "../arguments.js";
import { floatingType, promote } from "../dtype/promotion.js";
import type { DType } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { Dense, DenseMatrix, denseOf } from "../matrix/dense-matrix.js";
import { checkLength, formatShape, type Shape, shapeError, shapeOf } from "../matrix/shape.js";
import * as vec from "../vector/algebra/index.js";
import { checkVector, isVector, promoteWith, valuesOf } from "../vector/given.js";
import type { Vector } from "../vector/types.js";
import { castValues, type Values } from "../vector/values.js";
import { asVector } from "../vector/vector.js";
import { checkFinite, checkFiniteVector } from "./finite.js";
import { checkNotOneShort } from "./index-base.js";

/** Vectors of one length, one after another. */
export interface RightHandSides {
  readonly values: Values;
  readonly count: number;
}

export interface GivenRightHandSides extends RightHandSides {
  /** The solution as the user gets it. */
  present(x: Values): Vector | DenseMatrix;
}

function checkInRange(where: string, x: Values): Values {
  if (vec.firstNonfinite(x) < 0) return x;
  throw new NonzerosError("ERR_LIMIT", `${where}: the solution is too large for ${x.dtype}`);
}

/** For a system of this shape and dtype. The values are in the dtype of the solution, and may be the user's own. */
export function checkRightHandSide(where: string, b: unknown, shape: Shape, own: DType): GivenRightHandSides {
  const dense = denseOf(b);
  if (!dense) {
    if (!isVector(b)) throw typeError(`${where}: b`, b, "a vector or a DenseMatrix");
    const given = checkVector(`${where}: b`, b);
    checkNotOneShort(where, given.length, shape);
    checkLength(where, "b", given.length, shape[0], shape);
    const values = valuesOf(`${where}: b`, given, floatingType(promoteWith(floatingType(own), given)));
    checkFiniteVector(`${where}: b`, values);
    return { values, count: 1, present: (x) => asVector(checkInRange(where, x)) };
  }
  const [rows, count] = dense.shape;
  if (rows !== shape[0]) throw shapeError(where, `b has ${rows} rows, but the matrix is ${formatShape(shape)}`);
  const values = castValues(
    dense.inOrder("column").values,
    promote(floatingType(own), floatingType(dense.values.dtype)),
  );
  checkFinite(values, (at) => `${where}: b(${at % rows}, ${Math.floor(at / rows)})`);
  const present = (x: Values): DenseMatrix =>
    new DenseMatrix(new Dense(shapeOf(shape[1], count), "column", checkInRange(where, x)).inOrder(dense.order));
  return { values, count, present };
}
