import { coo, maximumFlow, minimumSpanningTree } from "nonzeros";
import { expect, it } from "vitest";
import { range } from "../support/dense.js";
import {
  bothWays,
  type Edge,
  edgesIn,
  entriesOf,
  forGraphs,
  graphOf,
  largeGraph,
  pathGraph,
} from "../support/graphs.js";
import { pick, type Random, seeded } from "../support/random.js";
import { forEachSetting } from "../support/settings.js";
import { expectError } from "../support/values.js";

/** Kruskal's algorithm. All minimum forests have the same weights. */
function forestWeights(n: number, edges: Edge[]) {
  const parent = range(n);
  const rootOf = (v: number): number => {
    if (parent[v] !== v) parent[v] = rootOf(parent[v]);
    return parent[v];
  };
  return edges
    .toSorted((a, b) => a[2] - b[2])
    .flatMap(([i, j, weight]) => {
      if (rootOf(i) === rootOf(j)) return [];
      parent[rootOf(i)] = rootOf(j);
      return [weight];
    });
}

function expectMinimumForest(A: any, edges: Edge[], expected = forestWeights(A.shape[0], edges)) {
  const known = new Set(edges.map(([i, j, weight]) => `${Math.min(i, j)},${Math.max(i, j)},${weight}`));
  const forest = entriesOf(minimumSpanningTree(A));
  expect(forest.filter((edge) => !known.has(edge.join()))).toEqual([]);
  expect([forest.length, forestWeights(A.shape[0], forest)]).toEqual([expected.length, expected]);
}

it("minimumSpanningTree agrees with Kruskal's algorithm", () => {
  forGraphs({ least: -4, most: 50 }, ({ A, w }) => expectMinimumForest(A, edgesIn(w)));
});

it.each<[string, (random: Random) => number]>([
  ["distinct", (random) => random(1e9) / 1e3 - 1e5],
  ["equal", () => 1],
  ["few", (random) => random(3)],
  ["far apart", (random) => (random(2) - 0.5) * 2 ** (random(2000) - 1000)],
  ["adjacent", (random) => (random(100) ? 1 + random(5000) * Number.EPSILON : 1e300)],
])("minimumSpanningTree filters a large graph with %s weights", (_, weight) => {
  const { A, edges } = largeGraph(2, 20_000, 5, weight);
  expectMinimumForest(A, edges);
  const forest = minimumSpanningTree(A);
  forEachSetting(() => expect(minimumSpanningTree(A).equals(forest)).toBe(true));
});

it("a spanning tree keeps zero and tiny edges, and sees the other half of skew-symmetric storage", () => {
  const edges = [
    [0, 1, 0],
    [1, 2, 1e-12],
    [2, 3, -2],
  ];
  expect(entriesOf(minimumSpanningTree(graphOf(5, [...edges, [0, 2, 3], [1, 3, 5]])))).toEqual(edges);

  const skew = coo({ shape: [2, 2], row: [1], col: [0], data: [3], symmetry: "skew-symmetric" });
  expect(entriesOf(minimumSpanningTree(skew))).toEqual([[0, 1, -3]]);
});

/** A feasible flow that fills a cut is a maximum one. */
function expectMaximum(edges: Edge[], source: number, sink: number, found: any, tolerance = 0) {
  const { value, flow, sourceSide } = found;
  const capacities = new Map(edges.map(([i, j, capacity]) => [`${i},${j}`, capacity]));
  const flows = entriesOf(flow);
  const isWrong = ([i, j, amount]: Edge) => amount > (capacities.get(`${i},${j}`) ?? 0) || flow.get(j, i) !== -amount;
  expect(flows.filter(isWrong)).toEqual([]);
  expect(flows.filter(([i, j, amount]) => amount > 0 && (j === source || i === sink))).toEqual([]);

  const net = range(flow.shape[0]).map((v) => (v === source ? -value : v === sink ? value : 0));
  for (const [i, , amount] of flows) net[i] += amount;
  expect(net.filter((error) => !(Math.abs(error) <= tolerance * value))).toEqual([]);

  const side = new Set(sourceSide);
  const cut = edges.reduce((sum, [i, j, capacity]) => (side.has(i) && !side.has(j) ? sum + capacity : sum), 0);
  expect([side.has(source), side.has(sink), Math.abs(cut - value) <= tolerance * value]).toEqual([true, false, true]);
}

it("maximumFlow is feasible, and fills its cut", () => {
  forGraphs({ most: 25, rounds: 600 }, ({ A, w, n, random }) => {
    if (n === 1) return;
    const [source, directed] = [random(n), random(4) > 0];
    const sink = (source + 1 + random(n - 1)) % n;
    const edges = edgesIn(directed ? w : bothWays(w, (a, b) => a + b));
    expectMaximum(edges, source, sink, maximumFlow(A, source, sink, { directed }));
  });
});

it("fractional capacities are conserved beside huge and infinite ones", () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = seeded(seed);
    const layer = 1 + random(12);
    const capacity = (isMiddle: boolean) =>
      isMiddle || random(2) ? (1 + random(1000)) / 7e3 : pick(random, [1e20, 1e300, Infinity]);
    const inner = range(3 * layer).flatMap((v) =>
      range(3).map(() => [2 + v, 2 + (Math.floor(v / layer) + 1) * layer + random(layer)]),
    );
    const A = graphOf(2 + 4 * layer, [
      ...inner,
      ...range(layer).flatMap((v) => [
        [0, 2 + v],
        [2 + 3 * layer + v, 1],
      ]),
    ]);
    A.data.set(entriesOf(A).map(([i]) => capacity(Math.floor((i - 2) / layer) === 1)));
    expectMaximum(entriesOf(A), 0, 1, maximumFlow(A, 0, 1), 1e-13);
  }
});

it("maximumFlow cuts a picture's grid, and a long path", () => {
  const [side, random] = [70, seeded(1)];
  const [source, sink] = [side * side, side * side + 1];
  const edges = range(side * side).flatMap((v) => [
    ...[v - side, v - 1, v + 1, v + side].filter((u) => u >= 0 && u < source).map((u) => [v, u, 1 + random(20)]),
    random(side) < v % side ? [source, v, random(30)] : [v, sink, random(30)],
  ]) as Edge[];
  expectMaximum(edges, source, sink, maximumFlow(graphOf(sink + 1, edges), source, sink));

  const path = pathGraph(300_000, 5);
  path.data[200_000] = 3;
  const { value, sourceSide } = maximumFlow(path, 0, 299_999);
  expect([value, sourceSide.length]).toEqual([3, 200_001]);
});

it("maximumFlow takes a river that is fed all along", () => {
  const n = 100_000;
  const edges = range(n - 1).flatMap((i) => [
    [0, i + 1, 1],
    [i + 1, i + 2, n / 2],
  ]);
  expect(maximumFlow(graphOf(n + 1, edges), 0, n).value).toBe(n / 2);
});

it("maximumFlow refuses what has no answer", () => {
  expectError(() => maximumFlow(pathGraph(3, Infinity), 0, 2), "ERR_ARGUMENT", "no bound");
  expectError(() => maximumFlow(pathGraph(3), 1, 1), "ERR_ARGUMENT", "both vertex 1");
  expectError(() => maximumFlow(pathGraph(3, -1), 0, 2), "ERR_ARGUMENT", "A(0, 1) is -1, but must be at least 0");
});
