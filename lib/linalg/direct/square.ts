// Cholesky, LDL and LU, from a checked matrix to its factors and the verdict on it.

import { matchRows } from "../../backend/generated/kernels.js";
import { BACKWARD, BY_PIVOTS, FORWARD, OF_ADJOINT } from "../../backend/generated/shared.js";
import { NonzerosError } from "../../errors.js";
import { dropZeros } from "../../matrix/csr.js";
import { checkSquare, shapeOf } from "../../matrix/shape.js";
import type { CheckedMatrix } from "../checked-matrix.js";
import type { Inverse } from "../inverse.js";
import { epsilonOf } from "../numbers.js";
import type { CheckedOrdering } from "../ordering/fill-reducing.js";
import { allocateInts } from "../ordering/permutations.js";
import { triangularOrder } from "../ordering/triangular-order.js";
import { equilibrated, rescale, type Scaled, scaleHermitian, withLiftedDiagonal } from "../scaling/equilibration.js";
import { dependent, emptyLine, judge, REGULAR_TRIANGLE, singularError, type Verdict } from "../singular.js";
import { type Analysis, analyseHermitian, analyseUnsymmetric, canReuse, isTriangle } from "./analysis.js";
import { type Eliminated, eliminateFronts, type SquareKind } from "./eliminate.js";
import { arraysOf, pivotsOf, substitute, summarize } from "./fronts.js";
import { inertiaOf } from "./inertia.js";
import { LeastSquares } from "./qr/least-squares.js";
import { pseudoinverseOf } from "./qr/orthogonal.js";

export interface SquareSettings {
  readonly ordering: CheckedOrdering;
  readonly allowSingular: boolean;
  /** For solves that will not be refined: pivot for the least growth whatever the fill, and only equilibrate. */
  readonly isStrict?: boolean;
}

export interface SquareFactors extends Eliminated {
  readonly verdict: Verdict;
  /** Pivoting does not bound growth on every matrix. Where it failed to, QR gives the verdict and the solutions. */
  readonly hasGrown: boolean;
  readonly stable?: LeastSquares;
}

const HARMLESS_GROWTH = 4;

export function inverseOf({ fronts, rowOrder, colOrder }: Eliminated): Inverse {
  const { dtype, n } = fronts;
  const solve: Inverse["solve"] = (work, columns, adjoint) => {
    substitute(fronts, FORWARD | BY_PIVOTS | BACKWARD | (adjoint ? OF_ADJOINT : 0), columns, work);
    return work;
  };
  return { dtype, shape: shapeOf(n, n), rowOrder, colOrder, arrays: arraysOf(fronts), solve };
}

/** Gives the row at which it failed instead, if it did. */
export function eliminate(
  kind: SquareKind,
  scaled: Scaled,
  analysis: Analysis,
  isStrict = false,
): SquareFactors | number {
  const { a } = scaled;
  const eliminated = eliminateFronts(kind, scaled, analysis, isStrict);
  if (typeof eliminated === "number") return eliminated;
  const { fronts, rowOrder, colOrder, growth } = eliminated;
  const hasGrown = !(growth < epsilonOf(a.dtype) ** -0.4);
  if (hasGrown && !isStrict) return eliminate(kind, scaled, analysis, true);

  const { smallest, place } = summarize(pivotsOf(fronts));
  let verdict = REGULAR_TRIANGLE;
  if (!(smallest > 0)) verdict = dependent(rowOrder[place], colOrder[place]);
  else if (!isTriangle(analysis)) verdict = judge(inverseOf(eliminated), scaled, growth);

  // Growth multiplies the rounding, which can then hide a zero pivot or make one. Up to n, any rank is as doubtful.
  const isUnsure = growth > HARMLESS_GROWTH && verdict.rcond < growth * epsilonOf(a.dtype);
  const isSpoilt = isUnsure && growth > a.rows;
  if (!isStrict && (verdict.fault ? isSpoilt : isUnsure)) return eliminate(kind, scaled, analysis, true);
  return { ...eliminated, hasGrown: hasGrown || isSpoilt, verdict };
}

function withStableSolver(system: CheckedMatrix, factors: SquareFactors): SquareFactors {
  const stable = new LeastSquares(system, "auto");
  const { rank, colOrder, scaled } = stable.tall;
  const column = colOrder[rank];
  const verdict =
    column === undefined
      ? judge(pseudoinverseOf(stable.tall), scaled)
      : { rcond: 0, fault: { reason: `column ${column} depends on the others`, column } };
  return { ...factors, stable, verdict };
}

