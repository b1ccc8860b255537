import { cg, diags, eye, gmres, jacobi, lgmres, lsmr, lsqr, operator, solve, tfqmr, vec } from "nonzeros";
import { expect, it } from "vitest";
import { adjointDense, c, denseFromEntries, multiplyDense, neg, plus, range, times } from "../support/dense.js";
import { poisson } from "../support/elliptic.js";
import { seeded, smallValues, vectorOf } from "../support/random.js";
import { denseOf, isSingle, lengthOf } from "../support/spectra.js";
import { dominant, matrixOf, scattered } from "../support/systems.js";
import { expectError, FLOATING_DTYPES, fromVector } from "../support/values.js";

it.each(FLOATING_DTYPES)(
  "lgmres and tfqmr solve unsymmetric systems, with each named preconditioner, in %s",
  (dtype) => {
    for (const [seed, preconditioner] of (
      [undefined, "jacobi", "ilu", "amg", undefined, undefined] as const
    ).entries()) {
      const random = seeded(seed);
      const n = 1 + random(40);
      const A = matrixOf(dominant([n, n], scattered(random, dtype, n, n, 3)), { dtype });
      const b = smallValues(random, dtype, n).with(0, c(1));
      for (const solver of [lgmres, tfqmr]) {
        const { x, converged } = solver(A, vectorOf(dtype, b), { preconditioner, restart: 3 });
        const residual = multiplyDense(denseOf(A), fromVector(dtype, x as any)).map((value, i) =>
          plus(value, neg(b[i])),
        );
        expect([converged, lengthOf(residual) < (isSingle(dtype) ? 2e-5 : 2e-8) * lengthOf(b)]).toEqual([true, true]);
      }
    }
  },
);

const windy = poisson([30, 30], [1, 1], 0.05);
const ones = new Float64Array(900).fill(1);

it("lgmres stalls less than gmres, and takes a preconditioner that varies", () => {
  expect(lgmres(windy, ones, { restart: 5 }).iterations).toBeLessThan(
    gmres(windy, ones, { restart: 5 }).iterations / 2,
  );

  const inner = operator({ shape: [900, 900], matvec: (r) => gmres(windy, r, { maxIterations: 8 }).x });
  const { x, iterations } = lgmres(windy, ones, { preconditioner: inner });
  expect([iterations < 25, Number(vec.norm(vec.sub(windy.matvec(x), ones))) < 3e-7]).toEqual([true, true]);
});

it.each([lgmres, tfqmr])("gives a finite x, and no false claim, where there is no solution", (solver) => {
  for (const A of [diags([1, 2, 0]), eye(3, { k: 1 }), eye(3).scale(0)]) {
    const { x, converged, residual } = solver(A, [1, 1, 1]);
    expect([converged, x.every(Number.isFinite), residual <= 1 + 1e-12]).toEqual([false, true, true]);
  }
  expect(solver(windy, ones).converged).toBe(true);
});

it.each(FLOATING_DTYPES)("damping gives Aᴴ·(b − A·x) = damp²·x, in %s", (dtype) => {
  for (const [seed, [m, n]] of [
    [12, 5],
    [5, 12],
    [8, 8],
  ].entries()) {
    const random = seeded(seed);
    const entries = scattered(random, dtype, m, n, 3);
    const [a, A] = [denseFromEntries(m, n, entries), matrixOf({ shape: [m, n], entries }, { dtype })];
    const [b, damp] = [smallValues(random, dtype, m).with(0, c(1)), 0.5 + seed];

    for (const solver of [lsqr, lsmr]) {
      const result = solver(A, vectorOf(dtype, b), { damp, x0: seed === 2 ? range(n) : undefined });
      const x = fromVector(dtype, result.x as any);
      const r = multiplyDense(a, x).map((value, i) => plus(b[i], neg(value)));
      const gradient = multiplyDense(adjointDense(a), r).map((value, j) => plus(value, times(x[j], c(-(damp ** 2)))));
      expect([result.converged, lengthOf(gradient) < (isSingle(dtype) ? 1e-2 : 1e-5)]).toEqual([true, true]);
      expect(result.residual).toBeCloseTo(lengthOf(r) / lengthOf(b), 5);
    }
  }
});

it("takes a preconditioner's name for the preconditioner, and refuses damping elsewhere", () => {
  const A = poisson([30, 30]);
  expect(cg(A, ones, { preconditioner: "jacobi" })).toEqual(cg(A, ones, { preconditioner: jacobi(A) }));
  expect(cg(A, ones, { preconditioner: "ichol" }).iterations).toBeLessThan(25);
  expectError(
    () => cg(A, ones, { preconditioner: "ssor" as any }),
    "ERR_ARGUMENT",
    'one of "jacobi", "ichol", "ilu", "amg"',
  );
  expectError(() => solve(A, ones, { method: "cg", damp: 1 }), "ERR_ARGUMENT", "for lsqr and lsmr");
});
