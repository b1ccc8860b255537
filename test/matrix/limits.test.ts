// Memory follows the entries and one dimension. Anything that went by both would be refused here, or never end.
import { totalmem } from "node:os";
import {
  arrowhead,
  block,
  blockDiag,
  coo,
  deserialize,
  eye,
  hstack,
  kron,
  linearFill,
  ll,
  random,
  serialize,
  spy,
  vstack,
} from "nonzeros";
import { expect, it } from "vitest";
import { expectError } from "../support/values.js";

const n = 1_000_000;
const five = coo({ shape: [n, n], row: [0, 5, 5, n - 1, n - 1], col: [0, 3, n - 1, 5, n - 1], data: [1, 2, 3, 4, 5] });
const ones = new Float64Array(n).fill(1);
const shuffle = new Int32Array(n).map((_, k) => (k * 7) % n);

it.each([
  ["COO", () => five],
  ["CSC", () => five.toCSC()],
  ["LL", () => five.toLL()],
  ["a view of a proxy", () => five.T.toCSR().H.view(null, null)],
] as [string, () => any][])("does everything to five entries in a million rows, as %s", (_name, make) => {
  const A = make();
  const same = [
    A.toCSR(),
    A.toCSC(),
    A.toCOO(),
    A.toLL(),
    A.copy(),
    A.astype("int32"),
    A.slice(),
    A.permute(shuffle, shuffle),
    A.reshape([n * n, 1]),
    A.reshape([1, n * n]),
    A.multiply(A.map(() => 1)),
    A.scaleRows(ones),
    A.scaleCols(ones),
    A.neg().abs(),
    A.real().prune(),
    A.tril().add(A.triu(1)),
    A.scale(2).sub(A),
    A.lazy().matmul(eye(n)).toCSR(),
    deserialize(serialize(A)),
  ];
  expect(same.map((B) => [B.nnz, B.sum()])).toEqual(same.map(() => [5, 15]));
  expect([
    A.matmul(A).nnz,
    A.gram().nnz,
    hstack([A, A]).nnz,
    blockDiag([A, A]).nnz,
    block([
      [null, A],
      [A, null],
    ]).nnz,
  ]).toEqual([6, 8, 10, 10, 10]);
  expect([
    A.mean(),
    A.max(0)[3],
    A.min(),
    A.trace(),
    A.norm(1),
    A.countNonzero(1)[5],
    A.isSymmetric(),
    A.matvec(ones)[5],
  ]).toEqual([15e-12, 2, 0, 6, 8, 2, false, 5]);
  expect(spy(A).length).toBeLessThan(1000);
});

it("edits whole blocks of such a matrix", () => {
  const L = five.toLL();
  L.assign(null, null, L.T);
  L.shift(1, L.view());
  L.addBlock(null, null, five);
  L.assign({ start: 1 }, { stop: -1 }, 0);
  L.deleteCols({ start: 1, stop: -1 });
  expect([...L.entries()]).toEqual([
    [0, 0, 3],
    [5, 1, 11],
    [n - 1, 1, 15],
  ]);
  L.clear(null, null);
  expect(L.nnz).toBe(0);
});

it("widens the itype past 2^31 columns", () => {
  const wide = coo({ shape: [1, 70_000], row: [0], col: [69_999], data: [3] });
  expect([kron(wide, wide).itype, [...kron(wide, wide).entries()]]).toEqual(["int64", [[0, 70_000 ** 2 - 1, 9]]]);
  expect(kron(eye(1000), eye(1000)).nnz).toBe(n);
});

it("refuses a result too large to hold before it allocates it", () => {
  const full = linearFill([1, 131_072]);
  const repeats = new Int32Array(131_072);
  const tooLarge = [
    () => full.slice(repeats, null),
    () =>
      full
        .view(
          repeats,
          shuffle.subarray(0, 131_072).map((j) => j % 131_072),
        )
        .toCSR(),
    () => full.T.matmul(full),
    () => full.gram(),
    () => arrowhead(n).matmul(arrowhead(n)),
    () => kron(full, full),
    () => five.toDense(),
    () => five.toArray(),
    () => five.slice({ stop: 20_000 }, { stop: 20_000 }).toArray(),
    () => linearFill([n, n]),
    () => random([n, n], { density: 0.5 }),
    () => ll({ shape: [n, n] }).assign(null, null, 1),
    () => ll({ shape: [n, n], sizeHint: 1e11 }),
  ];
  for (const make of tooLarge) expectError(make, "ERR_LIMIT", /the result needs|too many|at most/);
});

it("refuses a result whose arrays would each fit in memory, but not together", () => {
  const entries = Math.ceil(totalmem() / 16);
  const side = Math.ceil(Math.sqrt(entries));
  const tooLarge = [
    () => eye(entries),
    () => linearFill([side, side]),
    () => random([side, side], { density: 1 }),
    () => kron(eye(side), eye(side)),
    () => vstack(Array(side).fill(linearFill([1, side]))),
    () => ll({ shape: [side, side] }).assign(null, null, 1),
  ];
  for (const make of tooLarge) expectError(make, "ERR_LIMIT", /the machine has|at most 2\^32/);
});
