// A CSR record and two flags stand for any matrix: CSC is CSR transposed, and a proxy only flips a flag.

import { csrBand, csrMergeMirror, csrTranspose } from "../backend/generated/kernels.js";
import { CONJUGATE, UNCHANGED } from "../backend/generated/shared.js";
import { type DType, integerRange, isComplex, isInteger } from "../dtype/table.js";
import { elementOf, type Scalar, zeroOf } from "../vector/element.js";
import { copyValues } from "../vector/values.js";
import {
  type Csr,
  commonIType,
  compress,
  findEntry,
  isTooLong,
  makeCsr,
  rowIndices,
  swapTriplets,
  type Triplets,
  tripletsOf,
  valuesIn,
  wideningIndices,
  withDType,
  withIType,
  withValues,
} from "./csr.js";
import { applyOp, mirrorOp } from "./symmetry.js";

export interface Flags {
  readonly transposed: boolean;
  readonly conjugated: boolean;
}

export interface Operand extends Flags {
  readonly csr: Csr;
}

export const AS_IS: Flags = { transposed: false, conjugated: false };
export const ADJOINT: Flags = { transposed: true, conjugated: true };

export function operandOf(csr: Csr, transposed = false): Operand {
  return { csr, transposed, conjugated: false };
}

export function combineFlags(a: Flags, b: Flags): Flags {
  return { transposed: a.transposed !== b.transposed, conjugated: a.conjugated !== b.conjugated };
}

export function flip(a: Operand, flags: Flags): Operand {
  const { transposed, conjugated } = combineFlags(a, flags);
  return { csr: a.csr, transposed, conjugated };
}

export function transposed(a: Operand): Operand {
  return flip(a, { transposed: true, conjugated: false });
}

export function conjugateOp({ csr, conjugated }: Operand): number {
  return conjugated && isComplex(csr.dtype) ? CONJUGATE : UNCHANGED;
}

/** What turns the equations of A or Aᴴ, which are those that a factorization solves, into the ones for these flags. */
export function adjointOp({ transposed, conjugated }: Flags): number {
  return transposed !== conjugated ? CONJUGATE : UNCHANGED;
}

export function transpose(a: Csr, op = 0): Csr {
  return makeCsr(a, a.cols, a.rows, csrTranspose(a, op), a.symmetry, a.symmetry !== "general" && !a.upper);
}

/** The stored entries (i, j) with lowest ≤ j − i ≤ highest, as a general matrix. */
export function band(a: Csr, lowest: number, highest: number): Csr {
  const limit = (offset: number): number => Math.max(-a.rows, Math.min(offset, a.cols));
  return makeCsr(a, a.rows, a.cols, csrBand(a, limit(lowest), limit(highest)));
}

/** With `op` applied to each value; `a` itself if that changes nothing. */
export function mapValues(a: Csr, op: number): Csr {
  return op === 0 ? a : withValues(a, copyValues(valuesIn(a), op));
}

/** The entries of `a`, and those of `b` where `a` has none, as a general matrix. They have one shape and dtype. */
export function overlay(a: Csr, b: Csr): Csr {
  return wideningIndices(commonIType(a, b), (itype) => {
    const arrays = csrMergeMirror(withIType(a, itype), withIType(b, itype));
    return makeCsr({ dtype: a.dtype, itype }, a.rows, a.cols, arrays);
  });
}

/** The general matrix that symmetric storage stands for. Where both triangles hold an entry, each stays as it is. */
export function expand(a: Csr): Csr {
  return a.symmetry === "general" ? a : overlay(a, transpose(a, mirrorOp(a.symmetry)));
}

/** The rows of the operand, still in symmetric storage if it has that. The record may share `data` with it. */
export function storedRows(a: Operand, upper = false): Csr {
  const { csr } = a;
  const op = conjugateOp(a);
  if (csr.symmetry === "general") return a.transposed ? transpose(csr, op) : mapValues(csr, op);
  // Transposing such a matrix mirrors its values, and so does moving them to the other triangle.
  const moves = csr.upper !== upper;
  const combined = op ^ (a.transposed !== moves ? mirrorOp(csr.symmetry) : 0);
  return moves ? transpose(csr, combined) : mapValues(csr, combined);
}