/** Tries scalings in turn, for as long as the matrix seems ill-conditioned, and keeps the best. */
function eliminateWithPivoting(
  system: CheckedMatrix,
  kind: "ldl" | "lu",
  scaled: Scaled,
  analysis: Analysis,
  isStrict?: boolean,
): SquareFactors {
  const { where, a } = system;
  const lines = kind === "lu" ? "rows-then-columns" : "symmetric";
  const scalings =
    isStrict || emptyLine(scaled)
      ? [() => scaled]
      : [() => withLiftedDiagonal(a, scaled, lines), () => scaled, () => rescale(a, scaled, lines)];
  let best: SquareFactors | undefined;
  for (const scaling of scalings) {
    const next = scaling();
    const factors = next && eliminate(kind, next, analysis, isStrict);
    if (typeof factors !== "object") continue;
    if (!best || best.hasGrown || (!factors.hasGrown && factors.verdict.rcond > best.verdict.rcond)) best = factors;
    if (!best.hasGrown && best.verdict.rcond >= epsilonOf(a.dtype) ** (2 / 3)) break;
  }
  if (!best) throw singularError(where, { reason: "its elimination overflows" });
  return best.hasGrown ? withStableSolver(system, best) : best;
}

function refuse(where: string, verdict: Verdict | undefined, { allowSingular }: SquareSettings): void {
  if (verdict?.fault && !allowSingular) throw singularError(where, verdict.fault);
}

/** A verdict that the pattern gave is the surer one. */
function accepted(where: string, factors: SquareFactors, settings: SquareSettings, known?: Verdict): SquareFactors {
  refuse(where, known ?? factors.verdict, settings);
  return known ? { ...factors, verdict: known } : factors;
}

export function hermitianAnalysis(
  { where, a }: CheckedMatrix,
  settings: SquareSettings,
  previous?: Analysis,
): Analysis {
  return previous && canReuse(previous, a) ? previous : analyseHermitian(where, a, settings.ordering);
}

export function factorIndefinite(
  system: CheckedMatrix,
  settings: SquareSettings,
  previous?: Analysis,
  scaled = scaleHermitian(system, "symmetric"),
): SquareFactors {
  refuse(system.where, emptyLine(scaled), settings);
  const analysis = hermitianAnalysis(system, settings, previous);
  return accepted(
    system.where,
    eliminateWithPivoting(system, "ldl", scaled, analysis, settings.isStrict),
    settings,
    emptyLine(scaled),
  );
}

function factorDefinite(system: CheckedMatrix, settings: SquareSettings, previous?: Analysis): SquareFactors {
  const { where, a } = system;
  const scaled = scaleHermitian(system, "diagonal");
  const analysis = hermitianAnalysis(system, settings, previous);
  const row = eliminate("cholesky", scaled, analysis);
  if (typeof row !== "number") return accepted(where, row, settings);
  // Rounding decides the sign of a semidefinite matrix's zero pivot, but must not decide the error.
  const pivoted = factorIndefinite(
    system,
    { ...settings, allowSingular: true },
    analysis,
    equilibrated(a, "symmetric"),
  );
  if (pivoted.verdict.fault && inertiaOf(pivoted).negative === 0) throw singularError(where, pivoted.verdict.fault);
  const message = `${where}: the matrix is not positive definite: the pivot of row ${row} is not positive; ldl takes such a matrix`;
  throw new NonzerosError("ERR_NOT_POSITIVE_DEFINITE", message, { row, column: row });
}

/** The row for each column that puts large entries on the diagonal, and the verdict if there are too few entries. */
export function matchDiagonal(scaled: Scaled): { rowOf: Int32Array; verdict?: Verdict } {
  const rowOf = allocateInts(scaled.a.cols);
  const { unmatchedRow, unmatchedCol } = matchRows(scaled.a, scaled.exponents, scaled.row, scaled.col, rowOf);
  return {
    rowOf,
    verdict: emptyLine(scaled) ?? (unmatchedRow < 0 ? undefined : dependent(unmatchedRow, unmatchedCol)),
  };
}

function factorUnsymmetric(system: CheckedMatrix, settings: SquareSettings, previous?: Analysis): SquareFactors {
  const { where, a } = system;
  checkSquare(where, [a.rows, a.cols]);
  const scaled = equilibrated(a, "rows-then-columns");
  refuse(where, emptyLine(scaled), settings);
  if (previous && canReuse(previous, a)) {
    const factors = eliminateWithPivoting(system, "lu", scaled, previous, settings.isStrict);
    // A singleton is no longer one if its entry has become zero.
    if (!factors.verdict.fault) return factors;
  }
  const { rowOf, verdict } = matchDiagonal(scaled);
  refuse(where, verdict, settings);
  const analysis = analyseUnsymmetric(where, scaled, rowOf, settings.ordering);
  const factors = eliminateWithPivoting(system, "lu", scaled, analysis, settings.isStrict);

  // Stored zeros, or the user's ordering, can keep the analysis from seeing a triangle.
  if (factors.verdict.fault && !isTriangle(analysis) && triangularOrder(a))
    return factorUnsymmetric({ ...system, a: dropZeros(a) }, { ...settings, ordering: "auto" });
  return accepted(where, factors, settings, verdict);
}

/** `previous` is used if the pattern has not grown. */
export function factorSquareSystem(
  kind: SquareKind,
  system: CheckedMatrix,
  settings: SquareSettings,
  previous?: Analysis,
): SquareFactors {
  return { cholesky: factorDefinite, ldl: factorIndefinite, lu: factorUnsymmetric }[kind](system, settings, previous);
}
