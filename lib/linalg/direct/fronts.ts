// Factors that are stored front by front, as the multifrontal kernels make them: see native/templates/factor/fronts.h.

import { enterPhase } from "../../backend/control.js";
import {
  type FrontFactor,
  factorSquare,
  frontEntries,
  frontPivots,
  solveFronts,
} from "../../backend/generated/kernels.js";
import { BACKWARD, BY_PIVOTS, FORWARD, OF_ADJOINT } from "../../backend/generated/shared.js";
import type { Raw } from "../../dtype/raw.js";
import type { DType } from "../../dtype/table.js";
import { type Csr, checkEntriesFit, compress } from "../../matrix/csr.js";
import { type Shape, shapeOf } from "../../matrix/shape.js";
import { allocateRaw, allocateValues } from "../../vector/values.js";
import type { Workspace } from "../../vector/workspace.js";
import { allocateInts } from "../ordering/permutations.js";
import { adjointOf, type WithAdjoint } from "../scaling/equilibration.js";
import type { Analysis } from "./analysis.js";
import {
  type Breakdown,
  type FactorStorage,
  type Pivoting,
  type Side,
  type SquareFactors,
  type SquareKind,
  THRESHOLDS,
  type Triangles,
} from "./factors.js";
import type { Pivots } from "./pivots.js";

/** For QR it also gives the row in which each pivot ends up, and the number of reflectors. */
export function pivotsOfFronts(factor: FrontFactor): Pivots & { rows: Int32Array; reflectors: number } {
  const diagonal = allocateValues(factor.dtype, factor.n);
  const coupling = allocateValues(factor.dtype, factor.n);
  const rows = allocateInts(factor.n);
  const reflectors = frontPivots(factor, diagonal.raw, coupling.raw, rows);
  return { diagonal, coupling, rows, reflectors };
}

export function countFrontEntries(factor: FrontFactor, side: Side): number {
  return frontEntries({ factor, upper: side === "upper", room: 0 });
}

export function bytesOfFronts({ fronts, indices, values, moved }: FrontFactor): number {
  return fronts.byteLength + indices.byteLength + values.byteLength + moved.byteLength;
}

export function triangleOfFronts(factor: FrontFactor, side: Side): Csr {
  const { dtype, n } = factor;
  const room = countFrontEntries(factor, side);
  checkEntriesFit(dtype, room, 3);

  const triplets = { row: allocateInts(room), col: allocateInts(room), data: allocateRaw(dtype, room) };
  frontEntries({ factor, upper: side === "upper", room, ...triplets });
  return compress({ dtype, itype: "int32", shape: [n, n], symmetry: "general", ...triplets });
}

export class FrontalFactors implements SquareFactors, Triangles {
  readonly kind: SquareKind;
  readonly dtype: DType;
  readonly shape: Shape;

  constructor(
    readonly fronts: FrontFactor & { readonly kind: SquareKind },
    readonly rowOrder: Int32Array,
    readonly colOrder: Int32Array,
    readonly growth: number,
    readonly delayedPivots: number,
  ) {
    this.kind = fronts.kind;
    this.dtype = fronts.dtype;
    this.shape = shapeOf(fronts.n, fronts.n);
  }

  solve(work: Raw, columns: number, adjoint: boolean): Raw {
    this.solveWithin(work, this.fronts.n, 0, columns, adjoint);
    return work;
  }

  /** For a diagonal block, whose unknowns are those from `first` on in each column of so many `rows`. */
  solveWithin(work: Raw, rows: number, first: number, columns: number, adjoint: boolean): void {
    const steps = FORWARD | BY_PIVOTS | BACKWARD | (adjoint ? OF_ADJOINT : 0);
    solveFronts(this.fronts, steps, rows, first, columns, work);
  }

  keptIn(space: Workspace): FrontalFactors {
    return new FrontalFactors(space.keep(this.fronts), this.rowOrder, this.colOrder, this.growth, this.delayedPivots);
  }

  pivots(): Pivots {
    return pivotsOfFronts(this.fronts);
  }

  storage(): FactorStorage {
    return { bytes: bytesOfFronts(this.fronts), delayedPivots: this.delayedPivots, frontalBlocks: 1 };
  }

  triangle(side: Side): Csr {
    return triangleOfFronts(this.fronts, side);
  }

  countEntries(side: Side): number {
    return countFrontEntries(this.fronts, side);
  }
}

/** One numerical factorization of a scaled matrix, along its analysis. It makes no judgement of the result. */
export function eliminateFronts(
  kind: SquareKind,
  scaled: WithAdjoint,
  analysis: Analysis,
  pivoting: Pivoting,
): FrontalFactors | Breakdown {
  const { a } = scaled;
  // Pivoting changes the orders.
  const rowOrder = analysis.rowOrder.slice();
  const colOrder = analysis.colOrder.slice();

  enterPhase("factoring");
  const { failed, growth, delayed, ...arrays } = factorSquare({
    a,
    adjoint: adjointOf(scaled),
    kind,
    threshold: THRESHOLDS[pivoting][kind],
    tree: analysis.tree,
    rowOrder,
    colOrder,
  });
  if (failed >= 0) return { failedRow: failed };
  return new FrontalFactors({ kind, dtype: a.dtype, n: a.rows, ...arrays }, rowOrder, colOrder, growth, delayed);
}
