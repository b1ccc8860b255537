import { fromDense, lsmr, lsqr, qr, solve } from "nonzeros";
import { describe, expect, it } from "vitest";
import { selectDense } from "../support/arbitraries.js";
import { adjointDense, c, matmulDense, multiplyDense, range, times } from "../support/dense.js";
import { pick, type Random, seeded, smallValue, smallValues, vectorOf } from "../support/random.js";
import {
  adjointOf,
  backwardError,
  denseOf,
  denseOfMatrix,
  distance,
  epsilonOf,
  forSystems,
  matrixOf,
  randomVector,
  renumbered,
  shuffled,
  sizeOf,
  tall,
} from "../support/systems.js";
import { FLOATING_DTYPES, fromVector, near } from "../support/values.js";

/** Its last columns are sums of multiples of a few others, before they are shuffled. */
function deficient(random: Random, dtype: string, rows: number, rank: number, extra: number) {
  const { entries } = tall(random, dtype, rows, rank);
  const copies = range(rank && 2 * extra).flatMap((k) => {
    const [from, factor] = [random(rank), smallValue(random, dtype)];
    return entries
      .filter(({ j }) => j === from)
      .map(({ i, value }) => ({ i, j: rank + (k >> 1), value: times(factor, value) }));
  });
  return renumbered(
    { shape: [rows, rank + extra], entries: [...entries, ...copies] },
    range(rows),
    shuffled(random, rank + extra),
  );
}

describe("qr", () => {
  it("solves the normal equations of a tall matrix, to the rounding of b's dtype", () => {
    forSystems(({ dtype, itype, n, random }) => {
      const problem = tall(random, dtype, n + 1 + random(60), n);
      const [A, b] = [
        matrixOf(problem, { dtype, itype }),
        randomVector(random, pick(random, FLOATING_DTYPES), problem.shape[0]),
      ];
      const epsilon = epsilonOf(A.scaleRows(b).dtype);
      const factorization = qr(A, { ordering: pick(random, ["auto", "nested-dissection", "natural"] as const) });
      expect(factorization.rank).toBe(n);
      for (const x of [solve(A, b), factorization.solve(b), qr(A.H).solve(b, { system: "H" })])
        expect(backwardError(problem, x, b, true)).toBeLessThan(20 * epsilon);
    });
  });

  it("finds the least norm for a wide matrix, which is the solution in the range of the adjoint", () => {
    forSystems(({ dtype, itype, n, random, epsilon }) => {
      const extra = pick(random, [0, 0, 3]);
      const adjoint = deficient(random, dtype, n + extra + 1 + random(30), n, extra);
      const problem = adjointOf(adjoint);
      const expected = multiplyDense(denseOf(adjoint), smallValues(random, dtype, n + extra));
      const b = vectorOf(dtype, multiplyDense(denseOf(problem), expected));
      const x = solve(matrixOf(problem, { dtype, itype }), b);
      expect(backwardError(problem, x, b)).toBeLessThan(20 * epsilon);
      expect(distance(fromVector(dtype, x), expected)).toBeLessThanOrEqual(
        1e3 * Math.max(epsilon, 2 ** -52) * sizeOf(adjoint),
      );
    });
  });

  it("finds the rank, and a least-squares solution, whatever the shape", () => {
    forSystems(
      ({ dtype, itype, n, random, epsilon }) => {
        const given = deficient(random, dtype, n + random(12), n, 1 + random(12));
        for (const problem of [given, adjointOf(given)]) {
          const [A, b] = [matrixOf(problem, { dtype, itype }), randomVector(random, dtype, problem.shape[0])];
          const factorization = qr(A);
          expect(factorization.rank).toBe(n);
          expect(backwardError(problem, factorization.solve(b), b, true)).toBeLessThan(200 * epsilon);
          const { R, rowOrder, colOrder } = factorization.factors();
          const gram = (a: any) => matmulDense(adjointDense(a), a).at.flat();
          const permuted = selectDense(denseOf(problem), Array.from(rowOrder, Number), Array.from(colOrder, Number));
          expect([R.shape, R.tril(-1).nnz]).toEqual([[Math.min(...problem.shape), problem.shape[1]], 0]);
          expect(distance(gram(denseOfMatrix(R)), gram(permuted))).toBeLessThanOrEqual(
            2e3 * Math.max(epsilon, 2 ** -52) * sizeOf(adjointOf(problem)) ** 2,
          );
        }
      },
      8,
      30,
    );
  });

  it.each([2 ** 60, 1, 2 ** -60])("keeps the rank at the scale %d", (s) => {
    const factorization = qr(fromDense(range(4).map((i) => [s, s * i])));
    expect([factorization.rank, ...factorization.solve([1, 2, 2, 5]).map((value) => value * s)]).toEqual([
      2,
      ...near([0.7, 1.2]),
    ]);
  });

  it("fits repeated columns", () => {
    const A = fromDense([
      [1, 1, 0],
      [1, 1, 0],
      [0, 0, 2],
      [1, 1, 2],
    ]);
    expect([qr(A).rank, qr(A).rcond(), ...A.matvec(solve(A, [1, 3, 2, 4]))]).toEqual([2, 0, ...near([2, 2, 2, 4])]);
  });

  it("keeps what the normal equations would lose", () => {
    const small = 1e-10;
    const A = fromDense([
      [1, 1, 1],
      [small, 0, 0],
      [0, small, 0],
      [0, 0, small],
    ]);
    expect([...solve(A, A.matvec([1, 2, 3]))]).toEqual([1, 2, 3].map((value) => expect.closeTo(value, 5)));
  });

  it("finds a dependence that leaves no small pivot", () => {
    const rows = range(71).map((i) => range(70).map((j) => (i === j ? 1 : i < j ? -1 : 0)));
    const [A, b] = [fromDense(rows), range(71).map(Math.sin)];
    const factorization = qr(A, { ordering: "natural" });
    expect(factorization.rank).toBe(69);
    expect(
      Math.hypot(...A.T.matvec(A.matvec(factorization.solve(b), { out: Float64Array.from(b), beta: -1 }))),
    ).toBeLessThan(1e-11);
  });

  it("finds the rank of dense products", () => {
    const random = seeded(3);
    const draw = (rows: number, cols: number) =>
      fromDense(range(rows).map(() => range(cols).map(() => random(1e6) / 1e6)));
    for (const rank of [1, 5, 40, 79]) expect(qr(draw(120, rank).matmul(draw(rank, 80))).rank).toBe(rank);
  });
});

