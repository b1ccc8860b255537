import { Complex128Array, Float128, info, resultType, vec, vector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { type C, c, conj, neg, plus, range, times, total } from "../support/dense.js";
import { seeded, smallValues, vectorOf } from "../support/random.js";
import { DTYPES, expectError, expectValues, fromScalar, fromVector, isUnsigned } from "../support/values.js";

const isInteger = (dtype: string) => dtype.includes("int");
const floating = (dtype: string) => (isInteger(dtype) ? "float64" : dtype);
const real = (dtype: string) =>
  ({ complex64: "float32", complex128: "float64", complex256: "float128" })[dtype] ?? dtype;
const summed = (dtype: string) => (dtype.endsWith("int32") ? "float64" : dtype);
const classOf = (dtype: any) => vector(dtype, 0).constructor;
const size = ({ re, im }: C) => Math.hypot(re, im);

/** Small whole numbers, so that sums and products are exact in every dtype. */
function sample(seed: number, dtype: string, n: number) {
  const values = smallValues(seeded(seed), dtype, n).map((value) => (isUnsigned(dtype) ? c(value.re + 4) : value));
  return [values, vectorOf(dtype, values)] as const;
}

function expectVector(actual: any, dtype: string, expected: C[]) {
  expect(actual.constructor).toBe(classOf(dtype));
  expectValues(dtype, actual, expected);
}

function expectNear(actual: any, dtype: string, expected: C[]) {
  expect(actual.constructor).toBe(classOf(dtype));
  const errors = fromVector(dtype, actual).map((value, k) => size(plus(value, neg(expected[k]))));
  expect(errors.filter((error) => !(error < (/float32|complex64/.test(dtype) ? 2e-6 : 1e-14)))).toEqual([]);
}

describe.each(DTYPES)("%s", (dtype) => {
  it.each(DTYPES)("with %s", (other) => {
    const [a, x] = sample(1, dtype, 23);
    const [b, y] = sample(2, other, 23);
    const common = resultType(dtype, other);
    const each = (f: (p: C, q: C) => C) => a.map((p, k) => f(p, b[k]));

    expectVector(vec.add(x, y), common, each(plus));
    expectVector(vec.multiply(x, y), common, each(times));
    expectVector(vec.sub(vec.add(x, y, { alpha: 3 }), y, { alpha: 2 }), common, each(plus));
    expect(fromScalar(summed(common), vec.dot(x, y))).toEqual(total(each((p, q) => times(conj(p), q))));

    const divisors = b.map((value) => plus(value, c(5)));
    const quotients = a.map((p, k) => times(times(p, conj(divisors[k])), c(1 / size(divisors[k]) ** 2)));
    expectNear(vec.divide(x, vectorOf(other, divisors)), floating(common), quotients);
  });

  it("scales, and takes parts", () => {
    const [a, x] = sample(3, dtype, 23);
    expectVector(
      vec.scale(x, 2),
      dtype,
      a.map((p) => plus(p, p)),
    );
    expectVector(
      vec.scale(x, 0.5),
      floating(dtype),
      a.map((p) => times(p, c(0.5))),
    );
    expectVector(vec.conj(x), dtype, a.map(conj));
    expectVector(
      vec.real(x),
      real(dtype),
      a.map(({ re }) => c(re)),
    );
    expectVector(
      vec.imag(x),
      real(dtype),
      a.map(({ im }) => c(im)),
    );
    expectNear(
      vec.abs(x),
      real(dtype),
      a.map((p) => c(size(p))),
    );
    expectNear(
      vec.angle(x),
      real(floating(dtype)),
      a.map(({ re, im }) => c(Math.atan2(im, re))),
    );
    expectVector(vec.complex(vec.real(x), vec.imag(x)), resultType(dtype, "complex64"), a);
  });

  // The longest is shared among threads.
  it.each([1, 2, 7, 130, 20_011])("reduces %i values", (n) => {
    const [a, x] = sample(n, dtype, n);
    const sorted = range(n).sort((i, j) => a[i].re - a[j].re || a[i].im - a[j].im);
    const least = a[sorted[0]];
    const greatest = a[sorted[n - 1]];
    const placeOf = (value: C) => a.findIndex(({ re, im }) => re === value.re && im === value.im);
    expect([vec.min(x), vec.max(x)].map((value) => fromScalar(dtype, value))).toEqual([least, greatest]);
    expect([vec.argmin(x), vec.argmax(x)]).toEqual([least, greatest].map(placeOf));
    expect(fromScalar(summed(dtype), vec.sum(x))).toEqual(total(a));

    const squares = total(a.map((p) => times(conj(p), p)));
    expect(fromScalar(summed(dtype), vec.dot(x, x))).toEqual(squares);
    const sizes = a.map(size);
    const norms = [sizes.reduce((p, q) => p + q), Math.sqrt(squares.re), Math.max(...sizes)];
    for (const [k, p] of [1, 2, Infinity].entries())
      expect(Math.abs(Number(vec.norm(x, p)) - norms[k])).toBeLessThanOrEqual(2e-7 * norms[k]);
  });

  it("gathers and scatters", () => {
    const [a, x] = sample(4, dtype, 6);
    expectVector(vec.take(x, BigInt64Array.of(5n, 0n, 5n)), dtype, [a[5], a[0], a[5]]);
    expect(vec.put(x, [5, 4, 3, 2, 1, 0], x)).toBe(x);
    expectVector(x, dtype, a.toReversed());
    vec.put(vec.put(x, [0, 1, 2, 3], 7), Int32Array.of(1, 1), [2, 3]);
    expectVector(x, dtype, [c(7), c(3), c(7), c(7), a[1], a[0]]);
  });

  it("writes to an out that is an operand, overlaps one, is wider, or is a plain array", () => {
    const [a, x] = sample(5, dtype, 20_000);
    expect(vec.add(x, x, { out: x })).toBe(x);
    const tail = x.subarray(1);
    vec.add(x.subarray(0, -1), tail, { out: tail });
    const sums = a.map((p, k) => times(c(2), k === 0 ? p : plus(p, a[k - 1])));
    expectVector(x, dtype, sums);

    const head = x.subarray(0, 3);
    expectVector(vec.scale(head, 1, { out: vector("complex256", 3) }), "complex256", sums.slice(0, 3));
    expectValues(dtype, vec.take(x, [2, 1], { out: [0, 0] }), [sums[2], sums[1]]);
    expectVector(vec.take(x, [2, 1, 0], { out: head }), dtype, sums.slice(0, 3).reverse());
  });

  it("takes empty vectors", () => {
    const x = vector(dtype, 0);
    expect([vec.add(x, x).length, Number(vec.norm(x)), Number(vec.norm(x, Infinity))]).toEqual([0, 0, 0]);
    expect([vec.sum(x), vec.dot(x, x)].map((value) => fromScalar(summed(dtype), value))).toEqual([c(0), c(0)]);
    for (const extreme of [vec.min, vec.max, vec.argmin, vec.argmax])
      expectError(() => extreme(x), "ERR_SHAPE", "empty");
  });
});

it("lets a plain array take the dtype of a typed one, if that holds its values", () => {
  expect(vec.add(Int32Array.of(1, 2), [3, 4])).toEqual(Int32Array.of(4, 6));
  expect(vec.add([0.5, 4], Int32Array.of(1, 2))).toEqual(Float64Array.of(1.5, 6));
  expect(vec.multiply(Float32Array.of(2), Uint8Array.of(200))).toEqual(Float32Array.of(400));
  expect([...vec.scale([1, 2], { re: 0, im: 1 })]).toEqual([c(0, 1), c(0, 2)]);
  expect(vec.put([1, 2, 3], [2], [0.5])).toEqual([1, 2, 0.5]);
});

it("keeps the digits and the range that the dtype has", () => {
  expect(vec.norm([3 * 2 ** 1000, 4 * 2 ** 1000])).toBe(5 * 2 ** 1000);
  expect(vec.norm([3 * 2 ** -1070, 4 * 2 ** -1070])).toBe(5 * 2 ** -1070);
  expect(vec.norm(Float32Array.of(3 * 2 ** 120, 4 * 2 ** 120))).toBe(5 * 2 ** 120);
  expect(vec.sum([1e308, 1e308, -1e308])).toBe(1e308);
  expect(vec.dot(Int32Array.of(2 ** 30), Int32Array.of(2 ** 20))).toBe(2 ** 50);
  expect(vec.dot([2n ** 61n + 1n], [3n])).toBe(3n * 2n ** 61n + 3n);
  expect(vec.norm(Int32Array.of(-(2 ** 31)), 1)).toBe(2 ** 31);
  expect(vec.add(Int32Array.of(2 ** 30), Int32Array.of(2 ** 30), { out: new Float64Array(1) })[0]).toBe(2 ** 31);

  const last = 2 ** (1 - info().longDoubleBits);
  const x = vector("float128", [Float128.from(1).add(last)]);
  expect([vec.dot(x, [1]), vec.norm(x)].map((value) => Number(value.sub(1)))).toEqual([last, last]);
});

it("carries NaN and infinity", () => {
  const x = [1, Number.NaN, -Infinity, Number.NaN];
  expect([vec.argmin(x), vec.argmax(x), vec.max(x), vec.norm(x, Infinity), vec.norm(x)]).toEqual([1, 1, NaN, NaN, NaN]);
  expect([vec.norm([1, -Infinity]), ...vec.divide([1, 0], [0, 0])]).toEqual([Infinity, Infinity, NaN]);
  expect([...vec.complex([1], [Infinity])]).toEqual([c(1, Infinity)]);
});

it("refuses bad input by name, and writes nothing", () => {
  const x = Int32Array.of(1, 2, 3);
  const calls: [() => unknown, string, string][] = [
    [() => vec.dot(x, [1, 2]), "ERR_SHAPE", "vec.dot: x has 3 entries, but y has 2"],
    [() => vec.add(x, x, { out: [0] }), "ERR_SHAPE", "out has 1 entry"],
    [() => vec.scale(x, 0.5, { out: x }), "ERR_TYPE", "out is int32, but the result is float64"],
    [() => vec.abs(x, { out: Object.freeze([0, 0, 0]) as never }), "ERR_TYPE", "frozen"],
    [() => vec.norm(x, 3), "ERR_ARGUMENT", "vec.norm: p"],
    [() => vec.complex(new Complex128Array(3), x), "ERR_TYPE", "must be real"],
    [() => vec.take(x, [-1]), "ERR_INDEX", "indices[0] is -1"],
    [() => vec.put(x, [0, 3], 9), "ERR_INDEX", "indices[1] is 3, but x has 3 entries"],
    [() => vec.put(x, [0, 1], [9, 0.5]), "ERR_TYPE", "int32 cannot hold"],
    [() => vec.put(x, [0, 1], [9]), "ERR_SHAPE", "values has 1 entry, but indices has 2"],
  ];
  for (const [call, code, message] of calls) expectError(call, code, message);
  expect([...x]).toEqual([1, 2, 3]);
});
