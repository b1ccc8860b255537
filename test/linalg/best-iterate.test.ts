// What the iterative solvers return when they cannot converge, and when least squares may say that it has.
import { bicgstab, cg, diags, eye, fromDense, gmres, lsmr, lsqr, minres, operator } from "nonzeros";
import { describe, expect, it } from "vitest";
import { adjointDense, c, type Dense, matmulDense, multiplyDense, range, tabulate } from "../support/dense.js";
import { pick, seeded, smallValue, smallValues, vectorOf } from "../support/random.js";
import { forSystems, grid, matrixOf, tall } from "../support/systems.js";
import { fromVector, near } from "../support/values.js";

const SOLVERS = { cg, minres, gmres, bicgstab, lsqr, lsmr };
const lengthOf = (values: { re: number; im: number }[]) => Math.hypot(...values.flatMap(({ re, im }) => [re, im]));
const entriesOf = (a: Dense) => a.at.flatMap((row, i) => row.map((value, j) => ({ i, j, value })));
const laplacian = (sides: number[], dtype = "float64") => matrixOf(grid(sides, 0), { dtype });

function plainResidual(A: any, x: ArrayLike<number>, b: number[]) {
  const r = [...b];
  for (const [i, j, value] of A.entries()) r[i] -= value * x[j];
  return Math.hypot(...r) / Math.hypot(...b);
}

/** A connected graph's Laplacian reaches all of b but its mean. */
const leastResidual = (b: number[]) => Math.abs(b.reduce((x, y) => x + y)) / Math.sqrt(b.length) / Math.hypot(...b);

describe.each(Object.entries({ minres, gmres, lsqr, lsmr }))("%s on a singular Laplacian", (_name, solver) => {
  it("finds the least residual of the path", () => {
    const A = laplacian([10]);
    const b = range(10).map((i) => i + 1);
    const { x, residual } = solver(A, b);
    expect([residual, plainResidual(A, x, b)]).toEqual(near([0.886405, 0.886405], 6));
  });

  it("finds it where b is nearly consistent", () => {
    const A = laplacian([10]);
    const b = [1, ...range(8).fill(0), -0.999999];
    expect(plainResidual(A, solver(A, b).x, b) / leastResidual(b)).toBeCloseTo(1, 3);
  });

  it.each([
    ["float64", 1e-6],
    ["float32", 1e-2],
  ])("finds it on grids in %s, also when asked for too much", (dtype, accuracy) => {
    const random = seeded(5);
    for (const sides of [[2], [7], [33], [5, 6], [20, 21], [6, 7, 5]]) {
      for (const rtol of [undefined, 0]) {
        const A = laplacian(sides, dtype).scale(pick(random, [1, 0.1, 700]));
        const b = range(A.shape[0]).map(() => random(9) - 2);
        const { x } = solver(A, b, { rtol });
        expect(plainResidual(A, x, b) / leastResidual(b) - 1).toBeLessThan(accuracy);
      }
    }
  });
});

describe.each(Object.entries(SOLVERS))("%s", (name, solver) => {
  it("gives a finite x for a zero on the diagonal, stored or not", () => {
    for (const storeZeros of [false, true]) {
      const A = fromDense(diags([[1, 2, 3, 0]], [0]).toArray(), { dtype: "float32", storeZeros });
      const { x, converged, residual } = solver(A, [1, 2, 3, 4]);
      expect([x.every(Number.isFinite), converged, residual <= 1]).toEqual([true, name.startsWith("ls"), true]);
    }
  });

  it("gives a finite x where the solution is beyond the dtype", () => {
    const result = solver(fromDense([[2 ** -1000]]), [2 ** 1000]);
    expect(result).toMatchObject({ x: Float64Array.of(0), converged: false, residual: 1 });
  });

  it("reports the residual of a first guess whose square overflows", () => {
    expect(solver(eye(1), [1], { x0: [1e200], maxIterations: 0 }).residual / 1e200).toBeCloseTo(1, 12);
  });

  it("is never worse than x0 on a random singular system", () => {
    forSystems(
      ({ dtype, itype, n, random, epsilon }) => {
        const rank = random(n);
        const [left, other] = [0, 1].map(() => tabulate(n, rank, () => smallValue(random, dtype)));
        const a = matmulDense(left, adjointDense(pick(random, [left, left, other])));
        const A = matrixOf({ shape: [n, n], entries: entriesOf(a) }, { dtype, itype });
        const b = [c(1), ...smallValues(random, dtype, n - 1)];
        const x0 = pick(random, [range(n).map(() => c(0)), smallValues(random, dtype, n)]);
        const residualOf = (x: any[]) =>
          lengthOf(multiplyDense(a, x).map(({ re, im }, i) => c(b[i].re - re, b[i].im - im))) / lengthOf(b);

        const options = { x0: vectorOf(dtype, x0), restart: 1 + random(n) };
        const result = solver(pick(random, [A, A.lazy().scale(1)]), vectorOf(dtype, b), options);
        const x = fromVector(dtype, result.x);
        expect(lengthOf(x)).toBeLessThan(Infinity);
        expect(result.residual).toBeLessThanOrEqual(residualOf(x0) * (1 + 8 * Math.max(epsilon, 2 ** -52)));
        // Doubles cannot check the residual of a huge long double x.
        if (epsilon >= 2 ** -52) expect(residualOf(x)).toBeLessThanOrEqual(residualOf(x0) * (1 + 1e-6));
      },
      12,
      16,
      1,
    );
  });
});

