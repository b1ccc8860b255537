import {
  arrowhead,
  dense,
  diags,
  expmMultiply,
  eye,
  Float128,
  fromDense,
  info,
  kronsum,
  normEstimate,
  operator,
  random as randomSparse,
  vec,
} from "nonzeros";
import { describe, expect, it } from "vitest";
import { forMatrices } from "../support/arbitraries.js";
import { type C, c, type Dense, multiplyDense, plus, range, times } from "../support/dense.js";
import { poisson } from "../support/elliptic.js";
import { smallValue, smallValues, vectorOf } from "../support/random.js";
import { distance, isSingle, lengthOf } from "../support/spectra.js";
import { expectError, fromVector, near, SIGNED_DTYPES } from "../support/values.js";
import { watchingKernels } from "../support/workload.js";

/** By 64 short steps, each a Taylor series of twenty terms. */
function plainExponential(a: Dense, b: C[], t: C): C[] {
  let x = b;
  for (let step = 0; step < 64; step++) {
    let term = x;
    for (let j = 1; j <= 20; j++) {
      term = multiplyDense(a, term).map((value) => times(value, c(t.re / 64 / j, t.im / 64 / j)));
      x = x.map((value, i) => plus(value, term[i]));
    }
  }
  return x;
}

const relativeError = (found: any, expected: any) =>
  Number(vec.norm(vec.sub(found, expected))) / Number(vec.norm(expected));

function countingCalls<T>(run: () => T) {
  let calls = 0;
  return { result: watchingKernels((_, __, call) => ++calls && call(), run), calls };
}

it("agrees with a plain series, for every kind of matrix and real or complex times", () => {
  forMatrices(({ A, dense: a, dtype, rows, cols, random }) => {
    if (rows !== cols) return;
    const b = smallValues(random, dtype, rows);
    const t = times(smallValue(random, random(2) ? "complex" : "real"), c(1 / 16));
    const x = expmMultiply(A, vectorOf(dtype, b), { t: t.im ? t : t.re });

    const expected = plainExponential(a, b, t);
    const found = fromVector(t.im ? "complex" : dtype, x as any);
    const error = Math.hypot(...found.map((value, i) => distance(value, expected[i])));
    expect(error).toBeLessThanOrEqual((isSingle(dtype) ? 1e-5 : 1e-12) * Math.max(lengthOf(expected), lengthOf(b)));
  }, SIGNED_DTYPES);
});

it("turns at late and negative times, in any order", () => {
  const A = fromDense([
    [0, 3],
    [-3, 0],
  ]);
  const t = [20.5, 20, 0, -10, 20.25, -1, 20];
  expect(expmMultiply(A, [1, 0], { t }).map((x) => [...x])).toEqual(
    t.map((time) => near([Math.cos(3 * time), -Math.sin(3 * time)], 13)),
  );
});

describe("on a chain with known modes", () => {
  const modesOf = (n: number) =>
    [1, 2, 7, n - 3].map((k) => ({
      rate: 4 * Math.sin((k * Math.PI) / (2 * n + 2)) ** 2,
      shape: range(n).map((i) => Math.sin((k * (i + 1) * Math.PI) / (n + 1))),
    }));
  const evolved = (n: number, factor: (rate: number) => C) =>
    range(n).map((i) => modesOf(n).reduce((sum, { rate, shape }) => plus(sum, times(factor(rate), c(shape[i]))), c(0)));
  const start = (n: number) => evolved(n, () => c(1)).map(({ re }) => re);

  it.each([3, 200, 1e5, 1e7])("diffuses for a time of %d, at a cost that does not follow it", (t) => {
    const n = 1500;
    const { result, calls } = countingCalls(() => expmMultiply(poisson([n]).neg(), start(n), { t }));
    // Rounding t·A alone moves the slowest rate by ε·‖t·A‖.
    expect(
      relativeError(
        result,
        evolved(n, (rate) => c(Math.exp(-t * rate))),
      ),
    ).toBeLessThan(1e-13 + 1e-15 * t);
    expect(calls).toBeLessThan(10_000);
  });

  it("oscillates without losing a fast mode, as an operator with no adjoint too", () => {
    const [n, t] = [1100, 200];
    const A = poisson([n]);
    const expected = evolved(n, (rate) => c(Math.cos(t * rate), Math.sin(t * rate)));
    for (const given of [A, operator({ shape: [n, n], matvec: (x) => A.matvec(x) })])
      expect(relativeError(expmMultiply(given, start(n), { t: c(0, t) }), expected)).toBeLessThan(1e-12);
  });
});

