// The five formats that scipy.sparse.save_npz writes, each from its arrays to sorted rows.
import { transposeDense } from "../../backend/generated/kernels.js";
import type { IndexArray } from "../../dtype/raw.js";
import { type Csr, dropZeros } from "../../matrix/csr.js";
import { allocateIndices, indexValues, setIndex } from "../../matrix/indices.js";
import { type Axis, formatShape, type Shape } from "../../matrix/shape.js";
import { allocateValues, copyValues, subValues, type Values, writeValues } from "../../vector/values.js";
import { checkFileIndices, checkFilePointers, compressOwn, type FileArrays, fromCompressed } from "../file-arrays.js";
import type { NpzArrays } from "./arrays.js";
import type { NpyFile } from "./npy-read.js";

/** A matrix whose shape and number of values are within the limits. */
export interface SparseNpz extends FileArrays {
  readonly arrays: NpzArrays;
  readonly shape: Shape;
  /** A one-dimensional array is stored as a row. */
  readonly isVector: boolean;
}

function indicesOf({ arrays, itype }: SparseNpz, name: string, length: number): IndexArray {
  return arrays.indices(arrays.open(name, [length]), itype);
}

/** The values of an array of any dimensions, with the last varying fastest. */
function inRowOrder({ header }: NpyFile, values: Values): Values {
  const { shape, isFortranOrder } = header;
  // Each step moves the slowest axis to the back of what is still out of order.
  for (let axis = shape.length - 1, width = 1; isFortranOrder && axis > 0 && values.length > 0; axis--) {
    const moved = allocateValues(values.dtype, values.length);
    const part = values.length / width;
    for (let at = 0; at < values.length; at += part) {
      const [from, to] = [values, moved].map((each) => subValues(each, at, at + part).raw);
      const fastest = shape[shape.length - 1 - axis];
      transposeDense(values.dtype, part / fastest, fastest, from, to);
    }
    width *= shape[shape.length - 1 - axis];
    values = moved;
  }
  return values;
}

function compressed(along: Axis): (npz: SparseNpz) => Csr {
  return (npz) => {
    const values = npz.arrays.values(npz.arrays.open("data", [null]));
    const axis = npz.isVector ? "column" : along;
    const indptr = indicesOf(npz, "indptr", npz.shape[axis === "row" ? 0 : 1] + 1);
    return fromCompressed(npz, npz.shape, axis, { indptr, indices: indicesOf(npz, "indices", values.length), values });
  };
}

function coordinatesOf(npz: SparseNpz, entries: number): IndexArray[] {
  const { arrays, itype, isVector } = npz;
  if (!arrays.has("coords"))
    return (isVector ? ["col", "row"] : ["row", "col"]).map((name) => indicesOf(npz, name, entries));
  const array = arrays.open("coords", [isVector ? 1 : 2, entries]);
  const both = inRowOrder(array, indexValues(arrays.indices(array, itype)));
  const col = isVector ? allocateIndices(itype, entries) : copyValues(subValues(both, entries, 2 * entries)).raw;
  return [subValues(both, 0, entries).raw, col] as IndexArray[];
}

function triplets(npz: SparseNpz): Csr {
  const { arrays, itype, shape } = npz;
  const { dtype, raw, length } = arrays.values(arrays.open("data", [null]));
  const [row, col] = coordinatesOf(npz, length).map((indices, axis) =>
    checkFileIndices(npz, indices, shape[axis], axis === 0 ? "row" : "column"),
  );
  return compressOwn({ dtype, itype, shape, row, col, data: raw });
}

/** Compressed rows of dense blocks. */
function blocks(npz: SparseNpz): Csr {
  const { arrays, itype, shape } = npz;
  const data = arrays.open("data", [null, null, null]);
  const [count, height, width] = data.header.shape;
  if (shape[0] % height !== 0 || shape[1] % width !== 0)
    throw arrays.refuse(`blocks of ${formatShape([height, width])} do not tile the ${formatShape(shape)} matrix`);
  const indptr = indicesOf(npz, "indptr", shape[0] / height + 1);
  checkFilePointers(npz, indptr, count, "row");
  const indices = checkFileIndices(npz, indicesOf(npz, "indices", count), shape[1] / width, "column");
  const { dtype, raw, length } = inRowOrder(data, arrays.values(data));
  const [row, col] = [allocateIndices(itype, length), allocateIndices(itype, length)];
  for (let blockRow = 0, block = 0, k = 0; block < count; block++) {
    while (indptr[blockRow + 1] <= block) blockRow++;
    for (let within = 0; within < height * width; within++, k++) {
      setIndex(row, k, blockRow * height + Math.floor(within / width));
      setIndex(col, k, Number(indices[block]) * width + (within % width));
    }
  }
  return compressOwn({ dtype, itype, shape, row, col, data: raw });
}

/** data[d][j] is at (j − offsets[d], j). Zeros there are padding, not entries. */
function diagonals(npz: SparseNpz): Csr {
  const { arrays, itype, shape } = npz;
  const data = arrays.open("data", [null, null]);
  const [count, width] = data.header.shape;
  const values = inRowOrder(data, arrays.values(data));
  const [row, col] = [allocateIndices(itype, values.length), allocateIndices(itype, values.length)];
  const inside = allocateValues(values.dtype, values.length);
  const offsets = width === 0 ? [] : arrays.indices(arrays.open("offsets", [count]), "int64");
  let k = 0;
  for (let d = 0; d < offsets.length; d++) {
    const offset = Number(offsets[d]);
    const [begin, end] = [Math.max(offset, 0), Math.min(width, shape[1], shape[0] + offset)];
    if (begin < end) writeValues(inside, k, subValues(values, d * width + begin, d * width + end));
    for (let j = begin; j < end; j++, k++) {
      setIndex(row, k, j - offset);
      setIndex(col, k, j);
    }
  }
  const kept = { row: row.subarray(0, k), col: col.subarray(0, k), data: subValues(inside, 0, k).raw };
  return dropZeros(compressOwn({ dtype: values.dtype, itype, shape, ...kept }));
}

export const SPARSE_FORMATS: ReadonlyMap<string, (npz: SparseNpz) => Csr> = new Map([
  ["csr", compressed("row")],
  ["csc", compressed("column")],
  ["coo", triplets],
  ["bsr", blocks],
  ["dia", diagonals],
]);
