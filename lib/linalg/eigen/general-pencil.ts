// A·x = λ·M·x for any square A and M: its arguments, and the operator whose largest eigenvalues are the ones sought.

import { floatingType, promote } from "../../dtype/promotion.js";
import type { DType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { expressionOf } from "../../matrix/classes/linear-operator.js";
import { storeOf } from "../../matrix/classes/store-of.js";
import { valuesIn } from "../../matrix/csr.js";
import type { Operand } from "../../matrix/operand.js";
import { wholeRows } from "../../matrix/operand.js";
import { addOperands } from "../../matrix/operations/binary.js";
import { identityColumns } from "../../matrix/operations/build.js";
import { type Expression, matrixNode, productNode } from "../../matrix/operators/expression.js";
import { everything } from "../../matrix/selection.js";
import { checkSquare, formatShape, isSameShape, shapeError } from "../../matrix/shape.js";
import * as vec from "../../vector/algebra/index.js";
import type { Complex } from "../../vector/element.js";
import { repeatedValue } from "../../vector/values.js";
import { checkOperand } from "../checked-matrix.js";
import { complex, modulus, times, toComplexes } from "../complex.js";
import { SquareSolver } from "../direct/square-solver.js";
import { checkFiniteMatrix } from "../finite.js";
import { formedOperand } from "../formed.js";
import { recurrenceEpsilonOf } from "../numbers.js";
import { sizeBesidePenalties } from "./penalties.js";

export interface GeneralPencil {
  readonly dtype: DType;
  readonly n: number;
  readonly A: Expression;
  readonly M?: Expression;
  /** The size of A's other entries, if a few dwarf them. */
  readonly besidePenalties?: number;
}

const WHERE = "eigs";
/** Arnoldi's solves are not refined. */
const SETTINGS = { ordering: "auto", allowSingular: true, isStrict: true } as const;
/** A shift that is an eigenvalue is moved by these multiples of √ε, in the scale of the pencil. */
const NUDGES = [0, 1, 30, 1000];

export function checkGeneralPencil(given: unknown, mass: unknown): GeneralPencil {
  const A = expressionOf(`${WHERE}: A`, given);
  const n = checkSquare(WHERE, A.shape);
  const M = mass === undefined ? undefined : matrixNode(storeOf(`${WHERE}: M`, mass));
  if (M && !isSameShape(M.shape, A.shape))
    throw shapeError(WHERE, `M is ${formatShape(M.shape)}, but A is ${formatShape(A.shape)}`);

  if (A.kind === "matrix") checkFiniteMatrix(`${WHERE}: A`, A.store.operand());
  if (M?.kind === "matrix") checkFiniteMatrix(`${WHERE}: M`, M.store.operand());
  const besidePenalties = A.kind === "matrix" ? sizeBesidePenalties(wholeRows(A.store.operand())) : undefined;
  return { dtype: promote(floatingType(A.dtype), floatingType(M?.dtype ?? A.dtype)), n, A, M, besidePenalties };
}

/** Nothing for a singular matrix. */
function inverseOf(name: string, a: Operand, dtype: DType): Expression | undefined {
  const solver = SquareSolver.of("lu", checkOperand(WHERE, name, a, dtype), SETTINGS);
  return solver.judged.verdict.fault ? undefined : solver.asOperator(WHERE);
}

/** M⁻¹·A, or just A. */
export function unshifted({ dtype, A, M }: GeneralPencil): Expression {
  if (!M) return A;
  const inverse = inverseOf("M", formedOperand(M, dtype) as Operand, dtype);
  if (!inverse) throw new NonzerosError("ERR_SINGULAR", `${WHERE}: M is singular, which needs a sigma`);
  return productNode(inverse, A);
}

/** (A − σ·M)⁻¹·M, and its σ: the given one, unless that is an eigenvalue. The pencil's dtype holds σ. */
export function shiftedInverse(
  { dtype, n, A, M }: GeneralPencil,
  given: Complex,
): { operator: Expression; sigma: Complex } {
  const a = formedOperand(A, dtype);
  if (!a)
    throw new NonzerosError("ERR_ARGUMENT", `${WHERE}: sigma needs a matrix to factor, but A is made of functions`);
  const m = (M && formedOperand(M, dtype)) ?? identityColumns({ dtype, itype: "int32" }, n, everything(n));
  const exponent =
    vec.exponentOf(valuesIn(checkOperand(WHERE, "A", a, dtype).a)) -
    vec.exponentOf(valuesIn(checkOperand(WHERE, "M", m, dtype).a));
  const step =
    Math.sqrt(recurrenceEpsilonOf(dtype)) * (modulus(given) || (Number.isFinite(exponent) ? 2 ** exponent : 1));

  for (const nudge of NUDGES) {
    const minusSigma = repeatedValue(
      `${WHERE}: sigma`,
      times(complex(given.re + nudge * step, given.im), -1),
      dtype,
      1,
    );
    const inverse = inverseOf("A − sigma·M", addOperands(a, minusSigma.raw, m, dtype), dtype);
    const [{ re, im }] = toComplexes(minusSigma);
    if (inverse) return { operator: M ? productNode(inverse, M) : inverse, sigma: complex(-re, -im) };
  }
  throw new NonzerosError(
    "ERR_SINGULAR",
    `${WHERE}: A − sigma·M is singular for each sigma nearby; try one further off`,
  );
}
