// Every factorization is of a scaled copy of its matrix. Scale factors are powers of two, so scaling is exact.

import {
  entryExponents,
  equilibrate,
  fitExponents,
  liftDiagonal,
  scaleEntries,
} from "../../backend/generated/kernels.js";
import { CONJUGATE, NO_EXPONENT, type ScalingRule } from "../../backend/generated/shared.js";
import { type Csr, rowIndices, valuesIn } from "../../matrix/csr.js";
import { transpose } from "../../matrix/operand.js";
import * as vec from "../../vector/algebra/index.js";
import { allocateRaw } from "../../vector/values.js";
import type { BlockLabels } from "../ordering/block-triangular.js";
import { allocateInts } from "../ordering/permutations.js";

/** Entry (i, j) is multiplied by 2^(row[i] + col[j]). */
export interface Scaling {
  readonly row: Int32Array;
  readonly col: Int32Array;
}

export interface WithAdjoint {
  readonly a: Csr;
  /** The adjoint of `a`, once it has been needed. */
  adjoint?: Csr;
}

export interface Scaled extends Scaling, WithAdjoint {
  /** Of the entries before scaling. */
  readonly exponents: Int32Array;
  /** The first row and column that have only zeros, or −1. */
  readonly emptyRow: number;
  readonly emptyCol: number;
}

/** Scale factors that differ by more than 2^this may have been misled by a few huge entries. */
const WIDE_SPREAD = 16;
/** Below the exponent of any number. It stands for the size of a matrix of zeros. */
export const LEAST_EXPONENT = -(2 ** 20);

export function adjointOf(matrix: WithAdjoint): Csr {
  matrix.adjoint ??= transpose(matrix.a, CONJUGATE);
  return matrix.adjoint;
}

export function applyScaling(a: Csr, { row, col }: Scaling): Csr {
  const data = allocateRaw(a.dtype, a.indices.length);
  scaleEntries(a, row, col, data);
  return { ...a, data };
}

/** The scaling that undoes this one, and also divides by 2^shift. */
export function inverseScaling({ row, col }: Scaling, shift = 0): Scaling {
  return { row: row.map((exponent) => -exponent - shift), col: col.map((exponent) => -exponent) };
}

/** The matrix as it was before scaling. */
export function unscaled(scaled: Scaled): Csr {
  return applyScaling(scaled.a, inverseScaling(scaled));
}

export function sumOf(exponents: Int32Array): number {
  let sum = 0;
  for (let k = 0; k < exponents.length; k++) sum += exponents[k];
  return sum;
}

/** Shares the size of the matrix between rows and columns, so that vectors stay in range on their way through. */
function balance({ row, col }: Scaling): void {
  const shift = Math.trunc((sumOf(row) / row.length - sumOf(col) / col.length) / 2) || 0;
  for (let i = 0; i < row.length; i++) row[i] -= shift;
  for (let j = 0; j < col.length; j++) col[j] += shift;
}

/** Gives each column a length near 1, so that QR can compare what is left of it with one tolerance. */
function scaleToUnitColumns(a: Csr, exponents: Int32Array, { row, col }: Scaling): void {
  const rows = rowIndices(a) as Int32Array;
  const indices = a.indices as Int32Array;
  const squares = new Float64Array(a.cols);
  for (let k = 0; k < indices.length; k++) {
    // No scaled entry is above 1, so a shift gives its square, and is much faster than a power.
    const exponent = exponents[k] + row[rows[k]] + col[indices[k]];
    squares[indices[k]] += 1 / (1 << Math.min(-2 * exponent, 30));
  }

  for (let j = 0; j < a.cols; j++) col[j] -= Math.max(0, Math.floor(Math.log2(squares[j]) / 2));
}

function scaleFrom(a: Csr, exponents: Int32Array, start: Scaling, rule: ScalingRule, hasUnitColumns = false): Scaled {
  const { emptyRow, emptyCol } = equilibrate(a, exponents, start.row, start.col, rule);
  if (hasUnitColumns) scaleToUnitColumns(a, exponents, start);
  if (rule === "rows-then-columns") balance(start);
  return { ...start, a: applyScaling(a, start), exponents, emptyRow, emptyCol };
}

