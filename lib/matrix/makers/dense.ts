import { checkChoice, checkFlag, checkOptions } from "../../arguments.js";
import { counted } from "../../counted.js";
import type { DType } from "../../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import { checkVector, commonDType, defaultDType, isVector, ownValuesOf, valuesOf } from "../../vector/given.js";
import type { DTypeOf, Vector, VectorInput } from "../../vector/types.js";
import { allocateValues } from "../../vector/values.js";
import { DenseMatrix } from "../dense-matrix.js";
import { Dense, ORDERS, type Order } from "../dense-record.js";
import { checkShape, formatShape, shapeError } from "../shape.js";
import { checkNestedRows, flattenRows } from "./nested-rows.js";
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

export function denseFromRows(where: string, rows: unknown, options: TypeOptions): Dense {
  const nested = checkNestedRows(`${where}: rows`, rows);
  const { dtype } = checkTypes(where, options, commonDType(nested.rows));
  return new Dense(
    nested.shape,
    "row",
    flattenRows(`${where}: rows`, nested, allocateValues(dtype, nested.shape[0] * nested.shape[1])),
  );
}

function denseFromOptions(options: DenseOptions): DenseMatrix {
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
      `data has ${counted(given.length, "value")}, but a ${formatShape(shape)} matrix has ${shape[0] * shape[1]}`,
    );
  }
  if (shares && given.dtype !== dtype) throw cannotShare("dense", `converting to a vector of ${dtype}`);
  const values = (shares ? valuesOf : ownValuesOf)("dense: data", given, dtype);
  return new DenseMatrix(new Dense(shape, order, values), shares ? (data as Vector) : undefined);
}

/** A matrix that stores every value: from its rows as nested arrays, or from a shape and one vector. */
export function dense<V extends VectorInput, D extends DType = DTypeOf<V>>(
  rows: readonly V[],
  options?: Pick<DenseOptions<V, D>, "dtype" | "order">,
): NoInfer<DenseMatrix<D>>;
export function dense<V extends VectorInput = Float64Array, D extends DType = DTypeOf<V>>(
  options: DenseOptions<V, D>,
): NoInfer<DenseMatrix<D>>;
export function dense(source: unknown, options?: Pick<DenseOptions, "dtype" | "order">): DenseMatrix {
  const isNested = Array.isArray(source) && (source.length === 0 || isVector(source[0]));
  checkNoExtra("dense", arguments, isNested ? 2 : 1, AFTER_OPTIONS);
  if (!isNested) return denseFromOptions(source as DenseOptions);

  const { dtype, order = "row" } = checkOptions("dense", options, ["dtype", "order"]);
  return new DenseMatrix(denseFromRows("dense", source, { dtype }).inOrder(checkChoice("dense: order", order, ORDERS)));
}
