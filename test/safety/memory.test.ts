import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { cg, coo, diags, encodeMatrix, eye, fromDense, readHeader, readMatrix, solve } from "nonzeros";
import { expect, it } from "vitest";
import { failAllocation } from "../../lib/backend/generated/kernels.js";
import { expectError } from "../support/values.js";

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc");
const MEGABYTE = 2 ** 20;

/** It does not wait for the event loop, as a user's synchronous loop does not. */
function settledMemory() {
  for (let round = 0; round < 3; round++) collect();
  return process.memoryUsage();
}

/** `spare` is what the C library may keep of freed memory. A sanitizer keeps much more, on purpose. */
function expectFlat(calls: (() => unknown)[], count: number, spare: number) {
  const run = (times: number) => {
    for (let k = 0; k < times; k++) calls[k % calls.length]();
  };
  run(count / 10);
  const before = settledMemory();
  run(count);
  const after = settledMemory();
  expect(failAllocation(0).live).toBe(0);
  expect(after.heapUsed - before.heapUsed).toBeLessThan(2 * MEGABYTE);
  expect(after.arrayBuffers - before.arrayBuffers).toBeLessThan(MEGABYTE);
  if (!process.env.ASAN_OPTIONS) expect(after.rss - before.rss).toBeLessThan(spare);
}

it("stays flat over a million small operations", () => {
  const A = fromDense([
    [2, 1],
    [1, 2],
  ]);
  const [L, x] = [A.toLL(), Float64Array.of(1, 2)];
  const calls = [
    () => A.matvec(x),
    () => A.matmul(A),
    () => A.toCSC(),
    () => L.addAt(0, 1, 1),
    () => L.get(0, 1),
    () => A.T.matvec(x),
    () => A.sum(),
    () => A.diagonal(),
  ];
  expectFlat(calls, 1_000_000, 32 * MEGABYTE);
});

it("stays flat over a thousand large operations, which make gigabytes", () => {
  const n = 50_000;
  const A = diags([-1, 4, -1], [-1, 0, 1], { shape: [n, n] });
  const [triplets, x] = [{ shape: A.shape, ...A.find() }, new Float64Array(n).fill(1)];
  const usual = [
    () => A.toCSC(),
    () => A.add(A.T),
    () => A.matmul(A),
    () => coo(triplets).toCSR(),
    () => cg(A, x, { maxIterations: 2 }),
  ];
  expectFlat([...usual, ...usual, ...usual, ...usual, () => solve(A, x)], 1000, 128 * MEGABYTE);
});

it("stays flat over a thousand compressed files: whole, damaged and partly read", () => {
  const A = eye(3);
  const [gz, npz] = [encodeMatrix(A, { format: "mtx.gz" }), encodeMatrix(A, { format: "npz" })];
  const calls = [
    () => encodeMatrix(A, { format: "mtx.gz" }),
    () => encodeMatrix(A, { format: "npz" }),
    () => readMatrix(gz),
    () => readMatrix(npz),
    () => readHeader(gz),
    () => expectError(() => readMatrix(gz.subarray(0, 30)), "ERR_FORMAT", /damaged|cut/),
  ];
  expectFlat(calls, 1000, 128 * MEGABYTE);
});
