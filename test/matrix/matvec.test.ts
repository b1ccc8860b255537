import { runInNewContext } from "node:vm";
import { Complex64Array, coo, csr, Float128, info, resultType, vector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { forMatrices } from "../support/arbitraries.js";
import { multiplyDense } from "../support/dense.js";
import { smallValues, vectorOf } from "../support/random.js";
import { DTYPES, detach, expectError, expectValues } from "../support/values.js";

const upper = (dtype: any = "float64") =>
  csr({ shape: [2, 2], indptr: [0, 2, 3], indices: [0, 1, 1], data: [1, 2, 3], dtype });

it("agrees with the dense reference for every kind of matrix", () => {
  forMatrices(({ A, dense, dtype, cols, random }) => {
    const x = smallValues(random, dtype, cols);
    expectValues(dtype, A.matvec(vectorOf(dtype, x)), multiplyDense(dense, x));
  });
});

it.skipIf(info().longDoubleBits === 53)("keeps digits in float128 that float64 loses", () => {
  const tiny = 2 ** -(info().longDoubleBits - 1);
  const row = { shape: [1, 3], indptr: [0, 3], indices: [0, 1, 2], data: [1, tiny, -1] };
  expect(
    Number(
      csr({ ...row, dtype: "float128" })
        .matvec([1, 1, 1])
        .at(0),
    ),
  ).toBe(tiny);
  expect(
    Number(
      csr({ ...row, dtype: "complex256" })
        .matvec([1, 1, 1])
        .at(0)?.re,
    ),
  ).toBe(tiny);
  expect(csr(row).matvec([1, 1, 1])[0]).toBe(0);
});

describe("types", () => {
  it("promotes a typed x as resultType says", () => {
    for (const a of DTYPES) {
      for (const b of DTYPES) {
        const y = upper(a).matvec(vector(b, [1, 2]));
        expect(y.constructor).toBe(vector(resultType(a, b), 0).constructor);
        expectValues(resultType(a, b), y, [
          { re: 5, im: 0 },
          { re: 6, im: 0 },
        ]);
      }
    }
  });

  it("widens for a plain array or a scalar only when the dtype cannot hold it", () => {
    expect(upper("int32").matvec([1, 2])).toEqual(Int32Array.of(5, 6));
    expect(upper("float32").matvec([1, 2], { alpha: 0.5 })).toEqual(Float32Array.of(2.5, 3));
    expect(upper("int32").matvec([1, 0.5])).toEqual(Float64Array.of(2, 1.5));
    expect(upper("int32").matvec([1, 2], { alpha: 0.5 })).toEqual(Float64Array.of(2.5, 3));
    expect(upper("uint32").matvec([-1, 0])).toEqual(Float64Array.of(-1, 0));
    expect(upper("int32").matvec([2n ** 40n, 0n])).toEqual(BigInt64Array.of(2n ** 40n, 0n));
    expect(upper("float32").matvec([{ re: 0, im: 1 }, 0])).toBeInstanceOf(Complex64Array);
    expect(
      upper()
        .matvec([Float128.from(1), 0])
        .at(0),
    ).toBeInstanceOf(Float128);
  });

  it("wraps integer products", () => {
    expect(upper("int32").matvec(Int32Array.of(2 ** 31 - 1, 1))[0]).toBe(-(2 ** 31) + 1);
  });

  it("mirrors an unsigned skew matrix before it widens", () => {
    const A = coo({ shape: [2, 2], row: [1], col: [0], data: Uint32Array.of(1), symmetry: "skew-symmetric" });
    expect(A.matvec(Float64Array.of(0, 1))[0]).toBe(A.get(0, 1));
  });

  it("keeps a signed skew matrix's symmetry as it widens, unless its mirror image wraps", () => {
    const skew = (value: number) =>
      coo({ shape: [2, 2], row: [1], col: [0], data: Int32Array.of(value), symmetry: "skew-symmetric" });
    expect([
      skew(2).scale(0.5).symmetry,
      skew(-(2 ** 31))
        .scale(0.5)
        .get(0, 1),
    ]).toEqual(["skew-symmetric", -(2 ** 30)]);
  });

  it("takes narrow typed arrays, and those of another realm", () => {
    expect([...upper().matvec(Uint8Array.of(1, 2))]).toEqual([5, 6]);
    expect([...upper().matvec(runInNewContext("Float64Array.of(1, 2)"))]).toEqual([5, 6]);
  });
});

describe("out", () => {
  it("is not read when beta is 0", () => {
    for (const A of [upper(), upper().T]) {
      const out = Float64Array.of(Number.NaN, Number.NaN);
      expect(A.matvec([1, 1], { out, beta: 0 })).toBe(out);
      expect(out).toEqual(A.matvec([1, 1]));
    }
  });

  it("may overlap x, or the matrix's own values", () => {
    const memory = Float64Array.of(1, 2, 0);
    expect([...upper().matvec(memory.subarray(0, 2), { out: memory.subarray(1) })]).toEqual([5, 6]);
    const x = Float64Array.of(1, 2);
    expect([...upper().T.matvec(x, { out: x, beta: 1 })]).toEqual([2, 10]);
    const A = upper();
    expect([...A.matvec([1, 2], { out: A.data.subarray(1) })]).toEqual([5, 6]);
  });

  it("may be wider than the result, or a plain array", () => {
    expect(upper("int32").matvec([1, 2], { out: new Float64Array(2) })).toEqual(Float64Array.of(5, 6));
    expect(upper().matvec([1, 2], { out: [1, 1], beta: 2 })).toEqual([7, 8]);
  });
});

describe("bad input", () => {
  it.each([
    [[[1, 2, 3]], "ERR_SHAPE", "matvec: x has 3 entries, but the matrix is 2 × 2"],
    [[[1, 2], { out: new Float64Array(3) }], "ERR_SHAPE", "out has 3 entries"],
    [[[1, 2], { out: new Float32Array(2) }], "ERR_TYPE", "out is float32, but the result is float64"],
    [[[1, 2], { beta: 1 }], "ERR_ARGUMENT", "there is no out"],
    [[[1, 2], { alpha: "much" }], "ERR_TYPE", 'alpha is "much"'],
    [[[1, 2], { output: [] }], "ERR_ARGUMENT", 'unknown option "output"'],
    [["12"], "ERR_TYPE", 'x is "12"'],
    [[[1, null]], "ERR_TYPE", "x[1] is null"],
    [[new DataView(new ArrayBuffer(16))], "ERR_TYPE", "x is a DataView"],
  ])("refuses %j", (args, code, message) => {
    expectError(() => (upper() as any).matvec(...args), code, message);
  });

  it("refuses detached buffers", () => {
    const [x, A] = [new Float64Array(2), upper()];
    detach(x);
    expectError(() => A.matvec(x), "ERR_TYPE", /x has lost its memory.*detached/);
    expectError(() => A.matvec([1, 2], { out: x }), "ERR_TYPE", /out has lost its memory/);
    detach(A.data);
    expectError(() => A.matvec([1, 2]), "ERR_TYPE", /data has lost its memory/);
    expectError(() => A.get(0, 0), "ERR_TYPE", /data has lost its memory/);
  });

  it("is not fooled by an array that lies about its length", () => {
    const short = Object.defineProperty(new Float64Array(1), "length", { value: 2 });
    expectError(() => upper().matvec(short), "ERR_SHAPE", "x has 1 entry");
  });
});
