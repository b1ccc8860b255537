// Operations on two matrices, over their records.

import {
  addValues,
  csrAdd,
  csrKron,
  csrMatmul,
  csrMultiply,
  csrTimesDense,
  densePositions,
  isSamePattern,
  productBounds,
} from "../../backend/generated/kernels.js";
import type { Raw } from "../../dtype/raw.js";
import type { DType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import * as vec from "../../vector/algebra/index.js";
import { allocateOutput, castValues } from "../../vector/values.js";
import {
  checkEntriesFit,
  commonIType,
  dropZeros,
  makeCsr,
  prune,
  valuesIn,
  wideningIndices,
  withIType,
  withValues,
} from "../csr.js";
import { Dense } from "../dense-record.js";
import { itypeFor } from "../indices.js";
import {
  alignedPair,
  expand,
  type Operand,
  operandOf,
  promoted,
  transposed,
  wholeRows,
  withoutConjugation,
} from "../operand.js";
import { allocateCoordinates } from "../selection.js";
import { shapeOf } from "../shape.js";
import { planOf } from "./product.js";

/** A + alpha·B, for equal shapes. */
export function addOperands(a: Operand, alpha: Raw, b: Operand, dtype: DType, storeZeros = true): Operand {
  const { left, right, transposed: isTransposed } = alignedPair(a, b, dtype);
  // As for a stiffness and a mass matrix. The sum then shares their pattern.
  if (isSamePattern(left, right)) {
    const sum = allocateOutput(dtype, left.indices.length);
    const zeros = addValues(dtype, sum.length, left.data, alpha, right.data, sum.raw);
    const csr = withValues(left, sum);
    return operandOf(storeZeros || zeros === 0 ? csr : prune(csr, 0), isTransposed);
  }
  return wideningIndices(left.itype, (itype) => {
    const arrays = csrAdd(withIType(left, itype), alpha, withIType(right, itype));
    const csr = makeCsr({ dtype, itype }, left.rows, left.cols, arrays);
    return operandOf(storeZeros ? csr : dropZeros(csr), isTransposed);
  });
}

/** Entry by entry, for equal shapes. */
export function multiplyOperands(a: Operand, b: Operand, dtype: DType): Operand {
  const { left, right, transposed: isTransposed } = alignedPair(a, b, dtype);
  return operandOf(makeCsr(left, left.rows, left.cols, csrMultiply(left, right)), isTransposed);
}

/** Each entry of A times the value of B in its place, or in B's only row or column. */
export function multiplyByEntriesOf(a: Operand, b: Dense, dtype: DType): Operand {
  const whole = expand(withoutConjugation(promoted(a, dtype)).csr);
  const { shape, order, values } = a.transposed ? b.transposed : b;
  const strides = order === "row" ? [shape[1], 1] : [1, shape[0]];
  const [rowStride, colStride] = strides.map((stride, axis) => (shape[axis] === 1 ? 0 : stride));
  const positions = allocateCoordinates(whole.indices.length);
  densePositions(whole, rowStride, colStride, positions);

  const factors = allocateOutput(values.dtype, positions.length);
  vec.gather(factors, values, positions);
  const products = castValues(factors, dtype);
  vec.multiply(products, valuesIn(whole), products);
  return operandOf(withValues(whole, products), a.transposed);
}

/** A·B, for shapes that fit. */
export function matmulOperands(a: Operand, b: Operand, dtype: DType): Operand {
  if (a.transposed && b.transposed) return transposed(matmulOperands(transposed(b), transposed(a), dtype));
  const factors = [wholeRows(promoted(a, dtype)), wholeRows(promoted(b, dtype))] as const;
  const [left, right] = factors.map((factor) => withIType(factor, commonIType(...factors)));
  const { work, leastEntries } = productBounds(left, right);
  checkEntriesFit(dtype, leastEntries);
  return wideningIndices(itypeFor(left.itype, leastEntries), (itype) => {
    const arrays = csrMatmul(withIType(left, itype), withIType(right, itype), Math.min(work, Number.MAX_SAFE_INTEGER));
    return operandOf(makeCsr({ dtype, itype }, left.rows, right.cols, arrays));
  });
}

export function matmulDense(a: Operand, b: Dense, dtype: DType): Dense {
  const rows = wholeRows(promoted(a, dtype));
  const width = b.shape[1];
  const product = allocateOutput(dtype, rows.rows * width);
  csrTimesDense(rows, planOf(rows), width, castValues(b.inOrder("row").values, dtype).raw, product.raw);
  return new Dense(shapeOf(rows.rows, width), "row", product);
}

export function kronOperands(a: Operand, b: Operand, dtype: DType): Operand {
  const [left, right] = [wholeRows(promoted(a, dtype)), wholeRows(promoted(b, dtype))];
  const [rows, cols, entries] = [
    left.rows * right.rows,
    left.cols * right.cols,
    left.indices.length * right.indices.length,
  ];
  if (Math.max(rows, cols) > Number.MAX_SAFE_INTEGER) {
    throw new NonzerosError(
      "ERR_LIMIT",
      `kron: the result would be ${rows} × ${cols}, but a dimension must be below 2^53`,
    );
  }
  checkEntriesFit(dtype, entries);
  const itype = itypeFor(commonIType(left, right), rows, cols, entries);
  return operandOf(
    makeCsr({ dtype, itype }, rows, cols, csrKron(withIType(left, itype), withIType(right, itype), entries)),
  );
}
