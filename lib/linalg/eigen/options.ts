import { argumentError, checkInteger, checkNonNegative } from "../../arguments.js";
import { counted } from "../../counted.js";
import type { DType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { shapeError } from "../../matrix/shape.js";
import * as vec from "../../vector/algebra/index.js";
import { checkVector, ownValuesOf } from "../../vector/given.js";
import type { VectorInput } from "../../vector/types.js";
import type { Values } from "../../vector/values.js";
import { checkFiniteVector } from "../finite.js";
import { epsilonOf, recurrenceEpsilonOf } from "../numbers.js";

/** The settings that `eigs`, `eigsh` and `svds` share. */
export interface SpectrumOptions {
  /** How many to find: 6 by default, or all if there are fewer. */
  readonly k?: number;
  /**
   * The residual to reach, relative to each value, or to a thousandth of the largest if that is more: 1e-10 by default,
   * and 1e-5 in single precision.
   */
  readonly rtol?: number;
  /** The most steps of one search: by default ten times the size, and at least 2,000. */
  readonly maxIterations?: number;
  /** The first vector, such as an earlier result; by default a random one. For `svds`, it is as long as the shorter side. */
  readonly v0?: VectorInput;
}

export interface SpectrumSettings extends Required<Omit<SpectrumOptions, "v0">> {
  /** In the dtype, and with its largest entry near 1. */
  readonly v0?: Values;
}

export const SPECTRUM_OPTIONS = ["k", "rtol", "maxIterations", "v0"] as const;

function checkStart(where: string, v0: unknown, dtype: DType, n: number): Values {
  const given = checkVector(`${where}: v0`, v0);
  if (given.length !== n) throw shapeError(where, `v0 has ${counted(given.length, "entry")}, but must have ${n}`);
  const values = ownValuesOf(`${where}: v0`, given, dtype);
  checkFiniteVector(`${where}: v0`, values);

  const exponent = vec.exponentOf(values);
  if (exponent === -Infinity && n > 0) throw new NonzerosError("ERR_ARGUMENT", `${where}: v0 is all zeros`);
  return n > 0 ? vec.shifted(values, -exponent) : values;
}

export function checkSpectrumOptions(
  where: string,
  options: SpectrumOptions,
  dtype: DType,
  n: number,
): SpectrumSettings {
  const k = checkInteger(`${where}: k`, options.k ?? Math.min(6, n), Math.min(1, n));
  if (k > n) throw argumentError(`${where}: k`, k, `at most ${n}, the number that there are`);
  return {
    k,
    v0: options.v0 === undefined ? undefined : checkStart(where, options.v0, dtype, n),
    rtol: checkNonNegative(`${where}: rtol`, options.rtol ?? (epsilonOf(dtype) > 1e-10 ? 1e-5 : 1e-10)),
    maxIterations: checkInteger(`${where}: maxIterations`, options.maxIterations ?? Math.max(10 * n, 2000), 1),
  };
}

/** The largest true residual, relative to the size of the matrix, that bears out the process's own estimates. */
export function allowedResidual(dtype: DType, rtol: number): number {
  return 10 * Math.max(rtol, 100 * recurrenceEpsilonOf(dtype));
}
