// Factors whose values `update` may replace in place.
//
// Every new pivot is tested as it is made. The estimate of the condition costs two solves, which is more than a whole
// time step, so it waits for a use other than a plain unrefined solve, or for a solution that is suspiciously large.

import type { Csr } from "../../matrix/csr.js";
import { unscaled } from "../scaling/equilibration.js";
import { type Judged, judgeBlocks } from "./attempt.js";
import type { SquareAnalysis } from "./blocks/block-analysis.js";
import { Renewal } from "./blocks/renewal.js";
import { verdictUnder } from "./min-rcond.js";
import { isGoodEnough } from "./retries.js";
import { factorSquareMatrix, type SquareSettings } from "./square.js";

/** An ill-conditioned matrix keeps its pivots and its scaling until its rcond has fallen by this factor. */
const TOLERATED_FALL = 16;

export class LiveFactors {
  /** As they were when their pivots were chosen. */
  #first: Judged;
  #latest: Judged;
  #needsVerdict = false;
  #renewal?: Renewal;

  constructor(
    judged: Judged,
    private readonly settings: SquareSettings,
  ) {
    this.#first = judged;
    this.#latest = judged;
  }

  get analysis(): SquareAnalysis {
    return this.#first.analysis;
  }

  /** Whether the factors now stand for `a`. If not, or if it throws, they stand for what they did. */
  renew(a: Csr): boolean {
    const first = this.#first;
    const { minRcond } = this.settings;
    this.#renewal ??= Renewal.of(first, minRcond);

    // A bound of the user's own is checked at once.
    const isRenewed = minRcond
      ? this.#renewal?.renew(a, (scaled, growth) => !verdictUnder(minRcond, { ...first, scaled }, growth).fault)
      : this.#renewal?.renew(a);
    if (!isRenewed || !this.#renewal) return false;

    // Spreading `first` here would take longer than a small circuit's arithmetic.
    const { analysis, factors, verdict, hasGrown, isDoubtful } = first;
    const { scaled } = this.#renewal;
    this.#latest = { scaled, analysis, factors, verdict, hasGrown, isDoubtful, attempts: 1, isRenewed };
    this.#needsVerdict = minRcond === undefined;
    return true;
  }

  /** After an update, their verdict may still be that of earlier values. */
  unjudged(): Judged {
    this.#renewal?.mend();
    return this.#latest;
  }

  judged(): Judged {
    const latest = this.unjudged();
    if (!this.#needsVerdict) return latest;

    const verdict = judgeBlocks(latest, { growth: this.#renewal?.growth });
    const isAsBefore = !verdict.fault && verdict.rcond * TOLERATED_FALL >= this.#first.verdict.rcond;
    if (isAsBefore || isGoodEnough({ ...latest, verdict })) this.#latest = { ...latest, verdict };
    else this.#startAfresh(latest);

    this.#needsVerdict = false;
    return this.#latest;
  }

  /** The old scaling or the old pivots may be all that makes the matrix look singular. */
  #startAfresh({ scaled, analysis, factors }: Judged): void {
    const matrix = { where: "update", a: unscaled(scaled), itype: "int32" } as const;
    this.#first = factorSquareMatrix(factors.kind, matrix, { ...this.settings, allowSingular: true }, analysis);
    this.#latest = this.#first;
    this.#renewal = undefined;
  }
}
