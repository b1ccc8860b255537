import { dense, diags, Float128, fromDense, info, ll } from "nonzeros";
import { describe, expect, it } from "vitest";
import { forMatrices, randomMatrix } from "../support/arbitraries.js";
import { type C, c, isZero, mapDense, nonzerosIn, range, tabulate, times, ZERO } from "../support/dense.js";
import { pick, smallValue, vectorOf } from "../support/random.js";
import { epsilonOf } from "../support/systems.js";
import { expectError, expectMatrix, FLOATING_DTYPES, fromScalar, SIGNED_DTYPES, toInput } from "../support/values.js";

const isBelow = (a: C, b: C) => a.re < b.re || (a.re === b.re && a.im < b.im);
const CHOICES = { maximum: (a: C, b: C) => (isBelow(a, b) ? b : a), minimum: (a: C, b: C) => (isBelow(b, a) ? b : a) };

describe("maximum and minimum", () => {
  it("compare every place, and drop the zeros", () => {
    forMatrices(({ A, dense: a, dtype, rows, cols, random }) => {
      const { A: B, dense: b } = randomMatrix(random, dtype, rows, cols);
      for (const [name, choose] of Object.entries(CHOICES)) {
        const expected = mapDense(a, (value, i, j) => choose(value, b.at[i][j]));
        expectMatrix(A[name](B), expected);
        expect(A[name](B).nnz).toBe(nonzerosIn(expected));

        const bound = name === "maximum" ? -random(3) : random(3);
        expectMatrix(
          A[name](bound),
          mapDense(a, (value) => choose(value, c(bound))),
        );
      }
    }, SIGNED_DTYPES);
  });

  it("let a NaN win, promote, and refuse a dense result", () => {
    const [A, B] = [fromDense([[Number.NaN, 0, -Infinity]]), fromDense([[1, 2, 0]], { dtype: "uint32" })];
    expect([A.maximum(B).toArray(), B.minimum(A).toArray()]).toEqual([
      [[Number.NaN, 2, 0]],
      [[Number.NaN, 0, -Infinity]],
    ]);
    expect([B.minimum(1.5).toArray(), A.maximum(B, { storeZeros: true }).nnz]).toEqual([[[1, 1.5, 0]], 3]);
    expectError(() => A.maximum(1), "ERR_ARGUMENT", "would replace every zero");
    expectError(() => A.minimum(B.T), "ERR_SHAPE", "B is 3 × 1");
  });
});

it("multiplies by a dense matrix, or by one row or column of one", () => {
  forMatrices(({ A, dense: a, dtype, rows, cols, random }) => {
    const shape = [pick(random, [rows, rows, 1]), pick(random, [cols, cols, 1])];
    const b = tabulate(shape[0], shape[1], () => smallValue(random, dtype));
    const byRows = dense({ shape, data: vectorOf(dtype, b.at.flat()) });
    const B = random(2) ? byRows : fromDense(byRows).toDense({ order: "column" });
    expectMatrix(
      A.multiply(B),
      mapDense(a, (value, i, j) => times(value, b.at[shape[0] === 1 ? 0 : i][shape[1] === 1 ? 0 : j])),
    );
  });
  expectError(() => diags([1, 2, 3]).multiply(dense([[1, 2]])), "ERR_SHAPE", "B is 1 × 2");
});

it("replaces a diagonal, and stores no zero there", () => {
  forMatrices(({ A, dense: a, dtype, rows, cols, random }) => {
    const k = random(7) - 3;
    const length = range(rows).filter((i) => i + k >= 0 && i + k < cols).length;
    const values = range(length).map(() => smallValue(random, dtype));
    const value = pick(random, [ZERO, smallValue(random, dtype)]);

    const changed = A.withDiagonal(vectorOf(dtype, values), k);
    expectMatrix(
      changed,
      mapDense(a, (old, i, j) => (j - i === k ? values[Math.min(i, j)] : old)),
    );
    expect(changed.triu(k).tril(k).nnz).toBe(values.filter((each) => !isZero(each)).length);
    expectMatrix(
      A.withDiagonal(toInput(dtype, value), k),
      mapDense(a, (old, i, j) => (j - i === k ? value : old)),
    );
    expectMatrix(A, a);
  });

  const counts = fromDense([[1, 2]], { dtype: "int32" });
  expect([counts.withDiagonal(0.5).toArray(), counts.withDiagonal([3]).dtype]).toEqual([[[0.5, 2]], "int32"]);
  expectError(() => counts.withDiagonal([1, 2]), "ERR_SHAPE", "values has 2 entries, but the diagonal has 1");
});

