import { blockDiag, diags, eigs, eye, fromDense, kronsum, operator, permutation } from "nonzeros";
import { expect, it } from "vitest";
import { type C, c, mapDense, range, tabulate, times, ZERO } from "../support/dense.js";
import { pick, type Random, seeded } from "../support/random.js";
import { denseOf, disguised, distance, isSingle, size, sparseOf, worstResidual } from "../support/spectra.js";
import { expectError, FLOATING_DTYPES, fromVector, isComplex } from "../support/values.js";

const valuesOf = ({ values }: any) => fromVector("complex", values);

function expectSpectrum(result: any, expected: C[], tolerance = 1e-9) {
  expect(result.converged).toBe(true);
  expect(Math.max(...valuesOf(result).map((value, k) => distance(value, expected[k])))).toBeLessThan(tolerance);
  expect(result.values).toHaveLength(expected.length);
}

/** Block triangular, with conjugate pairs in a real dtype, and then turned by a reflector. */
function knownProblem(random: Random, dtype: string, n: number) {
  const draw = () => random(2001) / 100 - 10;
  const t = tabulate(n, n, (i, j) => (j > i + 1 ? c(draw() / (5 * n)) : ZERO));
  const spectrum: C[] = [];
  while (spectrum.length < n) {
    const [i, value] = [spectrum.length, c(draw(), draw())];
    if (isComplex(dtype) || i === n - 1 || random(2)) {
      t.at[i][i] = isComplex(dtype) ? value : c(value.re);
      spectrum.push(t.at[i][i]);
      continue;
    }
    [t.at[i][i], t.at[i][i + 1], t.at[i + 1][i], t.at[i + 1][i + 1]] = [value.re, value.im, -value.im, value.re].map(
      (x) => c(x),
    );
    spectrum.push(value, c(value.re, -value.im));
  }
  return { a: disguised(random, dtype, t), spectrum };
}

const SCORES: Record<string, (value: C) => number> = {
  "largest-magnitude": size,
  "largest-real": ({ re }) => re,
  "smallest-real": ({ re }) => -re,
};

it.each(FLOATING_DTYPES)("finds the best eigenvalues by each rule, in %s", (dtype) => {
  const isLong = dtype === "float128" || dtype === "complex256";
  for (const [seed, n] of (isLong ? [1, 3, 12, 36] : [1, 2, 3, 7, 20, 45, 50, 60, 70, 80]).entries()) {
    const random = seeded(seed);
    const { a, spectrum } = knownProblem(random, dtype, n);
    const [k, which] = [1 + random(Math.min(n, n === 36 ? 1 : 6)), pick(random, Object.keys(SCORES))];
    const sigma = pick(random, [undefined, undefined, c(0.321), c(1.234, 2.5)]);
    const score = sigma ? (value: C) => -distance(value, sigma) : SCORES[which];

    // A diagonal M of signs and powers of two, which the rows of A get too.
    const mass = range(n).map(() => pick(random, [1, -1, 2, 0.5]));
    const hasMass = random(3) === 0;
    const stiffness = hasMass ? mapDense(a, (value, i) => times(value, c(mass[i]))) : a;
    const M = hasMass ? diags([mass], [0], { dtype }) : undefined;
    const result = eigs(sparseOf(stiffness, dtype), { k, which: which as any, sigma, M });

    const tolerance = isSingle(dtype) ? 2e-3 : 1e-8;
    const found = valuesOf(result);
    const expected = spectrum.map(score).sort((x, y) => y - x);
    expect(result.converged).toBe(true);
    expect(Math.max(...found.map((value, at) => Math.abs(score(value) - expected[at])))).toBeLessThan(tolerance);
    expect(worstResidual(stiffness, found, denseOf(result.vectors), M && denseOf(M))).toBeLessThan(tolerance);
    expect(range(k).map((j) => Math.hypot(...denseOf(result.vectors).at.map((row) => size(row[j]))))).toEqual(
      range(k).map(() => expect.closeTo(1, 5)),
    );
  }
});

it("splits a conjugate pair if k does", () => {
  const A = blockDiag([
    fromDense([[0.5]]),
    fromDense([
      [1, 2],
      [-2, 1],
    ]),
    diags(range(27).map((k) => k + 4)),
  ]);
  const [first, second] = valuesOf(eigs(A, { k: 2, sigma: 0 }));
  expect([first.re, first.im, second.re, Math.abs(second.im)]).toEqual([
    expect.closeTo(0.5),
    0,
    expect.closeTo(1),
    expect.closeTo(2),
  ]);
});

it("takes an indefinite mass matrix, and with sigma a singular one", () => {
  const A = diags([range(12).map((k) => k + 1), range(11).map(() => 1)], [0, 1]);
  expectSpectrum(eigs(A, { k: 2, which: "largest-real", M: diags(range(12).map((k) => (k % 2 ? -1 : 1))) }), [
    c(11),
    c(9),
  ]);

  const M = diags(range(12).map((k) => k % 2));
  expectSpectrum(eigs(A, { k: 2, sigma: 0, M }), [c(2), c(4)]);
  expectError(() => eigs(A, { k: 2, M }), "ERR_SINGULAR", "needs a sigma");
});

/** A walk on a path, which steps right with probability p. Its eigenvalues are 1 and 2·√(p·q)·cos(k·π/n). */
function walk(n: number, p: number) {
  const stays = range(n).map((i) => (i === 0 ? 1 - p : i === n - 1 ? p : 0));
  return diags([1 - p, p], [-1, 1], { shape: [n, n] }).withDiagonal(stays);
}

