// Applies factors to vectors: in the user's order and scale, transposed or not, and in any dtype.

import { putScaled, takeScaled, transposeDense } from "../backend/generated/kernels.js";
import { promote } from "../dtype/promotion.js";
import type { Raw } from "../dtype/raw.js";
import { type DType, isComplex } from "../dtype/table.js";
import { adjointOp } from "../matrix/operand.js";
import type { Expression, OperatorAction, Setting } from "../matrix/operators/expression.js";
import { type Shape, shapeOf } from "../matrix/shape.js";
import { allocateRaw, castValues, type Values } from "../vector/values.js";
import { ORDINARY_MEMORY, type Workspace } from "../vector/workspace.js";
import { allocateInts } from "./ordering/permutations.js";
import type { Scaling } from "./scaling/equilibration.js";

/** The inverse, or a pseudoinverse, of a scaled matrix with its rows and columns in some order. */
export interface Inverse {
  readonly dtype: DType;
  /** Of the matrix. */
  readonly shape: Shape;
  readonly rowOrder: Int32Array | null;
  readonly colOrder: Int32Array | null;
  /** It may spoil `work`, and may give it back with the solutions in it. */
  solve(work: Raw, columns: number, adjoint: boolean): Raw;
  /** The same inverse, with its arrays in the workspace. */
  keptIn(space: Workspace): Inverse;
}

interface InverseSetting extends Omit<Setting, "space"> {
  readonly space?: Workspace;
  /** With none, the action is the inverse of the scaled matrix. */
  readonly scaling?: Scaling;
  /** How many vectors each product takes; 1 by default. */
  readonly columns?: number;
  /** Whether each vector is brought near 1 on its way through the factors, as it always is for narrower ones. */
  readonly normalizes?: boolean;
}

/** Real factors take the two parts of a complex vector as two columns. */
function solveByParts(inverse: Inverse, work: Values, sought: number, columns: number, adjoint: boolean): Raw {
  const parts = allocateRaw(work.dtype, work.length);
  transposeDense(inverse.dtype, work.length, 2, work.raw, parts);
  const solved = inverse.solve(parts, 2 * columns, adjoint);

  const joined = allocateRaw(work.dtype, sought);
  transposeDense(inverse.dtype, 2, sought, solved, joined);
  return joined;
}

/** Solves in the precision of the factors. Gives `sought` values of the dtype of `work`. */
function solveInOwnDType(inverse: Inverse, work: Values, sought: number, columns: number, adjoint: boolean): Raw {
  if (work.dtype === inverse.dtype) return inverse.solve(work.raw, columns, adjoint);

  const dtype = isComplex(work.dtype) ? promote(inverse.dtype, "complex64") : inverse.dtype;
  const given = castValues(work, dtype);
  const raw =
    dtype === inverse.dtype
      ? inverse.solve(given.raw, columns, adjoint)
      : solveByParts(inverse, given, sought, columns, adjoint);
  return castValues({ dtype, raw, length: sought }, work.dtype).raw;
}

/** y = A⁻¹·x, where A is the matrix with the flags applied. */
export function inverseAction(given: Inverse, setting: InverseSetting): OperatorAction {
  const { dtype, flags, scaling, space = ORDINARY_MEMORY, columns = 1 } = setting;
  const inverse = given.keptIn(space);
  const rowSide = space.keep({ n: given.shape[0], order: given.rowOrder, exponents: scaling?.row });
  const colSide = space.keep({ n: given.shape[1], order: given.colOrder, exponents: scaling?.col });
  const [from, to] = flags.transposed ? [colSide, rowSide] : [rowSide, colSide];

  const op = adjointOp(flags);
  const work = space.vector(dtype, from.n * columns);
  const shifts = setting.normalizes || dtype !== inverse.dtype ? allocateInts(columns) : null;
  return {
    apply(x, y) {
      takeScaled({
        dtype,
        n: from.n,
        columns,
        order: from.order,
        exponents: from.exponents,
        shifts,
        leeway: 0,
        lowering: 0,
        op,
        x: x.raw,
        y: work.raw,
      });
      const solved = solveInOwnDType(inverse, work, to.n * columns, columns, flags.transposed);
      putScaled({ dtype, n: to.n, columns, order: to.order, exponents: to.exponents, shifts, op, x: solved, y: y.raw });
    },
  };
}

/** As a node of a lazy expression, such as a preconditioner. */
export function inverseNode(inverse: Inverse, scaling: Scaling): Expression {
  return {
    kind: "inverse",
    inverse: { prepare: (setting) => inverseAction(inverse, { ...setting, scaling }) },
    shape: shapeOf(inverse.shape[1], inverse.shape[0]),
    dtype: inverse.dtype,
  };
}
