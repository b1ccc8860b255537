// Householder QR of one matrix B, with its rank, and the two problems that it solves.

import { enterPhase } from "../../../backend/control.js";
import { applyReflectors, factorOrthogonal, takeSigns } from "../../../backend/generated/kernels.js";
import { BACKWARD, BY_PIVOTS, FORWARD, OF_ADJOINT } from "../../../backend/generated/shared.js";
import type { Raw } from "../../../dtype/raw.js";
import { shapeOf } from "../../../matrix/shape.js";
import { allocateRaw, copyValues, subValues, type Values } from "../../../vector/values.js";
import type { Inverse } from "../../inverse.js";
import { epsilonOf, norm, probeVector } from "../../numbers.js";
import type { CheckedOrdering } from "../../ordering/fill-reducing.js";
import { inOrder, inverseOrder } from "../../ordering/permutations.js";
import type { Scaled } from "../../scaling/equilibration.js";
import { exponentOf, shifted } from "../../scaling/exponent-range.js";
import { type Analysis, analyseColumns, canReuse, checkFactorFits, leadingColumnsOf } from "../analysis.js";
import { arraysOf, type Fronts, substitute } from "../fronts.js";

export interface OrthogonalFactors {
  readonly scaled: Scaled;
  readonly analysis: Analysis;
  readonly fronts: Fronts;
  /** It ends with the columns that depend on the others. */
  readonly colOrder: Int32Array;
  readonly rank: number;
}

/** For each row, the most that a reflector added to it, over its size; and that reflector's place in the analysis's order. */
export interface RowGrowth {
  readonly growth: Float64Array;
  readonly culprits: Int32Array;
}

/** The reflectors are made in a front, kept, and copied out. */
const PEAK_OVER_FACTOR = 2.5;

/** The entries of R and of the reflectors, if the rank is full. */
function foreseenEntries({ tree, colOrder }: Analysis, leading: Int32Array): number {
  const [first, parent] = [tree.first as Int32Array, tree.parent as Int32Array];
  const [position, ownRows, heights] = [
    inverseOrder(colOrder),
    new Float64Array(colOrder.length),
    new Float64Array(tree.supernodes),
  ];
  for (const column of leading) if (column >= 0) ownRows[position[column]]++;
  let entries = 0;
  for (let f = 0; f < tree.supernodes; f++) {
    const [pivots, below] = [first[f + 1] - first[f], Number(tree.indptr[f + 1]) - Number(tree.indptr[f])];
    for (let v = first[f]; v < first[f + 1]; v++) heights[f] += ownRows[v];
    const reflectors = Math.min(heights[f], pivots + below);
    entries += Math.min(pivots, reflectors) * (pivots + below) + (reflectors * (heights[f] - reflectors / 2)) / 2;
    if (parent[f] >= 0) heights[parent[f]] += Math.max(reflectors - pivots, 0);
  }
  return entries;
}

/** With `rowGrowth`, which it fills, it pivots on the rows, and takes only the given columns for dependent. */
export function reflect(
  where: string,
  scaled: Scaled,
  analysis: Analysis,
  dependents: readonly number[],
  rowGrowth?: RowGrowth,
): OrthogonalFactors {
  const { a } = scaled;
  const { tree } = analysis;
  const epsilon = epsilonOf(a.dtype);
  const colOrder = analysis.colOrder.slice();
  const [leading, isDependent] = [leadingColumnsOf(a, colOrder), new Uint8Array(a.cols)];
  for (const place of inOrder(inverseOrder(colOrder), Int32Array.from(dependents))) isDependent[place] = 1;
  checkFactorFits(where, a.dtype, foreseenEntries(analysis, leading), (rowGrowth ? 2 : 1) * PEAK_OVER_FACTOR);
  const tolerance = Math.min(10 * (a.rows + a.cols) * epsilon, epsilon ** 0.6);
  enterPhase("factoring");
  const { fronts, indices, moved, rank } = factorOrthogonal({
    a,
    leading,
    tolerance,
    isDependent,
    growth: rowGrowth?.growth ?? null,
    culprits: rowGrowth?.culprits ?? null,
    tree,
    colOrder,
  });
  return {
    scaled,
    analysis,
    colOrder,
    rank,
    fronts: { kind: "qr", dtype: a.dtype, n: a.cols, fronts, indices, values: allocateRaw(a.dtype, 0), moved },
  };
}

