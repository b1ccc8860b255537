import { breadthFirst, connectedComponents, depthFirst, ll, pathTo, topologicalOrder } from "nonzeros";
import { expect, it } from "vitest";
import { range } from "../support/dense.js";
import {
  allDistances,
  asOnes,
  bothWays,
  edgesIn,
  forGraphs,
  graphOf,
  lengthOf,
  pathGraph,
  thrownBy,
} from "../support/graphs.js";
import { expectError } from "../support/values.js";

it("components are the classes of vertices that reach each other", () => {
  forGraphs({ most: 20 }, ({ A, w, n }) => {
    for (const options of [{}, { connection: "strong" }, { connection: "strong", directed: false }] as any[]) {
      const isStrong = options.connection === "strong" && options.directed !== false;
      const d = allDistances(isStrong ? w : bothWays(w));
      const first = range(n).map((i) => range(n).findIndex((j) => d[i][j] + d[j][i] < Infinity));
      const { count, labels } = connectedComponents(A, options);

      expect([...labels].map((label) => labels.indexOf(label))).toEqual(first);
      expect([...new Set(isStrong ? labels.toSorted() : labels)]).toEqual(range(count));
      expect(edgesIn(w).filter(([i, j]) => labels[i] > labels[j])).toEqual([]);
    }
  });
});

it("the searches visit as their textbook forms do", () => {
  forGraphs({ most: 30 }, ({ A, w: given, n, random }) => {
    const [source, directed] = [random(n), random(2) === 0];
    const w = directed ? given : bothWays(given);
    const search = (isDeep: boolean) => {
      const [order, predecessors] = [[source], Array(n).fill(-1)];
      const visit = (i: number) => {
        for (const j of range(n)) {
          if (w[i][j] === undefined || order.includes(j)) continue;
          order.push(j);
          predecessors[j] = i;
          if (isDeep) visit(j);
        }
      };
      for (const i of isDeep ? [source] : order) visit(i);
      return { order: Int32Array.from(order), predecessors: Int32Array.from(predecessors) };
    };

    expect(breadthFirst(A, source, { directed })).toEqual(search(false));
    expect(depthFirst(A, source, { directed })).toEqual(search(true));
  });
});

it("topologicalOrder gives an order in which all edges lead forwards, or a real cycle", () => {
  const seen = new Set();
  forGraphs({ rounds: 600 }, ({ A, w, n }) => {
    const d = allDistances(w);
    const hasCycle = edgesIn(w).some(([i, j]) => d[j][i] < Infinity);
    if (hasCycle) {
      const { code, cycle } = thrownBy(() => topologicalOrder(A));
      expect([code, lengthOf(asOnes(w), [...cycle, cycle[0]])]).toEqual(["ERR_CYCLE", new Set(cycle).size]);
      seen.add(Math.min(cycle.length, 3));
    } else {
      const order = topologicalOrder(A);
      expect([...order.toSorted()]).toEqual(range(n));
      expect(edgesIn(w).filter(([i, j]) => order.indexOf(i) >= order.indexOf(j))).toEqual([]);
      seen.add(0);
    }
  });
  expect(seen.size).toBe(4);
});

it("a long cycle's message is short", () => {
  const ring = graphOf(
    100,
    range(100).map((i) => [i, (i + 1) % 100]),
  );
  expectError(() => topologicalOrder(ring), "ERR_CYCLE", /cycle: 0 → 1 → .* 7 → … → 0$/);
});

it("a stored zero of an LL matrix is an edge", () => {
  const A = ll({ shape: [3, 3], storeZeros: true });
  A.set(2, 0, 0);
  expect([...connectedComponents(A).labels]).toEqual([0, 1, 0]);
});

it("a path of two million vertices overflows no stack", () => {
  const n = 2_000_000;
  const A = pathGraph(n);
  expect(connectedComponents(A, { connection: "strong" }).count).toBe(n);
  expect(connectedComponents(A).count).toBe(1);
  expect(topologicalOrder(A.T)[0]).toBe(n - 1);
  for (const search of [breadthFirst, depthFirst]) expect(pathTo(search(A, 0).predecessors, n - 1).length).toBe(n);
});
