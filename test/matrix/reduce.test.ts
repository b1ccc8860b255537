import { coo, csr, fromDense, vector } from "nonzeros";
import { expect, it } from "vitest";
import { forMatrices } from "../support/arbitraries.js";
import { type C, c, isZero, total, transposeDense, ZERO } from "../support/dense.js";
import { expectError, expectValues, fromScalar, SIGNED_DTYPES } from "../support/values.js";

const ordered = (values: C[]) => values.toSorted((a, b) => a.re - b.re || a.im - b.im);
const size = ({ re, im }: C) => Math.hypot(re, im);

const EXACT: Record<string, (line: C[]) => C> = {
  sum: total,
  min: (line) => ordered(line)[0] ?? ZERO,
  max: (line) => ordered(line).at(-1) ?? ZERO,
  countNonzero: (line) => c(line.filter((value) => !isZero(value)).length),
};

it("reduces the whole matrix, its columns and its rows", () => {
  forMatrices(({ A, dense, dtype }) => {
    const lines = [transposeDense(dense).at, dense.at];
    for (const [method, reduce] of Object.entries(EXACT)) {
      const type = method === "countNonzero" ? "float64" : dtype;
      expectValues(type, [A[method]()], [reduce(dense.at.flat())]);
      for (const axis of [0, 1]) expectValues(type, A[method](axis), lines[axis].map(reduce));
    }
    expectValues(dtype, [A.trace()], [total(dense.at.flatMap((row, i) => row[i] ?? []))]);
    const means = [
      [A.mean(), dense.at.flat()],
      ...[0, 1].flatMap((axis) => [...A.mean(axis)].map((mean, k) => [mean, lines[axis][k]])),
    ];
    for (const [mean, line] of means) {
      const { re, im } = fromScalar(dtype, mean);
      if (line.length === 0) expect(re).toBeNaN();
      else expect(size(c(re - total(line).re / line.length, im - total(line).im / line.length))).toBeLessThan(1e-5);
    }
    const largestSum = (all: C[][]) =>
      Math.max(0, ...all.map((line) => line.reduce((sum, value) => sum + size(value), 0)));
    const norms = [largestSum(lines[0]), largestSum(lines[1]), Math.hypot(...dense.at.flat().map(size))];
    for (const [k, kind] of [1, Infinity, "fro"].entries()) expect(Number(A.norm(kind))).toBeCloseTo(norms[k], 4);
  }, SIGNED_DTYPES);
});

it("does not wrap 32-bit integers, and keeps 64-bit ones exact", () => {
  const A = fromDense(
    [
      [-2147483648, 2147483647],
      [-1, 2147483647],
    ],
    { dtype: "int32" },
  );
  expect([A.norm(1), A.sum(0), A.trace(), A.min(1)]).toEqual([
    4294967294,
    Float64Array.of(-2147483649, 4294967294),
    -1,
    Int32Array.of(-2147483648, -1),
  ]);
  const U = fromDense([[4294967295, 4294967295, 0]], { dtype: "uint32" });
  expect([U.sum(), U.max(), U.min(), U.abs().get(0, 0)]).toEqual([8589934590, 4294967295, 0, 4294967295]);
  const L = fromDense([[2n ** 63n, 1n]], { dtype: "uint64" });
  expect([L.sum(), L.max(), L.mean(), L.norm(1)]).toEqual([2n ** 63n + 1n, 2n ** 63n, 2 ** 62, 2 ** 63]);
});

it("sums duplicates first", () => {
  const A = coo({ shape: [2, 2], row: [0, 0], col: [1, 1], data: [2, -5] });
  expect([A.get(0, 1), A.abs().get(0, 1), A.norm("fro"), A.max(), A.countNonzero()]).toEqual([-3, 3, 3, 0, 1]);
});

it("neither overflows nor underflows in a norm, and lets a NaN win", () => {
  for (const scale of [2 ** 1020, 2 ** -1070]) expect(fromDense([[3 * scale, 4 * scale]]).norm()).toBe(5 * scale);
  expect(fromDense([[Infinity, 1]]).norm()).toBe(Infinity);
  const A = fromDense([
    [1, Number.NaN, 2],
    [0, 5, 0],
  ]);
  expect([A.max(), A.min(), A.norm(1), A.norm(), A.max(0)[1], A.min(1)[0]]).toEqual(Array(6).fill(Number.NaN));
});

it("sums many single-precision values accurately", () => {
  const n = 1_000_000;
  const A = csr({
    shape: [n, 1],
    indptr: new Int32Array(n + 1).map((_, k) => k),
    indices: new Int32Array(n),
    data: vector("float32", n).fill(0.1),
  });
  expect([A.sum(), A.sum(0)[0]]).toEqual(Array(2).fill(Math.fround(n * Math.fround(0.1))));
});

it("refuses an unknown axis or norm", () => {
  expectError(() => fromDense([[1]]).sum(2 as any), "ERR_ARGUMENT", "sum: axis is 2");
  expectError(() => fromDense([[1]]).norm(2), "ERR_ARGUMENT", "norm: the kind is 2");
});