/** The rows of the whole matrix, in general storage. The record may share `data` with the operand. */
export function wholeRows(a: Operand): Csr {
  return expand(storedRows(a, a.csr.upper !== a.transposed));
}

/** `result`, with values of its own if it shares those of `source`. */
export function unshared(result: Csr, source: Operand): Csr {
  return result.data === source.csr.data ? withValues(result, copyValues(valuesIn(result))) : result;
}

/** Whether negating some value wraps: that of an unsigned type, or the least of a signed one. */
export function wrapsWhenNegated({ dtype, data }: Csr): boolean {
  if (!isInteger(dtype)) return false;
  const [least] = integerRange(dtype);
  return least === 0n || (data as Int32Array).includes(elementOf(dtype).coerce(least) as number);
}

/** The operand in a wider dtype. Where mirroring wraps, it must happen before the values widen. */
export function promoted(a: Operand, dtype: DType): Operand {
  if (a.csr.dtype === dtype) return a;
  const wraps = a.csr.symmetry === "skew-symmetric" && wrapsWhenNegated(a.csr);
  return { ...a, csr: withDType(wraps ? expand(a.csr) : a.csr, dtype) };
}

/** The same matrix, with any conjugation done to the values. */
export function withoutConjugation(a: Operand): Operand {
  return operandOf(mapValues(a.csr, conjugateOp(a)), a.transposed);
}

/** Two matrices of one shape as general records of the same types, both transposed if that saves transposing either. */
export function alignedPair(a: Operand, b: Operand, dtype: DType): { left: Csr; right: Csr; transposed: boolean } {
  const flags = { transposed: a.transposed && b.transposed, conjugated: false };
  const [left, right] = [a, b].map((operand) => wholeRows(flip(promoted(operand, dtype), flags)));
  const itype = commonIType(left, right);
  return { left: withIType(left, itype), right: withIType(right, itype), transposed: flags.transposed };
}

/** Sorts the triplets into rows, or into columns if the rows are too many. */
export function compressEitherWay(triplets: Triplets): Operand {
  const [rows, cols] = triplets.shape;
  const byColumns = isTooLong(rows, triplets.row.length) && cols < rows;
  return operandOf(compress(byColumns ? swapTriplets(triplets) : triplets), byColumns);
}

/** The stored entries, by rows unless those are too many. They may share arrays with the operand. */
export function storedTriplets(a: Operand): Triplets {
  const { cols, indices, symmetry } = a.csr;
  const byColumns = a.transposed && symmetry === "general" && isTooLong(cols, indices.length);
  return byColumns ? swapTriplets(tripletsOf(storedRows(transposed(a)))) : tripletsOf(storedRows(a));
}

export function entryAt(a: Operand, i: number, j: number): Scalar {
  const { csr } = a;
  const row = a.transposed ? j : i;
  const col = a.transposed ? i : j;
  const mirrored = csr.symmetry !== "general" && (csr.upper ? col < row : col > row);
  const at = mirrored ? findEntry(csr, col, row) : findEntry(csr, row, col);
  if (at < 0) return zeroOf(csr.dtype);
  const op = conjugateOp(a) ^ (mirrored ? mirrorOp(csr.symmetry) : 0);
  const value = elementOf(csr.dtype).read(csr.data, at);
  return op === 0 ? value : applyOp(csr.dtype, op, value);
}

/** The row and the column, in the operand, of its record's entry number `at`. It takes a pass over the rows. */
export function positionAt({ csr, transposed }: Operand, at: number): [row: number, column: number] {
  const [i, j] = [Number(rowIndices(csr)[at]), Number(csr.indices[at])];
  return transposed ? [j, i] : [i, j];
}