/** An estimate for the independent columns, by inverse iteration on R, with the column that has most to do with it. */
export function smallestSingularValue({ fronts, rank, colOrder }: OrthogonalFactors): { size: number; column: number } {
  const { dtype, n } = fronts;
  const epsilon = epsilonOf(dtype);
  if (rank === 0) return { size: Infinity, column: -1 };

  function step(x: Values, steps: number): Values {
    // It starts small, since it may grow a great deal.
    const y = shifted(x, Math.round(Math.log2(epsilon)) - exponentOf(x));
    substitute(fronts, steps, 1, y.raw);
    (subValues(y, rank, n).raw as Float64Array).fill(0);
    return y;
  }

  const z = step(probeVector(dtype, n), FORWARD | BY_PIVOTS);
  const isInRange = Number.isFinite(exponentOf(z));
  const y = isInRange ? step(z, BY_PIVOTS | OF_ADJOINT | BACKWARD) : z;
  const size = isInRange ? (epsilon * norm(shifted(z, -exponentOf(z)))) / norm(y) : 0;
  return { size, column: colOrder[takeSigns(dtype, rank, copyValues(y).raw).place] };
}

/** A small remainder shows that a column is dependent, but a dependent one need not leave one. Inverse iteration finds
 * what is left: Foster and Davis, "Reliable calculation of numerical rank, null space bases…" (2013). */
function hiddenDependent(factors: OrthogonalFactors): number | undefined {
  const { dtype, rows, cols } = factors.scaled.a;
  const { size, column } = smallestSingularValue(factors);
  return size > 2 * Math.sqrt(rows + cols) * epsilonOf(dtype) ? undefined : column;
}

export function factorOrthogonally(
  where: string,
  scaled: Scaled,
  ordering: CheckedOrdering,
  previous?: Analysis,
): OrthogonalFactors {
  const analysis = previous && canReuse(previous, scaled.a) ? previous : analyseColumns(where, scaled, ordering);
  const dependents: number[] = [];
  let factors = reflect(where, scaled, analysis, dependents);
  for (let column = hiddenDependent(factors); column !== undefined; column = hiddenDependent(factors)) {
    dependents.push(column);
    // Only after the columns that it depends on is nothing left of it.
    const order = analysis.colOrder.filter((each) => !dependents.includes(each));
    factors = reflect(
      where,
      scaled,
      analyseColumns(where, scaled, Int32Array.from([...order, ...dependents])),
      dependents,
    );
  }
  return { ...factors, analysis };
}

/** Qᴴ·x for the first `rank` rows, or with `adjoint` false Q·y of those. The result is new. */
export function timesQ({ fronts, scaled }: OrthogonalFactors, adjoint: boolean, columns: number, given: Raw): Raw {
  const { dtype, n } = fronts;
  const result = allocateRaw(dtype, (adjoint ? n : scaled.a.rows) * columns);
  applyReflectors({
    factor: fronts,
    adjoint,
    m: scaled.a.rows,
    columns,
    x: adjoint ? given : result,
    y: adjoint ? result : given,
  });
  return result;
}

/** Least squares with B, where dependent columns get zeros; and the least norm with Bᴴ, where they are ignored. */
export function pseudoinverseOf(factors: OrthogonalFactors): Inverse {
  const { fronts, colOrder, scaled } = factors;
  const solve: Inverse["solve"] = (work, columns, adjoint) => {
    const y = adjoint ? work : timesQ(factors, true, columns, work);
    substitute(fronts, adjoint ? FORWARD | BY_PIVOTS : BY_PIVOTS | OF_ADJOINT | BACKWARD, columns, y);
    return adjoint ? timesQ(factors, false, columns, y) : y;
  };
  return {
    dtype: fronts.dtype,
    shape: shapeOf(scaled.a.rows, fronts.n),
    rowOrder: null,
    colOrder,
    arrays: arraysOf(fronts),
    solve,
  };
}
