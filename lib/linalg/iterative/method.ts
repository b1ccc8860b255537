// What an iterative method is given, and what it must do.

import type { DType } from "../../dtype/table.js";
import type { OperatorAction } from "../../matrix/operators/expression.js";
import type { Values } from "../../vector/values.js";
import type { Workspace } from "../../vector/workspace.js";
import type { BestIterate } from "./best-iterate.js";

/** `maxIterations` by default. */
export const ITERATIONS_PER_UNKNOWN = 10;

export interface Sizes {
  readonly m: number;
  readonly n: number;
  readonly restart: number;
}

/** A scaled m × n system. Its vectors are in a workspace, so touch them only through `vec` and the actions. */
export interface IterativeSystem extends Sizes {
  readonly dtype: DType;
  readonly A: OperatorAction;
  /** The preconditioner, which approximates the inverse of A. */
  readonly M?: OperatorAction;
  /** Only for least squares. */
  readonly adjoints?: { readonly A: OperatorAction; readonly M?: OperatorAction };
  readonly x: Values;
  /** b − A·x when a run begins; the method's to overwrite. */
  readonly r: Values;
  /** For the method's own vectors, which last until the run ends. */
  readonly space: Workspace;
  /** The method tells it of each step before x moves. */
  readonly best: BestIterate;
  /** Sets `r` to b − A·x again, and gives its norm. */
  refresh(): number;
  /**
   * Reports an iteration and its estimate of ‖r‖. True if the run should end. For least squares it also takes ‖Aᴴ·r‖, as
   * a share of what that was when the run began.
   */
  isDone(residualNorm: number, gradientShare?: number): boolean;
}

/** `"broken"` if the method can go no further, and `"not-definite"` if it needs a definite matrix and saw that A is none. */
export type RunEnd = "sound" | "not-definite" | "broken";

export interface Method {
  readonly isLeastSquares?: boolean;
  /** Whether each step lowers the error, so that the last iterate is the best even where its residual is not. */
  readonly minimizesError?: boolean;
  /** Improves x until `isDone`, or until it needs a fresh start. */
  run(system: IterativeSystem): RunEnd;
}

/** M·v, which it leaves in `scratch`; or with no preconditioner, v itself. */
export function preconditioned(M: OperatorAction | undefined, v: Values, scratch: Values): Values {
  if (!M) return v;
  M.apply(v, scratch);
  return scratch;
}
