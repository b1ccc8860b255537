import { csr, laplacian, pageRank } from "nonzeros";
import { expect, it } from "vitest";
import { range } from "../support/dense.js";
import {
  bothWays,
  edgesIn,
  entriesOf,
  forGraphs,
  graphOf,
  largeGraph,
  pathGraph,
  type Weights,
} from "../support/graphs.js";
import { pick } from "../support/random.js";
import { forEachSetting } from "../support/settings.js";
import { expectError } from "../support/values.js";

const sum = (values: Iterable<number | undefined>) =>
  [...values].reduce((total: number, value = 0) => total + value, 0);
const added = (w: Weights) => bothWays(w, (a, b) => a + b);

it("laplacian is D − A without the loops, plain or normalized", () => {
  forGraphs({}, ({ A, w: given, n, random }) => {
    const [directed, normalized] = [random(3) > 0, random(2) === 0];
    const w = directed ? given : added(given);
    const degrees = w.map((row, i) => sum(row.with(i, 0)));
    const root = (i: number) => (normalized ? Math.sqrt(degrees[i] || 1) : 1);
    const entry = (i: number, j: number) => (i === j ? degrees[i] : -(w[i][j] ?? 0)) / root(i) / root(j);

    const L = laplacian(A, { directed, normalized });
    expect([L.dtype, L.itype, L.format]).toEqual([
      A.dtype.startsWith("float") ? A.dtype : "float64",
      A.itype,
      A.format === "csc" ? "csc" : "csr",
    ]);
    const errors = range(n).flatMap((i) => range(n).map((j) => Math.abs(Number(L.get(i, j)) - entry(i, j))));
    expect(Math.max(...errors)).toBeLessThan(L.dtype === "float32" ? 1e-6 : 1e-14);
    if (!directed) expect(L.equals(L.T)).toBe(true);
  });
});

it("laplacian refuses degrees that it cannot use", () => {
  expectError(() => laplacian(pathGraph(3, -1), { normalized: true }), "ERR_ARGUMENT", "row 0 is negative");
  expectError(() => laplacian(pathGraph(3, 1e308), { directed: false }), "ERR_ARGUMENT", "row 1 overflows");
  expect(entriesOf(laplacian(pathGraph(2, -1)))).toEqual(edgesIn([[-1, 1]]));
});

/** Gauss-Jordan on (I − damping · Pᵀ) x = (1 − damping) · landing, whose columns are dominant. */
function exactRanks(w: Weights, damping: number, personalization: number[]) {
  const landing = personalization.map((value) => value / sum(personalization));
  const step = w.map((row) => (sum(row) > 0 ? row.map((weight = 0) => weight / sum(row)) : landing));
  const rows = w.map((_, i) => [
    ...step.map((row, j) => Number(i === j) - damping * row[i]),
    (1 - damping) * landing[i],
  ]);
  for (const k of rows.keys()) {
    const pivot = rows[k].map((value) => value / rows[k][k]);
    for (const [i, row] of rows.entries()) rows[i] = i === k ? pivot : row.map((value, j) => value - row[k] * pivot[j]);
  }
  return rows.map((row) => row[w.length]);
}

const distance = (a: Float64Array, b: ArrayLike<number>) =>
  a.reduce((total, value, k) => total + Math.abs(value - b[k]), 0);

it.each([0, 9])("pageRank is within its tolerance of the exact ranks, with weights from %i", (least) => {
  forGraphs({ least, most: 20 }, ({ A, w, n, random }) => {
    const options = {
      damping: pick(random, [undefined, 0, 0.5, 0.99]),
      rtol: pick(random, [undefined, 1e-3, 1e-12]),
      personalization: pick(random, [undefined, range(n).map((v) => random(3) + Number(v === 0))]),
      directed: random(4) > 0,
    };
    const { ranks, converged } = pageRank(A, options);
    const exact = exactRanks(
      options.directed ? w : added(w),
      options.damping ?? 0.85,
      options.personalization ?? Array(n).fill(1),
    );

    expect([converged, Math.min(...ranks) >= 0]).toEqual([true, true]);
    expect(distance(ranks, exact)).toBeLessThanOrEqual(options.rtol ?? 1e-10);
    expect(sum(ranks)).toBeCloseTo(1, 13);
  });
});

it("pageRank's tolerance does not grow with the size of a hub", () => {
  const n = 500_000;
  const indptr = new Int32Array(n + 1).map((_, k) => Math.max(0, k - 1));
  const A = csr({ shape: [n, n], indptr, indices: new Int32Array(n - 1), data: new Float64Array(n - 1).fill(1) });
  const { ranks, converged } = pageRank(A, { rtol: 1e-13 });

  const leaf = 1 / (n + 0.85 * (n - 1));
  expect(converged).toBe(true);
  expect(Math.abs(ranks[0] - leaf * (1 + 0.85 * (n - 1))) + (n - 1) * Math.abs(ranks[1] - leaf)).toBeLessThan(1e-13);
});

it("pageRank reads only the proportions of a vertex's weights, and gives the same bits on any threads", () => {
  const { A } = largeGraph(4, 5000, 10, (random) => 1 + random(8));
  const { ranks } = pageRank(A);
  const extreme = A.scaleRows(range(5000).map((v) => 2 ** (v % 2 ? 1020 : -1070)));
  expect(distance(pageRank(extreme).ranks, ranks)).toBeLessThan(2e-10);
  expect(distance(pageRank(A.scale(2 ** 1020), { directed: false }).ranks, pageRank(A.add(A.T)).ranks)).toBeLessThan(
    2e-10,
  );
  forEachSetting(() => expect(distance(pageRank(A).ranks, ranks)).toBe(0));
});

it("pageRank says when it has not converged", () => {
  const A = pathGraph(50);
  expect(pageRank(A, { maxIterations: 3 })).toMatchObject({ converged: false, iterations: 3 });

  const { converged, iterations, ranks } = pageRank(A, { rtol: 0 });
  expect([converged, iterations < 300, distance(ranks, pageRank(A).ranks) < 1e-10]).toEqual([false, true, true]);
});

it("pageRank refuses what is no probability", () => {
  const A = pathGraph(2);
  expectError(() => pageRank(A, { damping: 1 }), "ERR_ARGUMENT", "below 1");
  expectError(() => pageRank(A, { personalization: [0, 0] }), "ERR_ARGUMENT", "all zeros");
  expectError(() => pageRank(A, { personalization: [2, -1] }), "ERR_ARGUMENT", "personalization[1] is -1");
  expectError(() => pageRank(A, { personalization: [1] }), "ERR_SHAPE", "2 vertices");
  for (const weight of [-1, Infinity])
    expectError(() => pageRank(graphOf(2, [[1, 0, weight]])), "ERR_ARGUMENT", "A(1, 0)");
});
