// When a least-squares solve has converged though its residual is not small: when r is orthogonal to each column.
//
// The tests are those of Paige and Saunders, made on Â = A·D⁻¹, where D has the lengths of the columns. On A itself,
// a long column would hide a short one that has not been fitted at all.

import { DTYPE_TABLE, type DType } from "../../dtype/table.js";
import { uniformGenerator } from "../../matrix/makers/random.js";
import type { OperatorAction } from "../../matrix/operators/expression.js";
import * as vec from "../../vector/algebra/index.js";
import { allocateValues, type Values } from "../../vector/values.js";
import { epsilonOf, fromDoubles, randomValues } from "../numbers.js";
import { estimateColumnLengths } from "./column-lengths.js";

const POWER_STEPS = 3;
/** In units of ε. Computing Aᴴ·r leaves about this much. */
const ROUNDING = 8;

/** 0 for a column of zeros, which nothing can fit. */
function reciprocals(dtype: DType, lengths: Float64Array): Float64Array {
  const largest = DTYPE_TABLE[dtype].bits === 32 ? 2 ** 120 : 2 ** 1000;
  return lengths.map((length) => (length === 0 ? 0 : Math.min(1 / length, largest)));
}

export class NormalEquations {
  /** The diagonals of D and D⁻¹. */
  readonly #lengths: Values;
  readonly #weights: Values;
  readonly #work: Values;
  /** ‖Âᴴ·b‖, and an estimate of ‖Â‖ from below. */
  readonly #start: number;
  readonly #size: number;
  /** ‖Âᴴ·r‖ and ‖D·x‖ at the last `measure`. */
  #gradient = Infinity;
  #solution = 0;

  constructor(
    private readonly A: OperatorAction,
    private readonly adjoint: OperatorAction,
    b: Values,
    n: number,
    private readonly rtol: number,
  ) {
    const { dtype } = b;
    const lengths = estimateColumnLengths(adjoint, b, n);
    this.#lengths = fromDoubles(dtype, lengths);
    this.#weights = fromDoubles(dtype, reciprocals(dtype, lengths));

    this.#work = randomValues(dtype, n, uniformGenerator(2), -0.4);
    this.#size = this.#estimateSize(b.length);
    this.#start = this.#gradientOf(b);
  }

  /** Sets the work vector to diagonal·x, and gives its norm. */
  #scaledNorm(diagonal: Values, x: Values): number {
    vec.multiply(this.#work, diagonal, x);
    return vec.safeNorm(this.#work);
  }

  /** Sets the work vector to Âᴴ·r, and gives its norm. */
  #gradientOf(r: Values): number {
    this.adjoint.apply(r, this.#work);
    return this.#scaledNorm(this.#weights, this.#work);
  }

  /** The power method on Âᴴ·Â, from the work vector. */
  #estimateSize(m: number): number {
    const v = this.#work;
    const u = allocateValues(v.dtype, m);

    let length = vec.safeNorm(v);
    for (let step = 0; step < POWER_STEPS && length > 0; step++) {
      vec.scaleInPlace(v, 1 / length);
      this.#scaledNorm(this.#weights, v);
      this.A.apply(v, u);
      length = this.#gradientOf(u);
    }
    return Math.sqrt(length);
  }

  /** Gives ‖Âᴴ·r‖. */
  measure(r: Values, x: Values): number {
    this.#solution = this.#scaledNorm(this.#lengths, x);
    this.#gradient = this.#gradientOf(r);
    return this.#gradient;
  }

  /** ‖Âᴴ·r‖ must be small beside both ‖Âᴴ·b‖ and ‖Â‖·‖r‖, as far as rounding lets it. */
  hold(residualNorm: number, shareOfMeasured = 1): boolean {
    const { rtol } = this;
    const size = this.#size;
    const rounding = ROUNDING * epsilonOf(this.#work.dtype);

    const besideResidual = Math.max(rtol * size * residualNorm, rounding * size * size * this.#solution);
    const goal = Math.max(Math.min(rtol * this.#start, besideResidual), Math.min(rtol, rounding) * size * residualNorm);
    return Number.isFinite(goal) && shareOfMeasured * this.#gradient <= goal;
  }
}
