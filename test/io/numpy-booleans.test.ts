import { readDense, readMatrix } from "nonzeros";
import { expect, it } from "vitest";
import { npy, zip } from "../support/archives.js";

const ints = (...values: number[]) => npy("<i4", [values.length], Int32Array.from(values));

// Each stores True twice in the first cell, and False and True in the second.
it.each(
  [
    ["coo", [4], { "row.npy": ints(0, 0, 0, 0), "col.npy": ints(0, 1, 0, 1) }],
    ["csr", [4], { "indptr.npy": ints(0, 4), "indices.npy": ints(0, 1, 0, 1) }],
    ["bsr", [2, 1, 2], { "indptr.npy": ints(0, 2), "indices.npy": ints(0, 0) }],
    ["dia", [2, 2], { "offsets.npy": ints(0, 0) }, [1, 0]],
    ["csc", [4], { "indptr.npy": ints(0, 3, 4), "indices.npy": ints(0, 0, 0, 0) }],
  ].map(([format, shape, arrays, row = [1, 1]]): any => ({ format, shape, arrays, row })),
)("a repeated True is 1 in a $format file, while repeated bytes are summed", ({ format, shape, arrays, row }) => {
  const fileOf = (descr: string) =>
    zip({
      "format.npy": npy("|S3", [], format),
      "shape.npy": ints(1, 2),
      "data.npy": npy(descr, shape, Uint8Array.of(1, 0, 1, 1)),
      ...arrays,
    });
  expect(readMatrix(fileOf("|b1")).toArray()).toEqual([row]);
  expect(readDense(fileOf("|b1"), { dtype: "int32" }).get(0, 0)).toBe(1);
  expect(readMatrix(fileOf("|u1")).get(0, 0)).toBe(2);
});
