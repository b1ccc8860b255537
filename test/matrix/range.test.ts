// A result that its dtype can hold is right, even if a step on the way to it would overflow or underflow.
import { diags, Float128, fromDense, info, jacobi, solve, vector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { forMatrices } from "../support/arbitraries.js";
import { range } from "../support/dense.js";
import { pick, seeded } from "../support/random.js";
import { epsilonOf } from "../support/systems.js";
import { FLOATING_DTYPES, isComplex } from "../support/values.js";

const COMPLEX_DTYPES = FLOATING_DTYPES.filter(isComplex);

/** Every finite value of the dtype is below 2 to this power. */
function topExponent(dtype: string): number {
  if (dtype === "float32" || dtype === "complex64") return 128;
  return dtype === "float64" || dtype === "complex128" || info().longDoubleBits === 53 ? 1024 : 16384;
}

/** value · 2^exponent, as an input that does not widen the dtype. */
function shifted(dtype: string, value: any, exponent: number): any {
  if (value.re !== undefined) return { re: shifted(dtype, value.re, exponent), im: shifted(dtype, value.im, exponent) };

  const half = 1n << BigInt(Math.abs(exponent) >> 1);
  const factors = [half, half, Math.abs(exponent) % 2 === 1 ? 2 : 1];
  const result = factors.reduce<Float128>((x, by) => (exponent < 0 ? x.div(by) : x.mul(by)), Float128.from(value));
  return dtype === "float128" || dtype === "complex256" ? result : Number(result);
}

const listOf = (result: any): any[] => (Symbol.iterator in Object(result) ? [...result] : [result]);

/** Every digit, but not the sign of a zero. */
const partText = (part: unknown) => String(part).replace(/^-0$/, "0");
const textOf = (values: Iterable<any>) =>
  Array.from(values, (x) => (x.re === undefined ? partText(x) : `${partText(x.re)},${partText(x.im)}`));

/** As comparing their text, which takes long for the ends of the long double range. */
function isSame(a: any, b: any): boolean {
  if (a.re !== undefined) return b.re !== undefined && isSame(a.re, b.re) && isSame(a.im, b.im);
  if (b.re !== undefined) return isSame(0, b.im) && isSame(a, b.re);
  return Float128.from(a).compare(b) === 0 || partText(a) === partText(b);
}

describe("reductions", () => {
  it("gives a mean whose sum overflows", () => {
    const A = fromDense([[1e308, 1e308]]);
    expect([A.mean(), A.mean(1)[0], A.T.mean(0)[0], A.sum()]).toEqual([1e308, 1e308, 1e308, Infinity]);

    for (const n of [3, 7, 129, 1000])
      expect(fromDense([range(n).fill(-Number.MAX_VALUE)]).mean() / -Number.MAX_VALUE).toBeCloseTo(1, 13);
  });

  it("gives a sum or a trace that overflows only on the way, with its small terms", () => {
    for (const last of [1e308, 5, 5e-324]) {
      const terms = [1e308, 1e308, last, -1e308, -1e308];
      const A = fromDense([terms]);
      const sums = [A.sum(), A.sum(1)[0], A.toCSC().sum(1)[0], diags(terms).trace(), diags(terms, -2).trace(-2)];
      for (const sum of sums) expect(sum / last).toBeCloseTo(1, 14);
    }
  });

  it("keeps infinities and NaNs, and leaves other lines and parts alone", () => {
    const A = fromDense([
      [-1e308, -1e308, Infinity],
      [Infinity, -Infinity, 0],
      [1e308, 1e308, Number.NaN],
      [5e-324, 5e-324, 5e-324],
    ]);
    expect([...A.mean(1)]).toEqual([Infinity, Number.NaN, Number.NaN, 5e-324]);

    const value = { re: 1e308, im: 5e-324 };
    expect(fromDense([[value, value]]).mean()).toEqual(value);
  });

  it("gives a sum or a mean of integers whose running sum wraps", () => {
    const most = 2n ** 63n - 1n;
    expect(fromDense([[most, most, -most]]).sum()).toBe(most);
    expect(fromDense([[most, most]]).mean()).toBe(2 ** 63);
    expect(fromDense([[2 ** 31 - 1, 2 ** 31 - 1]], { dtype: "int32" }).mean()).toBe(2 ** 31 - 1);
  });

  // Scaling by a power of two is exact, so the results must be those of the small whole numbers, scaled.
  it.each(["top", "bottom"])("scales with a matrix at the %s of the range", (end) => {
    const calls = [
      ...["sum", "mean", "min", "max"].flatMap((method) => [[method], [method, 0], [method, 1]]),
      ...[-1, 0, 1].map((k) => ["trace", k]),
      ...[1, Infinity, "fro"].map((kind) => ["norm", kind]),
    ];
    forMatrices(({ A, dense, dtype }) => {
      const largest = Math.max(1, ...dense.at.flat().flatMap(({ re, im }) => [Math.abs(re), Math.abs(im)]));
      const top = topExponent(dtype);
      const exponent = end === "top" ? top - 1 - Math.floor(Math.log2(largest)) : 10 - top;
      const scaled = A.scale(shifted(dtype, 1, exponent));

      for (const [method, ...args] of calls) {
        const expected = listOf(A[method](...args)).map((value) => shifted(dtype, value, exponent));
        const found = listOf(scaled[method](...args));
        const rounded = [...vector(dtype, expected)];
        expect(found.length).toBe(rounded.length);
        expect(
          found.findIndex((value, k) => !isSame(value, rounded[k])),
          `${method}(${args})`,
        ).toBe(-1);
      }
    }, FLOATING_DTYPES);
  });
});

describe("comparing within a tolerance", () => {
  it.each(FLOATING_DTYPES)("measures a gap that overflows %s", (dtype) => {
    const A = fromDense([[shifted(dtype, 1.5, topExponent(dtype) - 1)]], { dtype });
    expect([1.9, 2].map((rtol) => A.equals(A.neg(), { rtol }))).toEqual([false, true]);
  });

  it.each(COMPLEX_DTYPES)("measures %s values whose magnitude overflows", (dtype) => {
    const [a, b] = [1.75, 1.5].map((im) => shifted(dtype, { re: 1.75, im }, topExponent(dtype) - 1));
    const A = fromDense(
      [
        [0, a],
        [b, 0],
      ],
      { dtype },
    );
    expect([1e-9, 0.1, 0.11].map((rtol) => A.isSymmetric({ rtol }))).toEqual([false, false, true]);
    expect(A.equals(A.T, { atol: Infinity })).toBe(true);
  });
});

describe.each(COMPLEX_DTYPES)("%s", (dtype) => {
  const top = topExponent(dtype);

  /** The largest error of the parts of found · 2^−exponent, each relative to its own size, in units of ε. */
  function errorOf(found: any, exponents: number[], expected: number[]): number {
    const errors = [found.re, found.im].map((part, k) => {
      const gap = Float128.from(shifted(dtype, part, -exponents[k])).sub(expected[k]);
      return Math.abs(Number(gap) / expected[k]);
    });
    return Math.max(...errors) / epsilonOf(dtype);
  }

  it("has magnitudes whose squares are out of range", () => {
    for (const exponent of [top - 3, -top]) {
      const A = fromDense([[shifted(dtype, { re: 3, im: -4 }, exponent)]], { dtype });
      expect(textOf([A.abs().get(0, 0), A.norm(1)])).toEqual(textOf(Array(2).fill(shifted(dtype, 5, exponent))));
    }
  });

  it("inverts a value whose parts are both near the top of the range", () => {
    const inverse = jacobi(fromDense([[shifted(dtype, { re: 1, im: 1 }, top - 1)]], { dtype })).get(0, 0);
    expect(textOf([inverse])).toEqual(textOf([shifted(dtype, { re: 1, im: -1 }, -top)]));
  });

  it("inverts values of any size, with parts of unlike size", () => {
    const random = seeded(16);
    for (const _ of range(300)) {
      // 1 / (p·2^e + q·2^f·i) = 2^−e / p − q·2^(f − 2e) / p² · i, to within 2^(2f − 2e).
      const e = random(2 * top - 160) - top + 150;
      const f = e - 62 - random(60);
      if (Math.abs(f - 2 * e) > top - 12) continue;
      const [p, q] = [pick(random, [1, -1, 2, -2]), 1 + random(7)];
      const value = { re: shifted(dtype, p, e), im: shifted(dtype, q, f) };

      const inverse = jacobi(fromDense([[value]], { dtype })).get(0, 0);
      expect(errorOf(inverse, [-e, f - 2 * e], [1 / p, -q / p ** 2])).toBeLessThan(4);
    }
  });

  it("divides values of any size in a solve", () => {
    for (const exponent of [top - 4, top >> 1, 0, -top >> 1, -top]) {
      const A = fromDense([[shifted(dtype, { re: 3, im: 4 }, exponent)]], { dtype });
      const b = vector(dtype, [shifted(dtype, { re: 2, im: 11 }, exponent)]);
      expect(errorOf(solve(A, b).at(0), [0, 0], [2, 1])).toBeLessThan(4);
    }
  });
});
