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
  minres,
  operator,
  solve,
} from "nonzeros";
import { describe, expect, it } from "vitest";
import { range } from "../support/dense.js";
import { pick, seeded } from "../support/random.js";
import { forEachSetting } from "../support/settings.js";
import {
  backwardError,
  definite,
  dominant,
  forSystems,
  grid,
  matrixOf,
  randomVector,
  saddlePoint,
  scattered,
} from "../support/systems.js";
import { expectError, near } from "../support/values.js";

const SOLVERS = { cg, minres, gmres, bicgstab, lsqr, lsmr };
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
      expect([...solver(A.scale(s), [3 * t, 4 * t]).x].map((value) => (value / t) * s)).toEqual(near([1, 1], 7));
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
        expect(converged).toBe(residualOf(A, x, b) <= 1e-8 || (name.startsWith("ls") && gradient < 1e-7));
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
      near([1, 1, 1, 0, 1, 0], 7),
    );
    expect(solve(eye(0), dense({ shape: [0, 2 ** 33] }), { method }).shape).toEqual([0, 2 ** 33]);
    expectError(
      () => solve(A, [1, 2, 3], { method, maxIterations: 1 }),
      "ERR_NOT_CONVERGED",
      `${name} did not converge: max-iterations after 1 iteration`,
    );
  });
});

it("minres and gmres solve indefinite systems, in few more steps than exact arithmetic needs", () => {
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
