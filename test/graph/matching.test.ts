import {
  blockTriangularForm,
  connectedComponents,
  maximumMatching,
  minimumWeightMatching,
  structuralRank,
} from "nonzeros";
import { expect, it } from "vitest";
import { range } from "../support/dense.js";
import { type Edge, edgesIn, entriesOf, forGraphs, graphOf, largeGraph, type Weights } from "../support/graphs.js";
import { seeded } from "../support/random.js";
import { expectError } from "../support/values.js";

const pairsOf = (colOfRow: Int32Array) => [...colOfRow].flatMap((j, i) => (j < 0 ? [] : [[i, j]]));

/** Berge: a matching is a maximum one if no alternating path joins a free row to a free column. */
function expectMaximum(edges: Edge[], { size, colOfRow }: any) {
  const neighbours = range(colOfRow.length).map(() => [] as number[]);
  for (const [i, j] of edges) neighbours[i].push(j);
  const pairs = pairsOf(colOfRow);
  const rowOf = new Map(pairs.map(([i, j]) => [j, i]));
  expect([rowOf.size, pairs.length, pairs.every(([i, j]) => neighbours[i].includes(j))]).toEqual([size, size, true]);

  const reached = new Set(range(colOfRow.length).filter((i) => colOfRow[i] < 0));
  for (const i of reached) for (const j of neighbours[i] ?? []) reached.add(rowOf.get(j) ?? -1);
  expect(reached.has(-1)).toBe(false);
}

it("maximumMatching leaves no augmenting path", () => {
  forGraphs({ most: 40, isRectangular: true, rounds: 600 }, ({ A, w }) => {
    const matching = maximumMatching(A);
    expectMaximum(edgesIn(w), matching);
    expect(structuralRank(A.T.astype("complex128"))).toBe(matching.size);
  });

  const { A, edges } = largeGraph(3, 20_000, 3, () => 1);
  expectMaximum(edges, maximumMatching(A));
});

it("maximumMatching follows an augmenting path through every row", () => {
  const n = 200_000;
  const A = graphOf(n, [
    ...range(n - 1).flatMap((i) => [
      [i, i],
      [i, i + 1],
    ]),
    [n - 1, 0],
  ]);
  expect(maximumMatching(A).size).toBe(n);
});

/** Over all subsets of the columns. There are no more rows than columns. */
function leastCost(w: Weights) {
  let costs = new Map([[0, 0]]);
  for (const row of w) {
    const next = new Map<number, number>();
    for (const [used, cost] of costs)
      for (const [j, weight] of row.entries())
        if (weight !== undefined && !(used & (1 << j)))
          next.set(used | (1 << j), Math.min(next.get(used | (1 << j)) ?? Infinity, cost + weight));
    costs = next;
  }
  return Math.min(...costs.values());
}

it("minimumWeightMatching agrees with brute force", () => {
  let solved = 0;
  forGraphs({ most: 9, least: -5, isRectangular: true, rounds: 800 }, ({ A, w, n }) => {
    const cols = w[0].length;
    const expected = leastCost(n <= cols ? w : range(cols).map((j) => w.map((row) => row[j])));
    if (expected === Infinity)
      return expectError(() => minimumWeightMatching(A), "ERR_SINGULAR", n <= cols ? "rows" : "columns");

    const { cost, colOfRow } = minimumWeightMatching(A);
    const pairs = pairsOf(colOfRow);
    expect([cost, pairs.reduce((sum, [i, j]) => sum + (w[i][j] as number), 0)]).toEqual([expected, expected]);
    expect([pairs.length, new Set(pairs.map(([, j]) => j)).size]).toEqual(Array(2).fill(Math.min(n, cols)));
    solved++;
  });
  expect(solved).toBeGreaterThan(200);
});

it.each([1, 1e-300, 4e307])("minimumWeightMatching takes weights that round, of size %d, and infinite ones", (size) => {
  for (let seed = 0; seed < 100; seed++) {
    const random = seeded(seed);
    const w = range(4).map((i) =>
      range(4 + (seed % 3)).map((j) => (i === j || random(4) ? (random(21) - 10) / 10 : Infinity)),
    );
    const A = graphOf([4, w[0].length], edgesIn(w)).scale(size);
    expect(minimumWeightMatching(A).cost / size).toBeCloseTo(leastCost(w), 13);
  }
});

it("an impossible assignment is refused, and a stored zero makes it possible", () => {
  const none = undefined;
  const edges = edgesIn([
    [0.1, 0.2],
    [0.3, 0.1],
    [0.2, 0.3],
    [none, 0.7, 0.4, 0.5],
  ]);
  expectError(() => minimumWeightMatching(graphOf(4, edges)), "ERR_SINGULAR", "only 3 of the 4 rows");
  expectError(() => minimumWeightMatching(graphOf(4, [...edges, [2, 2, Infinity]])), "ERR_SINGULAR");
  expect(minimumWeightMatching(graphOf(4, [...edges, [2, 2, 0]])).cost).toBeCloseTo(0.7, 15);
});

it("blockTriangularForm leaves nothing below its blocks, which cannot be split", () => {
  forGraphs({ most: 25, least: 1 }, ({ A, w, n }) => {
    const { rowOrder, colOrder, blockStarts } = blockTriangularForm(A);
    const B = A.permute(rowOrder, colOrder);
    const blockOf = (k: number) => blockStarts.findLastIndex((start) => start <= k);

    expect([blockStarts[0], blockStarts.at(-1)]).toEqual([0, n]);
    expect(entriesOf(B).filter(([i, j]) => blockOf(i) > blockOf(j))).toEqual([]);
    expect(connectedComponents(B, { connection: "strong" }).count).toBe(blockStarts.length - 1);
    expect(range(n).filter((k) => w[rowOrder[k]][colOrder[k]] !== undefined).length).toBe(structuralRank(A));
    if (w.every((row, i) => row[i] !== undefined)) expect(rowOrder).toEqual(colOrder);
  });
});