/** The scaled matrix is the same for `a` times any power of two. */
export function equilibrated(a: Csr, rule: ScalingRule, hasUnitColumns = false): Scaled {
  const exponents = allocateInts(a.indices.length);
  entryExponents(a.dtype, exponents.length, a.data, exponents);
  const isSymmetric = rule === "symmetric" || rule === "diagonal";
  const size = isSymmetric ? Math.max(vec.exponentOf(valuesIn(a)), LEAST_EXPONENT) : 0;
  const start = {
    row: allocateInts(a.rows).fill(-Math.ceil(size / 2)),
    col: allocateInts(a.cols).fill(-Math.floor(size / 2)),
  };
  return scaleFrom(a, exponents, start, rule, hasUnitColumns);
}

/** For a saddle-point matrix whose definite block came out small, a scaling that lets that block's pivots pass. */
export function withLiftedDiagonal(a: Csr, scaled: Scaled, rule: ScalingRule): Scaled | undefined {
  const start = { row: scaled.row.slice(), col: scaled.col.slice() };
  return liftDiagonal(a, scaled.exponents, start.row, start.col) > 0
    ? scaleFrom(a, scaled.exponents, start, rule)
    : undefined;
}

/**
 * Equilibrates the diagonal blocks by themselves, for a matrix whose other entries dwarf theirs. Those others may come
 * out above 1, or overflow. They count as zeros in the result's `exponents`.
 */
export function withinBlocks(a: Csr, scaled: Scaled, labels: BlockLabels): Scaled {
  const rows = rowIndices(a) as Int32Array;
  const indices = a.indices as Int32Array;
  const exponents = scaled.exponents.map((exponent, k) =>
    labels.row[rows[k]] === labels.col[indices[k]] ? exponent : NO_EXPONENT,
  );
  return scaleFrom(a, exponents, { row: scaled.row.slice(), col: scaled.col.slice() }, "rows-then-columns");
}

export function spreadOf(exponents: Int32Array): number {
  return exponents.reduce((a, b) => Math.max(a, b), -Infinity) - exponents.reduce((a, b) => Math.min(a, b), Infinity);
}

/** The least and the greatest exponent of the rows that are not all zeros. */
export function rowRangeOf({ a, row, exponents }: Scaled): { least: number; greatest: number } {
  const indptr = a.indptr as Int32Array;
  let [least, greatest] = [Infinity, -Infinity];
  for (let i = 0; i < a.rows; i++) {
    let k = indptr[i];
    while (k < indptr[i + 1] && exponents[k] === NO_EXPONENT) k++;
    if (k === indptr[i + 1]) continue;
    least = Math.min(least, row[i]);
    greatest = Math.max(greatest, row[i]);
  }
  return least <= greatest ? { least, greatest } : { least: 0, greatest: 0 };
}

/**
 * Scales again, by a least-squares fit of the exponents, if the matrix was badly scaled to begin with. The fit is
 * slower than the first scaling, but a few huge entries cannot mislead it.
 */
export function rescale(a: Csr, scaled: Scaled, rule: ScalingRule, hasUnitColumns = false): Scaled | undefined {
  if (spreadOf(scaled.row) + spreadOf(scaled.col) <= WIDE_SPREAD) return undefined;
  const [row, col] = [scaled.row.slice(), scaled.col.slice()];
  fitExponents(a, scaled.exponents, row, col);

  // A symmetric scaling moves row k and column k by the mean of their two changes.
  if (rule === "symmetric") {
    for (let k = 0; k < row.length; k++) {
      const change = (row[k] - scaled.row[k] + col[k] - scaled.col[k]) >> 1;
      row[k] = scaled.row[k] + change;
      col[k] = scaled.col[k] + change;
    }
  }
  return scaleFrom(a, scaled.exponents, { row, col }, rule, hasUnitColumns);
}
