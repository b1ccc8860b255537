import { blockDiag, cholesky, fillReducingOrder, reverseCuthillMcKee } from "nonzeros";
import { expect, it } from "vitest";
import { range } from "../support/dense.js";
import { poisson } from "../support/elliptic.js";
import { entriesOf, forGraphs, pathGraph } from "../support/graphs.js";

const METHODS = ["auto", "amd", "nested-dissection", "natural"] as const;

function shuffled(A: any) {
  const order = range(A.shape[0]).map((k) => (k * 7919 + 400) % A.shape[0]);
  return A.permute(order, order);
}

function bandAfter(A: any) {
  const order = reverseCuthillMcKee(A);
  return entriesOf(A.permute(order, order)).reduce((band, [i, j]) => Math.max(band, Math.abs(i - j)), 0);
}

it("the orders are permutations, whatever the storage and the values", () => {
  forGraphs({ most: 30, rounds: 150 }, ({ A, n }) => {
    const B = A.astype("complex64").scale(Number.NaN);
    for (const order of [reverseCuthillMcKee(B), ...METHODS.map((method) => fillReducingOrder(B, { method }))])
      expect([...order.toSorted()]).toEqual(range(n));
    expect(reverseCuthillMcKee(A)).toEqual(reverseCuthillMcKee(A.T.toCSR()));
  });
});

it("reverseCuthillMcKee finds the band of shuffled paths and strips", () => {
  expect(bandAfter(shuffled(blockDiag([pathGraph(700), pathGraph(1), pathGraph(300).T])))).toBe(1);
  expect(bandAfter(shuffled(poisson([8, 200], [1, 1])))).toBeLessThanOrEqual(9);
});

it("fillReducingOrder gives a grid's factor far fewer entries than a band has", () => {
  const grid = poisson([60, 60], [1, 1]);
  const fill = (A: any) => cholesky(A, { ordering: "natural" }).nnz;
  const A = shuffled(grid);
  for (const method of METHODS.slice(0, 3)) {
    const order = fillReducingOrder(A, { method });
    expect(fill(A.permute(order, order))).toBeLessThan(fill(grid) / 2);
  }
});
