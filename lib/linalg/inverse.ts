// Applies factors to vectors: in the user's order and scale, transposed or not, and in any dtype.

import { convertValues, putScaled, takeScaled, transposeDense } from "../backend/generated/kernels.js";
import { promote } from "../dtype/promotion.js";
import type { KernelArray, Raw } from "../dtype/raw.js";
import { type DType, isComplex } from "../dtype/table.js";
import type { Flags } from "../matrix/operand.js";
import { adjointOp } from "../matrix/operand.js";
import type { Expression, OperatorAction } from "../matrix/operators/expression.js";
import { type Shape, shapeOf } from "../matrix/shape.js";
import { allocateRaw, castValues } from "../vector/values.js";
import { allocateInts } from "./ordering/permutations.js";
import type { Scaling } from "./scaling/equilibration.js";

/** The inverse, or a pseudoinverse, of a scaled matrix with its rows and columns in some order. */
export interface Inverse {
  readonly dtype: DType;
  /** Of the matrix. */
  readonly shape: Shape;
  readonly rowOrder: Int32Array | null;
  readonly colOrder: Int32Array | null;
  /** What `solve` passes to kernels each time. */
  readonly arrays: readonly KernelArray[];
  /** It may spoil `work`, and may give it back with the solutions in it. */
  solve(work: Raw, columns: number, adjoint: boolean): Raw;
}

/** Real factors take the two parts of a complex vector as two columns. */
function solveInOwnDType(inverse: Inverse, dtype: DType, work: Raw, columns: number, adjoint: boolean): Raw {
  if (dtype === inverse.dtype) return inverse.solve(work, columns, adjoint);
  const [given, sought] = (adjoint ? inverse.shape.toReversed() : inverse.shape).map((size) => size * columns);
  const between = isComplex(dtype) ? promote(inverse.dtype, "complex64") : inverse.dtype;
  let { raw } = castValues({ dtype, raw: work, length: given }, between);
  if (between === inverse.dtype) {
    raw = inverse.solve(raw, columns, adjoint);
  } else {
    const [parts, joined] = [allocateRaw(between, given), allocateRaw(between, sought)];
    transposeDense(inverse.dtype, given, 2, raw, parts);
    transposeDense(inverse.dtype, 2, sought, inverse.solve(parts, 2 * columns, adjoint), joined);
    raw = joined;
  }
  const solution = allocateRaw(dtype, sought);
  convertValues({ dtype, n: sought, sourceDtype: between, source: raw, exact: false, target: solution });
  return solution;
}

/** y = A⁻¹·x for so many columns, where A is the matrix with the flags applied. With no `scaling`, it is the scaled one. */
export function inverseAction(
  inverse: Inverse,
  scaling: Scaling | null,
  dtype: DType,
  flags: Flags,
  columns = 1,
): OperatorAction {
  const sides = [
    { size: inverse.shape[0], order: inverse.rowOrder, exponents: scaling?.row ?? null },
    { size: inverse.shape[1], order: inverse.colOrder, exponents: scaling?.col ?? null },
  ];
  const [from, to] = flags.transposed ? sides.toReversed() : sides;
  const op = adjointOp(flags);
  const work = allocateRaw(dtype, from.size * columns);
  // A narrower dtype has a narrower range.
  const shifts = dtype === inverse.dtype ? null : allocateInts(columns);
  return {
    apply(x, y) {
      takeScaled({
        dtype,
        n: from.size,
        columns,
        order: from.order,
        exponents: from.exponents,
        shifts,
        op,
        x,
        y: work,
      });
      putScaled({
        dtype,
        n: to.size,
        columns,
        order: to.order,
        exponents: to.exponents,
        shifts,
        op,
        x: solveInOwnDType(inverse, dtype, work, columns, flags.transposed),
        y,
      });
    },
    arrays: [
      work,
      ...inverse.arrays,
      ...sides.flatMap(({ order, exponents }) => [order, exponents]).filter((array) => array !== null),
    ],
  };
}

/** As a node of a lazy expression, such as a preconditioner. */
export function inverseNode(inverse: Inverse, scaling: Scaling): Expression {
  const prepare = (dtype: DType, flags: Flags): OperatorAction => inverseAction(inverse, scaling, dtype, flags);
  return {
    kind: "inverse",
    inverse: { prepare },
    shape: shapeOf(inverse.shape[1], inverse.shape[0]),
    dtype: inverse.dtype,
  };
}
