// The exponential of a small matrix, by scaling and squaring its Taylor series, which serves every precision: Moler and
// Van Loan, "Nineteen dubious ways to compute the exponential of a matrix" (1978), method 3.

import { checkpoint } from "../../backend/control.js";
import * as vec from "../../vector/algebra/index.js";
import { copyValues } from "../../vector/values.js";
import { epsilonOf, fromDoubles, toDoubles } from "../numbers.js";
import { Small } from "./matrix.js";

const SMALL_ENTRY = 1 / 8;

/** exp(X) − I, for an X of norm at most 1/2. */
function seriesWithoutOne(X: Small): Small {
  const sum = X.withValues(copyValues(X.values));
  const negligible = (epsilonOf(X.dtype) * vec.safeNorm(X.values)) / 4;
  for (let j = 2, term = X; vec.safeNorm(term.values) > negligible; j++) {
    term = term.times(X);
    vec.divideBy(term.values, j);
    vec.addScaled(sum.values, 1, term.values);
  }
  return sum;
}

/**
 * A matrix E + diag(ones), where each of `ones` is 1 or 0. A slow rate beside a fast one moves its diagonal entry by less than
 * the rounding of 1, so that 1 is kept apart until the entry has become small.
 */
class SplitMatrix {
  #ones: Float64Array;

  constructor(private E: Small) {
    this.#ones = new Float64Array(E.rows).fill(1);
  }

  #plusDiagonal(diagonal: Float64Array): Small {
    const sum = this.E.withValues(copyValues(this.E.values));
    sum.addToDiagonal(fromDoubles(sum.dtype, diagonal));
    return sum;
  }

  whole(): Small {
    return this.#plusDiagonal(this.#ones);
  }

  /** (E + S)² = E·(E + S) + S·E + S */
  square(): void {
    const whole = this.whole();
    const sizes = toDoubles(vec.partOf("abs", whole.diagonal()));
    const kept = this.#ones.map((one, i) => (sizes[i] < SMALL_ENTRY ? 0 : one));
    const E = this.#plusDiagonal(this.#ones.map((one, i) => one - kept[i]));

    this.#ones = kept;
    this.E = E.times(whole);
    vec.scaleInRuns(E.values, fromDoubles(E.dtype, kept), 1, E.values);
    vec.addScaled(this.E.values, 1, E.values);
  }
}

/** A must be finite. The result need not be. */
export function exponentialOf(A: Small): Small {
  const largest = vec.exponentOf(A.values);
  if (largest === -Infinity) return Small.identity(A.dtype, A.rows);

  const norm = vec.norm(vec.shifted(A.values, -largest));
  const squarings = Math.max(0, Math.ceil(Math.log2(2 * norm)) + largest);
  const power = new SplitMatrix(seriesWithoutOne(A.withValues(vec.shifted(A.values, -squarings))));
  for (let done = 0; done < squarings; done++) {
    checkpoint(done, squarings);
    power.square();
  }
  return power.whole();
}