describe("functions of the entries", () => {
  const polar = (size: number, angle: number) => c(size * Math.cos(angle), size * Math.sin(angle));
  const power = (z: C, p: number) => polar(Math.hypot(z.re, z.im) ** p, p * Math.atan2(z.im, z.re));

  it("raise to whole powers exactly, in every dtype", () => {
    forMatrices(({ A, dense: a, dtype }) => {
      expect(A.power(3).dtype).toBe(dtype);
      expectMatrix(
        A.power(3),
        mapDense(a, (value) => times(value, times(value, value))),
      );
    });
  });

  it("agree with Math", () => {
    forMatrices(({ A, dense: a, dtype }) => {
      const signs = A.sign();
      // Away from the branch cuts, where a zero's sign would decide.
      const B = A.map((value: any) =>
        toInput(dtype, c(Math.abs(fromScalar(dtype, value).re), fromScalar(dtype, value).im)),
      ).prune();
      const results: [any, (z: C) => C][] = [
        [B.sqrt(), (z) => power(z, 0.5)],
        [B.power(-1.5), (z) => power(z, -1.5)],
        [B.power(-2), (z) => power(z, -2)],
        [B.log1p(), (z) => c(Math.log(Math.hypot(1 + z.re, z.im)), Math.atan2(z.im, 1 + z.re))],
      ];

      const distance = (M: any, i: number, j: number, expected: C) => {
        const found = fromScalar(M.dtype, M.get(i, j));
        return Math.hypot(found.re - expected.re, found.im - expected.im);
      };
      const errors = mapDense(a, (z, i, j) => {
        const sign = isZero(z) ? z : polar(1, Math.atan2(z.im, z.re));
        const others = results.map(([M, f]) => distance(M, i, j, isZero(z) ? z : f(c(Math.abs(z.re), z.im))));
        return c(Math.max(distance(signs, i, j, sign), ...others));
      });
      expect(Math.max(0, ...errors.at.flat().map(({ re }) => re))).toBeLessThan(/32|x64/.test(dtype) ? 1e-5 : 1e-13);
    }, SIGNED_DTYPES);
  });

  it.each(["float128", "complex256"] as const)("keep all the digits of %s", (dtype) => {
    const of = (value: any) => fromDense([[value]], { dtype });
    const relativeError = (M: any, expected: any) => Number(M.sub(of(expected)).norm()) / Number(of(expected).norm());
    const errors = [
      relativeError(of(1).log1p(), "0.693147180559945309417232121458176568"),
      relativeError(of(9).log1p(), "2.302585092994045684017991454684364208"),
      relativeError(of(-0.5).log1p(), "-0.693147180559945309417232121458176568"),
      relativeError(of("1e-15").log1p(), "9.999999999999995000000000000003333333e-16"),
      relativeError(of(2).sqrt(), "1.414213562373095048801688724209698079"),
      relativeError(of(81).power(0.25), 3),
      relativeError(of(49).power(-1.5), Float128.from(1).div(343)),
    ];
    if (dtype === "complex256") {
      errors.push(relativeError(of({ re: -7, im: 24 }).power(0.25), { re: 2, im: 1 }));
      errors.push(relativeError(of({ re: 3, im: 4 }).power(2.5), { re: -38, im: 41 }) / 4);
    }
    expect(Math.max(...errors)).toBeLessThan(16 * 2 ** -info().longDoubleBits);
  });

  it.each(FLOATING_DTYPES.filter((dtype) => dtype.startsWith("complex")))("stay in range, in %s", (dtype) => {
    const scale = dtype === "complex64" ? 2 ** 124 : 2 ** 1020;
    for (const s of [scale, 1 / scale / 2 ** 20]) {
      const A = fromDense([[{ re: -9 * s, im: -12 * s }]], { dtype });
      const [sign, root] = [A.sign(), A.sqrt()].map((M) => fromScalar(dtype, M.get(0, 0)));
      const unit = Math.sqrt(3) * Math.sqrt(s);
      const errors = [sign.re + 0.6, sign.im + 0.8, root.re / unit - 1, root.im / unit + 2];
      expect(Math.hypot(...errors)).toBeLessThan(8 * Math.max(epsilonOf(dtype), Number.EPSILON));
    }
  });

  it("treat special values as Math does", () => {
    const values = [-2, -1, 0, Infinity, -Infinity, Number.NaN];
    for (const dtype of ["float64", "float128"] as const) {
      const A = fromDense([values], { dtype, storeZeros: true });
      const numbers = (M: any) => M.toArray()[0].map(Number);
      expect(numbers(A.log1p())).toEqual(values.map(Math.log1p));
      expect(numbers(A.sqrt())).toEqual(values.map(Math.sqrt));
      expect(numbers(A.sign())).toEqual(values.map(Math.sign));
      for (const p of [0, 3, -3, 1.5]) expect(numbers(A.power(p))).toEqual(values.map((value) => value ** p));
    }
    expect(
      fromDense([[4294967295]], { dtype: "uint32" })
        .sign()
        .get(0, 0),
    ).toBe(1);
    expectError(() => diags([1]).power(Number.NaN), "ERR_ARGUMENT", "power: p is NaN");
  });
});

it("maps with a dtype that widens midway, and with a function that changes the matrix", () => {
  const A = fromDense([[1, 2, 3]], { dtype: "int32" });
  expect(A.map((value, _, j) => (j === 1 ? value / 4 : value)).toArray()).toEqual([[1, 0.5, 3]]);
  const waves = fromDense([[1, 2, 3]]).map((value, _, j) => (j === 1 ? { re: 0, im: value } : value));
  expect(waves.toArray()).toEqual([[c(1), c(0, 2), c(3)]]);

  const L = ll({ shape: [1, 2] });
  L.put([0, 0], [0, 1], [1, 2]);
  const doubled = L.map((value) => {
    L.clear();
    return 2 * value;
  });
  expect([doubled.toArray(), A.toArray()]).toEqual([[[2, 4]], [[1, 2, 3]]]);
});
