import type { OperatorAction } from "../../matrix/operators/expression.js";
import * as vec from "../../vector/algebra/index.js";
import { allocateOutput, copyValues, type Values } from "../../vector/values.js";

/** The iterate is measured each time that the steps' total length grows by this factor. */
const WATCHED_GROWTH = 8;
/** A saved iterate is measured once the residual is this many times larger, since later estimates may then be false. */
const WATCHED_RISE = 100;
/** Not a power of two, so that A·(c·x) rounds differently from A·x. */
const PROBE_FACTOR = 0.7109375;
/** A later iterate wins a tie: a residual within this many roundings of the best. */
const TIE = 4;

export interface Measured {
  readonly residualNorm: number;
  /** About how much of that is rounding, which grows with x. */
  readonly rounding: number;
}

export class BestIterate {
  /** `undefined` while nothing has beaten the start. */
  x?: Values;
  /** What residual plus rounding must be below, for an iterate to become the best. */
  #bar: number;

  /** A copy of an iterate that has not been measured yet. */
  #saved?: Values;
  #hasSaved = false;

  /** The method's estimates of the residual: of the current iterate, and the least of this run. */
  #estimate = Infinity;
  #leastEstimate = Infinity;
  #travelled = 0;
  #nextWatch = 0;

  /** `current` is the vector that the method improves, and `startNorm` is the norm of its first residual. */
  constructor(
    private readonly A: OperatorAction,
    private readonly b: Values,
    private readonly current: Values,
    startNorm: number,
  ) {
    this.#bar = Number.isNaN(startNorm) ? Infinity : startNorm;
  }

  /** The least residual so far, with an allowance for its rounding. */
  get residualBound(): number {
    return this.#bar;
  }

  beginRun(residualNorm: number): void {
    this.#estimate = residualNorm;
    this.#leastEstimate = residualNorm;
    this.#travelled = 0;
    this.#nextWatch = 0;
  }

  /** Call this before x moves, with the estimated residual after the step, and its length in any fixed norm. */
  beforeStep(nextEstimate: number, length = 0): void {
    const isFirstStep = this.#travelled === 0;
    this.#travelled += length;
    const hasGrown = !(this.#travelled <= this.#nextWatch);
    if (hasGrown) this.#nextWatch = WATCHED_GROWTH * this.#travelled;
    const isWatched = hasGrown && !isFirstStep;

    const isLeast = this.#estimate <= this.#leastEstimate;
    const willRise = !(nextEstimate < this.#estimate);
    if (isLeast && (willRise || isWatched)) this.save();
    if (isWatched || !(nextEstimate < WATCHED_RISE * this.#leastEstimate)) this.#offerSaved();

    this.#estimate = nextEstimate;
    if (nextEstimate < this.#leastEstimate) this.#leastEstimate = nextEstimate;
  }

  /** Copies the current iterate, in the place of any that was saved and not yet measured. */
  save(): void {
    this.#saved ??= allocateOutput(this.current.dtype, this.current.length);
    vec.copy(this.#saved, this.current);
    this.#hasSaved = true;
  }

  /** Measures the saved iterate and then the current one, whose measures it gives. */
  endRun(): Measured {
    this.#offerSaved();
    return this.offer(this.current);
  }

  /** Measures a vector, and copies it if it is the best. */
  offer(x: Values): Measured {
    const measured = this.#measure(x);
    const { residualNorm, rounding } = measured;

    if (residualNorm + rounding < this.#bar) {
      this.x = copyValues(x);
      this.#bar = Math.min(this.#bar, residualNorm + TIE * rounding + Number.EPSILON * residualNorm * TIE);
    }
    return measured;
  }

  #offerSaved(): void {
    if (this.#saved && this.#hasSaved) this.offer(this.#saved);
    this.#hasSaved = false;
  }

  #measure(x: Values): Measured {
    // The residual cannot show an infinity in a column that is empty.
    if (vec.firstNonfinite(x) >= 0) return { residualNorm: Infinity, rounding: Infinity };
    const { dtype, length: m } = this.b;

    const product = allocateOutput(dtype, m);
    this.A.apply(x, product);

    // c·(A·x) − A·(c·x) is only rounding.
    const multiple = copyValues(x);
    const difference = allocateOutput(dtype, m);
    vec.combine(multiple, PROBE_FACTOR, x, 0);
    this.A.apply(multiple, difference);
    vec.combine(difference, PROBE_FACTOR, product, -1);

    vec.subtractFrom(product, this.b);
    return { residualNorm: vec.safeNorm(product), rounding: vec.safeNorm(difference) };
  }
}