it("follows a stiff Markov chain to a product of its parts' distributions", () => {
  // A fast chain of two states, beside a slow one of births alone, whose count is Poisson's.
  const n = 600;
  const births = diags([1, -1], [-1, 0], { shape: [n, n] });
  const Q = kronsum(
    fromDense([
      [-1e6, 3e6],
      [1e6, -3e6],
    ]),
    births,
  );
  const start = range(2 * n).map((k) => Number(k === 0));
  const { result, calls } = countingCalls(() => expmMultiply(Q, start, { t: 3 }));

  const poissonShare = (k: number): number => (k === 0 ? Math.exp(-3) : (poissonShare(k - 1) * 3) / k);
  expect(
    relativeError(
      result,
      range(2 * n).map((k) => poissonShare(k >> 1) * (k % 2 ? 0.25 : 0.75)),
    ),
  ).toBeLessThan(1e-8);
  expect(calls).toBeLessThan(20_000);
});

it("keeps all the digits of a long double, by the series and by the dense exponential", () => {
  const e = Float128.from("2.718281828459045235360287471352662497757");
  for (const n of [2, 300]) {
    const A = diags([range(n).map((k) => (k % 2 ? -1 : 1))], [0], { dtype: "float128" });
    const x = expmMultiply(
      A.scale(10),
      range(n).map(() => 1),
      { t: "0.1" },
    );
    expect(
      relativeError(
        x,
        range(n).map((k) => (k % 2 ? Float128.from(1).div(e) : e)),
      ),
    ).toBeLessThan(16 * 2 ** -info().longDoubleBits);
  }
});

it("follows the modes of a long chain, as they decay, grow and turn", () => {
  const n = 1200;
  const A = diags([1, -2, 1], [-1, 0, 1], { shape: [n, n] });
  const angle = (mode: number) => (mode * Math.PI) / (n + 1);
  const times = [c(1.9), c(2.1), c(60), c(-30), c(0, 40), c(0, -6000), c(20, 50), c(-3, -70)];

  // With the fast modes alone, nearly all of the vector dies away.
  for (const modes of [
    [3, 500, 1199],
    [200, 210],
  ]) {
    const sumOfModes = (t: { re: number; im: number }) =>
      [Math.cos, Math.sin].map((part) =>
        new Float64Array(n).map((_, i) =>
          modes.reduce((sum, mode) => {
            const rate = -4 * Math.sin(angle(mode) / 2) ** 2;
            const shape = Math.sin(angle((mode * (i + 1)) % (2 * n + 2)));
            return sum + Math.exp(rate * t.re) * part(rate * t.im) * shape;
          }, 0),
        ),
      );
    const [b] = sumOfModes(c(0));
    for (const t of times) {
      const [re, im] = sumOfModes(t);
      const x = expmMultiply(A, b, { t: t.im === 0 ? t.re : t });
      const largestGain = Math.exp(Math.max(0, -4 * t.re));
      const error = vec.norm(vec.sub(x, vec.complex(re, im))) / vec.norm(b) / largestGain;
      expect(error).toBeLessThan(1e-15 * (4 + 4 * Math.hypot(t.re, t.im)));
    }
  }
});

it("keeps the digits of a result far below Gershgorin's bound", () => {
  // The eigenvalues are ±√(n − 1) and 0, but the bound is n − 1.
  const n = 1025;
  const star = arrowhead(n, 1).withDiagonal(0);
  const x = expmMultiply(star, new Float64Array(n).fill(1, 0, 1), { t: 0.25 });
  expect([x[0] / Math.cosh(8), (32 * x[1]) / Math.sinh(8)]).toEqual([expect.closeTo(1, 12), expect.closeTo(1, 12)]);
});

