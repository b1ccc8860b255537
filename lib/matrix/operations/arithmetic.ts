// The arguments of the operations on two matrices.

import { checkFlag, checkOptions } from "../../arguments.js";
import { promote } from "../../dtype/promotion.js";
import { isComplex, realType } from "../../dtype/table.js";
import { checkScalar, elementOf, zeroOf } from "../../vector/element.js";
import { widenFor } from "../../vector/given.js";
import type { ScalarInput } from "../../vector/types.js";
import { rawScalar, tryConvert } from "../../vector/values.js";
import { type Csr, dropZeros, findEntry } from "../csr.js";
import type { Dense } from "../dense-record.js";
import { ADJOINT, band, expand, flip, type Operand, operandOf, promoted, wholeRows } from "../operand.js";
import { checkInnerShape, checkSameShape, isSameShape } from "../shape.js";
import { compressedLike } from "../stores/convert.js";
import type { Store } from "../stores/store.js";
import { addOperands, matmulDense, matmulOperands, multiplyByEntriesOf, multiplyOperands } from "./binary.js";
import { checkFactors, scaleLines } from "./scale.js";

/** Whether results that are exactly zero are kept as entries. By default they are dropped. */
export interface ZeroOptions {
  readonly storeZeros?: boolean;
}

/** The settings of `add` and `sub`, which compute `A + alpha·B` and `A − alpha·B`. */
export interface AddOptions<Factor = ScalarInput> extends ZeroOptions {
  /** 1 by default. */
  readonly alpha?: Factor;
}

function keepsZeros(where: string, { storeZeros }: ZeroOptions): boolean {
  return checkFlag(`${where}: storeZeros`, storeZeros, false);
}

/** For an operation whose only option is `storeZeros`. Gives that. */
export function checkZeroOptions(where: string, options: ZeroOptions | undefined): boolean {
  return keepsZeros(where, checkOptions(where, options, ["storeZeros"]));
}

export function finish(model: Store, result: Operand, storeZeros: boolean, source: Operand): Store {
  return compressedLike(model, storeZeros ? result : { ...result, csr: dropZeros(result.csr) }, source);
}

export function add(where: "add" | "sub", a: Store, b: Store, given?: AddOptions): Store {
  const options = checkOptions(where, given, ["alpha", "storeZeros"]);
  const { alpha = 1 } = options;
  const storeZeros = keepsZeros(where, options);
  const dtype = widenFor(promote(a.dtype, b.dtype), alpha);
  const factor = checkScalar(`${where}: alpha`, alpha, dtype);
  checkSameShape(where, a.shape, b.shape);
  const source = a.operand();
  const signed = where === "sub" ? elementOf(dtype).negate(factor) : factor;
  return compressedLike(a, addOperands(source, rawScalar(dtype, signed), b.operand(), dtype, storeZeros), source);
}

export function multiply(a: Store, b: Store, options?: ZeroOptions): Store {
  const storeZeros = checkZeroOptions("multiply", options);
  checkSameShape("multiply", a.shape, b.shape);
  const source = a.operand();
  return finish(a, multiplyOperands(source, b.operand(), promote(a.dtype, b.dtype)), storeZeros, source);
}

/** A dense matrix with one row or one column stands for as many as A has. */
export function multiplyByDense(a: Store, b: Dense, options?: ZeroOptions): Store {
  const storeZeros = checkZeroOptions("multiply", options);
  const [rows, cols] = b.shape.map((size, axis) => (size === 1 ? a.shape[axis] : size));
  if (!isSameShape(a.shape, [rows, cols])) checkSameShape("multiply", a.shape, b.shape);
  const source = a.operand();
  return finish(a, multiplyByEntriesOf(source, b, promote(a.dtype, b.values.dtype)), storeZeros, source);
}

export function matmul(a: Store, b: Store, options?: ZeroOptions): Store {
  const storeZeros = checkZeroOptions("matmul", options);
  checkInnerShape("matmul", a.shape, b.shape);
  const source = a.operand();
  return finish(a, matmulOperands(source, b.operand(), promote(a.dtype, b.dtype)), storeZeros, source);
}

export function matmulByDense(a: Store, b: Dense, options?: ZeroOptions): Dense {
  checkOptions("matmul", options, ["storeZeros"]);
  checkInnerShape("matmul", a.shape, b.shape);
  return matmulDense(a.operand(), b, promote(a.dtype, b.values.dtype));
}

/** The Hermitian matrix with the lower triangle of `a`, whose two triangles differ only by rounding. */
function exactlyHermitian(a: Csr): Csr {
  const lower = band(a, -Infinity, 0);
  const part = realType(a.dtype);
  for (let i = 0; isComplex(a.dtype) && i < a.rows; i++) {
    const at = findEntry(lower, i, i);
    if (at >= 0) elementOf(part).write(lower.data, 2 * at + 1, zeroOf(part));
  }
  return expand({ ...lower, symmetry: "hermitian" });
}

export function gram(store: Store, d: unknown): Store {
  const weights = d === undefined ? undefined : checkFactors("gram", store, d, "row");
  const dtype = weights?.dtype ?? store.dtype;
  const source = store.operand();
  const a = operandOf(wholeRows(promoted(source, dtype)));
  const weighted = weights ? operandOf(scaleLines(a.csr, weights, "row")) : a;
  const { csr } = matmulOperands(flip(a, ADJOINT), weighted, dtype);
  const isReal = !weights || !isComplex(dtype) || tryConvert(weights, realType(dtype), true).firstInexact < 0;
  return finish(store, operandOf(isReal ? exactlyHermitian(csr) : csr), false, source);
}
