import { checkChoice, checkOptions } from "../arguments.js";
import { withTemporaryArrays } from "../backend/allocate.js";
import { FACTOR_KINDS, type FactorKind } from "../backend/generated/shared.js";
import type { FloatingType, ResultType } from "../dtype/promotion.js";
import { DTYPE_TABLE, type DType, dtypeWith } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { AFTER_OPTIONS, checkNoExtra } from "../extra-arguments.js";
import { expressionOf, LinearOperator, type MatrixOrOperator } from "../matrix/classes/linear-operator.js";
import { storeOf } from "../matrix/classes/store-of.js";
import type { DenseMatrix } from "../matrix/dense-matrix.js";
import type { PromotedBy, Vector, VectorInput, VectorOf } from "../vector/types.js";
import { allocateValues, castValues, lastingValues, subValues, writeValues } from "../vector/values.js";
import { asVector } from "../vector/vector.js";
import { checkMatrix } from "./checked-matrix.js";
import { solveDirectly } from "./direct/choose.js";
import type { FactorOptions } from "./direct/makers.js";
import { checkMinRcond } from "./direct/min-rcond.js";
import { solveIfSmall } from "./direct/quick.js";
import { iterate } from "./iterative/iterate.js";
import { checkProblem, describeStop, ITERATIVE_OPTIONS, type IterativeOptions } from "./iterative/options.js";
import { METHODS, type MethodName } from "./iterative/solvers.js";
import { checkOrdering } from "./ordering/fill-reducing.js";
import { madeByName } from "./preconditioners/named.js";
import { checkRightHandSide } from "./right-hand-side.js";

/** What `solve` can be told to use. */
export type SolveMethod =
  | "auto"
  | "cholesky"
  | "ldl"
  | "lu"
  | "qr"
  | "cg"
  | "minres"
  | "gmres"
  | "lgmres"
  | "bicgstab"
  | "tfqmr"
  | "lsqr"
  | "lsmr";

export const SOLVE_METHODS = ["auto", ...FACTOR_KINDS, ...Object.keys(METHODS)] as readonly SolveMethod[];

/** The settings of `solve`: those of a factorization, or with an iterative `method` those of that. */
export interface SolveOptions extends FactorOptions, IterativeOptions {
  /** `"auto"` by default, which picks a direct method. */
  readonly method?: SolveMethod;
}

const DIRECT_OPTIONS = ["method", "ordering", "minRcond"] as const;
const ALL_OPTIONS = [...DIRECT_OPTIONS, ...ITERATIVE_OPTIONS] as const;

function adviceForIterativeOption(key: string): string {
  return `; ${key} needs an iterative method, such as { method: "${key === "damp" ? "lsmr" : "gmres"}" }`;
}

export interface Solution {
  readonly x: Vector | DenseMatrix;
  readonly method: Exclude<SolveMethod, "auto"> | "triangular";
  /** Only for an iterative method. */
  readonly iterations?: number;
}

function solveIteratively(method: MethodName, A: unknown, b: unknown, given: IterativeOptions): Solution {
  const { shape, dtype } = expressionOf("solve: A", A);
  const { values, count, present } = checkRightHandSide("solve", b, shape, dtype);
  const options = { ...given, preconditioner: madeByName("solve", given.preconditioner, A) };
  let total = 0;
  const solution = allocateValues(values.dtype, shape[1] * count);
  // With no rows there may be any number of columns, all alike and solved by zero.
  for (let k = 0; k < (shape[0] === 0 ? Math.min(count, 1) : count); k++) {
    const column = asVector(subValues(values, k * shape[0], (k + 1) * shape[0]));
    const { x, converged, reason, iterations, residual } = iterate(
      METHODS[method],
      checkProblem("solve", METHODS[method], A, column, options),
    );
    total += iterations;
    writeValues(solution, k * shape[1], castValues(x, values.dtype));
    if (converged) continue;
    const outcome = describeStop({ reason, iterations, residual });
    throw new NonzerosError(
      "ERR_NOT_CONVERGED",
      `solve: ${method} did not converge${count > 1 ? ` for column ${k}` : ""}: ${outcome}`,
    );
  }
  return { x: present(solution), method, iterations: total };
}

/** As `solve`, but it also says how. With `mayBeQuick`, a small system goes by a dense LU, whatever its symmetry. */
export function solveAndTell(A: unknown, b: unknown, given?: SolveOptions, mayBeQuick = false): Solution {
  const { method: name = "auto", ...options } = checkOptions("solve", given, ALL_OPTIONS);
  const method = checkChoice("solve: method", name, SOLVE_METHODS);
  if (method in METHODS) return solveIteratively(method as MethodName, A, b, options);
  const { ordering, minRcond } = checkOptions<SolveOptions>(
    `solve with the method "${method}"`,
    options,
    DIRECT_OPTIONS,
    adviceForIterativeOption,
  );
  if (A instanceof LinearOperator)
    throw new NonzerosError(
      "ERR_TYPE",
      'solve: A is a LinearOperator, which needs an iterative method such as { method: "gmres" }',
    );
  const { shape, dtype } = storeOf("solve: A", A);
  const columns = checkRightHandSide("solve", b, shape, dtype);
  const settings = {
    ordering: checkOrdering("solve", ordering, shape[1]),
    minRcond: checkMinRcond("solve", minRcond),
    allowSingular: false,
  };
  storeOf("solve: A", A).checkUnchanged("solve", shape);
  // A real matrix is factored as one, whatever b is, but in the precision of b.
  const matrix = checkMatrix("solve", A, dtypeWith("float", DTYPE_TABLE[columns.values.dtype].bits));

  const hasNoWishes = method === "auto" && ordering === undefined && minRcond === undefined;
  const quick = mayBeQuick && hasNoWishes && solveIfSmall(matrix, columns);
  if (quick) return { x: columns.present(quick), method: "lu" };

  const wanted = method === "auto" ? undefined : (method as FactorKind);
  const solved = withTemporaryArrays(() => solveDirectly(matrix, columns, settings, wanted));
  return { x: columns.present(lastingValues(solved.x)), method: solved.method };
}

/**
 * Solves `A·x = b`. A square matrix goes by substitution, Cholesky, LDL or LU, whichever fits, and a singular one throws.
 * A tall one gets the least-squares solution, and a wide one the least-norm solution.
 */
export function solve<D extends DType, E extends DType>(
  A: MatrixOrOperator<D>,
  b: DenseMatrix<E>,
  options?: SolveOptions,
): NoInfer<DenseMatrix<ResultType<FloatingType<D>, FloatingType<E>>>>;
export function solve<D extends DType, B extends VectorInput>(
  A: MatrixOrOperator<D>,
  b: B,
  options?: SolveOptions,
): VectorOf<PromotedBy<FloatingType<D>, B>>;
export function solve(A: unknown, b: unknown, options?: SolveOptions): unknown {
  checkNoExtra("solve", arguments, 3, AFTER_OPTIONS);
  return solveAndTell(A, b, options, true).x;
}
