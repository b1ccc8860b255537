// Solves with the factors of QR.

import { ADJOINT, type Flags } from "../../../matrix/operand.js";
import { type Expression, flippedNode } from "../../../matrix/operators/expression.js";
import * as vec from "../../../vector/algebra/index.js";
import type { Values } from "../../../vector/values.js";
import type { CheckedMatrix } from "../../checked-matrix.js";
import { conjugateOf } from "../../complex.js";
import { inverseNode } from "../../inverse.js";
import type { CheckedOrdering } from "../../ordering/fill-reducing.js";
import { parityOf } from "../../ordering/permutations.js";
import type { RightHandSides } from "../../right-hand-side.js";
import { singularError } from "../../singular.js";
import type { Analysis } from "../analysis.js";
import { reciprocalCondition } from "../condition.js";
import { type Extracted, extractOrthogonal, inGivenOrder } from "../extract.js";
import { bytesOfFronts, countFrontEntries, pivotsOfFronts } from "../fronts.js";
import { summarize } from "../pivots.js";
import { type Determinant, determinantOf, type Solver, ZERO_DETERMINANT } from "../solver.js";
import type { FactorStats } from "../stats.js";
import { LeastSquares } from "./least-squares.js";
import { judgeOrthogonal, pseudoinverseOf } from "./orthogonal.js";

export class QrSolver implements Solver {
  readonly kind = "qr";

  constructor(
    readonly qr: LeastSquares,
    readonly minRcond = 0,
  ) {}

  static of(matrix: CheckedMatrix, ordering: CheckedOrdering, minRcond = 0, previous?: Analysis): QrSolver {
    const qr = new LeastSquares(matrix, ordering, previous);
    const fault = minRcond > 0 && judgeOrthogonal(qr.tall, { minRcond }).fault;
    if (fault) throw singularError(matrix.where, qr.isWide ? { reason: `its rcond is below ${minRcond}` } : fault);
    return new QrSolver(qr, minRcond);
  }

  refactor(matrix: CheckedMatrix): QrSolver {
    return QrSolver.of(matrix, this.qr.ordering, this.minRcond, this.qr.tall.analysis);
  }

  update(matrix: CheckedMatrix): QrSolver {
    return this.refactor(matrix);
  }

  get rank(): number {
    return this.qr.tall.rank;
  }

  solve(_where: string, b: RightHandSides, flags: Flags): Values {
    return this.qr.solve(b, flags).x;
  }

  solveUnrefined(_where: string, b: RightHandSides, flags: Flags, x: Values): void {
    vec.copy(x, this.qr.solve({ ...b, isUnrefined: true }, flags).x);
  }

  asOperator(): Expression {
    const { tall, isWide } = this.qr;
    const node = inverseNode(pseudoinverseOf(tall), tall.scaled);
    return isWide ? flippedNode(node, ADJOINT) : node;
  }

  rcond(isScaled: boolean): number {
    const { tall } = this.qr;
    return tall.rank < tall.fronts.n ? 0 : reciprocalCondition(pseudoinverseOf(tall), tall.scaled, isScaled);
  }

  logDet(): Determinant {
    const { fronts, scaled, colOrder, rank } = this.qr.tall;
    if (rank < fronts.n) return ZERO_DETERMINANT;

    // Each reflector has the determinant −1. The pivots are the conjugates of R's diagonal.
    const pivots = pivotsOfFronts(fronts);
    const summary = summarize(pivots);
    const parity = (-1) ** pivots.reflectors * parityOf(pivots.rows) * parityOf(colOrder);
    return determinantOf({ ...summary, sign: conjugateOf(summary.sign) }, scaled, parity);
  }

  countEntries(): number {
    return countFrontEntries(this.qr.tall.fronts, "lower");
  }

  stats(): FactorStats {
    const { fronts, analysis, attempts } = this.qr.tall;
    return {
      method: "qr",
      path: "fronts",
      ordering: analysis.ordering,
      blocks: 1,
      largestBlock: fronts.n,
      bytes: bytesOfFronts(fronts),
      delayedPivots: 0,
      attempts,
      keptPivots: false,
    };
  }

  extract(): Extracted {
    return inGivenOrder(extractOrthogonal(this.qr.withPlainRows), this.qr.ordering);
  }
}
