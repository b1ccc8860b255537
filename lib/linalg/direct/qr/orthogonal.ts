// Householder QR of one matrix B, with its rank, and the two problems that it solves.

import { enterPhase } from "../../../backend/control.js";
import {
  applyReflectors,
  type FrontFactor,
  factorOrthogonal,
  solveFronts,
} from "../../../backend/generated/kernels.js";
import { BACKWARD, BY_PIVOTS, FORWARD, OF_ADJOINT } from "../../../backend/generated/shared.js";
import type { Raw } from "../../../dtype/raw.js";
import type { Csr } from "../../../matrix/csr.js";
import { shapeOf } from "../../../matrix/shape.js";
import { allocateRaw } from "../../../vector/values.js";
import type { Inverse } from "../../inverse.js";
import { epsilonOf } from "../../numbers.js";
import { inOrder, inverseOrder } from "../../ordering/permutations.js";
import type { Scaled } from "../../scaling/equilibration.js";
import type { Verdict } from "../../singular.js";
import { type Analysis, checkFactorFits, leadingColumnsOf } from "../analysis.js";
import { judge, type Limits } from "../condition.js";

export interface OrthogonalFactors {
  readonly scaled: Scaled;
  readonly analysis: Analysis;
  readonly fronts: FrontFactor;
  /** It ends with the columns that depend on the others. */
  readonly colOrder: Int32Array;
  readonly rank: number;
  /** How many factorizations in this scaling it took to find the dependent columns. */
  readonly attempts: number;
}

/** For each row, the most that a reflector added to it, over its size; and that reflector's place in the analysis's order. */
export interface RowGrowth {
  readonly growth: Float64Array;
  readonly culprits: Int32Array;
}

/** The reflectors are made in a front, kept, and copied out. */
const PEAK_OVER_FACTOR = 2.5;

// The fronts hold Rᴴ as L·D, so these steps solve with R and with its adjoint.
export const BY_R = BY_PIVOTS | OF_ADJOINT | BACKWARD;
export const BY_ADJOINT_OF_R = FORWARD | BY_PIVOTS;

/** The entries of R and of the reflectors, if the rank is full. */
export function predictedEntries({ tree, colOrder }: Analysis, leading: Int32Array): number {
  const { first, parent, indptr } = tree as Record<"first" | "parent" | "indptr", Int32Array>;
  const position = inverseOrder(colOrder);
  const rowsBeginning = new Float64Array(colOrder.length);
  for (const column of leading) if (column >= 0) rowsBeginning[position[column]]++;

  // A front has the rows that begin in its columns, and those that its children leave.
  const heights = new Float64Array(tree.supernodes);
  let entries = 0;
  for (let s = 0; s < tree.supernodes; s++) {
    const pivots = first[s + 1] - first[s];
    const width = pivots + indptr[s + 1] - indptr[s];
    for (let v = first[s]; v < first[s + 1]; v++) heights[s] += rowsBeginning[v];

    const reflectors = Math.min(heights[s], width);
    entries += Math.min(pivots, reflectors) * width + (reflectors * (heights[s] - reflectors / 2)) / 2;
    if (parent[s] >= 0) heights[parent[s]] += Math.max(reflectors - pivots, 0);
  }
  return entries;
}

/** A column of length 1 is dependent if no more than this is left of it. */
export function remainderTolerance({ dtype, rows, cols }: Csr): number {
  const epsilon = epsilonOf(dtype);
  return Math.min(10 * (rows + cols) * epsilon, epsilon ** 0.6);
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
  const colOrder = analysis.colOrder.slice();
  const leading = leadingColumnsOf(a, colOrder);
  const isDependent = new Uint8Array(a.cols);
  for (const place of inOrder(inverseOrder(colOrder), Int32Array.from(dependents))) isDependent[place] = 1;
  checkFactorFits(where, a.dtype, predictedEntries(analysis, leading), (rowGrowth ? 2 : 1) * PEAK_OVER_FACTOR);

  enterPhase("factoring");
  const { fronts, indices, moved, rank } = factorOrthogonal({
    a,
    leading,
    tolerance: remainderTolerance(a),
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
    attempts: 1,
    fronts: { kind: "qr", dtype: a.dtype, n: a.cols, fronts, indices, values: allocateRaw(a.dtype, 0), moved },
  };
}

/** The reflectors and R, without the rest of the factorization. */
interface Reflected {
  readonly fronts: FrontFactor;
  readonly rows: number;
}

/** The first `rank` rows of Qᴴ·x, and zeros after them. It spoils x. */
function timesAdjointOfQ({ fronts, rows }: Reflected, columns: number, x: Raw): Raw {
  const y = allocateRaw(fronts.dtype, fronts.n * columns);
  applyReflectors({ factor: fronts, adjoint: true, m: rows, columns, x, y });
  return y;
}

/** Q·y, in which only the first `rank` rows of y count. */
function timesQ({ fronts, rows }: Reflected, columns: number, y: Raw): Raw {
  const x = allocateRaw(fronts.dtype, rows * columns);
  applyReflectors({ factor: fronts, adjoint: false, m: rows, columns, x, y });
  return x;
}

/** The part of x that lies in the range of B. It spoils x. */
export function projectOntoRange({ fronts, scaled }: OrthogonalFactors, x: Raw): Raw {
  const reflected = { fronts, rows: scaled.a.rows };
  return timesQ(reflected, 1, timesAdjointOfQ(reflected, 1, x));
}

function inverseOfReflected(reflected: Reflected, colOrder: Int32Array): Inverse {
  const { fronts, rows } = reflected;
  return {
    dtype: fronts.dtype,
    shape: shapeOf(rows, fronts.n),
    rowOrder: null,
    colOrder,
    solve(work, columns, adjoint) {
      if (adjoint) {
        solveFronts(fronts, BY_ADJOINT_OF_R, fronts.n, 0, columns, work);
        return timesQ(reflected, columns, work);
      }
      const y = timesAdjointOfQ(reflected, columns, work);
      solveFronts(fronts, BY_R, fronts.n, 0, columns, y);
      return y;
    },
    keptIn: (space) => inverseOfReflected(space.keep(reflected), colOrder),
  };
}

/** Least squares with B, where dependent columns get zeros; and the least norm with Bᴴ, where they are ignored. */
export function pseudoinverseOf({ fronts, scaled, colOrder }: OrthogonalFactors): Inverse {
  return inverseOfReflected({ fronts, rows: scaled.a.rows }, colOrder);
}

/** Whether the columns are dependent, or nearly so. */
export function judgeOrthogonal(factors: OrthogonalFactors, limits?: Limits): Verdict {
  const { rank, colOrder, scaled } = factors;
  if (rank === colOrder.length) return judge(pseudoinverseOf(factors), scaled, limits);

  const column = colOrder[rank];
  return { rcond: 0, fault: { reason: `column ${column} depends on the others`, column } };
}
