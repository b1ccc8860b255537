import { argumentError, checkFunction, checkInteger, checkNonNegative, checkOptions } from "../../arguments.js";
import { counted } from "../../counted.js";
import { floatingType, promote } from "../../dtype/promotion.js";
import { DTYPE_TABLE, type DType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { expressionOf } from "../../matrix/classes/linear-operator.js";
import type { Expression } from "../../matrix/operators/expression.js";
import { checkLength, checkSquare } from "../../matrix/shape.js";
import { checkVector, promoteWith, valuesOf } from "../../vector/given.js";
import type { VectorInput, VectorOf } from "../../vector/types.js";
import type { Values } from "../../vector/values.js";
import { checkFiniteMatrix, checkFiniteVector } from "../finite.js";
import { checkNotOneShort } from "../index-base.js";
import { checkPreconditioner, type Preconditioner } from "../preconditioners/named.js";
import type { Method, Sizes } from "./method.js";
import { ITERATIONS_PER_UNKNOWN } from "./method.js";

/** The settings of an iterative solver. It has converged when `‖b − A·x‖ ≤ max(rtol·‖b‖, atol)`. */
export interface IterativeOptions {
  /** The first guess; zero by default. */
  readonly x0?: VectorInput;
  /** 1e-8 by default, and 1e-5 in single precision. */
  readonly rtol?: number;
  /** 0 by default. */
  readonly atol?: number;
  /** Ten times the number of unknowns by default. */
  readonly maxIterations?: number;
  /** An approximation of the inverse of `A`, such as `"amg"`, `ilu(A)` or a factorization. For least squares, an M with `A·M` well conditioned. */
  readonly preconditioner?: Preconditioner;
  /** For `lsqr` and `lsmr`, which then minimize `‖A·x − b‖² + damp²·‖x‖²`; 0 by default. */
  readonly damp?: number;
  /** For `gmres` and `lgmres`, the iterations between restarts; 40 by default. */
  readonly restart?: number;
  /** Called after each iteration, counted from 1, with the solver's running estimate of the relative residual. */
  readonly onIteration?: (progress: { iteration: number; residual: number }) => void;
}

/** Why an iterative solver stopped. */
export type StopReason = "converged" | "max-iterations" | "breakdown" | "stagnated";

/** What an iterative solver gives. */
export interface IterativeResult<D extends DType = DType> {
  /** Always finite. If the solver did not converge, the best that it saw; see `cg` for the one exception. */
  x: VectorOf<D>;
  /** True only if `residual` meets the tolerance or, for least squares, the normal equations do, whatever the columns' scale. */
  converged: boolean;
  reason: StopReason;
  iterations: number;
  /** `‖b − A·x‖ / ‖b‖`, computed from the `x` above; 0 for `b = 0`. */
  residual: number;
}

/** How a solve that did not converge ended, for a message. */
export function describeStop({
  reason,
  iterations,
  residual,
}: Pick<IterativeResult, "reason" | "iterations" | "residual">): string {
  return `${reason} after ${counted(iterations, "iteration")}, with a residual of ${residual.toExponential(1)}`;
}

/** A system and its settings, checked, with the vectors in the dtype of the solve. */
export interface Problem extends Sizes {
  readonly dtype: DType;
  readonly matrix: Expression;
  readonly preconditioner?: Expression;
  readonly b: Values;
  readonly x0?: Values;
  readonly rtol: number;
  readonly atol: number;
  readonly damp?: number;
  readonly maxIterations: number;
  readonly onIteration: IterativeOptions["onIteration"];
}

export const ITERATIVE_OPTIONS = [
  "x0",
  "rtol",
  "atol",
  "maxIterations",
  "preconditioner",
  "restart",
  "damp",
  "onIteration",
] as const;
const DEFAULT_RESTART = 40;
function checkDamping(where: string, { isLeastSquares }: Method, damp: unknown = 0): number {
  if (damp !== 0 && !isLeastSquares)
    throw argumentError(`${where}: damp`, damp, "left out, as it is for lsqr and lsmr");
  if (checkNonNegative(`${where}: damp`, damp) === Infinity) throw argumentError(`${where}: damp`, damp, "finite");
  return damp as number;
}

export function checkProblem(
  where: string,
  method: Method,
  A: unknown,
  b: unknown,
  settings?: IterativeOptions,
): Problem {
  const { x0, rtol, atol = 0, maxIterations, onIteration, ...rest } = checkOptions(where, settings, ITERATIVE_OPTIONS);
  const matrix = expressionOf(`${where}: A`, A);
  const { shape } = matrix;
  const [m, n] = shape;
  if (!method.isLeastSquares) checkSquare(where, shape);
  const preconditioner = checkPreconditioner(where, rest.preconditioner, A, n);
  const given = checkVector(`${where}: b`, b);
  checkNotOneShort(where, given.length, shape);
  const dtype = floatingType(promoteWith(floatingType(matrix.dtype), given));
  if (preconditioner && DTYPE_TABLE[promote(dtype, preconditioner.dtype)].kind !== DTYPE_TABLE[dtype].kind) {
    throw new NonzerosError("ERR_TYPE", `${where}: the preconditioner is complex, but the system is ${dtype}`);
  }
  const finiteVector = (name: string, vector: unknown, length: number): Values => {
    const values = valuesOf(`${where}: ${name}`, checkVector(`${where}: ${name}`, vector), dtype);
    checkLength(where, name, values.length, length, shape);
    checkFiniteVector(`${where}: ${name}`, values);
    return values;
  };
  if (matrix.kind === "matrix") checkFiniteMatrix(`${where}: A`, matrix.store.operand());
  return {
    dtype,
    m,
    n,
    restart: Math.min(n, checkInteger(`${where}: restart`, rest.restart ?? DEFAULT_RESTART, 1)),
    matrix,
    preconditioner,
    b: finiteVector("b", b, m),
    x0: x0 === undefined ? undefined : finiteVector("x0", x0, n),
    rtol: checkNonNegative(`${where}: rtol`, rtol ?? (DTYPE_TABLE[dtype].bits === 32 ? 1e-5 : 1e-8)),
    atol: checkNonNegative(`${where}: atol`, atol),
    damp: checkDamping(where, method, rest.damp),
    maxIterations: checkInteger(`${where}: maxIterations`, maxIterations ?? ITERATIONS_PER_UNKNOWN * n, 0),
    onIteration: onIteration === undefined ? undefined : checkFunction(`${where}: onIteration`, onIteration),
  };
}
