// How many eigenvalues of a Hermitian matrix have each sign, by Sylvester's law of inertia.
//
// The pivots of a singular matrix do not tell: rounding gives the zero ones a sign, and any size. But elimination is
// backward stable, so for a τ above its rounding, the positive pivots of A − τ·I count the eigenvalues above τ, and the
// negative ones of A + τ·I those below −τ.

import { operandOf } from "../../matrix/operand.js";
import { addOperands } from "../../matrix/operations/binary.js";
import { identityColumns } from "../../matrix/operations/build.js";
import { norm } from "../../matrix/operations/reduce.js";
import { everything } from "../../matrix/selection.js";
import { CompressedStore } from "../../matrix/stores/compressed.js";
import { epsilonOf, fromDoubles } from "../numbers.js";
import { equilibrated, rescale, type Scaled, unscaled } from "../scaling/equilibration.js";
import { eliminate, type Judged } from "./attempt.js";
import type { SquareAnalysis } from "./blocks/block-analysis.js";
import { isBreakdown } from "./factors.js";
import { summarize } from "./pivots.js";

interface Signs {
  readonly positive: number;
  readonly negative: number;
}

/** τ, in units of ε·‖A‖₁. */
const ROUNDING = 2;
const WIDENING = 4;
/** In units of ε. Now and then, rounding lifts the rcond of a singular matrix a little above ε. */
const DOUBTFUL_RCOND = 16;

/** The signs of the eigenvalues of the scaled matrix plus shift·I. */
function signsWithShift(scaled: Scaled, analysis: SquareAnalysis, shift: number): Signs {
  const { dtype, rows: n } = scaled.a;
  const identity = identityColumns({ dtype, itype: "int32" }, n, everything(n));
  const alpha = fromDoubles(dtype, Float64Array.of(shift)).raw;
  const a = addOperands(operandOf(scaled.a), alpha, identity, dtype).csr;

  const factors = eliminate({ kind: "ldl", scaled: { ...scaled, a, adjoint: a }, analysis }, "strict");
  return isBreakdown(factors) ? { positive: 0, negative: 0 } : summarize(factors.pivots());
}

/** The eigenvalues that are surely not zero. For a matrix that is known to be singular, τ grows until one is left out. */
function signsBeyondRounding(scaled: Scaled, analysis: SquareAnalysis, isSingular: boolean): Signs {
  const { a } = scaled;
  const size = Math.max(1, Number(norm(new CompressedStore("csr", a), 1)));

  for (let tau = ROUNDING * epsilonOf(a.dtype) * size; ; tau *= WIDENING) {
    const { positive } = signsWithShift(scaled, analysis, -tau);
    const { negative } = signsWithShift(scaled, analysis, tau);
    if (!isSingular || positive + negative < a.rows) return { positive, negative };
  }
}

/** A poor scaling can hide an eigenvalue below τ, but none can raise a zero above it. So the largest counts are right. */
function signsNearSingularity({ scaled, analysis }: Judged, isSingular: boolean): Signs {
  const a = unscaled(scaled);
  const balanced = equilibrated(a, "symmetric");
  const first = signsBeyondRounding(balanced, analysis, isSingular);

  const isSure = first.positive + first.negative >= a.rows - Number(isSingular);
  const rescaled = isSure ? undefined : rescale(a, balanced, "symmetric");
  if (!rescaled) return first;
  const second = signsBeyondRounding(rescaled, analysis, isSingular);
  return second.positive + second.negative > first.positive + first.negative ? second : first;
}

export function inertiaOf(judged: Judged): Signs & { zero: number } {
  const { factors, verdict } = judged;
  const growth = judged.hasGrown || judged.isDoubtful ? factors.growth : 1;
  const isClear = verdict.rcond >= DOUBTFUL_RCOND * growth * epsilonOf(factors.dtype);
  const { positive, negative } = isClear
    ? summarize(factors.pivots())
    : signsNearSingularity(judged, verdict.rcond < epsilonOf(factors.dtype));
  return { positive, negative, zero: factors.shape[0] - positive - negative };
}
