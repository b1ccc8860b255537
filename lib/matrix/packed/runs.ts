// Runs of rows that repeat, as on a grid with constant coefficients. native/templates/packed/find_runs.c describes them.
import { findRuns } from "../../backend/generated/kernels.js";
import type { IndexArray } from "../../dtype/raw.js";
import { type Csr, makeCsr } from "../csr.js";

export interface Runs {
  readonly kind: "runs";
  readonly rows: number;
  readonly starts: IndexArray;
  readonly heads: Csr;
}

/** Shorter runs leave the vector lanes empty. */
const LEAST_MEAN_RUN = 12;

/** Nothing if too few rows repeat. */
export function asRuns(a: Csr): Runs | undefined {
  const { starts, heads } = findRuns(a, Math.floor(a.indices.length / LEAST_MEAN_RUN));
  const count = starts.length - 1;
  return count > 0 ? { kind: "runs", rows: a.rows, starts, heads: makeCsr(a, count, a.cols, heads) } : undefined;
}
