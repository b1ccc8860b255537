import { checkChoice, checkFlag, checkOptions } from "../../arguments.js";
import { denseToCsr } from "../../backend/generated/kernels.js";
import type { DType } from "../../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import type { DTypeOf, VectorInput } from "../../vector/types.js";
import { holdValues } from "../../vector/values.js";
import { FAMILY, type MatrixOf } from "../classes/formats.js";
import { makeCsr, type Types, wideningIndices } from "../csr.js";
import { type DenseMatrix, denseOf } from "../dense-matrix.js";
import { Dense } from "../dense-record.js";
import { itypeFor } from "../indices.js";
import { type Operand, operandOf } from "../operand.js";
import type { ZeroOptions } from "../operations/arithmetic.js";
import { storeAs } from "../stores/convert.js";
import { ListStore } from "../stores/list.js";
import { denseFromRows } from "./dense.js";
import { checkTypes, TYPE_OPTIONS, type TypeOptions } from "./options.js";

const OWN_FORMATS = ["csr", "csc", "coo", "ll"] as const;
/** The formats that hold entries of their own. */
export type OwnFormat = (typeof OWN_FORMATS)[number];

/** The settings of `fromDense`. */
export interface FromDenseOptions<D extends DType = DType, F extends OwnFormat = OwnFormat>
  extends TypeOptions<D>,
    ZeroOptions {
  /** `"csr"` by default. */
  readonly format?: F;
}

/** The values must have the dtype. */
export function sparseFromDense(
  { shape, order, values }: Dense,
  { dtype, itype: least }: Types,
  keepsZeros: boolean,
): Operand {
  const [lines, width] = order === "row" ? shape : shape.toReversed();
  return wideningIndices(itypeFor(least, ...shape), (itype) => {
    const arrays = denseToCsr({ dtype, itype, rows: lines, cols: width, data: values.raw, keepsZeros });
    return operandOf(makeCsr({ dtype, itype }, lines, width, arrays), order === "column");
  });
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
  checkNoExtra("fromDense", arguments, 2, AFTER_OPTIONS);
  const given = checkOptions("fromDense", options, [...TYPE_OPTIONS, "format", "storeZeros"]);
  const format = checkChoice("fromDense: format", given.format ?? "csr", OWN_FORMATS);
  const storeZeros = checkFlag("fromDense: storeZeros", given.storeZeros, false);
  const { shape, order, values } = denseOf(source) ?? denseFromRows("fromDense", source, given);
  const types = checkTypes("fromDense", given, values.dtype);
  const held = new Dense(shape, order, holdValues("fromDense: data", values, types.dtype));
  const store = storeAs(format, sparseFromDense(held, types, storeZeros), null);
  if (store instanceof ListStore) store.storeZeros = storeZeros;
  return FAMILY.matrix(store);
}
