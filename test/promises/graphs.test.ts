import * as nz from "nonzeros";
import * as promises from "nonzeros/promises";
import { expect, it } from "vitest";
import { contentsOf } from "../support/contents.js";
import { poisson } from "../support/elliptic.js";
import { forGraphs, pathGraph } from "../support/graphs.js";

/** The arguments after the matrix. */
const CALLS: Record<string, unknown[]> = {
  connectedComponents: [{ connection: "strong" }],
  ...{ breadthFirst: [0], depthFirst: [0, { directed: false }], topologicalOrder: [] },
  ...{ shortestPaths: [[0], { limit: 12 }], distanceMatrix: [], minimumSpanningTree: [], maximumFlow: [0, 1] },
  ...{ maximumMatching: [], structuralRank: [], minimumWeightMatching: [], blockTriangularForm: [] },
  ...{ reverseCuthillMcKee: [], fillReducingOrder: [], laplacian: [{ normalized: true }], pageRank: [] },
};

async function outcomeOf(run: () => unknown) {
  try {
    return contentsOf(await run());
  } catch ({ code, message, cycle, row }: any) {
    return { code, message, cycle, row };
  }
}

it("gives each algorithm's result or error, with its cycle, as the synchronous one does", async () => {
  const graphs: any[] = [];
  for (const least of [0, -1]) forGraphs({ least, rounds: 20 }, ({ A }) => graphs.push(A.toCSR()));

  for (const A of graphs)
    for (const [name, rest] of Object.entries(CALLS))
      expect(await outcomeOf(() => (promises as any)[name](A, ...rest)), name).toEqual(
        await outcomeOf(() => (nz as any)[name](A, ...rest)),
      );
});

it.skipIf(nz.info().backend === "wasm")("reports progress, and stops in the middle", async () => {
  const grid = poisson([300, 300], [1, 1]).abs();
  const long = [
    (options: any) => promises.distanceMatrix(grid, { ...options, sources: Array(300).fill(0) }),
    (options: any) => promises.pageRank(pathGraph(300_000), { ...options, damping: 0.9999, rtol: 0 }),
  ];

  for (const run of long) {
    const controller = new AbortController();
    const onProgress = ({ done, total }: any) => done > 0 && done < total && controller.abort();
    await expect(run({ signal: controller.signal, onProgress })).rejects.toMatchObject({ name: "AbortError" });
  }
  expect(await promises.structuralRank(grid)).toBe(90_000);
});
