// Solves with the factors of Cholesky, LDL or LU.

import { withTemporaryArrays } from "../../backend/allocate.js";
import { enterPhase } from "../../backend/control.js";
import { NonzerosError } from "../../errors.js";
import type { Flags } from "../../matrix/operand.js";
import type { Expression } from "../../matrix/operators/expression.js";
import * as vec from "../../vector/algebra/index.js";
import { allocateOutput, lastingValues, type Values } from "../../vector/values.js";
import type { CheckedMatrix } from "../checked-matrix.js";
import { inverseNode } from "../inverse.js";
import { epsilonOf } from "../numbers.js";
import { parityOf } from "../ordering/permutations.js";
import type { RightHandSides } from "../right-hand-side.js";
import { unscaled } from "../scaling/equilibration.js";
import { singularError } from "../singular.js";
import type { Judged } from "./attempt.js";
import { countBlocks, isTriangle } from "./blocks/block-analysis.js";
import { conditionAfterUpdate, reciprocalCondition } from "./condition.js";
import { type Extracted, extractSquare, inGivenOrder } from "./extract.js";
import type { SquareKind } from "./factors.js";
import { LiveFactors } from "./live-factors.js";
import { summarize } from "./pivots.js";
import { LeastSquares } from "./qr/least-squares.js";
import { QrSolver } from "./qr/qr-solver.js";
import { solveByRows, suitsRows } from "./quick.js";
import { type Refined, solveSquare } from "./refine.js";
import { type Determinant, determinantOf, type Solver, ZERO_DETERMINANT } from "./solver.js";
import { factorSquareMatrix, type SquareSettings } from "./square.js";
import { type FactorStats, statsOf } from "./stats.js";
import { trianglesOf } from "./triangles.js";
import { UnrefinedSolver } from "./unrefined.js";

/** In units of ε. A solution that refinement leaves worse than this comes from factors that grew too much. */
const WORST_ERROR = 64;

function regular(where: string, judged: Judged): Judged {
  if (judged.verdict.fault) throw singularError(where, judged.verdict.fault);
  return judged;
}

export class SquareSolver implements Solver {
  readonly kind: SquareKind;
  readonly #live: LiveFactors;
  /** Only for `solve`, so that one hard right-hand side does not change the other answers. */
  #lastResort?: LeastSquares;
  #unrefined?: UnrefinedSolver;

  constructor(
    judged: Judged,
    readonly settings: SquareSettings,
  ) {
    this.kind = judged.factors.kind;
    this.#live = new LiveFactors(judged, settings);
  }

  static of(kind: SquareKind, matrix: CheckedMatrix, settings: SquareSettings): SquareSolver {
    return new SquareSolver(factorSquareMatrix(kind, matrix, settings), settings);
  }

  get judged(): Judged {
    return this.#live.judged();
  }

  refactor(matrix: CheckedMatrix): SquareSolver {
    return new SquareSolver(factorSquareMatrix(this.kind, matrix, this.settings, this.#live.analysis), this.settings);
  }

  update(matrix: CheckedMatrix): SquareSolver {
    if (!this.#live.renew(matrix.a)) return this.refactor(matrix);
    this.#lastResort = undefined;
    return this;
  }

  #solveByQr(where: string, b: RightHandSides, flags: Flags): Refined {
    const { stable, scaled } = this.judged;
    this.#lastResort ??= stable ?? new LeastSquares({ where, a: unscaled(scaled), itype: "int32" }, "auto");
    return this.#lastResort.solve(b, flags);
  }

  solve(where: string, b: RightHandSides, flags: Flags): Values {
    const judged = regular(where, this.judged);
    if (suitsRows(judged, b, flags)) {
      enterPhase("solving");
      const x = allocateOutput(b.values.dtype, b.values.length);
      if (solveByRows(judged, b, true, x)) return x;
    }
    return lastingValues(withTemporaryArrays(() => this.#solveInStages(where, judged, b, flags)));
  }

  #solveInStages(where: string, { factors, scaled, analysis }: Judged, b: RightHandSides, flags: Flags): Values {
    const first = solveSquare(factors, scaled, b, flags);
    if (first.error <= WORST_ERROR) return first.x;
    // Substitution fails only by overflowing, and then so does the solution.
    const isSubstitution = isTriangle(analysis) || countBlocks(analysis) > 1;
    if (isSubstitution && vec.firstNonfinite(first.x) >= 0) return first.x;

    // Refinement fails where the factors grew, or are too ill-conditioned for the precision of b.
    const second = this.#solveByQr(where, b, flags);
    const best = second.error < first.error ? second : first;
    const epsilon = epsilonOf(b.values.dtype);
    const error = best.error * epsilon;
    if (error <= Math.sqrt(epsilon)) return best.x;

    const message = `${where}: refinement leaves a backward error of ${error.toExponential(1)}`;
    throw new NonzerosError("ERR_NOT_CONVERGED", message);
  }

  solveUnrefined(where: string, b: RightHandSides, flags: Flags, x: Values): void {
    const latest = regular(where, this.#live.unjudged());
    if (!latest.stable && suitsRows(latest, b, flags) && solveByRows(latest, b, false, x)) return;

    const { factors, scaled, stable } = regular(where, this.judged);
    if (stable) {
      new QrSolver(stable).solveUnrefined(where, b, flags, x);
      return;
    }

    if (this.#unrefined?.inverse !== factors) this.#unrefined = new UnrefinedSolver(factors, scaled);
    this.#unrefined.solve(b, flags, x);
  }

  asOperator(where: string): Expression {
    const { factors, scaled, stable } = regular(where, this.judged);
    return stable ? new QrSolver(stable).asOperator() : inverseNode(factors, scaled);
  }

  rcond(isScaled: boolean): number {
    const { verdict, factors, scaled, stable, isRenewed } = this.judged;
    if (verdict.rcond === 0) return 0;
    if (stable) return new QrSolver(stable).rcond(isScaled);
    return isScaled && isRenewed
      ? conditionAfterUpdate(factors, scaled)
      : reciprocalCondition(factors, scaled, isScaled);
  }

  logDet(): Determinant {
    const { verdict, factors, scaled, stable } = this.judged;
    if (verdict.rcond === 0) return ZERO_DETERMINANT;
    if (stable) return new QrSolver(stable).logDet();
    return determinantOf(summarize(factors.pivots()), scaled, parityOf(factors.rowOrder) * parityOf(factors.colOrder));
  }

  countEntries(): number {
    const triangles = trianglesOf(this.judged);
    const aboveDiagonal = this.kind === "lu" ? triangles.countEntries("upper") - triangles.rowOrder.length : 0;
    return triangles.countEntries("lower") + aboveDiagonal;
  }

  extract(): Extracted {
    return inGivenOrder(extractSquare(this.judged), this.settings.ordering);
  }

  stats(): FactorStats {
    return statsOf(this.#live.unjudged());
  }
}
