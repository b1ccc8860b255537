import { bicgstab, cg, diags, eye, fromDense, gmres, ichol, ilu, kron, lu } from "nonzeros";
import { describe, expect, it } from "vitest";
import { c, range } from "../support/dense.js";
import { pick } from "../support/random.js";
import { definite, denseOfMatrix, distance, forSystems, grid, matrixOf, tall } from "../support/systems.js";
import { expectError, near } from "../support/values.js";

/** The sum of a three-point stencil along each axis of a grid, with a weight for each. */
function stencilSum(side: number, stencil: number[], weights: number[], diagonal: number) {
  const line = diags(stencil, [-1, 0, 1], { shape: [side, side] });
  const along = (axis: number) => kron(kron(eye(side ** axis), line), eye(side ** (weights.length - 1 - axis)));
  const start: any = eye(side ** weights.length).scale(diagonal);
  return weights.reduce((sum, weight, axis) => sum.add(along(axis), { alpha: weight }), start);
}

function plainResidual(A: any, x: any, b: number[]) {
  const r = [...b];
  for (const [i, j, value] of A.entries()) r[i] -= value * x[j];
  return Math.hypot(...r) / Math.hypot(...b);
}

describe.each([
  ["centred advection", () => stencilSum(60, [-1, 0, 1], [1, 0.7], 0.01)],
  ["centred advection in three dimensions", () => stencilSum(12, [-1, 0, 1], [1, 0.7, 0.5], 0.02)],
  ["a Helmholtz problem", () => stencilSum(50, [-1, 2, -1], [1, 1], -0.7)],
])("ilu of %s, whose first factors amplify", (_name, make) => {
  it("gives factors with which the solvers converge", () => {
    const A = make();
    const b = range(A.shape[0]).map(Math.sin);
    const preconditioner = ilu(A);
    for (const solver of [gmres, bicgstab])
      expect(plainResidual(A, solver(A, b, { preconditioner, maxIterations: 200 }).x, b)).toBeLessThan(1.01e-8);
  });

  it("does about as well as none where the user allows no fill", () => {
    const A = make();
    const b = range(A.shape[0]).map(Math.sin);
    const [without, within] = [undefined, ilu(A, { fill: 0 })].map((preconditioner) =>
      plainResidual(A, gmres(A, b, { preconditioner, maxIterations: 200 }).x, b),
    );
    expect(within).toBeLessThan(Math.min(0.5, 3 * without));
  });
});

describe("incomplete factorizations", () => {
  it("are the inverse, and its transposes, when nothing is dropped", () => {
    forSystems(
      ({ dtype, itype, n, random, epsilon }) => {
        for (const [make, problem] of [
          [ichol, definite(random, dtype, n)],
          [ilu, tall(random, dtype, n, n)],
        ] as const) {
          const A = matrixOf(problem, { dtype, itype });
          const M = make(A, {
            dropTolerance: 0,
            fill: Infinity,
            ordering: pick(random, ["auto", "amd", "natural"] as const),
          });
          const identity = range(n * n).map((k) => c(Number(k % (n + 1) === 0)));
          for (const product of [M.matmul(A), M.T.matmul(A.T), M.H.matmul(A.H), M.conj.matmul(A.conj.scale(c(1)))])
            expect(distance(denseOfMatrix(product.toCSR()).at.flat(), identity)).toBeLessThan(
              300 * Math.max(epsilon, 2 ** -52),
            );
        }
      },
      3,
      20,
    );
  });

  it("with no fill, match the matrix on its pattern", () => {
    const A = matrixOf(grid([5, 6]), { dtype: "float64" });
    for (const make of [ichol, ilu]) {
      const product = fromDense(lu(make(A, { fill: 0 }).toCSR()).solve(eye(30).toDense()));
      expect(product.multiply(A.map(() => 1)).equals(A, { atol: 1e-12 })).toBe(true);
      expect(product.equals(A, { atol: 1e-3 })).toBe(false);
    }
  });

  it("cut the iterations", () => {
    const A = matrixOf(grid([60, 60], 0), { dtype: "float64" }).add(eye(3600).scale(1e-3));
    const [B, b] = [A.add(A.tril(-1).sub(A.triu(1)).scale(0.3)), range(3600).map(Math.sin)];
    expect(cg(A, b, { preconditioner: ichol(A) }).iterations).toBeLessThan(cg(A, b).iterations / 4);
    expect(gmres(B, b, { preconditioner: ilu(B) }).iterations).toBeLessThan(gmres(B, b).iterations / 8);
  });

  it.each([undefined, { fill: 0 }])("survive a pivot that breaks down, with the options %j", (options) => {
    const A = fromDense([
      [5, -3, 0, 3],
      [-3, 5, -3, 0],
      [0, -3, 5, -3],
      [3, 0, -3, 5],
    ]);
    expect([...cg(A, [11, -2, -3, 14], { preconditioner: ichol(A, options) }).x]).toEqual(near([1, 2, 3, 4], 7));
    const B = fromDense([
      [1, 1, 0],
      [1, 1, 1],
      [0, 1, 1],
    ]);
    expect([...gmres(B, [3, 6, 5], { preconditioner: ilu(B, options) }).x]).toEqual(near([1, 2, 3], 7));
  });

  it("refuse what they cannot approximate", () => {
    expectError(
      () =>
        ichol(
          fromDense([
            [1, 0],
            [0, -1],
          ]),
        ),
      "ERR_NOT_POSITIVE_DEFINITE",
      "row 1",
    );
    expectError(
      () =>
        ichol(
          fromDense([
            [1, 1],
            [0, 1],
          ]),
        ),
      "ERR_ARGUMENT",
      "must be symmetric",
    );
    expectError(
      () =>
        ilu(
          fromDense([
            [1, 1],
            [0, 0],
          ]),
        ),
      "ERR_SINGULAR",
      "row 1 has only zeros",
    );
    expectError(() => ilu(eye(2), { fill: -1 }), "ERR_ARGUMENT", "fill is -1");
  });
});
