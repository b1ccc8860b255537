// The small least-squares problem of a GMRES cycle.

import * as vec from "../../vector/algebra/index.js";
import type { Complex } from "../../vector/element.js";
import type { Values } from "../../vector/values.js";
import { complex, conjugateOf, fromComplexes, minus, modulus, over, times, toComplexes } from "../complex.js";

/** min ‖β·e₁ − H·y‖ for a Hessenberg matrix that grows by columns, by Givens rotations. */
export class HessenbergProblem {
  /** By columns. As objects, those of a long cycle would fill the heap. */
  readonly #triangle: Values[] = [];
  readonly #rotations: { cosine: Complex; sine: number }[] = [];
  readonly #right: Complex[];
  /** The residual with no columns, with one, and so on. */
  readonly #residuals: number[];
  #longestColumn = 0;

  constructor(beta: number) {
    this.#right = [complex(beta)];
    this.#residuals = [beta];
  }

  get size(): number {
    return this.#triangle.length;
  }

  get residual(): number {
    return this.#residuals[this.size];
  }

  /** The residual, as a share of the first. */
  get shareLeft(): number {
    return this.residual / this.#residuals[0];
  }

  /** The last entry is real. False, with nothing added, if the column depends on the others. */
  add(entries: Values, epsilon: number): boolean {
    const column = toComplexes(entries);
    const { size } = this;
    const length = Math.sqrt(column.reduce((sum, { re, im }) => sum + re * re + im * im, 0));

    // Apply the earlier rotations.
    for (const [k, { cosine, sine }] of this.#rotations.entries()) {
      const [top, bottom] = [column[k], column[k + 1]];
      column[k] = minus(times(conjugateOf(cosine), top), times(bottom, -sine));
      column[k + 1] = minus(times(cosine, bottom), times(top, sine));
    }

    // The new rotation takes out the entry below the diagonal.
    const pivot = Math.hypot(modulus(column[size]), column[size + 1].re);
    if (!(pivot > epsilon * length)) return false;
    const cosine = times(column[size], 1 / pivot);
    const sine = column[size + 1].re / pivot;

    const last = this.#right[size];
    this.#rotations.push({ cosine, sine });
    this.#triangle.push(fromComplexes(column.with(size, complex(pivot))));
    this.#right.splice(size, 1, times(conjugateOf(cosine), last), times(last, -sine));
    this.#residuals.push(modulus(last) * sine);
    this.#longestColumn = Math.max(this.#longestColumn, length);
    return true;
  }

  /** y for the first `count` columns, by back substitution. */
  solve(count: number): Values {
    const y = this.#right.slice(0, count);
    for (let j = y.length - 1; j >= 0; j--) {
      const column = toComplexes(this.#triangle[j]);
      y[j] = over(y[j], column[j]);
      for (let i = 0; i < j; i++) y[i] = minus(y[i], times(column[i], y[j]));
    }
    return fromComplexes(y);
  }

  /**
   * How many columns give the least residual once its rounding, ε·‖H‖·‖y‖, is added. On a singular system the last
   * columns gain nothing, and make y huge.
   */
  trustedSize(epsilon: number): number {
    let trusted = 0;
    let leastBound = Infinity;
    for (let count = this.size; count > 0 && this.#residuals[count] < leastBound; ) {
      const bound = this.#residuals[count] + epsilon * this.#longestColumn * vec.norm(this.solve(count));
      if (bound < leastBound) [trusted, leastBound] = [count, bound];

      // Each trial costs count², so the stride grows.
      count -= 1 + ((this.size - count) >> 3);
    }
    return trusted;
  }
}
