// It needs a python3 on the PATH that has scipy.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import * as nz from "nonzeros";
import { expect, it } from "vitest";
import { range } from "../support/dense.js";
import { largeGraph } from "../support/graphs.js";
import { ROOT, temporaryFolder } from "../support/processes.js";
import { near } from "../support/values.js";

const finite = (distances: Float64Array) => Array.from(distances, (distance) => (distance < Infinity ? distance : -1));

const answers = (A: any) => ({
  weak: [...nz.connectedComponents(A).labels],
  strong: nz.connectedComponents(A, { connection: "strong" }).count,
  breadthFirst: [...nz.breadthFirst(A, 0).order],
  depthFirst: [...nz.depthFirst(A, 0).order],
  nearest: finite(nz.shortestPaths(A, [0, 5], { directed: false, limit: 30 }).distances),
  signed: finite(nz.distanceMatrix(A.triu(1).scale(-1), { sources: [0, 1] }).data),
  tree: nz.minimumSpanningTree(A).sum(),
  flow: nz.maximumFlow(A, 0, 1).value,
  rank: nz.structuralRank(A),
  assignment: nz.minimumWeightMatching(A.add(nz.eye(A.shape[0]), { alpha: 50 })).cost,
  laplacian: near([...(nz.laplacian(A, { normalized: true }).sum(1) as any)], 10),
});

it("the graph algorithms agree with scipy.sparse.csgraph", () => {
  const folder = temporaryFolder();
  const graphs = range(12).map(
    (seed) => largeGraph(seed, 20 + 150 * seed, 1 + (seed % 6), (random) => 1 + random(40)).A,
  );
  const files = graphs.map((A, k) => {
    nz.writeMatrix(join(folder, `${k}.npz`), A);
    return join(folder, `${k}.npz`);
  });

  const output = execFileSync("python3", [join(ROOT, "test/peers/scipy_graphs.py"), ...files], { encoding: "utf8" });
  expect(JSON.parse(output)).toEqual(graphs.map(answers));
});
