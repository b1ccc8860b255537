// The makers that take index arrays. They check everything once, on their own copy of the pattern.

import { checkFlag, checkOptions } from "../../arguments.js";
import { firstDecrease, firstUnsortedRow } from "../../backend/generated/kernels.js";
import { counted } from "../../counted.js";
import type { IndexArray } from "../../dtype/raw.js";
import { checkDType, type DType, type IType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import { checkVector, defaultDType, type Given, valuesOf } from "../../vector/given.js";
import type { DTypeOf, Vector, VectorInput } from "../../vector/types.js";
import { copyValues, type Values } from "../../vector/values.js";
import { COOMatrix, CSCMatrix, CSRMatrix } from "../classes/formats.js";
import { compress, makeCsr, swapTriplets, type Types, tripletsOf, withValues } from "../csr.js";
import { checkIType, type IndexInput, itypeFor, ownIndices, ownIndptr } from "../indices.js";
import { checkShape, type Shape, shapeError } from "../shape.js";
import { CompressedStore } from "../stores/compressed.js";
import { checkTriangle } from "../stores/edits.js";
import { TripletStore } from "../stores/triplets.js";
import { checkSymmetry, type Symmetry } from "../symmetry.js";
import { cannotShare } from "./options.js";

/** The settings that `csr`, `csc` and `coo` share. */
export interface StorageOptions<V extends VectorInput, D extends DType> {
  /** `[rows, columns]` */
  readonly shape: readonly number[];
  readonly data: V;
  /** By default that of `data`. */
  readonly dtype?: D;
  /** `"int32"` by default. It widens by itself when a dimension or the entry count needs it. */
  readonly itype?: IType;
  /** With any but `"general"`, give the lower triangle only. */
  readonly symmetry?: Symmetry;
  /** With `false`, the matrix shares `data`, which must then need no sorting, summing or converting. */
  readonly copy?: boolean;
}

/** The arrays of `csr` and `csc`. */
export interface CompressedOptions<V extends VectorInput = VectorInput, D extends DType = DType>
  extends StorageOptions<V, D> {
  /** Where each row (column, in CSC) begins in `indices` and `data`, and at last their length. */
  readonly indptr: IndexInput;
  /** The column (row, in CSC) of each value. */
  readonly indices: IndexInput;
}

/** The arrays of `coo`. */
export interface TripletOptions<V extends VectorInput = VectorInput, D extends DType = DType>
  extends StorageOptions<V, D> {
  readonly row: IndexInput;
  readonly col: IndexInput;
}

interface Storage extends Types {
  readonly shape: Shape;
  readonly symmetry: Symmetry;
  readonly values: Values;
  /** Whether `values` is the caller's memory. */
  readonly isBorrowed: boolean;
  /** The caller's vector, if the matrix is to share it. */
  readonly shared?: Vector;
}

const STORAGE_OPTIONS = ["shape", "data", "dtype", "itype", "symmetry", "copy"] as const;

function checkStorage(where: string, options: Partial<StorageOptions<VectorInput, DType>>): Storage {
  const { data } = options;
  const shape = checkShape(where, options.shape);
  const symmetry = checkSymmetry(where, options.symmetry ?? "general", shape);
  const given = checkVector(`${where}: data`, data);
  const dtype = checkDType(`${where}: dtype`, options.dtype ?? defaultDType(given));
  const itype = itypeFor(checkIType(where, options.itype), ...shape, given.length);
  const shares = !checkFlag(`${where}: copy`, options.copy, true);
  const isBorrowed = given.dtype === dtype;
  if (shares && !isBorrowed) throw cannotShare(where, `converting to a vector of ${dtype}`);
  const values = valuesOf(`${where}: data`, given, dtype);
  return { shape, symmetry, dtype, itype, values, isBorrowed, shared: shares ? (data as Vector) : undefined };
}

function keptValues({ values, isBorrowed, shared }: Storage): Values {
  return isBorrowed && !shared ? copyValues(values) : values;
}

function checkPaired(where: string, name: string, array: unknown, { values }: Storage): Given {
  const given = checkVector(`${where}: ${name}`, array);
  if (given.length !== values.length)
    throw shapeError(where, `${name} has ${counted(given.length, "entry")}, but data has ${values.length}`);
  return given;
}

function checkIndptr(where: string, array: unknown, lines: number, { itype, values }: Storage): IndexArray {
  const given = checkVector(`${where}: indptr`, array);
  if (given.length !== lines + 1) {
    throw shapeError(where, `indptr has ${counted(given.length, "entry")}, but the shape calls for ${lines + 1}`);
  }
  const indptr = ownIndptr(`${where}: indptr`, given, itype, values.length);
  const refuse = (at: number, rule: string): NonzerosError =>
    new NonzerosError("ERR_INDEX", `${where}: indptr[${at}] is ${indptr[at]}, but ${rule}`);
  if (Number(indptr[0]) !== 0) throw refuse(0, "must be 0");
  const decrease = firstDecrease(itype, indptr);
  if (decrease >= 0) throw refuse(decrease, `must not be below the ${indptr[decrease - 1]} before it`);
  if (Number(indptr[lines]) !== values.length) throw refuse(lines, `must be the number of entries, ${values.length}`);
  return indptr;
}

function compressedStore(format: "csr" | "csc", given: CompressedOptions): [CompressedStore, Vector | undefined] {
  const options = checkOptions(format, given, [...STORAGE_OPTIONS, "indptr", "indices"]);
  const storage = checkStorage(format, options);
  const { itype, symmetry, values, shared } = storage;
  const byColumns = format === "csc";
  const [lines, size] = byColumns ? storage.shape.toReversed() : storage.shape;
  const givenIndices = checkPaired(format, "indices", options.indices, storage);
  const indptr = checkIndptr(format, options.indptr, lines, storage);
  const indices = ownIndices(`${format}: indices`, givenIndices, itype, size, byColumns ? "row" : "column");
  const upper = byColumns && symmetry !== "general";
  const unsorted = makeCsr(storage, lines, size, { indptr, indices, data: values.raw }, symmetry, upper);
  const isSorted = firstUnsortedRow(unsorted) < 0;
  if (!isSorted && shared) throw cannotShare(format, "sorting or summing");
  const sorted = isSorted ? withValues(unsorted, keptValues(storage)) : compress(tripletsOf(unsorted), upper);
  if (symmetry !== "general") checkTriangle(format, byColumns ? swapTriplets(tripletsOf(sorted)) : tripletsOf(sorted));
  return [new CompressedStore(format, sorted), shared];
}

/** A matrix from compressed rows. The indices are checked and sorted, and duplicates are summed. */
export function csr<V extends VectorInput, D extends DType = DTypeOf<V>>(
  options: CompressedOptions<V, D>,
): NoInfer<CSRMatrix<D>> {
  checkNoExtra("csr", arguments, 1, AFTER_OPTIONS);
  return new CSRMatrix(...compressedStore("csr", options));
}

/** A matrix from compressed columns. The indices are checked and sorted, and duplicates are summed. */
export function csc<V extends VectorInput, D extends DType = DTypeOf<V>>(
  options: CompressedOptions<V, D>,
): NoInfer<CSCMatrix<D>> {
  checkNoExtra("csc", arguments, 1, AFTER_OPTIONS);
  return new CSCMatrix(...compressedStore("csc", options));
}

/** A matrix from triplets: `data[k]` is at `(row[k], col[k])`. Duplicates mean their sum. */
export function coo<V extends VectorInput, D extends DType = DTypeOf<V>>(
  options: TripletOptions<V, D>,
): NoInfer<COOMatrix<D>> {
  checkNoExtra("coo", arguments, 1, AFTER_OPTIONS);
  const checked = checkOptions("coo", options, [...STORAGE_OPTIONS, "row", "col"]);
  const storage = checkStorage("coo", checked);
  const { dtype, itype, shape, symmetry } = storage;
  const row = ownIndices("coo: row", checkPaired("coo", "row", checked.row, storage), itype, shape[0], "row");
  const col = ownIndices("coo: col", checkPaired("coo", "col", checked.col, storage), itype, shape[1], "column");
  const triplets = { dtype, itype, shape, symmetry, row, col, data: keptValues(storage).raw };
  checkTriangle("coo", triplets);
  return new COOMatrix(new TripletStore(triplets), storage.shared);
}
