import { blockDiag, diags, eigsh, eye, Float128, fromDense, info, operator, svds } from "nonzeros";
import { describe, expect, it } from "vitest";
import { adjointDense, type C, c, type Dense, mapDense, matmulDense, range, times } from "../support/dense.js";
import { pick } from "../support/random.js";
import { forEachSetting } from "../support/settings.js";
import {
  adjointEntries,
  definite,
  denseOf,
  denseOfMatrix,
  distance,
  forSystems,
  grid,
  matrixOf,
  scattered,
  sizeOf,
} from "../support/systems.js";
import { expectError, near } from "../support/values.js";

const pathValues = (n: number) => range(n).map((k) => 2 - 2 * Math.cos((Math.PI * k) / n));
const gridValues = (rows: number, cols: number) =>
  pathValues(rows)
    .flatMap((a) => pathValues(cols).map((b) => a + b))
    .sort((a, b) => a - b);
const laplacian = (sides: number[], dtype = "float64") => matrixOf(grid(sides, 0), { dtype });

/** Jacobi's method on the real form [Re −Im; Im Re], which has each eigenvalue twice. */
function eigenvaluesOf({ rows: n, at }: Dense) {
  const a = range(2 * n).map((i) =>
    range(2 * n).map((j) => (i < n === j < n ? at[i % n][j % n].re : (i < n ? -1 : 1) * at[i % n][j % n].im)),
  );
  for (const _sweep of range(12)) {
    for (const q of range(2 * n)) {
      for (const p of range(q).filter((p) => Math.abs(a[p][q]) > 1e-18)) {
        const angle = Math.atan((2 * a[p][q]) / (a[q][q] - a[p][p])) / 2 || 0;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        for (const row of a) [row[p], row[q]] = [cos * row[p] - sin * row[q], sin * row[p] + cos * row[q]];
        [a[p], a[q]] = [a[p].map((x, k) => cos * x - sin * a[q][k]), a[p].map((x, k) => sin * x + cos * a[q][k])];
      }
    }
  }
  return a
    .map((row, k) => row[k])
    .sort((x, y) => x - y)
    .filter((_, k) => k % 2 === 0);
}

/** How far A·X is from Y·diag(values). */
const misfit = (a: Dense, x: Dense, y: Dense, values: number[]) =>
  distance(matmulDense(a, x).at.flat(), mapDense(y, (value, _, j) => times(value, c(values[j]))).at.flat());
const skew = (x: Dense, y = x) =>
  distance(
    matmulDense(adjointDense(x), y).at.flat(),
    range(x.cols ** 2).map((k): C => c(Number(k % (x.cols + 1) === 0))),
  );

