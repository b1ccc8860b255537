// A factor in the arrays of native/templates/factor/fronts.h, and what can be asked of it.

import type { FrontFactor } from "../../backend/generated/kernels.js";
import { frontEntries, frontPivots, solveFronts, summarizePivots } from "../../backend/generated/kernels.js";
import type { KernelArray, Raw } from "../../dtype/raw.js";
import { type Csr, checkEntriesFit, compress } from "../../matrix/csr.js";
import type { Complex } from "../../vector/element.js";
import { allocateRaw, allocateValues, castValues, readValue, type Values } from "../../vector/values.js";
import { allocateInts } from "../ordering/permutations.js";

export type Fronts = FrontFactor;

export function arraysOf({ fronts, indices, values, moved }: Fronts): KernelArray[] {
  return [fronts, indices, values, moved];
}

export interface Pivots {
  readonly diagonal: Values;
  /** The entry to the right of each, within a 2 × 2 block. */
  readonly coupling: Values;
  /** For QR: the row in which each ends up, and the number of reflectors. */
  readonly rows: Int32Array;
  readonly reflectors: number;
}

export function substitute(factor: Fronts, steps: number, columns: number, x: Raw): void {
  solveFronts(factor, steps, columns, x);
}

export function pivotsOf(factor: Fronts): Pivots {
  const { dtype, n } = factor;
  const [diagonal, coupling, rows] = [allocateValues(dtype, n), allocateValues(dtype, n), allocateInts(n)];
  return {
    diagonal,
    coupling,
    rows,
    reflectors: frontPivots(factor, diagonal.raw, coupling.raw, rows),
  };
}

/** See factor/summarize_pivots.c. */
export function summarize(
  { diagonal, coupling }: Pick<Pivots, "diagonal" | "coupling">,
  tolerance = 0,
): ReturnType<typeof summarizePivots> & { sign: Complex } {
  const { dtype, length, raw } = diagonal;
  const sign = allocateValues(dtype, 1);
  const summary = summarizePivots(dtype, length, raw, coupling.raw, tolerance, sign.raw);
  return { ...summary, sign: readValue(castValues(sign, "complex128"), 0) as Complex };
}

export function countEntries(factor: Fronts, upper: boolean): number {
  return frontEntries({ factor, upper, room: 0 });
}

/** The unit triangle L, or U. */
export function triangleOf(fronts: Fronts, upper: boolean): Csr {
  const { dtype, n } = fronts;
  const count = countEntries(fronts, upper);
  checkEntriesFit(dtype, count, 3);
  const [row, col, data] = [allocateInts(count), allocateInts(count), allocateRaw(dtype, count)];
  frontEntries({ factor: fronts, upper, room: count, row, col, data });
  return compress({ dtype, itype: "int32", shape: [n, n], symmetry: "general", row, col, data });
}
