import { checkFunction, checkOptions } from "../../arguments.js";
import { checkDType, type DType } from "../../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import type { VectorInput, VectorOf } from "../../vector/types.js";
import { FAMILY } from "../classes/formats.js";
import type { LinearOperator } from "../classes/linear-operator.js";
import type { VectorFunction } from "../operators/expression.js";
import { checkShape } from "../shape.js";

/** The settings of `operator`. */
export interface OperatorOptions<D extends DType = DType> {
  /** `[rows, columns]` */
  readonly shape: readonly number[];
  /** `"float64"` by default. */
  readonly dtype?: D;
  /** Gives `A·x`. It gets a vector of its own, of this dtype; an integer operator gets `float64` in a wider product. */
  readonly matvec: (x: VectorOf<NoInfer<D>>) => VectorInput;
  /** Gives `Aᴴ·x`, which `T` and `H` need. */
  readonly rmatvec?: (x: VectorOf<NoInfer<D>>) => VectorInput;
}

/** A linear operator from a function. */
export function operator<D extends DType = "float64">(options: OperatorOptions<D>): NoInfer<LinearOperator<D>> {
  checkNoExtra("operator", arguments, 1, AFTER_OPTIONS);
  const {
    shape,
    dtype = "float64",
    matvec,
    rmatvec,
  } = checkOptions("operator", options, ["shape", "dtype", "matvec", "rmatvec"]);
  return FAMILY.operator({
    kind: "function",
    shape: checkShape("operator", shape),
    dtype: checkDType("operator: dtype", dtype),
    matvec: checkFunction("operator: matvec", matvec) as VectorFunction,
    rmatvec: rmatvec === undefined ? undefined : (checkFunction("operator: rmatvec", rmatvec) as VectorFunction),
  });
}
