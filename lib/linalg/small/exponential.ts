// The exponential of a small matrix, by scaling and squaring its Taylor series, which serves every precision: Moler and
// Van Loan, "Nineteen dubious ways to compute the exponential of a matrix" (1978), method 3.

import { checkpoint } from "../../backend/control.js";
import * as vec from "../../vector/algebra/index.js";
import { copyValues } from "../../vector/values.js";
import { epsilonOf } from "../numbers.js";
import { Small } from "./matrix.js";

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

/** A must be finite. The result need not be. */
export function exponentialOf(A: Small): Small {
  const { dtype, rows: n } = A;
  const largest = vec.exponentOf(A.values);
  const identity = Small.identity(dtype, n);
  if (largest === -Infinity) return identity;

  const norm = vec.norm(vec.shifted(A.values, -largest));
  const squarings = Math.max(0, Math.ceil(Math.log2(2 * norm)) + largest);
  let E = seriesWithoutOne(A.withValues(vec.shifted(A.values, -squarings)));

  vec.addScaled(E.values, 1, identity.values);
  for (let done = 0; done < squarings; done++) {
    checkpoint(done, squarings);
    E = E.times(E);
  }
  return E;
}