describe.each([
  ["lsqr", lsqr],
  ["lsmr", lsmr],
])("%s", (_name, solver) => {
  it("agrees with qr on tall, wide and deficient matrices and on operators", () => {
    forSystems(
      ({ dtype, itype, n, random, epsilon }) => {
        const given = deficient(random, dtype, n + 4 + random(20), n, random(3));
        const rtol = epsilon > 1e-10 ? 1e-5 : 1e3 * epsilon;
        for (const problem of [given, adjointOf(given)]) {
          const [A, b] = [matrixOf(problem, { dtype, itype }), randomVector(random, dtype, problem.shape[0])];
          const result = solver(pick(random, [A, A.lazy().scale(1)]), b, { rtol, maxIterations: 2000 });
          expect(result).toMatchObject({ converged: true, reason: "converged" });
          expect(backwardError(problem, result.x, b, true)).toBeLessThan(10 * rtol);
          const [fit, expected] = [result.x, solve(A, b)].map((x) => fromVector(dtype, A.matvec(x)));
          expect(distance(fit, expected)).toBeLessThan(3e3 * Math.max(rtol, 1e-15));
        }
      },
      5,
      30,
      1,
    );
  });

  it("reports the residual that is left, follows it, and takes a preconditioner", () => {
    const scales = range(30).map((j) => 3 ** (j % 9));
    const A = matrixOf(tall(seeded(1), "float64", 50, 30), { dtype: "float64" }).scaleCols(scales);
    const [b, estimates] = [range(50).map(Math.sin), [] as number[]];
    const { x, residual, iterations, converged } = solver(A, b, {
      preconditioner: fromDense(scales.map((s, i) => range(30).map((j) => (i === j ? 1 / s : 0)))),
      onIteration: (step) => estimates.push(step.residual),
    });
    expect([converged, iterations < 60, residual > 0.1]).toEqual([true, true, true]);
    expect(residual).toBeCloseTo(
      Math.hypot(...A.matvec(x, { out: Float64Array.from(b), beta: -1 })) / Math.hypot(...b),
      13,
    );
    expect(estimates.at(-1)).toBeCloseTo(residual, 7);
    expect(solver(A, b, { maxIterations: 5 })).toMatchObject({
      converged: false,
      reason: "max-iterations",
      iterations: 5,
    });
  });

  it("gives zero for a b that is orthogonal to the range, and for a matrix of zeros", () => {
    for (const rows of [
      [[1], [1]],
      [[0], [0]],
    ])
      expect(solver(fromDense(rows), [1, -1])).toEqual({
        x: Float64Array.of(0),
        converged: true,
        reason: "converged",
        iterations: 0,
        residual: 1,
      });
    expect([...solver(fromDense([[c(0, 3), c(4)]]), [25]).x].flatMap(({ re, im }) => [re, im])).toEqual(
      near([0, -3, 4, 0]),
    );
  });
});
