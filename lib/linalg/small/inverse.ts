import { NonzerosError } from "../../errors.js";
import { Dense } from "../../matrix/dense-record.js";
import { sparseFromDense } from "../../matrix/makers/from-dense.js";
import { AS_IS, wholeRows } from "../../matrix/operand.js";
import { shapeOf } from "../../matrix/shape.js";
import { SquareSolver } from "../direct/square-solver.js";
import { Small } from "./matrix.js";

/** By the sparse LU, with its refinement. Nothing for a singular matrix. */
export function inverseOf({ dtype, rows: n, values }: Small): Small | undefined {
  const where = "a small inverse";
  const a = wholeRows(sparseFromDense(new Dense(shapeOf(n, n), "column", values), { dtype, itype: "int32" }, false));
  try {
    const solver = SquareSolver.of(
      "lu",
      { where, a, itype: "int32" },
      { ordering: "auto", allowSingular: false, minRcond: 0 },
    );
    return new Small(n, n, solver.solve(where, { values: Small.identity(dtype, n).values, count: n }, AS_IS));
  } catch (error) {
    if (error instanceof NonzerosError && ["ERR_SINGULAR", "ERR_NOT_CONVERGED"].includes(error.code)) return undefined;
    throw error;
  }
}
