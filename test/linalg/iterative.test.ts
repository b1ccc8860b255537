import {
  bicgstab,
  cg,
  dense,
  eye,
  fromDense,
  gmres,
  ichol,
  ilu,
  jacobi,
  lsmr,
  lsqr,
  lu,
  minres,
  operator,
  solve,
} from "nonzeros";
import { describe, expect, it } from "vitest";
import { pick } from "../support/arbitraries.js";
import { c, range } from "../support/dense.js";
import { seeded } from "../support/random.js";
import { forEachSetting } from "../support/settings.js";
import {
  backwardError,
  definite,
  denseOfMatrix,
  distance,
  dominant,
  forSystems,
  grid,
  matrixOf,
  randomVector,
  saddlePoint,
  scattered,
  tall,
} from "../support/systems.js";
import { expectError } from "../support/values.js";

const SOLVERS = { cg, minres, gmres, bicgstab, lsqr, lsmr };
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 7));
const residualOf = (A: any, x: any, b: number[]) =>
  Math.hypot(...A.matvec(x, { out: Float64Array.from(b), beta: -1 })) / Math.hypot(...b);

describe.each(Object.entries(SOLVERS))("%s", (name, solver) => {
  it("converges to the rounding of each dtype, with and without preconditioners", () => {
    forSystems(({ dtype, itype, n, random, epsilon }) => {
      const isHermitian = name === "cg" || name === "minres";
      const problem = isHermitian ? definite(random, dtype, n) : dominant([n, n], scattered(random, dtype, n, n));
      const [A, b, rtol] = [matrixOf(problem, { dtype, itype }), randomVector(random, dtype, n), 30 * epsilon];
      for (const preconditioner of [undefined, jacobi(A), (isHermitian ? ichol : ilu)(A, { fill: 0 })]) {
        const result = solver(pick(random, [A, A.lazy().scale(1)]), b, {
          rtol,
          preconditioner,
          restart: 7,
          maxIterations: 3000,
        });
        expect([result.reason, result.converged]).toEqual(["converged", true]);
        expect(backwardError(problem, result.x, b)).toBeLessThan(10 * rtol);
      }
    }, 4);
  });

  it("stops at once for b = 0 or an exact guess, and scales with powers of two", () => {
    const A = fromDense([
      [2, 1],
      [1, 3],
    ]);
    expect(solver(A, [0, 0], { x0: [1, 1] })).toEqual({
      x: Float64Array.of(0, 0),
      converged: true,
      reason: "converged",
      iterations: 0,
      residual: 0,
    });
    expect(solver(A, [3, 4], { x0: [1, 1] })).toMatchObject({ converged: true, iterations: 0, residual: 0 });
    expect(solver(eye(3), [1, 2, 3])).toMatchObject({ converged: true, iterations: 1 });
    for (const [s, t] of [
      [2 ** 900, 2 ** 700],
      [2 ** -900, 1],
      [1, 2 ** -1000],
    ])
      expect([...solver(A.scale(s), [3 * t, 4 * t]).x].map((value) => (value / t) * s)).toEqual(near([1, 1]));
  });

  it("never claims a convergence that it does not have", () => {
    const random = seeded(1);
    const cases = [
      [
        [0, 1],
        [1, 0],
      ],
      [
        [0, 1],
        [-1, 0],
      ],
      [
        [1, 0],
        [0, -1],
      ],
      [
        [1, 1],
        [0, 0],
      ],
      [
        [0, 0],
        [0, 0],
      ],
      [
        [0, 1],
        [0, 0],
      ],
      ...range(30).map(() => range(4).map(() => range(4).map(() => random(3) - 1))),
    ];
    for (const rows of cases) {
      for (const b of [rows.map((_, i) => Number(i === 0)), rows.map(() => 1)]) {
        const A = fromDense(rows);
        const { x, converged, reason, residual } = solver(A, b);
        expect([x.every(Number.isFinite), reason === "converged"]).toEqual([true, converged]);
        expect(residual / (residualOf(A, x, b) || 1)).toBeCloseTo(residual && 1, 3);
        const gradient = Math.hypot(...A.T.matvec(A.matvec(x, { out: Float64Array.from(b), beta: -1 })));
        expect(converged).toBe(residual <= 1e-8 || (name.startsWith("ls") && gradient < 1e-7));
      }
    }
  });

  it("solves a long system on every setting, through an operator's functions too", () => {
    const A = matrixOf(grid([150, 140], 4), { dtype: "float64" });
    const b = range(A.shape[0]).map(Math.sin);
    forEachSetting(() => expect(residualOf(A, solver(A, b).x, b)).toBeLessThanOrEqual(1e-8), [3]);
    const functions = operator({ shape: A.shape, matvec: (x) => A.matvec(x), rmatvec: (x) => A.matvec(x) });
    expect(residualOf(A, solver(functions, b, { rtol: 1e-12 }).x, b)).toBeLessThanOrEqual(1e-12);
  });

  it("serves solve, which throws if it fails", () => {
    const [A, method] = [
      fromDense([
        [4, 1, 0],
        [1, 3, 1],
        [0, 1, 2],
      ]),
      name as any,
    ];
    expect([...solve(A.lazy(), dense({ shape: [3, 2], data: [5, 4, 5, 1, 3, 0] }), { method }).data]).toEqual(
      near([1, 1, 1, 0, 1, 0]),
    );
    expectError(
      () => solve(A, [1, 2, 3], { method, maxIterations: 1 }),
      "ERR_NOT_CONVERGED",
      `${name} did not converge: max-iterations after 1 iterations`,
    );
  });
});

it("minres and gmres solve indefinite systems, in no more steps than exact arithmetic by much", () => {
  forSystems(({ dtype, itype, n, random, epsilon }) => {
    const problem = saddlePoint(random, dtype, n, n >> 2);
    const [A, b] = [matrixOf(problem, { dtype, itype }), randomVector(random, dtype, n)];
    for (const [solver, most] of [
      [minres, 4 * n],
      [gmres, n + 1],
    ] as const) {
      const { x, converged, iterations } = solver(A, b, { restart: 100, rtol: epsilon > 1e-10 ? 1e-4 : 1e-8 });
      expect([converged, iterations <= most]).toEqual([true, true]);
      expect(backwardError(problem, x, b)).toBeLessThan(epsilon > 1e-10 ? 1e-3 : 1e-7);
    }
  }, 4);
});

it("gmres goes on through slow cycles, and stops at stagnant ones", () => {
  const A = matrixOf(grid([60], 0), { dtype: "float64" }).add(eye(60).scale(0.01));
  expect(gmres(A, range(60), { restart: 2, maxIterations: 1e5 }).converged).toBe(true);
  const cycle = fromDense(range(8).map((i) => range(8).map((j) => Number(j === (i + 1) % 8))));
  expect(gmres(cycle, [1, 0, 0, 0, 0, 0, 0, 0], { restart: 4 })).toMatchObject({
    converged: false,
    reason: "stagnated",
    residual: 1,
  });
  expectError(() => gmres(A, range(60), { restart: 0 }), "ERR_ARGUMENT", "restart is 0");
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
    expect([...cg(A, [11, -2, -3, 14], { preconditioner: ichol(A, options) }).x]).toEqual(near([1, 2, 3, 4]));
    const B = fromDense([
      [1, 1, 0],
      [1, 1, 1],
      [0, 1, 1],
    ]);
    expect([...gmres(B, [3, 6, 5], { preconditioner: ilu(B, options) }).x]).toEqual(near([1, 2, 3]));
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
