// Matrices with a known pattern.

import { argumentError, checkInteger, checkItems, checkOptions } from "../../arguments.js";
import { fillRange, scaleAndAdd } from "../../backend/generated/kernels.js";
import { counted } from "../../counted.js";
import type { DType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import { checkScalar } from "../../vector/element.js";
import { checkVector, commonDType, defaultDType, type Given, isVector, valuesOf } from "../../vector/given.js";
import type { DTypeOf, ScalarInput, VectorInput } from "../../vector/types.js";
import {
  castValues,
  concatenateValues,
  rawScalar,
  readValue,
  repeatedValue,
  subValues,
  type Values,
} from "../../vector/values.js";
import type { CSRMatrix } from "../classes/formats.js";
import { checkEntriesFit, compress, type Types } from "../csr.js";
import { Dense } from "../dense-record.js";
import { allocateIndices, type IndexInput, indexValues, itypeFor } from "../indices.js";
import { operandOf, transposed } from "../operand.js";
import { identityColumns } from "../operations/build.js";
import { diagonalLength } from "../operations/read.js";
import { checkPermutation, everything, type Range, toIndexArray } from "../selection.js";
import { checkDimension, checkShape, formatShape, type Shape, shapeError, shapeOf } from "../shape.js";
import { sparseFromDense } from "./from-dense.js";
import { asCSRMatrix, checkTypes, TYPE_OPTIONS, type TypeOptions } from "./options.js";

/** Entries along a straight line. */
interface Line {
  readonly rows: Range;
  readonly cols: Range;
  readonly values: Values;
}

/** The values, their triplets and the sorted result are all held at once. */
const WORKING_COPIES = 4;

function repeatedAlong(where: string, value: unknown, dtype: DType, length: number): Values {
  checkEntriesFit(dtype, length, WORKING_COPIES);
  return repeatedValue(where, value, dtype, length);
}

function fromLines<D extends DType>(shape: Shape, types: Types, lines: readonly Line[]): CSRMatrix<D> {
  checkEntriesFit(
    types.dtype,
    lines.reduce((total, { values }) => total + values.length, 0),
    WORKING_COPIES,
  );
  const {
    dtype,
    raw: data,
    length,
  } = concatenateValues(
    types.dtype,
    lines.map(({ values }) => values),
  );
  const itype = itypeFor(types.itype, ...shape, length);
  const [row, col] = [allocateIndices(itype, length), allocateIndices(itype, length)];
  let at = 0;
  for (const { rows, cols } of lines) {
    fillRange(itype, rows.length, rows.start, rows.step, row.subarray(at, at + rows.length));
    fillRange(itype, cols.length, cols.start, cols.step, col.subarray(at, at + cols.length));
    at += rows.length;
  }
  return asCSRMatrix(operandOf(compress({ dtype, itype, shape, symmetry: "general", row, col, data })));
}

function diagonalLine(offset: number, values: Values): Line {
  const from = (start: number): Range => ({ start: Math.max(start, 0), step: 1, length: values.length });
  return { rows: from(-offset), cols: from(offset), values };
}

function dtypeOfScalars(...scalars: unknown[]): DType {
  return defaultDType({ list: scalars, length: scalars.length });
}

/** The identity of size `n`. Given a shape or an offset `k`, ones on the diagonal `(i, i + k)`. */
export function eye<D extends DType = "float64">(
  n: number | readonly number[],
  options?: TypeOptions<D> & { k?: number },
): NoInfer<CSRMatrix<D>> {
  checkNoExtra("eye", arguments, 2, AFTER_OPTIONS);
  const given = checkOptions("eye", options, [...TYPE_OPTIONS, "k"]);
  const shape = Array.isArray(n) ? checkShape("eye", n) : shapeOf(checkDimension("eye: n", n), n as number);
  const [types, offset] = [checkTypes("eye", given), checkInteger("eye: k", given.k ?? 0)];
  return fromLines(shape, types, [
    diagonalLine(offset, repeatedAlong("one", 1, types.dtype, diagonalLength(shape, offset))),
  ]);
}

function checkOffsets(offsets: unknown, count: number): number[] {
  const given = checkVector("diags: offsets", offsets);
  if (given.length !== count) throw shapeError("diags", `there are ${count} diagonals, but ${given.length} offsets`);
  const list = Array.from({ length: count }, (_, k) => {
    const offset = given.dtype ? readValue(given, k) : given.list[k];
    return checkInteger(`diags: offsets[${k}]`, typeof offset === "bigint" ? Number(offset) : offset);
  });
  const repeated = list.toSorted((a, b) => a - b).find((offset, k, sorted) => offset === sorted[k + 1]);
  if (repeated !== undefined) throw new NonzerosError("ERR_ARGUMENT", `diags: the offset ${repeated} appears twice`);
  return list;
}

/** One vector for each diagonal. A lone value is a vector of one. */
function checkDiagonals(diagonals: unknown, isSingle: boolean): Given[] {
  const all = checkVector("diags: diagonals", diagonals);
  const isNested = !all.dtype && isVector(all.list[0]);
  if (isSingle && !isNested) return [all];
  if (all.dtype) return Array.from({ length: all.length }, (_, k) => subValues(all, k, k + 1));
  return checkItems("diags: diagonals", all.list).map((diagonal, k) =>
    checkVector(`diags: diagonals[${k}]`, isVector(diagonal) ? diagonal : [diagonal]),
  );
}

/** The dtype that the diagonals `V` have by themselves. */
export type DiagonalsDType<V> = V extends readonly (infer Item)[]
  ? DTypeOf<Item extends VectorInput ? Item : Item[]>
  : DTypeOf<V>;

/**
 * A matrix with `diagonals[d]` at `(i, i + offsets[d])`. With one offset, `diagonals` may be that diagonal itself.
 * Given `shape`, a single value fills its diagonal and spare values are left out; without, the matrix is square.
 */
export function diags<
  V extends VectorInput | readonly (VectorInput | ScalarInput)[],
  D extends DType = DiagonalsDType<V>,
>(
  diagonals: V,
  offsets: number | IndexInput = 0,
  options?: TypeOptions<D> & { shape?: readonly number[] },
): NoInfer<CSRMatrix<D>> {
  checkNoExtra("diags", arguments, 3, AFTER_OPTIONS);
  const given = checkOptions("diags", options, [...TYPE_OPTIONS, "shape"]);
  const vectors = checkDiagonals(diagonals, typeof offsets === "number");
  const list = checkOffsets(typeof offsets === "number" ? [offsets] : offsets, vectors.length);
  if (given.shape === undefined && vectors.length === 0)
    throw argumentError("diags: shape", undefined, "given when there is no diagonal");
  const size = vectors.reduce((most, { length }, d) => Math.max(most, length + Math.abs(list[d])), 0);
  const shape = given.shape === undefined ? shapeOf(size, size) : checkShape("diags", given.shape);
  const types = checkTypes("diags", given, commonDType(vectors));
  const lines = vectors.map((vector, d) => {
    const [where, length] = [`diags: diagonals[${d}]`, diagonalLength(shape, list[d])];
    if (list[d] > shape[1] || -list[d] > shape[0])
      throw shapeError("diags", `the offset ${list[d]} is outside a ${formatShape(shape)} matrix`);
    const values = valuesOf(where, vector, types.dtype);
    if (values.length >= length) return diagonalLine(list[d], subValues(values, 0, length));
    if (values.length === 1)
      return diagonalLine(list[d], repeatedAlong(where, readValue(values, 0), types.dtype, length));
    throw shapeError(
      "diags",
      `diagonals[${d}] has ${counted(values.length, "value")}, but offset ${list[d]} of a ${formatShape(shape)} matrix has ${length}`,
    );
  });
  return fromLines(shape, types, lines);
}

/** The matrix with a 1 at each `(i, p[i])`, so that `P·x` has `x[p[i]]` at `i`. */
export function permutation<D extends DType = "float64">(
  p: IndexInput,
  options?: TypeOptions<D>,
): NoInfer<CSRMatrix<D>> {
  checkNoExtra("permutation", arguments, 2, AFTER_OPTIONS);
  const types = checkTypes("permutation", checkOptions("permutation", options, TYPE_OPTIONS));
  const { length } = checkVector("permutation: p", p);
  return asCSRMatrix(
    transposed(identityColumns(types, length, checkPermutation("permutation", p, length, "column", "p"))),
  );
}

/** An `n × n` matrix with `value` in its first row, its first column and its diagonal. */
export function arrowhead<S extends ScalarInput = number, D extends DType = DTypeOf<S[]>>(
  n: number,
  value?: S,
  options?: TypeOptions<D>,
): NoInfer<CSRMatrix<D>> {
  checkNoExtra("arrowhead", arguments, 3, AFTER_OPTIONS);
  const size = checkDimension("arrowhead: n", n);
  const types = checkTypes("arrowhead", checkOptions("arrowhead", options, TYPE_OPTIONS), dtypeOfScalars(value ?? 1));
  const diagonal = repeatedAlong("arrowhead: value", value ?? 1, types.dtype, size);
  const values = subValues(diagonal, Math.min(size, 1), size);
  const [first, others] = [0, 1].map((start) => ({ start, step: start, length: values.length }));
  return fromLines([size, size], types, [
    diagonalLine(0, diagonal),
    { rows: first, cols: others, values },
    { rows: others, cols: first, values },
  ]);
}

/** A full matrix of `first`, `first + step`, `first + 2·step` and so on, row by row. Both are 1 by default. */
export function linearFill<S extends ScalarInput = number, D extends DType = DTypeOf<S[]>>(
  shape: readonly number[],
  options?: TypeOptions<D> & { first?: S; step?: S },
): NoInfer<CSRMatrix<D>> {
  checkNoExtra("linearFill", arguments, 2, AFTER_OPTIONS);
  const { first, step, ...rest } = checkOptions("linearFill", options, [...TYPE_OPTIONS, "first", "step"]);
  const size = checkShape("linearFill", shape);
  const types = checkTypes("linearFill", rest, dtypeOfScalars(...[first, step].filter((value) => value !== undefined)));
  const { dtype } = types;
  const values = repeatedAlong("linearFill: first", first ?? 1, dtype, size[0] * size[1]);
  const counts = castValues(
    indexValues(toIndexArray(everything(values.length), itypeFor("int32", values.length))),
    dtype,
  );
  const [factor, one] = [step ?? 1, 1].map((value) => rawScalar(dtype, checkScalar("linearFill: step", value, dtype)));
  scaleAndAdd(dtype, values.length, factor, counts.raw, one, values.raw);
  return asCSRMatrix(sparseFromDense(new Dense(size, "row", values), types, true));
}
