// Chooses the scaling in which QR factors a matrix B.
//
// The rank must not depend on the scale of a row or a column, so it is the largest that any scaling shows. But scaling
// the rows would change a least-squares problem, so the factors that solve one keep the rows' weights.

import type { Csr } from "../../../matrix/csr.js";
import { epsilonOf } from "../../numbers.js";
import type { CheckedOrdering } from "../../ordering/fill-reducing.js";
import { triangularOrder } from "../../ordering/triangular-order.js";
import { equilibrated, rescale, rowRangeOf, type Scaled, spreadOf } from "../../scaling/equilibration.js";
import type { Analysis } from "../analysis.js";
import type { OrthogonalFactors } from "./orthogonal.js";
import { factorOrthogonally, smallestSingularValue } from "./rank.js";
import { factorWeighted, reflectInOrder } from "./weighted-rows.js";

export interface Tall {
  readonly where: string;
  readonly b: Csr;
  readonly ordering: CheckedOrdering;
}

/** As shares of the dtype's digits: the spread of the rows that can hide a column, and that can spoil a solution. */
const HIDING_SPREAD = 0.15;
const SPOILING_SPREAD = 0.4;

function exceeds(spread: number, share: number, { dtype }: Csr): boolean {
  return 2 ** -spread < epsilonOf(dtype) ** share;
}

function rowSpreadOf(balanced: Scaled): number {
  const { least, greatest } = rowRangeOf(balanced);
  return greatest - least;
}

/** The scalings that bring both rows and columns to one size. The slower one is made only if it is asked for. */
class Balances {
  readonly byLargest: Scaled;
  #byFit?: Scaled | null;

  constructor(private readonly b: Csr) {
    this.byLargest = equilibrated(b, "rows-then-columns", true);
  }

  /** `null` where the other cannot have been misled. */
  get byFit(): Scaled | null {
    if (this.#byFit === undefined) this.#byFit = rescale(this.b, this.byLargest, "rows-then-columns", true) ?? null;
    return this.#byFit;
  }
}

function hasFullRank({ rank, scaled }: OrthogonalFactors): boolean {
  return rank === Math.min(scaled.a.rows, scaled.a.cols);
}

/** With rows and columns balanced, in whichever way shows the larger rank. */
function factorBalanced({ where, ordering }: Tall, balances: Balances, previous?: Analysis): OrthogonalFactors {
  const first = factorOrthogonally(where, balances.byLargest, ordering, previous);
  if (hasFullRank(first) || !balances.byFit) return first;
  const second = factorOrthogonally(where, balances.byFit, ordering, first.analysis);
  return second.rank > first.rank ? second : first;
}

/** Whether the solution needs rows so light that the rounding of the heavy ones spoils them. */
function isStiff(plain: OrthogonalFactors, balances: Balances): boolean {
  const { a, col } = plain.scaled;
  if (!exceeds(rowSpreadOf(balances.byLargest), SPOILING_SPREAD, a)) return false;

  // Where the heavy rows alone settle every column, the matrix is well conditioned in the balanced columns' scale too.
  const columnSpread = spreadOf(balances.byLargest.col.map((exponent, j) => exponent - col[j]));
  if (!exceeds(columnSpread - Math.log2(smallestSingularValue(plain).size), SPOILING_SPREAD, a)) return false;

  // Rows also look heavy when they only have an entry in a long column.
  return !balances.byFit || exceeds(rowSpreadOf(balances.byFit), SPOILING_SPREAD, a);
}

/** Whether light rows may hold the part of a column that makes it independent. */
function mayHideRank(plain: OrthogonalFactors, balances: Balances): boolean {
  if (hasFullRank(plain)) return false;
  return exceeds(rowSpreadOf(balances.byLargest), HIDING_SPREAD, plain.scaled.a) || balances.byFit !== null;
}

/** Whether factors with only the columns scaled will do, where `rankOf` gives the rank in another scaling. */
export function arePlainRowsEnough(b: Csr, plain: OrthogonalFactors, rankOf: (scaled: Scaled) => number): boolean {
  const balances = new Balances(b);
  if (isStiff(plain, balances)) return false;
  if (!mayHideRank(plain, balances)) return true;
  return rankOf(balances.byLargest) <= plain.rank && (!balances.byFit || rankOf(balances.byFit) <= plain.rank);
}

function factorKeepingWeights(
  tall: Tall,
  balances: Balances,
  previous?: Analysis,
  known?: OrthogonalFactors,
): OrthogonalFactors {
  const { where, b, ordering } = tall;
  const plain = factorOrthogonally(where, equilibrated(b, "columns", true), ordering, previous);

  // In this order, each reflector of a permuted triangle only changes a sign.
  const triangle = hasFullRank(plain) ? undefined : triangularOrder(b);
  if (triangle) return { ...reflectInOrder(where, plain.scaled, triangle).factors, analysis: plain.analysis };

  const stiff = isStiff(plain, balances);
  if (!stiff && !mayHideRank(plain, balances)) return plain;

  const balanced = known ?? factorBalanced(tall, balances, plain.analysis);
  const isBetter = balanced.rank > plain.rank || (stiff && balanced.rank === plain.rank);
  return isBetter ? factorWeighted(where, b, balanced) : plain;
}

/** With only the columns scaled, as a least-squares problem needs, and an R that is to be shown. */
export function factorWithPlainRows(tall: Tall, previous?: Analysis): OrthogonalFactors {
  return factorKeepingWeights(tall, new Balances(tall.b), previous);
}

/** The rows of a square matrix of full rank may be scaled too, since its residual is zero. */
export function factorForSolving(tall: Tall, previous?: Analysis): OrthogonalFactors {
  if (tall.b.rows !== tall.b.cols) return factorWithPlainRows(tall, previous);

  const balances = new Balances(tall.b);
  const balanced = factorBalanced(tall, balances, previous);
  return hasFullRank(balanced) ? balanced : factorKeepingWeights(tall, balances, balanced.analysis, balanced);
}
