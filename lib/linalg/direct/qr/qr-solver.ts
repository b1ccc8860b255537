// Solves with the factors of QR.

import { ADJOINT, type Flags } from "../../../matrix/operand.js";
import { type Expression, flippedNode } from "../../../matrix/operators/expression.js";
import type { Values } from "../../../vector/values.js";
import type { CheckedMatrix } from "../../checked-matrix.js";
import { conjugateOf } from "../../complex.js";
import { inverseNode } from "../../inverse.js";
import type { CheckedOrdering } from "../../ordering/fill-reducing.js";
import { parityOf } from "../../ordering/permutations.js";
import type { RightHandSides } from "../../right-hand-side.js";
import { reciprocalCondition } from "../condition.js";
import { type Extracted, extractOrthogonal, inGivenOrder } from "../extract.js";
import { countFrontEntries, pivotsOfFronts } from "../fronts.js";
import { summarize } from "../pivots.js";
import { type Determinant, determinantOf, type Solver, ZERO_DETERMINANT } from "../solver.js";
import { LeastSquares } from "./least-squares.js";
import { pseudoinverseOf } from "./orthogonal.js";

export class QrSolver implements Solver {
  readonly kind = "qr";

  constructor(readonly qr: LeastSquares) {}

  static of(matrix: CheckedMatrix, ordering: CheckedOrdering): QrSolver {
    return new QrSolver(new LeastSquares(matrix, ordering));
  }

  refactor(matrix: CheckedMatrix): QrSolver {
    return new QrSolver(new LeastSquares(matrix, this.qr.ordering, this.qr.tall.analysis));
  }

  get rank(): number {
    return this.qr.tall.rank;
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

  extract(): Extracted {
    return inGivenOrder(extractOrthogonal(this.qr.withPlainRows), this.qr.ordering);
  }
}
