// The public iterative solvers. None throws when it fails to converge: look at `converged` and `reason`.

import type { FloatingType } from "../../dtype/promotion.js";
import type { DType } from "../../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import type { MatrixOrOperator } from "../../matrix/classes/linear-operator.js";
import type { PromotedBy, VectorInput } from "../../vector/types.js";
import { asVector } from "../../vector/vector.js";
import { BICGSTAB } from "./bicgstab.js";
import { CG } from "./cg.js";
import { GMRES } from "./gmres.js";
import { iterate } from "./iterate.js";
import { LGMRES } from "./lgmres.js";
import { LSMR } from "./lsmr.js";
import { LSQR } from "./lsqr.js";
import type { Method } from "./method.js";
import { MINRES } from "./minres.js";
import { checkProblem, type IterativeOptions, type IterativeResult } from "./options.js";
import { TFQMR } from "./tfqmr.js";

export type MethodName = "cg" | "minres" | "gmres" | "lgmres" | "bicgstab" | "tfqmr" | "lsqr" | "lsmr";

export const METHODS: Readonly<Record<MethodName, Method>> = {
  cg: CG,
  minres: MINRES,
  gmres: GMRES,
  lgmres: LGMRES,
  bicgstab: BICGSTAB,
  tfqmr: TFQMR,
  lsqr: LSQR,
  lsmr: LSMR,
};

/** The type of `cg`, `gmres` and their kin. */
export type IterativeSolver = <D extends DType, B extends VectorInput>(
  A: MatrixOrOperator<D>,
  b: B,
  options?: IterativeOptions,
) => IterativeResult<PromotedBy<FloatingType<D>, B>>;

function solverOf(name: MethodName): IterativeSolver {
  return function solver(A, b, options) {
    checkNoExtra(name, arguments, 3, AFTER_OPTIONS);
    const result = iterate(METHODS[name], checkProblem(name, METHODS[name], A, b, options));
    return { ...result, x: asVector(result.x) };
  };
}

/**
 * Conjugate gradients, for a symmetric (Hermitian) positive definite `A`. See `converged`: it does not throw. Cut short
 * by `maxIterations`, it gives its last iterate, whose error is the least though its residual may not be.
 */
export const cg: IterativeSolver = solverOf("cg");

/** For a symmetric (Hermitian) `A` that may be indefinite. A preconditioner must be positive definite. */
export const minres: IterativeSolver = solverOf("minres");

/** For any square `A`. It keeps `restart` vectors, and its residual never grows. */
export const gmres: IterativeSolver = solverOf("gmres");

/** For any square `A`, in less memory than `gmres`, with two products an iteration. */
export const bicgstab: IterativeSolver = solverOf("bicgstab");

/** As `gmres`, but it stalls less at its restarts, and takes a preconditioner that varies. It keeps twice the vectors. */
export const lgmres: IterativeSolver = solverOf("lgmres");

/** As `bicgstab`, with a smoother residual, and one product an iteration. */
export const tfqmr: IterativeSolver = solverOf("tfqmr");

/** Least squares, for an `A` of any shape. From zero, with no preconditioner, it finds the solution of least norm. */
export const lsqr: IterativeSolver = solverOf("lsqr");

/** As `lsqr`, but `‖Aᴴ·r‖` falls at each step, so it can be stopped sooner. */
export const lsmr: IterativeSolver = solverOf("lsmr");
