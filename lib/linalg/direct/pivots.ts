// What the pivots of a factorization say about its matrix.

import { summarizePivots } from "../../backend/generated/kernels.js";
import type { Csr } from "../../matrix/csr.js";
import { diagonal } from "../../matrix/operations/read.js";
import { CompressedStore } from "../../matrix/stores/compressed.js";
import type { Complex } from "../../vector/element.js";
import { allocateValues, castValues, readValue, type Values } from "../../vector/values.js";

/** The block diagonal D of L·D·Lᴴ, or the diagonal of U or R. */
export interface Pivots {
  readonly diagonal: Values;
  /** The entry to the right of each, within a 2 × 2 block; and otherwise zero. */
  readonly coupling: Values;
}

export interface PivotSummary {
  /** The product of the pivots is sign·exp(logSize). */
  readonly sign: Complex;
  readonly logSize: number;
  /** How many eigenvalues of D have each sign. */
  readonly positive: number;
  readonly negative: number;
  /** The least magnitude among them, and its place. */
  readonly smallest: number;
  readonly place: number;
}

export function summarize({ diagonal, coupling }: Pivots): PivotSummary {
  const { dtype, length, raw } = diagonal;
  const sign = allocateValues(dtype, 1);
  const summary = summarizePivots(dtype, length, raw, coupling.raw, sign.raw);
  return { ...summary, sign: readValue(castValues(sign, "complex128"), 0) as Complex };
}

/** The diagonal of a matrix, as the pivots that it would be. */
export function summarizeDiagonal(a: Csr): PivotSummary {
  const values = diagonal("solve", new CompressedStore("csr", a), 0);
  return summarize({ diagonal: values, coupling: allocateValues(a.dtype, a.rows) });
}