describe("eigsh", () => {
  it("agrees with a dense solver at either end and inside the spectrum", () => {
    forSystems(
      ({ dtype, itype, n, random, epsilon }) => {
        const half = scattered(random, dtype, n, n, 1 + random(2));
        const problem = { shape: [n, n], entries: [...half, ...adjointEntries(half)] };
        const [A, a, k, sigma] = [
          matrixOf(problem, { dtype, itype }),
          denseOf(problem),
          1 + random(Math.min(n, 7)),
          pick(random, [0, 1.37]),
        ];
        const [all, tolerance] = [eigenvaluesOf(a), (epsilon > 1e-10 ? 2e-4 : 2e-9) * (sizeOf(problem) + 1)];
        for (const options of [{}, { which: "smallest" }, { sigma }] as any[]) {
          const result = eigsh(pick(random, [A, A.lazy().scale(1)]), { k, ...options });
          const [values, x] = [Array.from(result.values as any, Number), denseOfMatrix(result.vectors)];
          const gaps = (list: number[]) =>
            list
              .map((value) => Math.abs(value - sigma))
              .sort((p, q) => p - q)
              .slice(0, k);
          const [found, expected] =
            "sigma" in options ? [gaps(values), gaps(all)] : [values, options.which ? all.slice(0, k) : all.slice(-k)];
          expect([result.converged, result.vectors.dtype, values]).toEqual([
            true,
            dtype,
            values.toSorted((p, q) => p - q),
          ]);
          expect(
            Math.max(
              distance(
                found.map((v) => c(v)),
                expected.map((v) => c(v)),
              ),
              misfit(a, x, x, values),
              skew(x),
            ),
          ).toBeLessThan(tolerance);
        }
      },
      3,
      50,
      1,
    );
  });

  it("solves with a mass matrix", () => {
    forSystems(
      ({ dtype, itype, n, random, epsilon }) => {
        const [stiffness, mass] = [definite(random, dtype, n), definite(random, dtype, n)];
        const [A, M] = [stiffness, mass].map((problem) => matrixOf(problem, { dtype, itype }));
        const [k, tolerance] = [1 + random(Math.min(n, 4)), (epsilon > 1e-10 ? 2e-4 : 2e-9) * sizeOf(stiffness)];
        const all = Array.from(eigsh(A, { k: n, M }).values as any, Number);
        for (const options of [{ k: n }, { k }, { k, which: "smallest" }, { k, sigma: -0.1 }] as any[]) {
          const result = eigsh(A, { M, ...options });
          const [values, x] = [Array.from(result.values as any, Number), denseOfMatrix(result.vectors)];
          const [mx, expected] = [
            matmulDense(denseOf(mass), x),
            options.which || options.sigma ? all.slice(0, k) : all.slice(-options.k),
          ];
          expect(result.converged).toBe(true);
          expect(
            Math.max(
              misfit(denseOf(stiffness), x, mx, values),
              skew(x, mx),
              distance(
                values.map((v) => c(v)),
                expected.map((v) => c(v)),
              ),
            ),
          ).toBeLessThan(tolerance);
        }
      },
      2,
      45,
      1,
    );
  });

  it("finds every copy of a repeated eigenvalue", () => {
    const [A, all] = [laplacian([30, 30]), gridValues(30, 30)];
    forEachSetting(() => expect([...eigsh(A, { k: 8 }).values]).toEqual(near(all.slice(-8), 9)), [2]);
    expect([...eigsh(A, { k: 8, which: "smallest" }).values]).toEqual(near(all.slice(0, 8), 9));
    expect([...eigsh(A, { k: 12, sigma: 4 }).values]).toEqual(near(range(12).fill(4), 9));
    const copies = blockDiag(range(7).map(() => laplacian([40])));
    expect([...eigsh(copies, { k: 9 }).values]).toEqual(
      near(
        [38, 38, 39, 39, 39, 39, 39, 39, 39].map((k) => pathValues(40)[k]),
        9,
      ),
    );
    for (const B of [eye(100), eye(100).scale(0)])
      expect(skew(denseOfMatrix(eigsh(B, { k: 40 }).vectors))).toBeLessThan(1e-14);
  });

  it.each(["float32", "float64", "complex256"])("takes a shift that is an eigenvalue, in %s", (dtype) => {
    const { values, converged } = eigsh(blockDiag([laplacian([30], dtype), laplacian([30], dtype)]), {
      k: 4,
      sigma: 0,
    });
    expect([converged, ...Array.from(values as any, Number)]).toEqual([
      true,
      ...near([0, 0, 0.010956209263453, 0.010956209263453], dtype === "float32" ? 6 : 13),
    ]);
  });

  it("finds the smallest of a long chain, where plain Lanczos would crawl", () => {
    const { values, converged } = eigsh(laplacian([20_000]), { k: 3, which: "smallest" });
    expect([converged, ...values]).toEqual([true, ...near(pathValues(20_000).slice(0, 3), 14)]);
  });

  it("takes a mass matrix with massless points", () => {
    // Springs of 1 between masses of 1 at every other point act as springs of 1/2.
    const M = diags([range(79).map((k) => 1 - (k % 2))], [0]);
    const { values, converged } = eigsh(laplacian([79]), { k: 4, sigma: -0.01, M });
    expect([converged, ...values]).toEqual([
      true,
      ...near(
        pathValues(40)
          .slice(0, 4)
          .map((value) => value / 2),
        9,
      ),
    ]);
    expectError(() => eigsh(laplacian([79]), { k: 41, sigma: -0.01, M }), "ERR_ARGUMENT", "at most 40, the rank of M");
  });

  it.skipIf(info().longDoubleBits === 53)("reaches the precision of float128", () => {
    // The path of 4 has the eigenvalue 2 + √2, and those of the longer paths are smaller once scaled.
    const A = blockDiag([laplacian([4], "float128"), laplacian([90], "float128").scale(0.75)]);
    const expected = Float128.from(2).sqrt().add(2);
    expect(
      Math.abs(Number(Float128.from(eigsh(A, { k: 1, rtol: 1e-17 }).values.at(0) as any).sub(expected))),
    ).toBeLessThan(4e-18);
    expect(Math.abs(Number(Float128.from(svds(A, { k: 1, rtol: 1e-17 }).s.at(0) as any).sub(expected)))).toBeLessThan(
      1e-17,
    );
  });

  it("scales with powers of two, and says when it ran out of steps", () => {
    const [A, expected] = [laplacian([60]), pathValues(60)];
    for (const s of [2 ** 900, 2 ** -900]) {
      const functions = operator({ shape: A.shape, matvec: (x) => A.scale(s).matvec(x) });
      expect([...eigsh(functions, { k: 2 }).values].map((value) => value / s)).toEqual(near(expected.slice(-2), 9));
      expect([...eigsh(A.scale(s), { k: 1, sigma: 2 * s }).values].map((value) => value / s)).toEqual(near([2], 9));
      expect([...eigsh(A, { k: 1, M: eye(60).scale(s) }).values].map((value) => value * s)).toEqual(
        near(expected.slice(-1), 9),
      );
      expect([...svds(A.scale(s), { k: 1 }).s].map((value) => value / s)).toEqual(near(expected.slice(-1), 9));
    }
    for (const result of [eigsh(A, { k: 3, maxIterations: 5 }), svds(A, { k: 3, maxIterations: 5 })])
      expect(result.converged).toBe(false);
  });

  it("refuses what it cannot solve", () => {
    const [A, skewed] = [
      laplacian([5]),
      fromDense([
        [1, 2],
        [3, 4],
      ]),
    ];
    for (const B of [skewed, skewed.lazy().scale(2)])
      expectError(() => eigsh(B, { k: 1 }), "ERR_ARGUMENT", "must be symmetric (Hermitian)");
    expectError(() => eigsh(A, { k: 6 }), "ERR_ARGUMENT", "at most 5");
    expectError(() => eigsh(A, { k: 0 }), "ERR_ARGUMENT", "k is 0");
    expectError(() => eigsh(A, { which: "LM" as any }), "ERR_ARGUMENT", 'which is "LM"');
    expectError(() => eigsh(A, { sigma: Number.NaN }), "ERR_ARGUMENT", "sigma is NaN");
    expectError(() => eigsh(A, { M: eye(4) }), "ERR_SHAPE", "M is 4 × 4");
    for (const sigma of [undefined, 0.5])
      expectError(() => eigsh(A, { M: eye(5).neg(), sigma }), "ERR_NOT_POSITIVE_DEFINITE", "M");
    expectError(() => eigsh(A, { M: A, sigma: 0 }), "ERR_SINGULAR", "a null vector in common");
    expectError(
      () => eigsh(operator({ shape: [2, 2], matvec: (x) => x }), { sigma: 0 }),
      "ERR_ARGUMENT",
      "sigma needs a matrix",
    );
    for (const find of [eigsh, svds]) {
      expectError(() => find(A.scale(Number.NaN)), "ERR_ARGUMENT", "A(0, 0) is NaN");
      expectError(() => find(A.lazy().matmul(A).scale(Number.NaN)), "ERR_ARGUMENT", "is not finite");
    }
    expect([eigsh(eye(0)).values.length, svds(fromDense([[], []])).u.shape]).toEqual([0, [2, 0]]);
  });
});

