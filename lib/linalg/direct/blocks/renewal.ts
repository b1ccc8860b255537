// New values in the storage of factors that went by rows, with the same pivots, for as long as those stay safe.

import type { PatternArgument } from "../../../backend/call.js";
import { isSubpattern, refactorRows, scaleEntries } from "../../../backend/generated/kernels.js";
import type { Csr } from "../../../matrix/csr.js";
import { allocateRaw } from "../../../vector/values.js";
import { epsilonOf } from "../../numbers.js";
import { inverseOrder } from "../../ordering/permutations.js";
import type { Scaled } from "../../scaling/equilibration.js";
import { firstUnlikeMirror } from "../../scaling/hermitian.js";
import { patternOf } from "../analysis.js";
import { type Judged, mostGrowthIn } from "../attempt.js";
import { FAR_FROM_SINGULAR } from "../condition.js";
import { type BlockFactors, isAllByRows } from "./block-factors.js";
import { hasUsablePivots } from "./hermitian-rows.js";

interface PivotLimits {
  readonly threshold: number;
  readonly mostGrowth: number;
  readonly mostDrift: number;
}

/** Lower than the threshold by which pivots are chosen, so that one near that does not fail at every step. */
const THRESHOLD = 0.001;
/** New values may grow this much, or so many times as much as the first did. */
const TOLERATED_GROWTH = 1000;
const GROWTH_OVER_FIRST = 4;
/** The scaling is kept while each row's largest entry stays within this factor of 1. */
const MOST_DRIFT = 2 ** 30;
/** The test of symmetry takes the entries to be near 1. */
const MOST_HERMITIAN_DRIFT = 2 ** 8;
const NO_LIMITS: PivotLimits = { threshold: 0, mostGrowth: Infinity, mostDrift: Infinity };

/** A pivot that has lost this much to cancellation, beside what it first lost, may have made the matrix singular. */
const HARMLESS_SHRINKAGE = 1 / 4;

export class Renewal {
  /** The matrix that the factors stand for. */
  scaled: Scaled;
  growth: number;
  readonly #factors: BlockFactors;
  readonly #position: Int32Array;
  /** Of the first values: each pivot over the largest entry that its row met. */
  readonly #shares: Float64Array;
  readonly #limits: PivotLimits;
  readonly #leastShrinkage: number;
  /** New values are scaled into this, so that the old ones last until the new ones have passed. */
  #spare: Scaled;
  /** The arrays of the latest matrix that had the pattern. */
  #pattern: PatternArgument;
  #isSpoilt = false;

  private constructor(factors: BlockFactors, { scaled, verdict }: Judged, minRcond: number) {
    const { dtype, indices, rows } = scaled.a;
    this.scaled = scaled;
    this.growth = factors.growth;
    this.#factors = factors;
    this.#position = inverseOrder(factors.colOrder);
    this.#shares = new Float64Array(rows);
    this.#spare = { ...scaled, a: { ...scaled.a, data: allocateRaw(dtype, indices.length) } };
    this.#pattern = patternOf(scaled.a);

    const mostGrowth = Math.min(mostGrowthIn(dtype), Math.max(TOLERATED_GROWTH, GROWTH_OVER_FIRST * factors.growth));
    this.#limits =
      factors.kind === "lu"
        ? { threshold: THRESHOLD, mostGrowth, mostDrift: MOST_DRIFT }
        : { threshold: 0, mostGrowth, mostDrift: MOST_HERMITIAN_DRIFT };
    this.#leastShrinkage = Math.min(HARMLESS_SHRINKAGE, (FAR_FROM_SINGULAR * minRcond) / verdict.rcond);

    // The first values give the same factors again, and fill in the shares.
    this.#eliminate(scaled.a, NO_LIMITS);
  }

  /** Nothing unless the factors are regular, and all of them went by rows. */
  static of(judged: Judged, minRcond = epsilonOf(judged.factors.dtype)): Renewal | undefined {
    const { factors, verdict, stable } = judged;
    return isAllByRows(factors) && !verdict.fault && !stable ? new Renewal(factors, judged, minRcond) : undefined;
  }

  #eliminate(a: Csr, { threshold, mostGrowth, mostDrift }: PivotLimits): ReturnType<typeof refactorRows> {
    const { rows, rowOrder } = this.#factors.record;
    return refactorRows({
      a,
      factor: rows,
      values: rows.values,
      pivots: rows.pivots,
      rowOrder,
      position: this.#position,
      threshold,
      mostGrowth,
      mostDrift,
      shares: this.#shares,
    });
  }

  #hasPatternOf(a: Csr): boolean {
    const known = this.#pattern;
    if (a.indptr === known.indptr && a.indices === known.indices) return true;
    if (a.indices.length !== known.indices.length || !isSubpattern(a, known)) return false;

    this.#pattern = patternOf(a);
    return true;
  }

  /** Whether the factors now stand for `a`. `isRegular` may have the last word. If they do not, `mend` before using them. */
  renew(a: Csr, isRegular?: (scaled: Scaled, growth: number) => boolean): boolean {
    if (!this.#hasPatternOf(a)) return false;

    const scaled = this.#spare;
    scaleEntries(a, scaled.row, scaled.col, scaled.a.data);
    scaled.adjoint = undefined;

    this.#isSpoilt = true;
    const { isDone, growth, shrinkage } = this.#eliminate(scaled.a, this.#limits);
    if (!isDone || shrinkage < this.#leastShrinkage) return false;
    if (this.#factors.kind !== "lu" && (!hasUsablePivots(this.#factors) || firstUnlikeMirror(scaled))) return false;
    if (isRegular && !isRegular(scaled, growth)) return false;

    this.#spare = this.scaled;
    this.scaled = scaled;
    this.growth = growth;
    this.#isSpoilt = false;
    return true;
  }

  /** Brings back the factors of the last values that passed. */
  mend(): void {
    if (!this.#isSpoilt) return;
    this.#eliminate(this.scaled.a, NO_LIMITS);
    this.#isSpoilt = false;
  }
}
