import { expect, it } from "vitest";
import { runNode } from "../support/processes.js";

function run(example: string) {
  const { stdout, stderr } = runNode(["--import", "tsx", `examples/${example}.ts`]);
  expect(stderr).toBe("");
  return stdout;
}

it("ranks pages as a dense power iteration does", () => {
  const links: Record<string, string[]> = {
    home: ["docs", "blog", "shop"],
    docs: ["home", "api"],
    api: ["docs"],
    blog: ["home", "docs"],
    shop: [],
  };
  const pages = Object.keys(links);
  let rank = pages.map(() => 1 / pages.length);
  for (let step = 0; step < 300; step++) {
    const share = (from: string, to: string) =>
      links[from].length === 0 ? 1 / pages.length : Number(links[from].includes(to)) / links[from].length;
    rank = pages.map((to) =>
      pages.reduce((sum, from, k) => sum + 0.85 * rank[k] * share(from, to), 0.15 / pages.length),
    );
  }
  const output = run("pagerank");
  for (const [k, page] of pages.entries()) expect(output).toContain(`${rank[k].toFixed(6)}  ${page}`);
});

it("solves Poisson's equation with an error that falls as the square of the mesh size", () => {
  const errors = [...run("finite-elements").matchAll(/error (\S+)/g)].map(([, error]) => Number(error));
  expect(errors).toHaveLength(3);
  for (const k of [1, 2]) expect(errors[k - 1] / errors[k]).toBeCloseTo(4, 0);
});