describe("svds", () => {
  it("agrees with a dense solver, for any shape and rank", () => {
    forSystems(
      ({ dtype, itype, n, random, epsilon }) => {
        const m = 1 + random(60);
        const problem = { shape: [m, n], entries: scattered(random, dtype, m, n, random(4)) };
        const [a, k] = [denseOf(problem), pick(random, [Math.min(m, n), 1 + random(Math.min(m, n, 6))])];
        const A = matrixOf(problem, { dtype, itype });
        const result = svds(pick(random, [A, A.lazy().scale(1)]), { k });
        const [s, u, v] = [Array.from(result.s as any, Number), denseOfMatrix(result.u), denseOfMatrix(result.v)];
        const squares = eigenvaluesOf(matmulDense(adjointDense(a), a))
          .reverse()
          .slice(0, k);
        const [size, tolerance] = [Math.sqrt(squares[0]) + 1, epsilon > 1e-10 ? 1e-4 : 1e-9];
        expect([result.converged, u.rows, v.rows]).toEqual([true, m, n]);
        expect(
          distance(
            s.map((value) => c(value ** 2)),
            squares.map((value) => c(value)),
          ),
        ).toBeLessThan(tolerance * size ** 2);
        expect(Math.max(misfit(a, v, u, s), misfit(adjointDense(a), u, v, s), skew(u), skew(v))).toBeLessThan(
          tolerance * size,
        );
      },
      3,
      45,
      1,
    );
  });

  it("goes past the rank, and keeps small values beside large ones", () => {
    const { s, u, v } = svds(
      fromDense([[3, 4], [6, 8], [6, 8], [], [], []].map((row) => range(5).map((j) => row[j] ?? 0))),
      { k: 3 },
    );
    expect([...s, skew(denseOfMatrix(u)), skew(denseOfMatrix(v))]).toEqual(near([15, 0, 0, 0, 0], 13));
    const graded = range(200).map((k) => 10 ** -Math.min(3 * k, 13 + k / 100));
    expect([...svds(diags([graded], [0]), { k: 4 }).s].map((value, k) => value / graded[k])).toEqual(
      near([1, 1, 1, 1], 5),
    );
  });
});

it("does not wrap the entries of a lazy expression of integers", () => {
  const D = diags([2 ** 31, 2 ** 30, 3 * 2 ** 30]).astype("uint32");
  const sum = D.lazy().add(D);
  const found = [...eigsh(sum, { k: 1 }).values, ...eigsh(sum.matmul(D), { k: 1, sigma: 7 * 2 ** 60 }).values];
  expect([found[0] / 2 ** 30, found[1] / 2 ** 60]).toEqual(near([6, 8]));
});
