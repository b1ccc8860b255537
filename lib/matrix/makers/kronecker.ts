// Kronecker products and sums.

import { checkOptions } from "../../arguments.js";
import type { ResultType } from "../../dtype/promotion.js";
import type { DType } from "../../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import { ones } from "../../vector/values.js";
import type { CSRMatrix } from "../classes/formats.js";
import type { SparseMatrix } from "../classes/sparse-matrix.js";
import { storeOf } from "../classes/store-of.js";
import { type Types, withIType } from "../csr.js";
import { itypeFor } from "../indices.js";
import { type Operand, operandOf, unshared, wholeRows } from "../operand.js";
import { addOperands, kronOperands } from "../operations/binary.js";
import { identityColumns } from "../operations/build.js";
import { everything } from "../selection.js";
import { checkSquare } from "../shape.js";
import { type CommonType, checkCommonTypes, checkList, heldIn } from "./combined.js";
import { asCSRMatrix, TYPE_OPTIONS, type TypeOptions } from "./options.js";

function inIType<D extends DType>(a: Operand, { itype }: Types): CSRMatrix<D> {
  const csr = wholeRows(a);
  return asCSRMatrix(operandOf(withIType(csr, itypeFor(itype, csr.rows, csr.cols, csr.indices.length))));
}

function productOf(matrices: readonly unknown[], nameOf: (k: number) => string, options: unknown): CSRMatrix {
  const stores = matrices.map((matrix, k) => storeOf(`kron: ${nameOf(k)}`, matrix));
  const types = checkCommonTypes("kron", checkOptions("kron", options as TypeOptions, TYPE_OPTIONS), stores);
  const factors = stores.map((store, k) => heldIn(`kron: ${nameOf(k)}`, store, types));
  if (factors.length === 1) return inIType(operandOf(unshared(wholeRows(factors[0]), factors[0])), types);

  return inIType(
    factors.reduce((product, factor) => kronOperands(product, factor, types.dtype)),
    types,
  );
}

/** The Kronecker product, whose blocks are `A(i, j)·B`; or that of a list of matrices, from left to right. */
export function kron<M extends SparseMatrix, D extends DType = CommonType<M["dtype"]>>(
  list: readonly M[],
  options?: TypeOptions<D>,
): NoInfer<CSRMatrix<D>>;
export function kron<E extends DType, F extends DType, D extends DType = ResultType<E, F>>(
  A: SparseMatrix<E>,
  B: SparseMatrix<F>,
  options?: TypeOptions<D>,
): NoInfer<CSRMatrix<D>>;
export function kron(first: unknown, second?: unknown, options?: TypeOptions): CSRMatrix {
  const isList = Array.isArray(first);
  checkNoExtra("kron", arguments, isList ? 2 : 3, AFTER_OPTIONS);
  if (isList) return productOf(checkList("kron: the list", first, "matrices"), (k) => `list[${k}]`, second);
  return productOf([first, second], (k) => "AB"[k], options);
}

/** The Kronecker sum of two square matrices, `I ⊗ A + B ⊗ I`: the operator of a grid from those of its sides. */
export function kronsum<E extends DType, F extends DType, D extends DType = ResultType<E, F>>(
  A: SparseMatrix<E>,
  B: SparseMatrix<F>,
  options?: TypeOptions<D>,
): NoInfer<CSRMatrix<D>> {
  checkNoExtra("kronsum", arguments, 3, AFTER_OPTIONS);
  const [a, b] = [storeOf("kronsum: A", A), storeOf("kronsum: B", B)];
  const types = checkCommonTypes("kronsum", checkOptions("kronsum", options, TYPE_OPTIONS), [a, b]);
  const { dtype } = types;
  const [m, n] = [checkSquare("kronsum: A", a.shape), checkSquare("kronsum: B", b.shape)];

  const identity = (size: number): Operand => identityColumns(types, size, everything(size));
  const first = kronOperands(identity(n), heldIn("kronsum: A", a, types), dtype);
  const second = kronOperands(heldIn("kronsum: B", b, types), identity(m), dtype);
  return inIType(addOperands(first, ones(dtype, 1).raw, second, dtype), types);
}
