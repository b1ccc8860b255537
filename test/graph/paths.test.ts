import { distanceMatrix, pathTo, shortestPaths } from "nonzeros";
import { expect, it } from "vitest";
import { range } from "../support/dense.js";
import {
  allDistances,
  asOnes,
  bothWays,
  forGraphs,
  graphOf,
  largeGraph,
  lengthOf,
  pathGraph,
  thrownBy,
} from "../support/graphs.js";
import { pick, seeded } from "../support/random.js";
import { forEachSetting } from "../support/settings.js";
import { expectError } from "../support/values.js";

it.each([0, -1, -3])("paths agree with Floyd-Warshall, or show a negative cycle, with weights from %i", (least) => {
  let cycles = 0;
  forGraphs({ least, most: 14, rounds: 500 }, ({ A, w: given, n, random }) => {
    const options = { directed: random(4) > 0, unweighted: random(5) === 0 };
    const counted = options.unweighted ? asOnes(given) : given;
    const w = options.directed ? counted : bothWays(counted);
    const d = allDistances(w);
    const sources = range(random(4)).map(() => random(n));
    const limit = pick(random, [Infinity, Infinity, random(12)]);
    const runs = [
      () => shortestPaths(A, sources, { ...options, limit }),
      () => distanceMatrix(A, { ...options, sources }),
    ];

    if (range(n).some((v) => d[v][v] < 0 && sources.some((s) => d[s][v] < Infinity))) {
      cycles++;
      for (const { code, cycle } of runs.map(thrownBy))
        expect([code, lengthOf(w, [...cycle, cycle[0]]) < 0]).toEqual(["ERR_CYCLE", true]);
      return;
    }

    const [{ distances, predecessors }, matrix]: any[] = runs.map((run) => run());
    const nearest = range(n).map((v) => Math.min(...sources.map((s) => d[s][v])));
    expect([...distances]).toEqual(nearest.map((distance) => (distance > limit ? Infinity : distance)));
    expect([matrix.shape, [...matrix.data]]).toEqual([[sources.length, n], sources.flatMap((s) => d[s])]);
    for (const v of range(n)) {
      const path = pathTo(predecessors, v);
      if (distances[v] < Infinity) expect([sources.includes(path[0]), lengthOf(w, path)]).toEqual([true, distances[v]]);
      else if (least === 0) expect(predecessors[v]).toBe(-1);
    }
  });
  expect(cycles > 20).toBe(least < 0);
});

it("on a large graph no edge is a short cut, and shifting the weights by potentials keeps the paths", () => {
  const { A, edges } = largeGraph(1, 5000, 8, (random) => random(1000));
  const { distances, predecessors } = shortestPaths(A, 0);
  expect(edges.filter(([i, j, weight]) => distances[j] > distances[i] + weight)).toEqual([]);
  const isTight = (v: number) => distances[v] === distances[predecessors[v]] + A.get(predecessors[v], v);
  expect(range(5000).filter((v) => v > 0 && distances[v] < Infinity && !isTight(v))).toEqual([]);

  const potential = (v: number) => ((v * 7919) % 5000) * 3;
  const shifted = A.copy();
  shifted.data.set(edges.map(([i, j, weight]) => weight + potential(i) - potential(j)));
  const expected = distances.map((distance, v) => distance - potential(v));
  expect(shortestPaths(shifted, 0).distances).toEqual(expected);
  forEachSetting(() => {
    const rows = distanceMatrix(shifted, { sources: [3, 0, 9, 4999, 0] }).data;
    expect([5000, 20_000].map((at) => expected.every((distance, v) => distance === rows[at + v]))).toEqual([
      true,
      true,
    ]);
  });
});

it("a cycle that is negative only by rounding is no negative cycle", () => {
  for (let seed = 0; seed < 50; seed++) {
    const random = seeded(seed);
    const heights = range(30).map(() => random(1e6) / 997);
    const edges = range(30).flatMap((i) => [1, 7, 29].map((step) => [i, (i + step) % 30]));
    const A = graphOf(31, [[30, 0, 1e4 / 3], ...edges.map(([i, j]) => [i, j, heights[j] - heights[i]])]);
    const expected = [...heights.map((height) => expect.closeTo(1e4 / 3 + height - heights[0], 9)), 0];
    expect([...shortestPaths(A, 30).distances]).toEqual(expected);
    expect([...distanceMatrix(A, { sources: 30 }).data]).toEqual(expected);
  }
});

it("a cycle of large whole weights is negative even by 1", () => {
  const A = graphOf(2, [
    [0, 1, 2 ** 52],
    [1, 0, -(2 ** 52) - 1],
  ]);
  expect(thrownBy(() => shortestPaths(A, 0)).cycle).toEqual([0, 1]);
});

it("one very negative edge does not hide the small differences behind it", () => {
  const A = graphOf(4, [
    [0, 1, -1e17],
    [1, 2, 1],
    [1, 3, 5],
    [2, 3, 1],
  ]);
  expect([...distanceMatrix(A).getRow(1)]).toEqual([Infinity, 0, 1, 2]);
});

it("takes a long path with a cycle of length zero at every vertex", () => {
  const [n, random] = [100_000, seeded(1)];
  const heights = range(n).map(() => random(1e9) / 1e9);
  const edges = range(n - 1).flatMap((i) => [
    [i, i + 1],
    [i + 1, 0],
  ]);
  const { distances } = shortestPaths(
    graphOf(
      n,
      edges.map(([i, j]) => [i, j, heights[j] - heights[i]]),
    ),
    0,
  );
  expect(distances.every((distance, v) => Math.abs(distance - heights[v] + heights[0]) < 1e-12)).toBe(true);
});

it("finds the longest path of a million negative edges", () => {
  expect(shortestPaths(pathGraph(1e6, -1).T, 1e6 - 1).distances[0]).toBe(1 - 1e6);
});

it("an infinite edge is no way, and all vertices are sources by default", () => {
  for (const weight of [2, -2]) {
    const A = graphOf(3, [
      [0, 1, weight],
      [1, 2, Infinity],
    ]);
    expect([...shortestPaths(A, 0).predecessors]).toEqual([-1, 0, -1]);
    expect([...distanceMatrix(A).data]).toEqual([0, weight, Infinity, Infinity, 0, Infinity, Infinity, Infinity, 0]);
  }
});

it("pathTo refuses predecessors that are no tree", () => {
  expectError(() => pathTo([1, 2, 0], 0), "ERR_ARGUMENT", "lead to no source");
  expectError(() => pathTo([-1, -9999], 1), "ERR_INDEX", "predecessors[1]");
  expectError(() => pathTo([-1, 0], 2), "ERR_INDEX", "2 vertices");
});
