// QR with the right rank. A small remainder shows that a column is dependent, but a dependent one need not leave one.
// Inverse iteration finds those: Foster and Davis, "Reliable calculation of numerical rank, null space bases…" (2013).

import { solveFronts, takeSigns } from "../../../backend/generated/kernels.js";
import * as vec from "../../../vector/algebra/index.js";
import { copyValues, subValues, type Values } from "../../../vector/values.js";
import { epsilonOf, probeVector, toDoubles } from "../../numbers.js";
import type { CheckedOrdering } from "../../ordering/fill-reducing.js";
import { inverseOrder } from "../../ordering/permutations.js";
import type { Scaled } from "../../scaling/equilibration.js";
import { type Analysis, analyseColumns, canReuse } from "../analysis.js";
import { BY_ADJOINT_OF_R, BY_R, type OrthogonalFactors, reflect } from "./orthogonal.js";

/** Each round may suspect so many times as many columns as the one before, so that a false alarm costs little fill. */
const MORE_SUSPECTS = 8;

/** Solves with the independent part of R. The vector starts at a size of ε, since it may grow a great deal. */
function inverseStep({ fronts, rank }: OrthogonalFactors, x: Values, steps: number): Values {
  const y = vec.shifted(x, Math.round(Math.log2(epsilonOf(x.dtype))) - vec.exponentOf(x));
  solveFronts(fronts, steps, fronts.n, 0, 1, y.raw);
  // Zero is all zero bits in every dtype.
  (subValues(y, rank, fronts.n).raw as Float64Array).fill(0);
  return y;
}

/** An estimate for the independent columns, by inverse iteration on R, with the column that has most to do with it. */
export function smallestSingularValue(factors: OrthogonalFactors): { size: number; column: number } {
  const { fronts, rank, colOrder } = factors;
  const { dtype, n } = fronts;
  if (rank === 0) return { size: Infinity, column: -1 };

  const z = inverseStep(factors, probeVector(dtype, n), BY_ADJOINT_OF_R);
  const isInRange = Number.isFinite(vec.exponentOf(z));
  const y = isInRange ? inverseStep(factors, z, BY_R) : z;
  const size = isInRange ? (epsilonOf(dtype) * vec.norm(vec.shifted(z, -vec.exponentOf(z)))) / vec.norm(y) : 0;
  return { size, column: colOrder[takeSigns(dtype, rank, copyValues(y).raw).place] };
}

/**
 * The columns that weigh most in the singular vectors below `tolerance`, from the heaviest. R⁻¹ times a random vector is
 * huge wherever any of those vectors is, and each shows as a peak: an entry above all that share a row of A with it.
 */
function peaksOfNullVectors(factors: OrthogonalFactors, tolerance: number): number[] {
  const { fronts, colOrder, scaled } = factors;
  const { dtype, n } = fronts;
  const grown = toDoubles(vec.partOf("abs", inverseStep(factors, probeVector(dtype, n), BY_R)));
  const sizes = grown.map((size) => (Number.isNaN(size) ? Infinity : size));
  // Back substitution reaches the earlier place last, so of two that overflowed, it is the larger.
  const isAbove = (p: number, q: number): boolean => sizes[p] > sizes[q] || (sizes[p] === sizes[q] && p < q);

  const place = inverseOrder(colOrder);
  const indptr = scaled.a.indptr as Int32Array;
  const indices = scaled.a.indices as Int32Array;
  const isOvertopped = new Uint8Array(n);
  for (let i = 0; i < scaled.a.rows; i++) {
    let top = place[indices[indptr[i]]];
    for (let k = indptr[i] + 1; k < indptr[i + 1]; k++) {
      const other = place[indices[k]];
      const lower = isAbove(other, top) ? top : other;
      isOvertopped[lower] = 1;
      if (lower === top) top = other;
    }
  }

  const peaks = [...sizes.keys()].filter((p) => !isOvertopped[p] && sizes[p] * tolerance > epsilonOf(dtype));
  return peaks.sort((p, q) => (isAbove(p, q) ? -1 : 1)).map((p) => colOrder[p]);
}

/** `rows` is how many the matrix had, if it has been reduced to fewer: their rounding is still in it. */
export function factorOrthogonally(
  where: string,
  scaled: Scaled,
  ordering: CheckedOrdering,
  previous?: Analysis,
  rows = scaled.a.rows,
): OrthogonalFactors {
  const analysis = previous && canReuse(previous, scaled.a) ? previous : analyseColumns(where, scaled, ordering);
  const tolerance = 2 * Math.sqrt(rows + scaled.a.cols) * epsilonOf(scaled.a.dtype);

  // Only after the columns that it depends on is nothing left of a column. So each round moves one that is surely
  // dependent to the very end. Others that may be go just before it, where their remainders decide.
  const dependents = new Set<number>();
  const suspects = new Set<number>();
  let factors = reflect(where, scaled, analysis, []);
  for (let attempts = 1; ; attempts++) {
    const { size, column } = smallestSingularValue(factors);
    if (size > tolerance) return { ...factors, analysis, attempts };

    // A null vector's peak is the sure column itself, so suspects are sought only when one round was not enough.
    dependents.add(column);
    const peaks = attempts === 1 ? [] : peaksOfNullVectors(factors, tolerance);
    for (const peak of peaks.slice(0, MORE_SUSPECTS ** attempts)) suspects.add(peak);
    for (const dependent of dependents) suspects.delete(dependent);

    const others = analysis.colOrder.filter((each) => !dependents.has(each) && !suspects.has(each));
    const order = Int32Array.from([...others, ...suspects, ...dependents]);
    factors = reflect(where, scaled, analyseColumns(where, scaled, order), [...dependents]);
  }
}