it("finds a stationary distribution, also with the shift exactly at its eigenvalue", () => {
  const [n, p] = [150, 0.51];
  const others = [1, 2].map((k) => c(2 * Math.sqrt(p * (1 - p)) * Math.cos((k * Math.PI) / n)));
  for (const options of [{ which: "largest-real" as const }, { sigma: 1 }]) {
    const result = eigs(walk(n, p).T, { k: 3, ...options });
    expectSpectrum(result, [c(1), ...others]);

    const shares = fromVector("complex", result.vectors.getCol(0));
    expect(shares.every(({ re, im }) => re > 0 && im === 0)).toBe(true);
    expect(shares[n - 1].re / shares[n - 2].re).toBeCloseTo(p / (1 - p), 5);
  }
});

it("finds every copy of a repeated value, with independent vectors", () => {
  const chains = [30, 41, 52].map((n) => walk(n, 0.55));
  const result = eigs(blockDiag(chains).T, { k: 3, which: "largest-real" });
  expectSpectrum(result, [c(1), c(1), c(1)]);
  expect(Math.min(...Array.from(fromDense(result.vectors).gram().toDense().data as any, size))).toBeLessThan(0.99);
  expect(
    (eigs(fromDense(result.vectors).gram(), { k: 1, which: "smallest-real" }).values.at(0) as C).re,
  ).toBeGreaterThan(0.01);
});

it("finds the copies of a value when the search must restart for each", () => {
  const block = diags([range(150).map((k) => k + 1), range(149).map(() => 1)], [0, 1]);
  const result = eigs(blockDiag([block, block, block]), { k: 5 });
  expectSpectrum(result, [c(150), c(150), c(150), c(149), c(149)], 1e-6);
});

it("searches a matrix that is far from normal at most twice as long as a symmetric one with its spectrum", () => {
  // Convection and diffusion on a rectangle. The eigenvalues depend only on the product of the two couplings.
  const sides = [40, 47];
  const [xs, ys] = sides.map((n) => range(n).map((k) => 2 + 2 * Math.cos(((k + 1) * Math.PI) / (n + 1))));
  const spectrum = xs.flatMap((x) => ys.map((y) => c(x + y))).sort((a, b) => b.re - a.re);

  function countProducts(drift: number) {
    const [across, down] = sides.map((n) => diags([-drift, 2, -1 / drift], [-1, 0, 1], { shape: [n, n] }));
    const A = kronsum(across, down);
    let products = 0;
    function matvec(x: any) {
      products++;
      return A.matvec(x);
    }

    expectSpectrum(eigs(operator({ shape: A.shape, matvec }), { k: 4 }), spectrum.slice(0, 4), 1e-4);
    return products;
  }

  expect(countProducts(1.4)).toBeLessThan(2 * countProducts(1));
});

it("takes an operator with no adjoint, a start that is already an eigenvector, and any scale", () => {
  const A = diags([range(90).map((k) => k + 1), range(89).map(() => 1)], [0, 1]);
  const v0 = range(90).map((k) => Number(k === 0));
  expectSpectrum(eigs(operator({ shape: [90, 90], matvec: (x) => A.matvec(x) }), { k: 2, v0 }), [c(90), c(89)], 1e-7);
  for (const scale of [1e-300, 1e300])
    expect(valuesOf(eigs(A.scale(scale), { k: 1 }))[0].re / scale).toBeCloseTo(90, 7);
});

it("copes with zero, nilpotent, cyclic and empty matrices", () => {
  expectSpectrum(eigs(eye(50).scale(0), { k: 2 }), [ZERO, ZERO]);
  expectSpectrum(eigs(eye(3, { k: 1 }), { k: 3 }), [ZERO, ZERO, ZERO], 1e-4);
  expectSpectrum(eigs(permutation([1, 2, 3, 0]), { k: 1, which: "smallest-real" }), [c(-1)]);
  expect(eigs(eye(0)).values).toHaveLength(0);
});

it("says when it has not converged, and refuses bad arguments", () => {
  const A = walk(400, 0.5);
  expect(eigs(A, { k: 2, maxIterations: 5 })).toMatchObject({ converged: false, values: { length: 2 } });
  expectError(() => eigs(eye([2, 3])), "ERR_SHAPE", "must be square");
  expectError(() => eigs(A, { sigma: c(Number.NaN) }), "ERR_ARGUMENT", "sigma");
  expectError(() => eigs(A, { v0: new Float64Array(400) }), "ERR_ARGUMENT", "all zeros");
  expectError(
    () => eigs(operator({ shape: [2, 2], matvec: (x) => x }), { sigma: 0 }),
    "ERR_ARGUMENT",
    "needs a matrix",
  );
});

it("is not misled by a penalty entry, nor by an infinite eigenvalue", () => {
  const chain = diags([-1, 2, -1], [-1, 0, 1], { shape: [100, 100] });
  const lowest = [1, 2].map((k) => c(2 - 2 * Math.cos((k * Math.PI) / 100)));
  for (const penalty of [1e12, 1e20]) {
    const A = chain.withDiagonal(range(100).map((i) => (i === 0 ? penalty : 2)));
    expectSpectrum(eigs(A, { k: 2, sigma: 0 }), lowest);
    const plain = eigs(A, { k: 2, which: "smallest-real" });
    expect(!plain.converged || distance(valuesOf(plain)[0], lowest[0]) < 1e-6).toBe(true);
  }
  expect(eigs(chain, { k: 4, sigma: 0, M: diags(range(100).map((i) => Number(i % 40 === 0))) }).converged).toBe(false);
});
