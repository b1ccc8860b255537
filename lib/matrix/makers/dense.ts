import { checkChoice, checkFlag, checkOptions } from "../../arguments.js";
import type { DType } from "../../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import { checkVector, defaultDType, ownValuesOf, valuesOf } from "../../vector/given.js";
import type { DTypeOf, Vector, VectorInput } from "../../vector/types.js";
import { allocateValues } from "../../vector/values.js";
import { Dense, DenseMatrix, ORDERS, type Order } from "../dense-matrix.js";
import { checkShape, formatShape, shapeError } from "../shape.js";
import { cannotShare, checkTypes, TYPE_OPTIONS, type TypeOptions } from "./options.js";

/** The settings of `dense`. */
export interface DenseOptions<V extends VectorInput = VectorInput, D extends DType = DType> extends TypeOptions<D> {
  /** `[rows, columns]` */
  readonly shape: readonly number[];
  /** All the values; zeros by default. */
  readonly data?: V;
  /** How `data` is laid out; `"row"` by default. */
  readonly order?: Order;
  /** With `false`, the matrix shares `data`, which must then need no converting. */
  readonly copy?: boolean;
}

/** A matrix that stores every value. */
export function dense<V extends VectorInput = Float64Array, D extends DType = DTypeOf<V>>(
  options: DenseOptions<V, D>,
): DenseMatrix<NoInfer<D>> {
  checkNoExtra("dense", arguments, 1, AFTER_OPTIONS);
  const {
    data,
    order = "row",
    copy,
    ...rest
  } = checkOptions("dense", options, [...TYPE_OPTIONS, "shape", "data", "order", "copy"]);
  const shape = checkShape("dense", rest.shape);
  checkChoice("dense: order", order, ORDERS);
  const shares = !checkFlag("dense: copy", copy, true);
  const given = data === undefined ? undefined : checkVector("dense: data", data);
  const { dtype } = checkTypes("dense", rest, given && defaultDType(given));
  if (!given) return new DenseMatrix(new Dense(shape, order, allocateValues(dtype, shape[0] * shape[1])));
  if (given.length !== shape[0] * shape[1]) {
    throw shapeError(
      "dense",
      `data has ${given.length} values, but a ${formatShape(shape)} matrix has ${shape[0] * shape[1]}`,
    );
  }
  if (shares && given.dtype !== dtype) throw cannotShare("dense", `converting to a vector of ${dtype}`);
  const values = (shares ? valuesOf : ownValuesOf)("dense: data", given, dtype);
  return new DenseMatrix(new Dense(shape, order, values), shares ? (data as Vector) : undefined);
}
