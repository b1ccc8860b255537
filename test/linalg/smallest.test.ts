// The smallest eigenvalues with a preconditioner, the smallest singular values, and the choice between the searches.
import { diags, eigsh, eye, fromDense, operator, svds, vstack } from "nonzeros";
import { describe, expect, it } from "vitest";
import { LAYOUTS } from "../../lib/backend/generated/layouts.js";
import { c, mapDense, matmulDense, range, tabulate, times, ZERO } from "../support/dense.js";
import { neumann, poisson } from "../support/elliptic.js";
import { pick, seeded } from "../support/random.js";
import {
  denseOf,
  departureFromOrthonormal,
  disguised,
  distance,
  isSingle,
  reflector,
  sparseOf,
  worstResidual,
} from "../support/spectra.js";
import { expectError, FLOATING_DTYPES, near } from "../support/values.js";
import { watchingKernels } from "../support/workload.js";

const numbers = (values: any) => Array.from(values, Number);
const diagonal = (values: number[], cols = values.length, rows = cols) =>
  tabulate(rows, cols, (i, j) => (i === j ? c(values[i]) : ZERO));

function factors(run: () => unknown) {
  const called: string[] = [];
  watchingKernels((id, _, call) => called.push(LAYOUTS[id].name) && call(), run);
  return called.some((name) => name.startsWith("factor_"));
}

describe("LOBPCG", () => {
  it.each(FLOATING_DTYPES)("finds the smallest of a known spectrum, with and without a mass, in %s", (dtype) => {
    for (const [seed, n] of (dtype === "float128" || dtype === "complex256"
      ? [2, 14]
      : [1, 2, 5, 14, 30, 45]
    ).entries()) {
      const random = seeded(seed);
      const spectrum = range(n)
        .map(() => 1 + random(12))
        .sort((a, b) => a - b);
      const mass = range(n).map(() => (seed % 2 ? pick(random, [1, 4, 0.25]) : 1));
      const a = mapDense(disguised(random, dtype, diagonal(spectrum)), (value, i, j) =>
        times(value, c(Math.sqrt(mass[i] * mass[j]))),
      );
      const k = 1 + random(Math.min(n, 5));
      const A = sparseOf(a, dtype)
        .withDiagonal(range(n).map((i) => a.at[i][i].re))
        .withSymmetry("hermitian", { from: "lower" });
      const M = seed % 2 ? diags([mass], [0], { dtype }) : undefined;
      const { values, vectors, converged } = eigsh(A, { k, M, which: "smallest", preconditioner: "jacobi" });

      const tolerance = isSingle(dtype) ? 2e-3 : 1e-8;
      expect(converged).toBe(true);
      expect(numbers(values)).toEqual(near(spectrum.slice(0, k), isSingle(dtype) ? 3 : 10));
      expect(
        worstResidual(
          a,
          numbers(values).map((value) => c(value)),
          denseOf(vectors),
          diagonal(mass),
        ),
      ).toBeLessThan(tolerance);
      expect(departureFromOrthonormal(denseOf(vectors), diagonal(mass))).toBeLessThan(tolerance);
    }
  });

  it.each([5, 8, 20])("keeps its basis for %i of twenty values that repeat", (k) => {
    const spectrum = [0, 2, 2, 2, ...range(16).map((at) => (at < 8 ? 3 : 5))];
    const { values, vectors, converged } = eigsh(diags(spectrum), { k, which: "smallest", preconditioner: eye(20) });
    expect([converged, numbers(values)]).toEqual([true, near(spectrum.slice(0, k), 10)]);
    expect(departureFromOrthonormal(denseOf(vectors))).toBeLessThan(1e-12);
  });

  it("takes few steps with multigrid, on a singular Laplacian too", () => {
    const side = 40;
    const wave = (k: number, n: number) => 2 - 2 * Math.cos((k * Math.PI) / n);
    const options = { k: 3, which: "smallest", preconditioner: "amg", maxIterations: 40 } as const;
    const [fixed, free] = [poisson([side, side]), neumann(side)].map((A) => eigsh(A, options));
    const [first, second] = [1, 2].map((k) => wave(k, side + 1));
    expect([fixed.converged, numbers(fixed.values)]).toEqual([
      true,
      near([2 * first, first + second, first + second], 11),
    ]);
    expect([free.converged, numbers(free.values)]).toEqual([true, near([0, wave(1, side), wave(1, side)], 11)]);
  });

  it("does not stop at a start that is another eigenvector", () => {
    const v0 = range(200).map((i) => Number(i === 5));
    const found = eigsh(diags(range(200).map((i) => i + 1)), { k: 1, which: "smallest", preconditioner: "jacobi", v0 });
    expect([found.converged, numbers(found.values)]).toEqual([true, near([1], 9)]);
  });

  it("factors nothing, and says when it stops short", () => {
    const A = poisson([900]);
    let result: any;
    const run = () => {
      result = eigsh(A, { k: 2, which: "smallest", preconditioner: "jacobi", maxIterations: 30 });
    };
    expect([factors(run), result.converged]).toEqual([false, false]);
    expectError(() => eigsh(A, { preconditioner: "jacobi" }), "ERR_ARGUMENT", 'needs { which: "smallest" }');
  });
});

