import { inspect } from "node:util";
import { eye, fromDense, linearFill } from "nonzeros";
import { expect, it } from "vitest";
import { detach } from "../support/values.js";

it("prints the shape, the types and the first entries", () => {
  const A = fromDense([
    [0, { re: 1, im: -2 }],
    [{ re: 1, im: 2 }, 0],
  ]).withSymmetry("hermitian");
  expect(inspect(A)).toBe(
    "CSRMatrix 2 × 2, complex128, int32 indices, hermitian, 1 stored entry\n  (0, 1)  1-2i\n  (1, 0)  1+2i",
  );
  expect(inspect(eye(30).toLL().view()).split("\n").slice(-2)).toEqual(["  (9, 9)  1", "  … 20 more"]);
  expect(inspect(linearFill([1, 7]).toDense())).toBe("DenseMatrix 1 × 7, float64\n  [ 1, 2, 3, 4, 5, 6, … ]");
  expect([`${eye(2).T}`, inspect(A.lazy())]).toEqual([
    "ProxyMatrix 2 × 2, float64, int32 indices, 2 stored entries",
    "LinearOperator 2 × 2, complex128",
  ]);
  detach(A.data);
  expect(inspect(A)).toContain("detached");
});
