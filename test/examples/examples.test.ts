import { readFileSync } from "node:fs";
import { join } from "node:path";
import { info } from "nonzeros";
import { expect, it } from "vitest";
import { ROOT, runNode, temporaryFolder } from "../support/processes.js";

function run(example: string, env = {}) {
  const { stdout, stderr, status } = runNode(["--import", "tsx", `examples/${example}.ts`], env);
  expect([stderr, status]).toEqual(["", 0]);
  return stdout;
}

it("finds the three topics of an edge list, and ranks their words as a dense power iteration does", () => {
  const [, ...lines] = readFileSync(join(ROOT, "examples/topics.csv"), "utf8").trim().split("\n");
  const edges = lines
    .map((line) => line.split(","))
    .flatMap(([a, b, w]) => [
      [a, b, w],
      [b, a, w],
    ]);
  const words = [...new Set(edges.map(([from]) => from))];
  const strength = (word: string) => edges.reduce((sum, [from, , w]) => sum + (from === word ? Number(w) : 0), 0);
  let rank = Object.fromEntries(words.map((word) => [word, 0]));
  for (let step = 0; step < 200; step++) {
    const next = Object.fromEntries(words.map((word) => [word, 0.15 / words.length]));
    for (const [from, to, w] of edges) next[to] += (0.85 * rank[from] * Number(w)) / strength(from);
    rank = next;
  }

  const topics = [
    "matrix vector eigenvalue determinant basis",
    "graph vertex edge tree path",
    "circuit voltage current resistor",
  ];
  const expected = topics.map((topic) => {
    const ranked = topic.split(" ").sort((a, b) => rank[b] - rank[a]);
    return `${ranked.length} vertices: ${ranked.map((word) => `${word} ${rank[word].toFixed(4)}`).join(", ")}`;
  });
  expect(run("communities").trim().split("\n").sort()).toEqual(expected.sort());
});

it("solves Poisson's equation with an error that falls as the square of the mesh size", () => {
  const errors = [...run("finite-elements").matchAll(/error (\S+)/g)].map(([, error]) => Number(error));
  expect(errors).toHaveLength(3);
  for (const k of [1, 2]) expect(errors[k - 1] / errors[k]).toBeCloseTo(4, 0);
});

it("finds the frequencies that beam theory gives for a cantilever", () => {
  // The roots of cos β · cosh β = −1.
  const roots = [1.8751040687, 4.694091133, 7.8547574382, 10.9955407349];
  const scale = Math.sqrt((210e9 * 0.01 ** 2) / 12 / 7850) / (2 * Math.PI);
  const found = [...run("vibration-modes").matchAll(/(\S+) Hz {2}[▁-█]{25}\n/g)].map(([, hertz]) => Number(hertz));
  expect(found).toHaveLength(4);
  for (const [k, root] of roots.entries()) expect(found[k]).toBeCloseTo(root ** 2 * scale, 2);
});

it("fits a spline that keeps about √(unknowns ÷ samples) of the noise", () => {
  const output = run("least-squares");
  expect(output).toContain("rank 43");
  const [samples, fit] = [...output.matchAll(/\d\.\d+e-\d/g)].map(Number);
  expect(samples).toBeCloseTo(0.2 / Math.sqrt(12), 2);
  expect(fit).toBeLessThan(1.5 * samples * Math.sqrt(43 / 20_000));
});

it("charges a rectifier's ladder as tridiagonal elimination and bisection do", () => {
  const [n, link, storage, step] = [200, 20, 0.25, 2e-5];
  function solveLadder(b: number[]) {
    const pivots = b.map((_, k) => storage + link * (k === 0 || k === n - 1 ? 1 : 2) + (k === n - 1 ? 1e-3 : 0));
    for (let k = 1; k < n; k++) {
      b[k] += (link * b[k - 1]) / pivots[k - 1];
      pivots[k] -= link ** 2 / pivots[k - 1];
    }
    for (let k = n - 1; k >= 0; k--) b[k] = (b[k] + link * (b[k + 1] ?? 0)) / pivots[k];
    return b;
  }

  // The ladder is linear, so its voltages are those with no current, plus the diode's current times `response`.
  const response = solveLadder(Array.from({ length: n }, (_, k) => Number(k === 0)));
  const currentAt = (voltage: number) => 1e-12 * Math.expm1(voltage / 0.02585);
  let voltages = response.map(() => 0);
  for (let k = 1; k <= 2000; k++) {
    const idle = solveLadder(voltages.map((voltage) => storage * voltage));
    const drop = 10 * Math.sin(100 * Math.PI * k * step) - idle[0];
    let [low, high] = [-30, 2];
    while (high - low > 1e-13) {
      const middle = (low + high) / 2;
      [low, high] = middle + response[0] * currentAt(middle) < drop ? [middle, high] : [low, middle];
    }
    voltages = idle.map((voltage, node) => voltage + response[node] * currentAt(low));
  }
  expect(run("transient")).toContain(`40 ms  ${voltages[n - 1].toFixed(3)} V`);
});

it("finds a text by its words, and one with no word of the query by its topic", () => {
  const [byWords, byTopics] = run("text-search").split("by topics");
  // Of six texts, one has "ship" and one "sailed", and two have "harbour" and "storm".
  const [rare, common] = [Math.log(6), Math.log(3)];
  const cosine = Math.hypot(rare, common) / Math.hypot(rare, rare, rare, common, common);
  expect(byWords).toContain(`${cosine.toFixed(3)}  the ship sailed`);
  expect([byWords, byTopics].map((found) => found.includes("sailors"))).toEqual([false, true]);
  expect(byTopics).not.toMatch(/oven|bread/);
});

it("converges quadratically to the known solution of Bratu's problem", () => {
  const output = run("nonlinear-heat");
  expect(output.match(/Step/g)?.length).toBeLessThan(7);
  expect(Number(/reaches (\S+)/.exec(output)?.[1])).toBeCloseTo(0.7971, 3);
});

it("bends a cantilever as beam theory says, in few iterations", () => {
  const [, iterations, deflection] = /(\d+) iterations\n.* (\S+) mm/.exec(run("elasticity")) ?? [];
  const beam = (1000 * 80 ** 3) / (3 * 210e3 * (8 ** 4 / 12));
  expect([Number(iterations) < 20, Math.abs(Number(deflection) / beam - 1) < 0.02]).toEqual([true, true]);
});

it("settles a queue at the known mean, with the known relaxation time", () => {
  const output = run("markov-chain");
  // The lengths are geometric, so the mean is ρ / (1 − ρ), and the gap is that of a walk with 201 states.
  expect(output).toMatch(/100000 minutes: 9\.0000 .*\nIn the long run: 9\.0000/);
  expect(output).toContain(`${(1 / (1.9 - 2 * Math.sqrt(0.9) * Math.cos(Math.PI / 201))).toFixed(1)} minutes`);
});

it.skipIf(info().backend === "wasm")("finds shortest paths with a kernel of its own", () => {
  // By hand: 7, 7 + 1, 7 + 1 + 2 + 6 and 7 + 1 + 2; nothing leads to the island.
  expect(run("shortest-paths", { NONZEROS_CACHE_DIR: temporaryFolder() })).toBe(
    "harbour: 0\nmarket: 7\nbridge: 8\ncastle: 16\nstation: 10\nisland: Infinity\n",
  );
});
