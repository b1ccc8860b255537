// When a least-squares solve has converged though its residual is not small: when Aᴴ·r is.

import { uniformGenerator } from "../../matrix/makers/random.js";
import type { Action } from "../../matrix/operators/expression.js";
import { allocateValues, type Values } from "../../vector/values.js";
import { epsilonOf, norm, randomValues } from "../numbers.js";
import { update } from "../update.js";

const POWER_STEPS = 3;
/** In units of ε. Computing Aᴴ·r leaves about this much. */
const ROUNDING = 8;

export class NormalEquations {
  readonly #product: Values;
  /** ‖Aᴴ·b‖, and an estimate of ‖A‖ from below. */
  readonly #start: number;
  #size = 0;
  /** At the last `measure`. */
  #gradient = Infinity;
  #solution = 0;

  constructor(
    matrix: Action,
    private readonly adjoint: Action,
    b: Values,
    n: number,
    private readonly rtol: number,
  ) {
    const { dtype } = b;
    const [v, u] = [randomValues(dtype, n, uniformGenerator(2), -0.4), allocateValues(dtype, b.length)];
    for (let step = 0, length = norm(v); step < POWER_STEPS && length > 0; step++) {
      update(dtype, n, [
        [1 / length, v.raw],
        [0, v.raw],
      ]);
      matrix.apply(v.raw, u.raw);
      adjoint.apply(u.raw, v.raw);
      length = norm(v);
      this.#size = Math.sqrt(length);
    }
    this.#product = v;
    adjoint.apply(b.raw, v.raw);
    this.#start = norm(v);
  }

  /** Gives ‖Aᴴ·r‖. */
  measure(r: Values, x: Values): number {
    this.adjoint.apply(r.raw, this.#product.raw);
    this.#solution = norm(x);
    this.#gradient = norm(this.#product);
    return this.#gradient;
  }

  /** ‖Aᴴ·r‖ must be small beside both ‖Aᴴ·b‖ and ‖A‖·‖r‖ (Paige and Saunders), as far as rounding lets it. */
  hold(residualNorm: number, shareOfMeasured = 1): boolean {
    const { rtol } = this;
    const [size, rounding] = [this.#size, ROUNDING * epsilonOf(this.#product.dtype)];
    const besideResidual = Math.max(rtol * size * residualNorm, rounding * size * size * this.#solution);
    const goal = Math.max(Math.min(rtol * this.#start, besideResidual), Math.min(rtol, rounding) * size * residualNorm);
    return shareOfMeasured * this.#gradient <= goal;
  }
}
