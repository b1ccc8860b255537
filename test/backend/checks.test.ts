// The generated checks are the last guard, behind those of the public functions.
import { info } from "nonzeros";
import { expect, it } from "vitest";
import { csrDiagonal, realDot } from "../../lib/backend/generated/kernels.js";
import { LAYOUTS } from "../../lib/backend/generated/layouts.js";
import { backend } from "../../lib/backend/loader.js";
import { detach, expectError } from "../support/values.js";

const a = {
  dtype: "float64",
  itype: "int32",
  rows: 1,
  cols: 1,
  indptr: Int32Array.of(0, 1),
  indices: Int32Array.of(0),
  data: Float64Array.of(5),
} as const;

it("names the argument whose type, length or value is wrong", () => {
  const d = new Float64Array(1);
  expectError(() => csrDiagonal({ ...a, data: new Float32Array(2) }, 0, 1, d), "ERR_TYPE", "csr_diagonal: a.data");
  expectError(() => csrDiagonal({ ...a, rows: 2 }, 0, 1, d), "ERR_SHAPE", "csr_diagonal: a.indptr is too short");
  expectError(() => csrDiagonal(a, 0, -1, d), "ERR_SHAPE", "csr_diagonal: d");
  expectError(() => csrDiagonal(a, 2 ** 31, 1, d), "ERR_ARGUMENT", "csr_diagonal: offset");
  expectError(() => csrDiagonal(a, 0, 1, null as any), "ERR_TYPE", "csr_diagonal: d");
  expectError(() => realDot("int32", 0, d, d), "ERR_TYPE", "real_dot");
  csrDiagonal(a, 0, 1, d);
  expect(d[0]).toBe(5);
  detach(d);
  expectError(() => csrDiagonal(a, 0, 1, d), "ERR_SHAPE", "detached");
});

it.runIf(info().backend !== "wasm")("refuses a misaligned long double", () => {
  const odd = new Uint32Array(8).subarray(1);
  expectError(() => realDot("float128", 1, odd, odd), "ERR_TYPE", "aligned");
});

it("refuses every kernel's call with no arguments", () => {
  expect(backend().kernels.map((kernel) => typeof kernel())).toEqual(LAYOUTS.map(() => "number"));
});
