// QR of a least-squares problem whose rows differ so much in weight that plain reflections would lose the light ones.
// See native/templates/dense/reflect_weighted.h.

import type { Csr } from "../../../matrix/csr.js";
import { epsilonOf } from "../../numbers.js";
import { allocateInts } from "../../ordering/permutations.js";
import { applyScaling, rowRangeOf, type Scaled } from "../../scaling/equilibration.js";
import { analyseColumns } from "../analysis.js";
import { type OrthogonalFactors, type RowGrowth, reflect } from "./orthogonal.js";

const MOST_ORDERS = 8;

interface Attempt {
  readonly factors: OrthogonalFactors;
  /** By column: the most that its reflectors added to a row, over that row's size. */
  readonly growth: Float64Array;
  readonly largestGrowth: number;
}

/** With the columns scaled as in `balanced`, and the rows all alike, so that they keep their weights. */
function withWeights(b: Csr, balanced: Scaled): Scaled {
  const { least } = rowRangeOf(balanced);
  const scaling = { row: allocateInts(b.rows), col: balanced.col.map((exponent) => exponent + least) };
  return { ...balanced, ...scaling, a: applyScaling(b, scaling), adjoint: undefined };
}

/** One factorization with row pivoting, in this order of the columns. */
export function reflectInOrder(
  where: string,
  scaled: Scaled,
  order: Int32Array,
  dependents: readonly number[] = [],
): Attempt {
  const { rows, cols } = scaled.a;
  const analysis = analyseColumns(where, scaled, order);
  const byRow: RowGrowth = { growth: new Float64Array(rows), culprits: allocateInts(rows) };
  const factors = reflect(where, scaled, analysis, dependents, byRow);

  const growth = new Float64Array(cols);
  for (let i = 0; i < rows; i++) {
    const column = analysis.colOrder[byRow.culprits[i]];
    growth[column] = Math.max(growth[column], byRow.growth[i]);
  }
  return { factors, growth, largestGrowth: growth.reduce((a, b) => Math.max(a, b), 0) };
}

/**
 * `balanced` factors B with its rows scaled to one size, which shows the columns that depend on the others.
 *
 * A column in which a heavy row has only a small entry spreads that row over the light ones. Such a column is delayed
 * until after the others, by when the heavy row has been a pivot.
 */
export function factorWeighted(where: string, b: Csr, balanced: OrthogonalFactors): OrthogonalFactors {
  const scaled = withWeights(b, balanced.scaled);
  const harmless = epsilonOf(b.dtype) ** (-1 / 3);
  const dependents = Array.from(balanced.colOrder.subarray(balanced.rank));
  const order = balanced.colOrder.slice();
  const independent = order.subarray(0, balanced.rank);

  let latest = reflectInOrder(where, scaled, order, dependents);
  let best = latest;
  for (let tried = 1; tried < MOST_ORDERS && best.largestGrowth > harmless; tried++) {
    const { growth } = latest;
    // The sort is stable, so the harmless columns keep their order.
    const delay = (column: number): number => Math.max(growth[column], harmless);
    independent.set(Array.from(independent).sort((i, j) => delay(i) - delay(j)));

    latest = reflectInOrder(where, scaled, order, dependents);
    if (latest.largestGrowth < best.largestGrowth) best = latest;
  }
  return { ...best.factors, analysis: balanced.analysis };
}
