// A·x = λ·M·x, checked and scaled.

import { floatingType, promote } from "../../dtype/promotion.js";
import type { DType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { expressionOf } from "../../matrix/classes/linear-operator.js";
import { storeOf } from "../../matrix/classes/store-of.js";
import { type Csr, valuesIn, withValues } from "../../matrix/csr.js";
import { uniformGenerator } from "../../matrix/makers/random.js";
import { operandOf } from "../../matrix/operand.js";
import { prepare } from "../../matrix/operators/action.js";
import { formExpression } from "../../matrix/operators/entries.js";
import { type Expression, matrixNode, type OperatorAction } from "../../matrix/operators/expression.js";
import { checkSquare, formatShape, isSameShape, shapeError } from "../../matrix/shape.js";
import { CompressedStore } from "../../matrix/stores/compressed.js";
import * as vec from "../../vector/algebra/index.js";
import { copyValues, type Values } from "../../vector/values.js";
import type { Workspace } from "../../vector/workspace.js";
import { checkOperand } from "../checked-matrix.js";
import { minus, modulus } from "../complex.js";
import { canForm } from "../formed.js";
import { probeVector, randomValues, recurrenceEpsilonOf } from "../numbers.js";
import { normalized } from "../scaling/exponent-range.js";
import { scaleHermitian } from "../scaling/hermitian.js";
import { sizeBesidePenalties } from "./penalties.js";

/** A is 2^exponent times `a`, and M is 4^massExponent times `m`. */
export interface Pencil {
  readonly dtype: DType;
  readonly n: number;
  /** Where `a` and `m` keep their operands. */
  readonly space: Workspace;
  readonly a: OperatorAction;
  readonly m?: OperatorAction;
  readonly exponent: number;
  readonly massExponent: number;
  /** `a` and `m` as matrices. An operator may have none. */
  matrix(): Csr | undefined;
  readonly mass?: Csr;
  /** The size of A's other entries, if a few, such as penalties that fix a boundary, dwarf them. */
  readonly besidePenalties?: number;
}

type Stiffness = Pick<Pencil, "a" | "exponent" | "matrix" | "besidePenalties">;

const WHERE = "eigsh";

export function nodeOf(a: Csr): Expression {
  return matrixNode(new CompressedStore("csr", a));
}

/** The binary exponent of the largest entry, and 0 for a matrix of zeros. */
export function largestExponentOf(a: Csr): number {
  const exponent = vec.exponentOf(valuesIn(a));
  return Number.isFinite(exponent) ? exponent : 0;
}

function timesPowerOfTwo(a: Csr, exponent: number): Csr {
  return withValues(a, vec.shifted(valuesIn(a), exponent));
}

function hermitianMatrix(name: string, node: Expression, dtype: DType): Csr {
  const operand = node.kind === "matrix" ? node.store.operand() : operandOf(formExpression({ ...node, dtype }));
  const checked = checkOperand(WHERE, name, operand, dtype);
  scaleHermitian(checked, "symmetric", name);
  return checked.a;
}

/** An operator can only be tried: xᴴ·A·y must be the conjugate of yᴴ·A·x. */
function checkSelfAdjoint(a: OperatorAction, dtype: DType, n: number): void {
  const draw = uniformGenerator(3);
  const x = randomValues(dtype, n, draw, -0.5);
  const y = randomValues(dtype, n, draw, -0.5);
  const ax = productOf(a, x);
  const ay = productOf(a, y);

  const difference = modulus(minus(vec.dotAndSquare(x, ay), vec.dotAndSquare(ax, y)));
  const allowed = Math.sqrt(recurrenceEpsilonOf(dtype)) * Math.max(vec.norm(ax), vec.norm(ay));
  if (difference > allowed)
    throw new NonzerosError(
      "ERR_ARGUMENT",
      `${WHERE}: A must be symmetric (Hermitian), but xᴴ·A·y and (A·x)ᴴ·y differ`,
    );
}

/** The product of a square action, or of the identity, as a new vector. */
export function productOf(action: OperatorAction | undefined, x: Values): Values {
  const product = copyValues(x);
  action?.apply(x, product);
  return product;
}

function formedStiffness(node: Expression, dtype: DType, space: Workspace): Stiffness {
  const given = hermitianMatrix("A", node, dtype);
  const exponent = largestExponentOf(given);
  const matrix = timesPowerOfTwo(given, -exponent);
  return {
    a: prepare(nodeOf(matrix), dtype, space),
    exponent,
    matrix: () => matrix,
    besidePenalties: sizeBesidePenalties(matrix),
  };
}

/** A product of matrices is formed only if it must be factored. */
function lazyStiffness(node: Expression, dtype: DType, space: Workspace): Stiffness {
  const [n] = node.shape;
  const { action: a, exponent } = normalized(prepare(node, dtype, space), probeVector(dtype, n), n, space);
  checkSelfAdjoint(a, dtype, n);
  return {
    a,
    exponent,
    matrix: () => (canForm(node, true) ? timesPowerOfTwo(hermitianMatrix("A", node, dtype), -exponent) : undefined),
  };
}

export function checkPencil(A: unknown, M: unknown, space: Workspace): Pencil {
  const node = expressionOf(`${WHERE}: A`, A);
  const n = checkSquare(WHERE, node.shape);
  const massNode = M === undefined ? undefined : matrixNode(storeOf(`${WHERE}: M`, M));
  if (massNode && !isSameShape(massNode.shape, node.shape))
    throw shapeError(WHERE, `M is ${formatShape(massNode.shape)}, but A is ${formatShape(node.shape)}`);
  const dtype = promote(floatingType(node.dtype), floatingType(massNode?.dtype ?? node.dtype));

  // M is scaled by a power of four, so that the vectors, of length 1 in its norm, are scaled by a power of two.
  const givenMass = massNode && hermitianMatrix("M", massNode, dtype);
  const massExponent = givenMass ? largestExponentOf(givenMass) >> 1 : 0;
  const mass = givenMass && timesPowerOfTwo(givenMass, -2 * massExponent);
  const m = mass && prepare(nodeOf(mass), dtype, space);

  const stiffness = canForm(node, false) ? formedStiffness(node, dtype, space) : lazyStiffness(node, dtype, space);
  return { dtype, n, space, massExponent, mass, m, ...stiffness };
}
