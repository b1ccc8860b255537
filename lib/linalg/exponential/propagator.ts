// Chooses how to apply exp(t·A), by the predicted cost of each method.

import * as vec from "../../vector/algebra/index.js";
import { readValue, type Values } from "../../vector/values.js";
import { modulus, toComplexes } from "../complex.js";
import { predictFactorization } from "../direct/prediction.js";
import { exponentialOf } from "../small/exponential.js";
import { Small } from "../small/matrix.js";
import { chebyshevPropagator } from "./chebyshev.js";
import type { Generator } from "./generator.js";
import { shiftInvertPropagator, suitableFactorization, USUAL_SIZE } from "./shift-invert.js";
import { PRODUCTS_PER_NORM, taylorPropagator } from "./taylor.js";

export type Propagator = (b: Values) => Values;

// Costs count the multiplications of a sparse product. A call costs as much as so many.
const COST_OF_CALL = 3000;
/** A dense product does this many in the time of one. */
const DENSE_SPEED = 3;
const LARGEST_DENSE = 1000;
/** Below this norm of t·A, the series costs less than ordering and factoring could. */
const LEAST_STIFF_NORM = 300;
const COST_OF_SMALL_PROBLEMS = 1e7;

/** Nothing if the exponential overflows, which its product with b need not. */
function densePropagator({ dtype, n, action }: Generator, time: Values): Propagator | undefined {
  const identity = Small.identity(dtype, n);
  const A = Small.zeros(dtype, n, n);
  for (let j = 0; j < n; j++) action.apply(identity.column(j), A.column(j));

  vec.scale(A.values, readValue(time, 0), A.values);
  const E = vec.firstNonfinite(A.values) < 0 ? exponentialOf(A) : undefined;
  return E && vec.firstNonfinite(E.values) < 0 ? (b) => E.times(new Small(n, 1, b)).values : undefined;
}

function seriesPropagator(generator: Generator, time: Values): Propagator {
  const [t] = toComplexes(time);
  const byTaylor = taylorPropagator(generator, time, modulus(t));
  const byChebyshev = chebyshevPropagator(generator, t);
  return (b) => byChebyshev?.(b) ?? byTaylor(b);
}

/** For so many columns. `time` is one value of the dtype. */
export function propagatorFor(generator: Generator, time: Values, columns: number): Propagator {
  const { n, norm, matrix } = generator;
  const duration = modulus(toComplexes(time)[0]);
  const size = norm * duration;
  const costOfProduct = (matrix?.indices.length ?? 10 * n) + 3 * n + COST_OF_CALL;
  const bySeries = columns * PRODUCTS_PER_NORM * (size + 2) * costOfProduct;
  const byDense =
    n > LARGEST_DENSE
      ? Infinity
      : (Math.log2(size + 1) + 20) * (n ** 3 / DENSE_SPEED + COST_OF_CALL) + n * costOfProduct;

  let plain: Propagator | undefined;
  const plainly: Propagator = (b) => {
    plain ??= (byDense < bySeries && densePropagator(generator, time)) || seriesPropagator(generator, time);
    return plain(b);
  };

  const cheapest = Math.min(bySeries, byDense);
  const kind = size > LEAST_STIFF_NORM && cheapest > COST_OF_SMALL_PROBLEMS && suitableFactorization(generator, time);
  if (!kind || !matrix) return plainly;

  const { factoring, solving } = predictFactorization(matrix, kind === "lu" ? 2 : 1);
  const byFactoring = factoring + columns * (USUAL_SIZE * (solving + USUAL_SIZE * n) + COST_OF_SMALL_PROBLEMS);
  if (byFactoring >= cheapest) return plainly;

  const stiffly = shiftInvertPropagator(generator, kind, time, duration);
  return (b) => stiffly(b) ?? plainly(b);
}