it("takes several columns, tiny and huge vectors, and nothing at all", () => {
  const A = poisson([300]).neg();
  const b = range(300).map((k) => 1 + (k % 3));
  const x = expmMultiply(A, b, { t: 5 });
  const X = expmMultiply(A, dense(b.map((value) => [value * 1e-300, 0, value * 1e300])), { t: 5 });
  expect(
    relativeError(vec.scale(X.getCol(0), 1e300), x) + relativeError(vec.scale(X.getCol(2), 1e-300), x),
  ).toBeLessThan(1e-14);
  expect([vec.norm(X.getCol(1)), expmMultiply(eye(0), []).length, expmMultiply(A, b, { t: [] })]).toEqual([0, 0, []]);
});

it("refuses what has no answer", () => {
  expectError(() => expmMultiply(eye(2), [1, 1], { t: 1000 }), "ERR_LIMIT", "too large for float64");
  expectError(() => expmMultiply(eye(2), [1, 1], { t: Number.NaN }), "ERR_ARGUMENT", "must be finite");
  expectError(
    () => expmMultiply(poisson([2000]), new Float64Array(2000).fill(1), { t: c(0, 1e12) }),
    "ERR_LIMIT",
    "steps",
  );
  expectError(() => expmMultiply(eye([2, 3]), [1, 1]), "ERR_SHAPE", "must be square");
});

it("estimates the 1-norm of an operator from below, and gives that of a matrix", () => {
  for (const seed of range(30)) {
    const A = randomSparse([20 + seed, 5 + 3 * seed], { density: 0.2, seed }).map((value) =>
      seed % 2 ? c(value - 0.5, value ** 3) : value - 0.5,
    );
    const sums = range(A.shape[1]).map((j) =>
      fromVector(A.dtype, A.getCol(j).data as any).reduce((sum, value) => sum + distance(value, c(0)), 0),
    );
    const share = normEstimate(A.lazy().scale(2)) / (2 * Math.max(...sums));
    expect([share > 0.5, share < 1 + 1e-12, normEstimate(A)]).toEqual([
      true,
      true,
      expect.closeTo(Math.max(...sums), 12),
    ]);
  }
});

describe("beside a rate that dwarfs the others", () => {
  it("a small system keeps its slow ones", () => {
    const decay = expmMultiply(
      fromDense([
        [-0.3, 0, 0],
        [0.3, -1e15, 0],
        [0, 1e15, 0],
      ]),
      [1, 0, 0],
    );
    expect([...decay]).toEqual(near([Math.exp(-0.3), 0, 1 - Math.exp(-0.3)]));
    const skewed = expmMultiply(
      fromDense([
        [1, 1e16],
        [0, -1],
      ]),
      [0, 1],
    );
    expect([skewed[0] / 1e16, skewed[1]]).toEqual(near([Math.sinh(1), Math.exp(-1)]));
    expect([...expmMultiply(diags([1000, -1]), [0, 1])]).toEqual(near([0, Math.exp(-1)], 9));
  });

  it.each([60, 1200])("a penalty entry fixes the end of a chain of %i", (n) => {
    const A = poisson([n])
      .neg()
      .withDiagonal(range(n).map((i) => (i === 0 ? -1e20 : -2.2)));
    const b = range(n).map(() => 1);
    const held = expmMultiply(A.slice({ start: 1 }, { start: 1 }), b.slice(1), { t: 100 });
    expect(relativeError(expmMultiply(A, b, { t: 100 }).slice(1), held)).toBeLessThan(1e-11);
  });

  it("a decay that all rates share costs nothing", () => {
    const rates = range(1200).map((i) => -300 - 1e5 * (i / 1200) ** 2 - i);
    const { result, calls } = countingCalls(() =>
      expmMultiply(
        diags(rates),
        rates.map(() => 1),
      ),
    );
    expect([relativeError(result, rates.map(Math.exp)) < 1e-11, calls < 20_000]).toEqual([true, true]);
  });
});
