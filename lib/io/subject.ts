// What the writer of every format is given.
import { typeError } from "../arguments.js";
import { isComplex } from "../dtype/table.js";
import type { SparseMatrix } from "../matrix/classes/sparse-matrix.js";
import { isSparse, storeOf, wayToHeldMatrix } from "../matrix/classes/store-of.js";
import { findEntry } from "../matrix/csr.js";
import { type DenseMatrix, denseOf } from "../matrix/dense-matrix.js";
import { Dense } from "../matrix/dense-record.js";
import { sparseFromDense } from "../matrix/makers/from-dense.js";
import { band, expand, type Operand, wrapsWhenNegated } from "../matrix/operand.js";
import { type Shape, shapeOf } from "../matrix/shape.js";
import { checkVector, defaultDType, isVector, valuesOf } from "../vector/given.js";
import type { VectorInput } from "../vector/types.js";

/** Anything that can be written to a file. */
export type Writable = SparseMatrix | DenseMatrix | VectorInput;

/** A vector is one column. */
export type Subject = { readonly shape: Shape } & (
  | { readonly kind: "sparse"; readonly operand: Operand }
  | { readonly kind: "dense" | "vector"; readonly dense: Dense }
);

export interface WriteSettings {
  readonly where: string;
  readonly comment: string;
  readonly compressionLevel: number;
  readonly member?: string;
}

/** Gives the bytes of a file. A block is valid only until the next is pulled. */
export type FormatWriter = (subject: Subject, settings: WriteSettings) => Iterable<Uint8Array>;

export function subjectOf(where: string, value: unknown): Subject {
  if (isSparse(value)) {
    const store = storeOf(where, value);
    return { kind: "sparse", shape: store.shape, operand: store.operand() };
  }
  const dense = denseOf(value);
  if (dense) return { kind: "dense", shape: dense.shape, dense };

  const isNested = Array.isArray(value) && isVector(value[0]);
  if (isNested || !isVector(value)) {
    const advice = isNested ? "; for nested arrays, pass dense(rows)" : wayToHeldMatrix(value);
    throw typeError(`${where}: the matrix`, value, `a sparse matrix, a DenseMatrix or a vector${advice}`);
  }

  const given = checkVector(`${where}: the vector`, value);
  const values = valuesOf(`${where}: the vector`, given, defaultDType(given));
  const shape = shapeOf(values.length, 1);
  return { kind: "vector", shape, dense: new Dense(shape, "column", values) };
}

/** For a format that has no dense form: every value becomes an entry. */
export function asOperand(subject: Subject): Operand {
  if (subject.kind === "sparse") return subject.operand;
  return sparseFromDense(subject.dense, { dtype: subject.dense.values.dtype, itype: "int32" }, true);
}

export function inGeneralStorage(a: Operand): Operand {
  return { ...a, csr: expand(a.csr) };
}

/**
 * The symmetry as Matrix Market and Rutherford-Boeing allow it: only complex matrices are Hermitian, a skew-symmetric
 * one lists no diagonal, and its mirror image does not wrap.
 */
export function inStandardSymmetry(a: Operand): Operand {
  const { csr } = a;
  if (csr.symmetry === "hermitian" && !isComplex(csr.dtype)) return { ...a, csr: { ...csr, symmetry: "symmetric" } };
  if (csr.symmetry !== "skew-symmetric") return a;
  if (wrapsWhenNegated(csr)) return inGeneralStorage(a);
  let row = 0;
  while (row < csr.rows && findEntry(csr, row, row) < 0) row++;
  if (row === csr.rows) return a;
  const strict = csr.upper ? band(csr, 1, Infinity) : band(csr, -Infinity, -1);
  return { ...a, csr: { ...strict, symmetry: csr.symmetry, upper: csr.upper } };
}
