import { cholesky, dense, gmres, ldl, lu, qr, solve, vector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { selectDense } from "../support/arbitraries.js";
import {
  adjointDense,
  type C,
  c,
  conj,
  type Dense,
  matmulDense,
  neg,
  nonzerosIn,
  plus,
  range,
  tabulate,
  times,
} from "../support/dense.js";
import { pick, type Random, seeded, smallValues, vectorOf } from "../support/random.js";
import { forEachSetting } from "../support/settings.js";
import {
  adjointOf,
  backwardError,
  definite,
  denseOf,
  denseOfMatrix,
  distance,
  dominant,
  epsilonOf,
  forSystems,
  grid,
  matrixOf,
  type Problem,
  randomVector,
  renumbered,
  saddlePoint,
  scattered,
  shuffled,
  sizeOf,
  tall,
} from "../support/systems.js";
import { FLOATING_DTYPES, fromVector, isComplex } from "../support/values.js";

const anyOrdering = (random: Random, n: number): any =>
  pick(random, ["auto", "amd", "nested-dissection", "natural", shuffled(random, n)]);

const KINDS: Record<
  string,
  {
    factor: any;
    make: (random: Random, dtype: string, n: number, perRow?: number) => Problem;
    product: (f: any) => Dense;
  }
> = {
  cholesky: { factor: cholesky, make: definite, product: ({ L }) => matmulDense(L, adjointDense(L)) },
  ldl: {
    factor: ldl,
    make: (random, dtype, n, perRow) =>
      saddlePoint(random, dtype, n, pick(random, [n >> 1, random((n >> 1) + 1)]), perRow),
    product: ({ L, D }) => matmulDense(matmulDense(L, D), adjointDense(L)),
  },
  lu: {
    factor: lu,
    make: (random, dtype, n, perRow) => tall(random, dtype, n, n, perRow),
    product: ({ L, U }) => matmulDense(L, U),
  },
  qr: {
    factor: qr,
    make: (random, dtype, n, perRow) => tall(random, dtype, n, n, perRow),
    product: ({ R }) => matmulDense(adjointDense(R), R),
  },
};

/** Gauss-Jordan elimination with partial pivoting. */
function invert(a: Dense) {
  const n = a.rows;
  const rows = a.at.map((row, i) => [...row, ...range(n).map((j) => c(Number(i === j)))]);
  const size = ({ re, im }: C) => Math.hypot(re, im);
  let [sign, logAbs] = [c(1), 0];
  for (const k of range(n)) {
    const best = range(n).reduce((i, other) => (other > k && size(rows[other][k]) > size(rows[i][k]) ? other : i), k);
    [rows[k], rows[best]] = [rows[best], rows[k]];
    const pivot = rows[k][k];
    [sign, logAbs] = [
      times(sign, times(pivot, c((best === k ? 1 : -1) / size(pivot)))),
      logAbs + Math.log(size(pivot)),
    ];
    rows[k] = rows[k].map((value) => times(value, times(conj(pivot), c(size(pivot) ** -2))));
    for (const i of range(n).filter((other) => other !== k))
      rows[i] = rows[i].map(
        (
          (factor) => (value, j) =>
            plus(value, times(factor, rows[k][j]))
        )(neg(rows[i][k])),
      );
  }
  const norm = (matrix: C[][]) => Math.max(...range(n).map((j) => matrix.reduce((sum, row) => sum + size(row[j]), 0)));
  return { sign, logAbs, rcond: n === 0 ? 1 : 1 / (norm(a.at) * norm(rows.map((row) => row.slice(n)))) };
}

describe.each(Object.keys(KINDS))("%s", (name) => {
  const { factor, make, product } = KINDS[name];

  it("solves with the matrix, its transpose and its adjoint, to the rounding of the dtype", () => {
    forSystems(({ dtype, itype, n, random, epsilon }) => {
      const problem = make(random, dtype, n);
      const A = matrixOf(problem, { dtype, itype });
      const factorization = factor(pick(random, [A, A.toCSC(), A.toLL(), A.H.toCOO().H]), {
        ordering: anyOrdering(random, n),
      });
      const transposed = { ...problem, entries: problem.entries.map(({ i, j, value }) => ({ i: j, j: i, value })) };
      const b = randomVector(random, dtype, n);
      for (const [system, expected] of Object.entries({ A: problem, T: transposed, H: adjointOf(problem) })) {
        const x = factorization.solve(b, { system });
        expect(x.constructor).toBe(b.constructor);
        expect(backwardError(expected, x, b)).toBeLessThan(6 * epsilon);
      }
      for (const method of ["auto", name])
        expect(backwardError(problem, solve(A, b, { method } as any), b)).toBeLessThan(6 * epsilon);
    });
  });

  it("gives triangular factors of the permuted matrix", () => {
    forSystems(
      ({ dtype, itype, n, random, epsilon }) => {
        const problem = make(random, dtype, n);
        const factorization = factor(matrixOf(problem, { dtype, itype }), { ordering: anyOrdering(random, n) });
        const { rowOrder, colOrder, ...matrices } = factorization.factors();
        const factors: any = Object.fromEntries(Object.entries(matrices).map(([key, F]) => [key, denseOfMatrix(F)]));
        const permuted = selectDense(denseOf(problem), Array.from(rowOrder, Number), Array.from(colOrder, Number));
        const [expected, size] =
          name === "qr"
            ? [matmulDense(adjointDense(permuted), permuted), sizeOf(problem) ** 2]
            : [permuted, sizeOf(problem)];
        expect(distance(product(factors).at.flat(), expected.at.flat())).toBeLessThanOrEqual(
          500 * Math.max(epsilon, 2 ** -52) * size,
        );
        for (const [key, F] of Object.entries<any>(matrices)) {
          expect([F.dtype, F.itype, (key === "L" ? F.triu(1) : F.tril(key === "D" ? -2 : -1)).nnz]).toEqual([
            dtype,
            itype,
            0,
          ]);
        }
        const { L, U, R } = factors;
        if (name !== "qr") expect(factorization.nnz).toBe(nonzerosIn(L) + (U ? nonzerosIn(U) - n : 0));
        else expect(R.at.filter((row: C[], k: number) => !(row[k].re > 0 && row[k].im === 0))).toEqual([]);
      },
      5,
      30,
    );
  });

  it.runIf(name !== "qr").each(["float128", "complex256"])(
    "has factors in %s that are exact beyond a double",
    (dtype) => {
      const problem = make(seeded(3), dtype, 150, 12);
      const A = matrixOf(problem, { dtype });
      const { L, D, U, rowOrder, colOrder } = factor(A).factors();
      const whole = (D ? L.matmul(D) : L).matmul(U ?? L.H);
      const error = whole.sub(A.permute(rowOrder, colOrder)).norm(1);
      expect(Number(error)).toBeLessThan(100 * epsilonOf(dtype) * sizeOf(problem));
    },
  );

  it("agrees with dense elimination on the determinant and the condition", () => {
    forSystems(
      ({ dtype, itype, n, random, epsilon }) => {
        const problem = make(random, dtype, n);
        const [expected, factorization] = [invert(denseOf(problem)), factor(matrixOf(problem, { dtype, itype }))];
        const { sign, logAbs } = factorization.logDet();
        const tolerance = 1e3 * Math.max(epsilon, 1e-14);
        expect(
          distance([isComplex(dtype) ? sign : c(sign), c(logAbs)], [expected.sign, c(expected.logAbs)]),
        ).toBeLessThan(tolerance);
        expect(factorization.rcond() / expected.rcond).toBeGreaterThan(0.99);
        expect(factorization.rcond() / expected.rcond).toBeLessThan(4);
      },
      4,
      25,
    );
  });

  it("takes many right-hand sides, of a wider or a complex dtype too", () => {
    forSystems(({ dtype, itype, n, random }) => {
      const [problem, count, other] = [
        make(random, dtype, n),
        pick(random, [0, 1, 2, 5, 19]),
        pick(random, FLOATING_DTYPES),
      ];
      const [A, order] = [matrixOf(problem, { dtype, itype }), pick(random, ["row", "column"] as const)];
      const B = dense({ shape: [n, count], data: vectorOf(other, smallValues(random, other, n * count)), order });
      for (const X of [factor(A).solve(B), solve(A, B)]) {
        expect([X.shape, X.order, X.dtype]).toEqual([[n, count], order, A.matmul(B).dtype]);
        for (const j of range(count)) {
          const [x, b] = [X, B].map((matrix) => range(n).map((i) => matrix.get(i, j)));
          expect(backwardError(problem, x, b)).toBeLessThan(6 * epsilonOf(X.dtype));
        }
      }
    }, 4);
  });

  it("refactors the same pattern, a part of it and a larger one", () => {
    forSystems(({ dtype, itype, n, random, epsilon }) => {
      const [first, second] = [make(random, dtype, n), make(random, dtype, n)];
      const both = {
        ...first,
        entries: [...first.entries, ...second.entries.map((entry) => ({ ...entry, value: c(0) }))],
      };
      const [A, b] = [matrixOf(first, { dtype, itype }), randomVector(random, dtype, n)];
      const [narrow, wide] = [factor(A), factor(matrixOf(both, { dtype, itype }))];
      for (const old of [narrow, wide])
        expect(backwardError(second, old.refactor(matrixOf(second, { dtype })).solve(b), b)).toBeLessThan(6 * epsilon);
      A.scale(2, { inPlace: true });
      expect(backwardError(first, narrow.solve(b), b)).toBeLessThan(6 * epsilon);
      expect(
        backwardError(
          first,
          narrow.refactor(A).solve(b),
          fromVector(dtype, b).map((value) => times(value, c(0.5))),
        ),
      ).toBeLessThan(6 * epsilon);
    }, 4);
  });

  it("only scales its answer when the matrix or b is scaled by a power of two", () => {
    forSystems(({ dtype, itype, n, random }) => {
      const [A, b] = [matrixOf(make(random, dtype, n), { dtype, itype }), randomVector(random, dtype, n)];
      const power = 2 ** ((epsilonOf(dtype) > 1e-10 ? 105 : 1001) * pick(random, [1, -1]));
      const scaledB = vectorOf(
        dtype,
        fromVector(dtype, b).map((value) => times(value, c(power))),
      );
      expect(fromVector(dtype, factor(A.scale(power)).solve(scaledB))).toEqual(fromVector(dtype, factor(A).solve(b)));
    }, 3);
  });

  // Refinement would hide an error in the factors, so this one uses them as a preconditioner does.
  it.each(FLOATING_DTYPES)("has exact factors of large fronts in %s, on each instruction set", (dtype) => {
    const n = epsilonOf(dtype) < 1e-16 ? 150 : 430;
    const problem = make(seeded(1), dtype, n, 12);
    const [A, b] = [matrixOf(problem, { dtype }), randomVector(seeded(2), dtype, n)];
    const B = dense({
      shape: [n, 7],
      data: vector(
        dtype,
        range(7 * n).map((k) => b.at(k % n)),
      ),
      order: "column",
    });
    forEachSetting(() => {
      const factorization = factor(A);
      const { x } = gmres(A, b, { preconditioner: factorization, maxIterations: 1, rtol: 0 });
      expect(backwardError(problem, x, b)).toBeLessThan(3000 * Math.max(epsilonOf(dtype), 2 ** -52));
      expect(backwardError(problem, factorization.solve(B).data.slice(6 * n), b)).toBeLessThan(6 * epsilonOf(dtype));
    }, [1, 3]);
  });

  it("gives the same bits on any number of threads", () => {
    const { shape, entries } = grid([17, 16, 15]);
    // A shift into the spectrum makes pivots fail, and an uneven one breaks the symmetry.
    const shift = range(name === "cholesky" ? 0 : shape[0]).map((i) => ({ i, j: i, value: c(-7) }));
    const uneven = name === "cholesky" || name === "ldl" ? [] : entries.filter(({ i, j }, k) => i < j && k % 3 === 0);
    const problem = { shape, entries: [...entries, ...shift, ...uneven] };
    const [A, b] = [matrixOf(problem, { dtype: "float64" }), randomVector(seeded(2), "float64", shape[0])];
    const answers: Float64Array[] = [];
    forEachSetting(() => answers.push(factor(A, { ordering: "nested-dissection" }).solve(b, { system: "H" })), [1, 4]);
    expect(backwardError(adjointOf(problem), answers.at(-1) as Float64Array, b)).toBeLessThan(6 * 2 ** -52);
    for (let k = 1; k < answers.length; k += 2) expect(answers[k]).toEqual(answers[k - 1]);
  });
});

it("ldl counts the signs of the eigenvalues", () => {
  forSystems(({ dtype, itype, n, random }) => {
    const negative = random((n >> 1) + 1);
    const A = matrixOf(saddlePoint(random, dtype, n, negative), { dtype, itype });
    expect(ldl(A, { ordering: anyOrdering(random, n) }).inertia).toEqual({ positive: n - negative, negative, zero: 0 });
  });
});

it("pivots through matrices that have no dominant entries", () => {
  let solved = 0;
  forSystems(({ dtype, itype, n, random, epsilon }) => {
    const others = scattered(random, dtype, n, n, 6).map((entry) => ({
      ...entry,
      value: times(entry.value, c(random(2) ? 1 : 300)),
    }));
    const b = randomVector(random, dtype, n);
    for (const entries of [others, [...others, ...adjointOf({ shape: [], entries: others }).entries]]) {
      const problem = { shape: [n, n], entries };
      if (!(invert(denseOf(problem)).rcond > 100 * epsilon + 1e-12)) continue;
      expect(backwardError(problem, solve(matrixOf(problem, { dtype, itype }), b), b)).toBeLessThan(64 * epsilon);
      solved++;
    }
  });
  expect(solved).toBeGreaterThan(100);
});

it("solves triangular matrices, and permuted ones, with no fill", () => {
  forSystems(({ dtype, itype, n, random, epsilon }) => {
    const lower = dominant(
      [n, n],
      scattered(random, dtype, n, n).filter(({ i, j }) => i > j),
    );
    const b = randomVector(random, dtype, n);
    for (const problem of [lower, adjointOf(lower), renumbered(lower, shuffled(random, n), shuffled(random, n))]) {
      const A = matrixOf(problem, { dtype, itype });
      expect(backwardError(problem, solve(A, b), b)).toBeLessThan(6 * epsilon);
      expect(lu(A).nnz).toBe(A.countNonzero());
    }
  }, 4);
});

it("keeps an order that is given, and then has the dense Cholesky factor", () => {
  const problem = definite(seeded(4), "float64", 30, 1);
  const [A, order] = [matrixOf(problem, { dtype: "float64" }), shuffled(seeded(5), 30)];
  for (const [ordering, expected] of [
    ["natural", range(30)],
    [order, order],
  ] as const) {
    const { L, rowOrder, colOrder } = cholesky(A, { ordering }).factors();
    expect([[...rowOrder], [...colOrder]]).toEqual([expected, expected]);
    const [a, lower] = [selectDense(denseOf(problem), expected, expected).at, tabulate(30, 30, () => c(0)).at];
    for (const j of range(30)) {
      for (let i = j; i < 30; i++) {
        const rest = range(j).reduce((sum, k) => sum - lower[i][k].re * lower[j][k].re, a[i][j].re);
        lower[i][j] = c(i === j ? Math.sqrt(rest) : rest / lower[j][j].re);
      }
    }
    expect(distance(denseOfMatrix(L).at.flat(), lower.flat())).toBeLessThan(1e-14);
  }
});
