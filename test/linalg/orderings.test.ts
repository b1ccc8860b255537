import { cholesky, coo, diags, eye, qr, random as randomMatrix } from "nonzeros";
import { describe, expect, it } from "vitest";
import { range } from "../support/dense.js";
import { seeded } from "../support/random.js";
import { distance, grid, matrixOf, renumbered, shuffled } from "../support/systems.js";
import { fromVector } from "../support/values.js";

describe("orderings", () => {
  const fillOf = (A: any, ordering: any) => cholesky(A, { ordering }).nnz;

  it("stay near the n·log n fill of a grid, whatever its numbering", () => {
    const n = 90 * 90;
    const A = matrixOf(renumbered(grid([90, 90]), shuffled(seeded(1), n)), { dtype: "float64" });
    for (const ordering of ["amd", "nested-dissection"])
      expect(fillOf(A, ordering)).toBeLessThan(2.2 * n * Math.log2(n));
  });

  it("choose dissection for a solid", () => {
    const A = matrixOf(grid([24, 24, 24]), { dtype: "float64" });
    expect(fillOf(A, "auto")).toBe(fillOf(A, "nested-dissection"));
    expect(fillOf(A, "auto")).toBeLessThan(0.8 * fillOf(A, "amd"));
  });

  it("make no fill in a tree, and put dense rows last", () => {
    const [n, random] = [30_000, seeded(2)];
    const edges = range(n)
      .slice(1)
      .flatMap((i) => [{ i, j: 0 }, ...(i > 1 ? [{ i, j: 1 + random(i - 1) }] : [])]);
    const A = coo({
      shape: [n, n],
      row: edges.map(({ i }) => i),
      col: edges.map(({ j }) => j),
      data: edges.map(() => 1),
      symmetry: "symmetric",
    }).add(eye(n).scale(n));
    expect(fillOf(A, "amd")).toBe(n + edges.length);
    expect(fillOf(A, "nested-dissection")).toBeLessThan(1.2 * (n + edges.length));
  });

  it("dissect graphs that are in pieces, dense, or have vertices alike", () => {
    const scattered = randomMatrix([3000, 3000], { density: 2e-4, seed: 1 });
    const blocks = matrixOf(grid([25, 25]), { dtype: "float64" }).abs();
    const alike = coo({
      shape: [625, 1875],
      row: range(1875).map((j) => j % 625),
      col: range(1875),
      data: range(1875).fill(1),
    });
    for (const B of [
      eye(2000),
      scattered,
      randomMatrix([260, 260], { density: 0.3, seed: 2 }),
      alike.T.matmul(blocks).matmul(alike),
    ]) {
      const symmetric = B.add(B.T);
      const A = symmetric.add(diags([symmetric.sum(0).map((sum: number) => sum + 1)], [0]));
      const x = Float64Array.from(range(A.shape[0]), Math.sin);
      for (const factor of [cholesky, qr])
        expect(
          distance(
            fromVector("float64", factor(A, { ordering: "nested-dissection" }).solve(A.matvec(x))),
            fromVector("float64", x),
          ),
        ).toBeLessThan(1e-12);
    }
  });
});
