import { diags, eigsh, eye } from "nonzeros";
import { describe, expect, it } from "vitest";
import { range } from "../support/dense.js";
import { chain } from "../support/grids.js";
import { near } from "../support/values.js";

it.each([1e15, 1e20, 1e30])("is not misled by a penalty of %d on the diagonal", (penalty) => {
  const D = diags([...range(1000).map((k) => k + 1), penalty]);
  expect(Array.from(eigsh(D, { k: 3, sigma: 500 }).values, (value) => value.toFixed(6))).toEqual([
    "499.000000",
    "500.000000",
    "501.000000",
  ]);
  // Penalties on both ends leave a chain of 198 between fixed ones.
  const fixed = chain(200);
  fixed.addTriplets([0, 199], [0, 199], penalty);
  const lowest = range(3).map((k) => 2 - 2 * Math.cos(((k + 1) * Math.PI) / 199));
  for (const shift of [0, -0.01, -1, -3]) {
    for (const A of [fixed.add(eye(200), { alpha: shift }), fixed.lazy().add(eye(200), { alpha: shift })]) {
      const { values, converged } = eigsh(A, { k: 3, which: "smallest" });
      expect([converged, ...values]).toEqual([
        true,
        ...near(
          lowest.map((value) => value + shift),
          10,
        ),
      ]);
    }
  }
});

describe("with penalties", () => {
  const N = 60;
  const diagonalOf = (entries: Record<number, number>, others = 0) => diags(range(N).map((i) => entries[i] ?? others));
  const fixedChain = (diagonal: number, penalty = 1e20) =>
    chain(N, diagonal).add(diagonalOf({ 0: penalty, 59: penalty }));
  /** Of a chain of `free` between fixed ends. */
  const lowest = (diagonal: number, free: number, k = 3) =>
    range(k).map((j) => diagonal - 2 * Math.cos(((j + 1) * Math.PI) / (free + 1)));

  it.each<[string, any, any, number[]]>([
    ["no other diagonal", fixedChain(0), undefined, lowest(0, 58)],
    ["a tiny diagonal", fixedChain(1e-8), undefined, lowest(1e-8, 58)],
    ["one in most rows", chain(N).add(diags(range(N).map((i) => (i < 45 ? 1e20 : 0)))), undefined, lowest(2, 15)],
    ["some in M too", fixedChain(0.5), diagonalOf({ 0: 1e6, 59: 1e6 }, 1), lowest(0.5, 58)],
    ["one deep well", fixedChain(2).add(diagonalOf({ 1: -1e6 })), undefined, [2 - 1e6, ...lowest(2, 57, 2)]],
  ])("the smallest values are right with %s", (_, A, M, expected) => {
    const { values, converged } = eigsh(A, { k: 3, which: "smallest", M });
    expect([converged, ...values]).toEqual([true, ...near(expected, 5)]);
  });

  it("a value that they swamp is right, or not called converged", () => {
    const [found, expected] = [eigsh(fixedChain(2, -1e20), { k: 3, which: "smallest" }), lowest(2, 58, 1)[0]];
    expect(found.converged).toBe(Math.abs(found.values[2] - expected) < 1e-8);
    const largest = eigsh(fixedChain(2).neg(), { k: 1 });
    expect(largest.converged).toBe(Math.abs(largest.values[0] + expected) < 1e-8);
    const { converged, values } = eigsh(fixedChain(2), { k: 2 });
    expect([converged, ...values.map((value) => value / 1e20)]).toEqual([true, ...near([1, 1])]);
  });
});
