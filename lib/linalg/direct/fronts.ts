// A factor in the arrays of native/templates/factor/fronts.h, and what can be asked of it.

import { frontEntries, frontPivots, solveFronts, summarizePivots } from "../../backend/generated/kernels.js";
import type { FactorKind } from "../../backend/generated/shared.js";
import type { IndexArray, Raw } from "../../dtype/raw.js";
import type { DType } from "../../dtype/table.js";
import { type Csr, checkEntriesFit, compress } from "../../matrix/csr.js";
import type { Complex } from "../../vector/element.js";
import { allocateRaw, allocateValues, castValues, readValue, type Values } from "../../vector/values.js";
import { allocateInts } from "../permutations.js";

export interface Fronts {
  readonly kind: FactorKind;
  readonly dtype: DType;
  /** The columns of the matrix. */
  readonly n: number;
  readonly arrays: readonly [table: Float64Array, indices: IndexArray, values: Raw, moved: Raw];
}

export interface Pivots {
  readonly diagonal: Values;
  /** The entry to the right of each, within a 2 × 2 block. */
  readonly coupling: Values;
  /** For QR: the row in which each ends up, and the number of reflectors. */
  readonly rows: Int32Array;
  readonly reflectors: number;
}

export function substitute({ kind, dtype, n, arrays }: Fronts, steps: number, columns: number, x: Raw): void {
  solveFronts({
    dtype,
    fronts: arrays[0],
    indices: arrays[1],
    values: arrays[2],
    moved: arrays[3],
    kind,
    steps,
    n,
    columns,
    x,
  });
}

export function pivotsOf({ kind, dtype, n, arrays }: Fronts): Pivots {
  const [diagonal, coupling, rows] = [allocateValues(dtype, n), allocateValues(dtype, n), allocateInts(n)];
  return {
    diagonal,
    coupling,
    rows,
    reflectors: frontPivots({
      dtype,
      fronts: arrays[0],
      indices: arrays[1],
      values: arrays[2],
      moved: arrays[3],
      kind,
      n,
      diagonal: diagonal.raw,
      coupling: coupling.raw,
      rows,
    }),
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

export function countEntries({ dtype, arrays }: Fronts, upper: boolean): number {
  return frontEntries({
    dtype,
    fronts: arrays[0],
    indices: arrays[1],
    values: arrays[2],
    moved: arrays[3],
    upper,
    room: 0,
  });
}

/** The unit triangle L, or U. */
export function triangleOf(fronts: Fronts, upper: boolean): Csr {
  const { dtype, n, arrays } = fronts;
  const count = countEntries(fronts, upper);
  checkEntriesFit(dtype, count, 3);
  const [row, col, data] = [allocateInts(count), allocateInts(count), allocateRaw(dtype, count)];
  frontEntries({
    dtype,
    fronts: arrays[0],
    indices: arrays[1],
    values: arrays[2],
    moved: arrays[3],
    upper,
    room: count,
    row,
    col,
    data,
  });
  return compress({ dtype, itype: "int32", shape: [n, n], symmetry: "general", row, col, data });
}