it("factors for the smallest eigenvalues only where that is the cheaper way", () => {
  const random = seeded(2);
  const n = 2500;
  const links = eye(n, { k: 1 }).toLL();
  for (const i of range(3 * n)) links.set(i % n, random(n), 1);
  const W = links.maximum(links.T).withDiagonal(0);
  const expander = W.neg().withDiagonal(W.sum(1));
  const indefinite = poisson([500]).withDiagonal(1);

  const results = [expander, indefinite, poisson([n])].map((A) =>
    factors(() => expect(eigsh(A, { k: 2, which: "smallest" }).converged).toBe(true)),
  );
  expect(results).toEqual([false, false, true]);
});

it("takes both ends for the largest magnitude, from any start", () => {
  const spectrum = range(80).map((k) => k - 40.25);
  const v0 = spectrum.map((_, k) => Number(k === 40));
  expect(numbers(eigsh(diags(spectrum), { k: 4, which: "largest-magnitude", v0 }).values)).toEqual(
    near([-40.25, -39.25, -38.25, 38.75], 9),
  );
});

describe("svds", () => {
  function expectTriplets(A: any, a: any, options: any, expected: number[]) {
    const { u, s, v, converged } = svds(A, options);
    const tolerance = isSingle(A.dtype) ? 1e-3 : 1e-8;
    expect([converged, numbers(s)]).toEqual([true, near(expected, isSingle(A.dtype) ? 3 : 9)]);
    const [U, V] = [u, v].map(denseOf);
    const errors = mapDense(matmulDense(a, V), (value, i, j) => c(distance(value, times(U.at[i][j], c(expected[j])))));
    expect(
      Math.max(...errors.at.flat().map(({ re }) => re), ...[U, V].map((x) => departureFromOrthonormal(x))),
    ).toBeLessThan(tolerance);
  }

  it.each(FLOATING_DTYPES)(
    "finds either end, of tall, wide and deficient matrices and of operators, in %s",
    (dtype) => {
      const shapes = [
        [1, 1],
        [9, 9],
        [14, 6],
        [6, 14],
        [14, 8],
        [50, 40],
        [40, 40],
        [40, 45],
      ];
      for (const [seed, [m, n]] of shapes.slice(0, dtype === "float128" || dtype === "complex256" ? 5 : 8).entries()) {
        const random = seeded(seed);
        const least = Math.min(m, n);
        const zeros = seed === 4 || seed === 6 ? 2 : 0;
        const values = range(least)
          .map((at) => (at >= least - zeros ? 0 : 1 + random(9) / 2))
          .sort((x, y) => y - x);
        const a = matmulDense(
          matmulDense(reflector(random, dtype, m), diagonal(values, n, m)),
          reflector(random, dtype, n),
        );
        const A = sparseOf(a, dtype);
        const asFunctions = operator({
          shape: [m, n],
          dtype,
          matvec: (x) => A.matvec(x),
          rmatvec: (y) => A.H.matvec(y),
        });

        const k = Math.min(least, 3);
        expectTriplets(A, a, { k }, values.slice(0, k));
        for (const given of [A, asFunctions]) expectTriplets(given, a, { k, which: "smallest" }, values.slice(-k));
      }
    },
  );

  it("tells tiny values from a zero beside them", () => {
    expect(numbers(svds(diags([0, 1e-10, 1, 2]), { k: 2, which: "smallest" }).s)).toEqual(near([1e-10, 0], 15));
    for (const [dtype, digits] of [
      ["float32", 6],
      ["float64", 14],
    ] as const) {
      const path = poisson([500])
        .withDiagonal(range(500).map((i) => (i % 499 ? 2 : 1)))
        .astype(dtype);
      const { s, converged } = svds(path, { k: 3, which: "smallest" });
      expect([converged, numbers(s)]).toEqual([
        true,
        near(
          [2, 1, 0].map((k) => 2 - 2 * Math.cos((k * Math.PI) / 500)),
          digits,
        ),
      ]);
    }
  });

  it("resolves tiny values, at either end", () => {
    const values = range(60).map((k) => 10 ** (-k / 5));
    const A = vstack([diags(values), fromDense([values.map(() => 0)])]);
    const ratios = (options: object, first: number) => numbers(svds(A, options).s).map((s, k) => s / values[first + k]);
    expect(ratios({ k: 3, which: "smallest" }, 57)).toEqual(near([1, 1, 1], 9));
    expect(ratios({ k: 30, v0: values.map(() => 1) }, 0)).toEqual(
      near(
        range(30).map(() => 1),
        8,
      ),
    );
  });
});
