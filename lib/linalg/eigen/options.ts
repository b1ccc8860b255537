import { argumentError, checkInteger, checkNonNegative } from "../../arguments.js";
import type { DType } from "../../dtype/table.js";
import { epsilonOf, recurrenceEpsilonOf } from "../numbers.js";

/** The settings that `eigsh` and `svds` share. */
export interface SpectrumOptions {
  /** How many to find: 6 by default, or all if there are fewer. */
  readonly k?: number;
  /**
   * The residual to reach, relative to each value, or to a thousandth of the largest if that is more: 1e-10 by default,
   * and 1e-5 in single precision.
   */
  readonly rtol?: number;
  /** The most Lanczos steps of one search: by default ten times the size, and at least 2,000. */
  readonly maxIterations?: number;
}

export const SPECTRUM_OPTIONS = ["k", "rtol", "maxIterations"] as const;

export function checkSpectrumOptions(
  where: string,
  options: SpectrumOptions,
  dtype: DType,
  n: number,
): Required<SpectrumOptions> {
  const k = checkInteger(`${where}: k`, options.k ?? Math.min(6, n), Math.min(1, n));
  if (k > n) throw argumentError(`${where}: k`, k, `at most ${n}, the number that there are`);
  return {
    k,
    rtol: checkNonNegative(`${where}: rtol`, options.rtol ?? (epsilonOf(dtype) > 1e-10 ? 1e-5 : 1e-10)),
    maxIterations: checkInteger(`${where}: maxIterations`, options.maxIterations ?? Math.max(10 * n, 2000), 1),
  };
}

/** The largest true residual, relative to the size of the matrix, that bears out the process's own estimates. */
export function allowedResidual(dtype: DType, rtol: number): number {
  return 10 * Math.max(rtol, 100 * recurrenceEpsilonOf(dtype));
}
