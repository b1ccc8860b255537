// The A of exp(t·A), and what the choice of a method needs to know of it.

import { gershgorinBounds } from "../../backend/generated/kernels.js";
import type { DType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import type { Csr } from "../../matrix/csr.js";
import { prepare } from "../../matrix/operators/action.js";
import { type Expression, matrixNode, type OperatorAction } from "../../matrix/operators/expression.js";
import { CompressedStore } from "../../matrix/stores/compressed.js";
import * as vec from "../../vector/algebra/index.js";
import { allocateValues, copyValues, type Values } from "../../vector/values.js";
import type { Workspace } from "../../vector/workspace.js";
import { checkOperand } from "../checked-matrix.js";
import { canForm, formedOperand } from "../formed.js";
import { probeVector } from "../numbers.js";

export interface Generator {
  readonly dtype: DType;
  readonly n: number;
  readonly action: OperatorAction;
  /** μ, as one value. exp(t·A) = exp(t·μ)·exp(t·(A − μ·I)), and that has the smaller norm. */
  readonly shift: Values;
  /** About the norm of A − μ·I. */
  readonly norm: number;
  /** An operator has none. */
  readonly matrix?: Csr;
  /** The least and the greatest real part that Gershgorin's discs allow an eigenvalue of the matrix. */
  readonly reach?: readonly [number, number];
}

const POWER_STEPS = 12;
/** The power method's estimate is from below. */
const SAFETY = 1.2;

function fromMatrix(matrix: Csr, action: OperatorAction): Generator {
  const { dtype, rows: n } = matrix;
  const mean = allocateValues(dtype, 1);
  const { norm, centredNorm, least, greatest } = gershgorinBounds(matrix, mean.raw);

  // The mean of the diagonal, unless that makes the norm larger.
  const shifted = centredNorm < norm ? { shift: mean, norm: centredNorm } : { shift: allocateValues(dtype, 1), norm };
  return { dtype, n, action, matrix, ...shifted, reach: [least, greatest] };
}

/** The largest gain in a few steps of the power method, which needs no adjoint. */
function largestGain(action: OperatorAction, dtype: DType, n: number): number {
  const x = probeVector(dtype, n);
  const y = copyValues(x);
  let largest = 0;
  for (let step = 0; step < POWER_STEPS; step++) {
    action.apply(x, y);
    const length = vec.safeNorm(y);
    largest = Math.max(largest, length / vec.safeNorm(x));
    if (!(length > 0 && length < Infinity)) break;
    vec.shift(x, y, -vec.exponentOf(y));
  }

  if (Number.isFinite(largest)) return largest;
  throw new NonzerosError("ERR_ARGUMENT", "expmMultiply: a product with A is not finite");
}

/** For at least one row. */
export function generatorOf(node: Expression, dtype: DType, space: Workspace): Generator {
  const [n] = node.shape;
  const operand = canForm(node, false) && formedOperand(node, dtype);
  if (operand) {
    const { a } = checkOperand("expmMultiply", "A", operand, dtype);
    return fromMatrix(a, prepare(matrixNode(new CompressedStore("csr", a)), dtype, space));
  }

  const action = prepare(node, dtype, space);
  return { dtype, n, action, shift: allocateValues(dtype, 1), norm: SAFETY * largestGain(action, dtype, n) };
}
