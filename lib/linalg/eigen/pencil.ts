// A·x = λ·M·x, checked and scaled, and the operators whose extreme eigenvalues are the ones sought.

import { innerProduct } from "../../backend/generated/kernels.js";
import { floatingType, promote } from "../../dtype/promotion.js";
import type { DType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { expressionOf } from "../../matrix/classes/linear-operator.js";
import { storeOf } from "../../matrix/classes/readable-matrix.js";
import { type Csr, valuesIn, withValues } from "../../matrix/csr.js";
import { uniformGenerator } from "../../matrix/makers/random.js";
import { operandOf } from "../../matrix/operand.js";
import { addOperands } from "../../matrix/operations/binary.js";
import { identityColumns } from "../../matrix/operations/build.js";
import { prepare } from "../../matrix/operators/action.js";
import { formExpression } from "../../matrix/operators/entries.js";
import { type Expression, matrixNode, type OperatorAction, productNode } from "../../matrix/operators/expression.js";
import { everything } from "../../matrix/selection.js";
import { checkSquare, formatShape, isSameShape, shapeError } from "../../matrix/shape.js";
import { CompressedStore } from "../../matrix/stores/compressed.js";
import { allocateValues } from "../../vector/values.js";
import { type CheckedMatrix, checkOperand } from "../checked-matrix.js";
import { factorIfHermitian } from "../direct/choose.js";
import { SquareSolver } from "../direct/solver.js";
import { factorSquareSystem, type SquareFactors } from "../direct/square.js";
import { epsilonOf, fromDoubles, norm, probeVector, randomValues } from "../numbers.js";
import { scaleHermitian } from "../scaling/equilibration.js";
import { exponentOf, harmfulGain, shifted, timesPowerOfTwo } from "../scaling/exponent-range.js";
import { sizeBesidePenalties } from "./penalties.js";

/** A is 2^exponent times `a`, and M is 4^massExponent times `m`. */
export interface Pencil {
  readonly dtype: DType;
  readonly n: number;
  readonly a: OperatorAction;
  readonly m?: OperatorAction;
  readonly exponent: number;
  readonly massExponent: number;
  /** The same as matrices, where they can be formed. */
  matrix(): Csr | undefined;
  readonly mass?: Csr;
  /** The size of A's other entries, if a few, such as penalties that fix a boundary, dwarf them. */
  readonly besidePenalties?: number;
}

const WHERE = "eigsh";
const SETTINGS = { ordering: "auto", allowSingular: true, isStrict: true } as const;
const MOST_NUDGES = 6;

function nodeOf(a: Csr): Expression {
  return matrixNode(new CompressedStore("csr", a));
}

function systemFor(a: Csr): CheckedMatrix {
  return checkOperand(WHERE, "A", operandOf(a));
}

function hermitianMatrix(name: string, node: Expression, dtype: DType): Csr {
  const system = checkOperand(
    WHERE,
    name,
    node.kind === "matrix" ? node.store.operand() : operandOf(formExpression({ ...node, dtype })),
    dtype,
  );
  scaleHermitian(system, "symmetric", name);
  return system.a;
}

/** An operator can only be tried: xᴴ·A·y must be the conjugate of yᴴ·A·x. */
function checkSelfAdjoint(a: OperatorAction, dtype: DType, n: number): void {
  const draw = uniformGenerator(3);
  const [x, y] = [0, 1].map(() => randomValues(dtype, n, draw, -0.5));
  const [ax, ay] = [x, y].map(({ raw }) => {
    const product = allocateValues(dtype, n);
    a.apply(raw, product.raw);
    return product;
  });
  const [first, second] = [innerProduct(dtype, n, x.raw, ay.raw), innerProduct(dtype, n, ax.raw, y.raw)];
  const allowed = Math.sqrt(Math.max(epsilonOf(dtype), epsilonOf("float64"))) * Math.max(norm(ax), norm(ay));
  if (Math.hypot(first.re - second.re, first.im - second.im) > allowed)
    throw new NonzerosError(
      "ERR_ARGUMENT",
      `${WHERE}: A must be symmetric (Hermitian), but xᴴ·A·y and (A·x)ᴴ·y differ`,
    );
}

/** Whether it is made of matrices alone. Without products, it then has no more entries than they have. */
function canForm(node: Expression, withProducts: boolean): boolean {
  if (node.kind === "flipped" || node.kind === "scaled") return canForm(node.inner, withProducts);
  if (node.kind === "sum") return node.terms.every((term) => canForm(term, withProducts));
  if (node.kind === "product") return withProducts && node.factors.every((factor) => canForm(factor, true));
  return node.kind === "matrix" || node.kind === "diagonal";
}

function scaledBy(a: Csr, exponent: number): Csr {
  return withValues(a, shifted(valuesIn(a), exponent));
}

function sizeOf(a: Csr): number {
  return Number.isFinite(exponentOf(valuesIn(a))) ? exponentOf(valuesIn(a)) : 0;
}

export function checkPencil(A: unknown, M: unknown): Pencil {
  const node = expressionOf(`${WHERE}: A`, A);
  const n = checkSquare(WHERE, node.shape);
  const massNode = M === undefined ? undefined : matrixNode(storeOf(`${WHERE}: M`, M));
  if (massNode && !isSameShape(massNode.shape, node.shape))
    throw shapeError(WHERE, `M is ${formatShape(massNode.shape)}, but A is ${formatShape(node.shape)}`);
  const dtype = promote(floatingType(node.dtype), floatingType(massNode?.dtype ?? node.dtype));
  const givenMass = massNode && hermitianMatrix("M", massNode, dtype);
  const massExponent = givenMass ? sizeOf(givenMass) >> 1 : 0;
  const mass = givenMass && scaledBy(givenMass, -2 * massExponent);
  const common = { dtype, n, massExponent, mass, m: mass && prepare(nodeOf(mass), dtype) };
  if (canForm(node, false)) {
    const given = hermitianMatrix("A", node, dtype);
    const matrix = scaledBy(given, -sizeOf(given));
    return {
      ...common,
      exponent: sizeOf(given),
      a: prepare(nodeOf(matrix), dtype),
      matrix: () => matrix,
      besidePenalties: sizeBesidePenalties(matrix),
    };
  }
  const action = prepare(node, dtype);
  const exponent = harmfulGain(action, probeVector(dtype, n), n);
  const a = timesPowerOfTwo(action, dtype, node.shape, -exponent);
  checkSelfAdjoint(a, dtype, n);
  return {
    ...common,
    exponent,
    a,
    matrix: () => (canForm(node, true) ? scaledBy(hermitianMatrix("A", node, dtype), -exponent) : undefined),
  };
}

/** An action whose gain is near 1. Only its eigenvectors are used, so the factor does not matter. */
function tamed({ dtype, n }: Pencil, action: OperatorAction): OperatorAction {
  return timesPowerOfTwo(action, dtype, [n, n], -harmfulGain(action, probeVector(dtype, n), n));
}

/** M⁻¹·A, or just A. */
export function plainOperator(pencil: Pencil): OperatorAction {
  const { dtype, n, a, mass } = pencil;
  if (!mass) return a;
  const factors = factorSquareSystem(
    "cholesky",
    { ...systemFor(mass), where: `${WHERE}: M` },
    { ...SETTINGS, allowSingular: false },
  );
  const [inverse, { raw }] = [prepare(new SquareSolver(factors).asOperator(WHERE), dtype), allocateValues(dtype, n)];
  const apply: OperatorAction["apply"] = (x, y) => {
    a.apply(x, raw);
    inverse.apply(raw, y);
  };
  return tamed(pencil, { apply, arrays: [raw, ...a.arrays, ...inverse.arrays] });
}

/** The factors of A − σ·M, with σ in the pencil's scale. One that is an eigenvalue is moved down, as little as will do. */
export function factorShifted({ dtype, n, mass }: Pencil, a: Csr, sigma: number): SquareFactors {
  const m = mass ? operandOf(mass) : identityColumns({ dtype, itype: "int32" }, n, everything(n));
  const [least, usual] = [sizeBesidePenalties(a) ?? 2 ** sizeOf(a), 2 ** sizeOf(a)].map(
    (size) => Math.max(epsilonOf(dtype), epsilonOf("float64")) ** 0.8 * Math.max(size, Math.abs(sigma)),
  );
  const mostNudges = MOST_NUDGES + (Math.ceil(Math.log(usual / least) / Math.log(30)) || 0);
  for (let nudges = 0; nudges <= Math.min(mostNudges, 200); nudges++) {
    const shift = fromDoubles(dtype, Float64Array.of((nudges && least * 30 ** (nudges - 1)) - sigma));
    const system = checkOperand(WHERE, "A − sigma·M", addOperands(operandOf(a), shift.raw, m, dtype));
    const factors = factorIfHermitian(system, SETTINGS, true);
    if (factors && !factors.verdict.fault) return factors;
  }
  throw new NonzerosError(
    "ERR_SINGULAR",
    `${WHERE}: A − sigma·M is singular for each sigma nearby, so A and M have a null vector in common`,
  );
}

/** (A − σ·M)⁻¹·M: Ericsson and Ruhe, "The spectral transformation Lanczos method" (1980). */
export function invertedOperator(pencil: Pencil, factors: SquareFactors): OperatorAction {
  const inverse = new SquareSolver(factors).asOperator(WHERE);
  return tamed(pencil, prepare(pencil.mass ? productNode(inverse, nodeOf(pencil.mass)) : inverse, pencil.dtype));
}
