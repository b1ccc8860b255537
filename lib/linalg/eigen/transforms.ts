// The operators whose extreme eigenvalues are the ones sought.

import { NonzerosError } from "../../errors.js";
import type { Csr } from "../../matrix/csr.js";
import { operandOf } from "../../matrix/operand.js";
import { addOperands } from "../../matrix/operations/binary.js";
import { identityColumns } from "../../matrix/operations/build.js";
import { prepare } from "../../matrix/operators/action.js";
import { type OperatorAction, productNode } from "../../matrix/operators/expression.js";
import { everything } from "../../matrix/selection.js";
import { checkOperand } from "../checked-matrix.js";
import { factorIfHermitian } from "../direct/square.js";
import { SquareSolver } from "../direct/square-solver.js";
import { fromDoubles, probeVector, recurrenceEpsilonOf } from "../numbers.js";
import { normalized } from "../scaling/exponent-range.js";
import { sizeBesidePenalties } from "./penalties.js";
import { largestExponentOf, nodeOf, type Pencil } from "./pencil.js";

const WHERE = "eigsh";
/** Lanczos's solves are not refined. */
const SETTINGS = { ordering: "auto", allowSingular: true, isStrict: true } as const;

/** A shift that is an eigenvalue is moved down by steps that grow by this factor, a few times beyond the usual size. */
const NUDGE_GROWTH = 30;
const EXTRA_NUDGES = 6;
const MOST_NUDGES = 200;

/** An action whose gain is near 1. Only its eigenvectors are used, so the factor does not matter. */
function tamed({ dtype, n, space }: Pencil, action: OperatorAction): OperatorAction {
  return normalized(action, probeVector(dtype, n), n, space).action;
}

/** M⁻¹·A, or just A. */
export function plainOperator(pencil: Pencil): OperatorAction {
  const { dtype, n, space, a, mass } = pencil;
  if (!mass) return a;

  const checked = { ...checkOperand(WHERE, "A", operandOf(mass)), where: `${WHERE}: M` };
  const solver = SquareSolver.of("cholesky", checked, { ...SETTINGS, allowSingular: false });
  const inverse = prepare(solver.asOperator(WHERE), dtype, space);
  const product = space.vector(dtype, n);
  return tamed(pencil, {
    apply(x, y) {
      a.apply(x, product);
      inverse.apply(product, y);
    },
  });
}

/** How far to move σ down, in turn. Beside penalties, the first moves are in the scale of the other entries. */
function* nudgesFor(a: Csr, sigma: number): Generator<number> {
  const rounding = recurrenceEpsilonOf(a.dtype) ** 0.8;
  const size = 2 ** largestExponentOf(a);
  const least = rounding * Math.max(sizeBesidePenalties(a) ?? size, Math.abs(sigma));
  const usual = rounding * Math.max(size, Math.abs(sigma));
  const count = EXTRA_NUDGES + (Math.ceil(Math.log(usual / least) / Math.log(NUDGE_GROWTH)) || 0);

  yield 0;
  for (let k = 0; k < Math.min(count, MOST_NUDGES); k++) yield least * NUDGE_GROWTH ** k;
}

/** The factors of A − σ·M, with σ in the pencil's scale. One that is an eigenvalue is moved down, as little as will do. */
export function factorShifted({ dtype, n, mass }: Pencil, a: Csr, sigma: number): SquareSolver {
  const m = mass ? operandOf(mass) : identityColumns({ dtype, itype: "int32" }, n, everything(n));
  for (const nudge of nudgesFor(a, sigma)) {
    const minusSigma = fromDoubles(dtype, Float64Array.of(nudge - sigma));
    const checked = checkOperand(WHERE, "A − sigma·M", addOperands(operandOf(a), minusSigma.raw, m, dtype));
    const judged = factorIfHermitian(checked, SETTINGS, true);
    if (judged && !judged.verdict.fault) return new SquareSolver(judged, SETTINGS);
  }
  throw new NonzerosError(
    "ERR_SINGULAR",
    `${WHERE}: A − sigma·M is singular for each sigma nearby, so A and M have a null vector in common`,
  );
}

/** (A − σ·M)⁻¹·M: Ericsson and Ruhe, "The spectral transformation Lanczos method" (1980). */
export function invertedOperator(pencil: Pencil, shifted: SquareSolver): OperatorAction {
  const { dtype, space, mass } = pencil;
  const inverse = shifted.asOperator(WHERE);
  return tamed(pencil, prepare(mass ? productNode(inverse, nodeOf(mass)) : inverse, dtype, space));
}
