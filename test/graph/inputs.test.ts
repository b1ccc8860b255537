import * as nonzeros from "nonzeros";
import { Complex128Array, coo, graphFromEdges } from "nonzeros";
import { expect, it } from "vitest";
import { range } from "../support/dense.js";
import { entriesOf, graphOf, pathGraph } from "../support/graphs.js";
import { pick, seeded } from "../support/random.js";
import { expectError } from "../support/values.js";

const api: any = nonzeros;

/** The arguments after the matrix. */
const ON_GRAPHS = {
  ...{ connectedComponents: [], topologicalOrder: [], distanceMatrix: [], minimumSpanningTree: [] },
  ...{ laplacian: [], pageRank: [], minimumWeightMatching: [] },
  ...{ breadthFirst: [0], depthFirst: [0], shortestPaths: [0], maximumFlow: [0, 1] },
};
const ON_PATTERNS = [
  "maximumMatching",
  "structuralRank",
  "blockTriangularForm",
  "reverseCuthillMcKee",
  "fillReducingOrder",
];
const ON_ANY_SHAPE = ["maximumMatching", "structuralRank", "minimumWeightMatching"];

it.each(Object.entries(ON_GRAPHS))(
  "%s refuses a NaN weight, a complex matrix and a vertex out of range",
  (name, rest) => {
    const broken = graphOf(3, [[2, 1, Number.NaN]]);
    for (const A of [broken, broken.toCSC(), broken.astype("float32")])
      expectError(() => api[name](A, ...rest), "ERR_ARGUMENT", `${name}: the weight A(2, 1) is NaN`);
    expectError(() => api[name](pathGraph(3).astype("complex128"), ...rest), "ERR_TYPE", "A.abs()");

    for (const at of rest.keys())
      for (const vertex of [-1, 3, 0.5])
        expectError(() => api[name](pathGraph(3), ...rest.with(at, vertex)), "ERR_INDEX", at === 0 ? "source" : "sink");
  },
);

it.each([...Object.keys(ON_GRAPHS), ...ON_PATTERNS])("%s checks the shape, and takes an empty matrix", (name) => {
  const rest = (ON_GRAPHS as any)[name] ?? [];
  if (!ON_ANY_SHAPE.includes(name))
    expectError(() => api[name](graphOf([2, 3], []), ...rest), "ERR_SHAPE", "must be square");

  const vast = coo({ shape: [2 ** 40, 2 ** 40], row: [0], col: [1], data: [1] });
  expectError(() => api[name](vast, ...rest), "ERR_LIMIT", "2^31");

  if (rest.length > 0) return;
  const result = api[name](graphOf(0, []));
  expect(
    result.count ??
      result.size ??
      result.cost ??
      (result.ranks ?? result.rowOrder ?? result.data ?? result).length ??
      result,
  ).toBe(0);
});

it("graphFromEdges numbers the labels as they appear, and sums repeated edges", () => {
  const names = ["a", "", "__proto__", "1", 1, 1n, 0, -3, 2.5, 2 ** 53, 2n ** 70n, 40, 7];
  for (let seed = 0; seed < 200; seed++) {
    const random = seeded(seed);
    const edges = range(random(30)).map(() => [pick(random, names), pick(random, names), random(5)] as any[]);
    const [sources, targets, weights] = [0, 1, 2].map((k) => edges.map((edge) => edge[k]));
    const [directed, isWeighted] = [random(2) === 0, random(2) === 0];
    const { matrix, labels } = graphFromEdges(sources, targets, {
      directed,
      weights: isWeighted ? weights : undefined,
    });

    const expected = new Map<string, number>();
    for (const [source, target, weight] of edges) {
      const ends = [source, target].map((label) => labels.indexOf(label));
      for (const key of new Set([ends.join(), (directed ? ends : ends.toReversed()).join()]))
        expected.set(key, (expected.get(key) ?? 0) + (isWeighted ? weight : 1));
    }
    expect(labels).toEqual([...new Set(edges.flatMap((edge) => edge.slice(0, 2)))]);
    expect(matrix.shape).toEqual([labels.length, labels.length]);
    expect(new Map(entriesOf(matrix).map(([i, j, weight]) => [`${i},${j}`, weight]))).toEqual(expected);
  }
});

it("graphFromEdges takes typed arrays, and refuses what is no label or weight", () => {
  const { matrix, labels } = graphFromEdges(BigInt64Array.of(9n, 4n), BigInt64Array.of(4n, 5n), {
    weights: Uint8Array.of(2, 3),
  });
  expect([labels, entriesOf(matrix).flat()]).toEqual([
    [9n, 4n, 5n],
    [0, 1, 2, 1, 2, 3],
  ]);

  expectError(() => graphFromEdges(["a"], []), "ERR_SHAPE", "targets has 0");
  expectError(() => graphFromEdges(["a"], ["b"], { weights: [1, 2] }), "ERR_SHAPE", "weights has 2");
  expectError(() => graphFromEdges(["a"], [null as any]), "ERR_TYPE", "targets[0] is null");
  expectError(() => graphFromEdges([Number.NaN], [1]), "ERR_ARGUMENT", "sources[0] is NaN");
  expectError(() => graphFromEdges([0], [1], { weights: [Number.NaN] }), "ERR_ARGUMENT", "weights[0] is NaN");
  expectError(() => graphFromEdges([0], [1], { weights: new Complex128Array(1) }), "ERR_TYPE", "real");
  expectError(() => graphFromEdges("ab", "cd"), "ERR_TYPE", "sources");
});