describe("conjugate gradients and BiCGSTAB", () => {
  it.each([cg, bicgstab])("return the iterate that had the least residual, not the start", (solver) => {
    const A = laplacian([12, 13]);
    const b = range(156).map((i) => Math.sin(i) + 0.01);
    const estimates: number[] = [];
    const { x } = solver(A, b, { onIteration: ({ residual }) => estimates.push(residual) });
    const early = Math.min(...estimates.slice(0, 40));
    expect(early).toBeLessThan(0.1);
    expect(plainResidual(A, x, b)).toBeLessThanOrEqual(early * 1.001);
  });

  it.each([1, -1])("cg cut short gives its last iterate, though its residual has risen (sign %i)", (sign) => {
    const A = diags([-sign, 2 * sign, -sign], [-1, 0, 1], { shape: [100, 100] });
    const b = range(100).fill(sign);
    // The first step goes bᵀb / bᵀAb = 50 along b.
    const { x, residual } = cg(A, b, { maxIterations: 1 });
    expect([[...x], residual]).toEqual([range(100).fill(50), expect.closeTo(7, 12)]);
  });

  it("cg cut short on a singular system gives its best", () => {
    const A = laplacian([10]);
    const b = range(10).map((i) => i + 1);
    for (const maxIterations of [7, 12, 30, 99])
      expect(plainResidual(A, cg(A, b, { maxIterations }).x, b)).toBeLessThanOrEqual(1);
  });
});

describe.each(Object.entries({ lsqr, lsmr }))("%s with columns of unequal size", (_name, solver) => {
  it("fits the short column beside a long one", () => {
    const A = fromDense([1, 2, 3].map((t) => [1e8, t]));
    const functions = operator({ shape: A.shape, matvec: (x) => A.matvec(x), rmatvec: (y) => A.T.matvec(y) });
    for (const given of [A, functions]) {
      const { x, converged } = solver(given, [3, 5, 7]);
      expect([converged, x[0] * 1e8, x[1]]).toEqual([true, ...near([1, 2], 6)]);
    }
  });

  it("fits a line through years in single precision, or says that it has not", () => {
    const rows = [2000, 2010, 2020].map((year) => [1, year]);
    const { x, converged } = solver(fromDense(rows, { dtype: "float32" }), [10, 30, 50]);
    const error = Math.hypot(x[0] / -3990 - 1, x[1] / 2 - 1);
    expect(converged && error > 1e-2).toBe(false);
  });

  it("converges only where the residual is orthogonal to every column", () => {
    let [trials, successes] = [0, 0];
    forSystems(
      ({ dtype, itype, n, random, epsilon }) => {
        const plain = matrixOf(tall(random, dtype, n + 5, n), { dtype, itype });
        const reach = epsilon > 1e-10 ? 16 : 40;
        const A = plain.scaleCols(range(n).map(() => 2 ** random(reach)));
        const b = vectorOf(dtype, smallValues(random, dtype, n + 5));
        const { x, converged } = solver(A, b, { maxIterations: 1000 });
        trials++;
        if (!converged) return;

        successes++;
        const [fit, given] = [A.matvec(x), b].map((each) => fromVector(dtype, each));
        const r = given.map(({ re, im }, i) => c(re - fit[i].re, im - fit[i].im));
        const gradient = lengthOf(fromVector(dtype, plain.H.matvec(vectorOf(dtype, r))));
        expect(gradient).toBeLessThanOrEqual(
          (epsilon > 1e-10 ? 1e-4 : 1e-7) * Number(plain.norm("fro")) * lengthOf(given),
        );
      },
      8,
      8,
      1,
    );
    expect(successes / trials).toBeGreaterThan(0.9);
  });

  it("does not wait for a column that is a constant less its mean", () => {
    const data = fromDense(range(30).map((i) => [0.1, Math.sin(i), Math.cos(3 * i)]));
    const means = fromDense(range(30).map(() => [1]))
      .lazy()
      .matmul(fromDense([[...data.mean(0)]]));
    const centred = data.lazy().sub(means);
    const b = range(30).map((i) => i % 7);
    const { x, converged } = solver(centred, b);
    expect([converged, Math.abs(x[0]) < 1e-6]).toEqual([true, true]);
  });
});
