// One face for all the factorizations, in the terms of the user's matrix.

import type { FactorKind } from "../../backend/generated/shared.js";
import { NonzerosError } from "../../errors.js";
import { ADJOINT, type Flags } from "../../matrix/operand.js";
import { type Expression, flippedNode } from "../../matrix/operators/expression.js";
import type { Complex } from "../../vector/element.js";
import type { Values } from "../../vector/values.js";
import type { CheckedMatrix } from "../checked-matrix.js";
import { firstNonfinite } from "../finite.js";
import { type Inverse, inverseNode } from "../inverse.js";
import { epsilonOf } from "../numbers.js";
import { parityOf } from "../ordering/permutations.js";
import { applyScaling, inverseScaling, type Scaled, sumOf } from "../scaling/equilibration.js";
import { singularError } from "../singular.js";
import { type Analysis, isTriangle } from "./analysis.js";
import { scaledCondition, unscaledCondition } from "./condition.js";
import { countEntries, pivotsOf, summarize } from "./fronts.js";
import { LeastSquares } from "./qr/least-squares.js";
import { pseudoinverseOf } from "./qr/orthogonal.js";
import { type RightHandSides, solveRefined } from "./refine.js";
import { factorSquareSystem, inverseOf, type SquareFactors, type SquareSettings } from "./square.js";

export interface Solver {
  readonly analysis: Analysis;
  solve(where: string, b: RightHandSides, flags: Flags): Values;
  /** Without refinement. */
  asOperator(where: string): Expression;
  rcond(isScaled: boolean): number;
  logDet(): { sign: Complex; logAbs: number };
  countEntries(): number;
}

/** In units of ε. A solution that refinement leaves worse than this comes from factors that grew too much. */
const WORST_ERROR = 64;

function conditionOf(inverse: Inverse, scaled: Scaled, isScaled: boolean): number {
  return isScaled ? scaledCondition(inverse, scaled).rcond : unscaledCondition(inverse, scaled);
}

function determinant(
  summary: ReturnType<typeof summarize>,
  scaled: Scaled,
  parity: number,
  isConjugated = false,
): ReturnType<Solver["logDet"]> {
  const { sign, logSize } = summary;
  return {
    sign: { re: parity * sign.re + 0, im: (isConjugated ? -parity : parity) * sign.im + 0 },
    logAbs: logSize - Math.LN2 * (sumOf(scaled.row) + sumOf(scaled.col)),
  };
}

export class SquareSolver implements Solver {
  readonly #stable?: OrthogonalSolver;
  /** Only for `solve`, so that one hard right-hand side does not change the other answers. */
  #lastResort?: OrthogonalSolver;

  constructor(readonly factors: SquareFactors) {
    this.#stable = factors.stable && new OrthogonalSolver(factors.stable);
  }

  get analysis(): Analysis {
    return this.factors.analysis;
  }

  #inverse(where: string): Inverse {
    if (this.factors.verdict.fault) throw singularError(where, this.factors.verdict.fault);
    return inverseOf(this.factors);
  }

  /** Refinement fails where the factors grew, or are too ill-conditioned for the precision of b. QR then takes over. */
  solve(where: string, b: RightHandSides, flags: Flags): Values {
    const { scaled } = this.factors;
    const first = solveRefined(this.#inverse(where), scaled, b, flags);
    // Substitution fails only by overflowing, and then so does the solution.
    const isFinal = isTriangle(this.analysis) && firstNonfinite(first.x) >= 0;
    if (first.error <= WORST_ERROR || isFinal) return first.x;
    this.#lastResort ??=
      this.#stable ??
      new OrthogonalSolver(
        new LeastSquares({ where, a: applyScaling(scaled.a, inverseScaling(scaled)), itype: "int32" }, "auto"),
      );
    const second = this.#lastResort.qr.solve(b, flags);
    const best = second.error < first.error ? second : first;
    const error = best.error * epsilonOf(b.values.dtype);
    if (error <= Math.sqrt(epsilonOf(b.values.dtype))) return best.x;
    throw new NonzerosError(
      "ERR_NOT_CONVERGED",
      `${where}: refinement leaves a backward error of ${error.toExponential(1)}`,
    );
  }

  asOperator(where: string): Expression {
    const inverse = this.#inverse(where);
    return this.#stable?.asOperator() ?? inverseNode(inverse, this.factors.scaled);
  }

  rcond(isScaled: boolean): number {
    const { verdict, scaled } = this.factors;
    return verdict.rcond === 0
      ? 0
      : (this.#stable?.rcond(isScaled) ?? conditionOf(inverseOf(this.factors), scaled, isScaled));
  }

  logDet(): ReturnType<Solver["logDet"]> {
    const { fronts, scaled, rowOrder, colOrder, verdict } = this.factors;
    if (verdict.rcond === 0) return { sign: { re: 0, im: 0 }, logAbs: -Infinity };
    return (
      this.#stable?.logDet() ??
      determinant(summarize(pivotsOf(fronts)), scaled, parityOf(rowOrder) * parityOf(colOrder))
    );
  }

  countEntries(): number {
    const { fronts } = this.factors;
    return countEntries(fronts, false) + (fronts.kind === "lu" ? countEntries(fronts, true) - fronts.n : 0);
  }
}

export class OrthogonalSolver implements Solver {
  constructor(readonly qr: LeastSquares) {}

  get analysis(): Analysis {
    return this.qr.tall.analysis;
  }

  solve(_where: string, b: RightHandSides, flags: Flags): Values {
    return this.qr.solve(b, flags).x;
  }

  asOperator(): Expression {
    const { tall, isWide } = this.qr;
    const node = inverseNode(pseudoinverseOf(tall), tall.scaled);
    return isWide ? flippedNode(node, ADJOINT) : node;
  }

  rcond(isScaled: boolean): number {
    const { tall } = this.qr;
    return tall.rank < tall.fronts.n ? 0 : conditionOf(pseudoinverseOf(tall), tall.scaled, isScaled);
  }

  /** Each reflector has the determinant −1. The pivots are the conjugates of R's diagonal. */
  logDet(): ReturnType<Solver["logDet"]> {
    const { fronts, scaled, colOrder, rank } = this.qr.tall;
    if (rank < fronts.n) return { sign: { re: 0, im: 0 }, logAbs: -Infinity };
    const pivots = pivotsOf(fronts);
    return determinant(
      summarize(pivots),
      scaled,
      (-1) ** pivots.reflectors * parityOf(pivots.rows) * parityOf(colOrder),
      true,
    );
  }

  countEntries(): number {
    return countEntries(this.qr.tall.fronts, false);
  }
}

export function createSolver(
  kind: FactorKind,
  system: CheckedMatrix,
  settings: SquareSettings,
  previous?: Analysis,
): Solver {
  return kind === "qr"
    ? new OrthogonalSolver(new LeastSquares(system, settings.ordering, previous))
    : new SquareSolver(factorSquareSystem(kind, system, settings, previous));
}
