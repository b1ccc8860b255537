import { checkNonNegative, checkOptions } from "../../arguments.js";
import { firstDifference } from "../../backend/generated/kernels.js";
import { promote } from "../../dtype/promotion.js";
import type { Csr } from "../csr.js";
import { alignedPair, transpose, wholeRows } from "../operand.js";
import { isSameShape } from "../shape.js";
import type { Store } from "../stores/store.js";
import { mirrorOp, type Symmetry } from "../symmetry.js";

/** Two values agree when `|a − b| ≤ atol + rtol·max(|a|, |b|)`. Both are 0 by default. A NaN agrees with nothing. */
export interface Tolerance {
  readonly rtol?: number;
  readonly atol?: number;
}

function checkTolerance(where: string, given: Tolerance | undefined): Required<Tolerance> {
  const { rtol = 0, atol = 0 } = checkOptions(where, given, ["rtol", "atol"]);
  return { rtol: checkNonNegative(`${where}: rtol`, rtol), atol: checkNonNegative(`${where}: atol`, atol) };
}

/** The first position of a square general matrix that breaks the symmetry. */
export function firstAsymmetry(
  a: Csr,
  symmetry: Symmetry,
  { rtol, atol } = { rtol: 0, atol: 0 },
): [number, number] | undefined {
  const { row, col } = firstDifference(a, transpose(a, mirrorOp(symmetry)), rtol, atol);
  return row < 0 ? undefined : [row, col];
}

export function hasSymmetry(where: string, store: Store, symmetry: Symmetry, options?: Tolerance): boolean {
  const tolerance = checkTolerance(where, options);
  return store.shape[0] === store.shape[1] && !firstAsymmetry(wholeRows(store.operand()), symmetry, tolerance);
}

export function equals(a: Store, b: Store, options?: Tolerance): boolean {
  const { rtol, atol } = checkTolerance("equals", options);
  if (!isSameShape(a.shape, b.shape)) return false;
  const { left, right } = alignedPair(a.operand(), b.operand(), promote(a.dtype, b.dtype));
  return firstDifference(left, right, rtol, atol).row < 0;
}
