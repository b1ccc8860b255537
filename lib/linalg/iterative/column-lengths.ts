import { isComplex } from "../../dtype/table.js";
import { uniformGenerator } from "../../matrix/makers/random.js";
import type { OperatorAction } from "../../matrix/operators/expression.js";
import * as vec from "../../vector/algebra/index.js";
import { allocateOutput, type Values } from "../../vector/values.js";
import { randomValues, toDoubles } from "../numbers.js";

/** Each round takes two samples, and one of their rounding. */
const ROUNDS = 3;
/** Of a draw that is uniform in [−½, ½). */
const VARIANCE = 1 / 12;
/** A column whose products are this much rounding is a difference of equal terms, such as a constant less its mean. */
const ONLY_ROUNDING = 0.01;

/** sums[j] = √(sums[j]² + |sample[j]|²) */
function addSample(sums: Float64Array, sample: Values): void {
  const sizes = toDoubles(vec.partOf("abs", sample));
  for (let j = 0; j < sums.length; j++) {
    const length = Math.sqrt(sums[j] ** 2 + sizes[j] ** 2);
    // Math.hypot is slow, so it gets only the squares that left the range.
    sums[j] = length > 1e-150 && length < 1e150 ? length : Math.hypot(sums[j], sizes[j]);
  }
}

/** Each is within a small factor of the truth, and 0 for a column of zeros. `b` gives the dtype and the rows. */
export function estimateColumnLengths(adjoint: OperatorAction, b: Values, n: number): Float64Array {
  const { dtype, length: m } = b;
  const draw = uniformGenerator(4);
  const lengths = new Float64Array(n);
  const roundings = new Float64Array(n);

  function productWith(g: Values): Values {
    const product = allocateOutput(dtype, n);
    adjoint.apply(g, product);
    return product;
  }

  for (let round = 0; round < ROUNDS; round++) {
    const [g, h] = [0, 1].map(() => randomValues(dtype, m, draw, -0.5));
    const samples = [g, h].map(productWith);
    for (const sample of samples) addSample(lengths, sample);

    // Aᴴ·(g + h) − Aᴴ·g − Aᴴ·h is only rounding.
    vec.addScaled(g, 1, h);
    const difference = productWith(g);
    for (const sample of samples) vec.addScaled(difference, -1, sample);
    addSample(roundings, difference);
  }

  const deviation = Math.sqrt(2 * ROUNDS * VARIANCE * (isComplex(dtype) ? 2 : 1));
  return lengths.map((length, j) => (roundings[j] > ONLY_ROUNDING * length ? 0 : length / deviation));
}
