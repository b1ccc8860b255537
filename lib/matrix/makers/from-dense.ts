import { checkChoice, checkFlag, checkOptions } from "../../arguments.js";
import { denseToCsr } from "../../backend/generated/kernels.js";
import type { DType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { checkVector, commonDType, defaultDType, ownValuesOf, valuesOf } from "../../vector/given.js";
import type { DTypeOf, Vector, VectorInput } from "../../vector/types.js";
import { allocateValues, holdValues } from "../../vector/values.js";
import { FAMILY, type MatrixOf } from "../classes/formats.js";
import type { Types } from "../csr.js";
import { makeCsr, wideningIndices } from "../csr.js";
import { Dense, DenseMatrix, denseOf, ORDERS, type Order } from "../dense-matrix.js";
import { itypeFor } from "../indices.js";
import { checkNestedRows, flattenRows } from "../nested-rows.js";
import { type Operand, operandOf } from "../operand.js";
import type { ZeroOptions } from "../operations/arithmetic.js";
import { checkShape, formatShape, shapeError } from "../shape.js";
import { storeAs } from "../stores/convert.js";
import { ListStore } from "../stores/list.js";
import { checkTypes, TYPE_OPTIONS, type TypeOptions } from "./options.js";

const OWN_FORMATS = ["csr", "csc", "coo", "ll"] as const;
/** The formats that hold entries of their own. */
export type OwnFormat = (typeof OWN_FORMATS)[number];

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

/** The settings of `fromDense`. */
export interface FromDenseOptions<D extends DType = DType, F extends OwnFormat = OwnFormat>
  extends TypeOptions<D>,
    ZeroOptions {
  /** `"csr"` by default. */
  readonly format?: F;
}

/** A matrix that stores every value. */
export function dense<V extends VectorInput = Float64Array, D extends DType = DTypeOf<V>>(
  options: DenseOptions<V, D>,
): DenseMatrix<NoInfer<D>> {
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
  if (shares && given.dtype !== dtype) {
    throw new NonzerosError("ERR_ARGUMENT", `dense: copy is false, but data needs converting to a vector of ${dtype}`);
  }
  const values = (shares ? valuesOf : ownValuesOf)("dense: data", given, dtype);
  return new DenseMatrix(new Dense(shape, order, values), shares ? (data as Vector) : undefined);
}

/** The values must have the dtype. */
export function sparseFromDense(
  { shape, order, values }: Dense,
  { dtype, itype: least }: Types,
  keepsZeros: boolean,
): Operand {
  const [lines, width] = order === "row" ? shape : shape.toReversed();
  return wideningIndices(itypeFor(least, ...shape), (itype) => {
    const arrays = denseToCsr(dtype, itype, lines, width, values.raw, keepsZeros);
    return operandOf(makeCsr({ dtype, itype }, lines, width, arrays), order === "column");
  });
}

function denseFromRows(rows: unknown, options: TypeOptions): Dense {
  const nested = checkNestedRows("fromDense: rows", rows);
  const { dtype } = checkTypes("fromDense", options, commonDType(nested.rows));
  return new Dense(
    nested.shape,
    "row",
    flattenRows("fromDense: rows", nested, allocateValues(dtype, nested.shape[0] * nested.shape[1])),
  );
}

/** A sparse matrix of the values that are not zero, from nested arrays or a `DenseMatrix`. */
export function fromDense<E extends DType, D extends DType = E, F extends OwnFormat = "csr">(
  matrix: DenseMatrix<E>,
  options?: FromDenseOptions<D, F>,
): MatrixOf<NoInfer<F>, NoInfer<D>>;
export function fromDense<V extends VectorInput, D extends DType = DTypeOf<V>, F extends OwnFormat = "csr">(
  rows: readonly V[],
  options?: FromDenseOptions<D, F>,
): MatrixOf<NoInfer<F>, NoInfer<D>>;
export function fromDense(source: unknown, options?: FromDenseOptions): unknown {
  const given = checkOptions("fromDense", options, [...TYPE_OPTIONS, "format", "storeZeros"]);
  const format = checkChoice("fromDense: format", given.format ?? "csr", OWN_FORMATS);
  const storeZeros = checkFlag("fromDense: storeZeros", given.storeZeros, false);
  const { shape, order, values } = denseOf(source) ?? denseFromRows(source, given);
  const types = checkTypes("fromDense", given, values.dtype);
  const held = new Dense(shape, order, holdValues("fromDense: data", values, types.dtype));
  const store = storeAs(format, sparseFromDense(held, types, storeZeros), null);
  if (store instanceof ListStore) store.storeZeros = storeZeros;
  return FAMILY.matrix(store);
}
