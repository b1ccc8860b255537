import { Float128, fromDense, info, ll, NonzerosError, vector } from "nonzeros";
import { dtypes, itypes } from "nonzeros/codegen";
import { describe, expect, it } from "vitest";
import { evaluate, kernelOf, ROW_SUMS } from "../support/kernels.js";
import { detach, expectError } from "../support/values.js";

const ROWS = [
  [1, 0, 2],
  [0, 0, 0],
  [3, 4, 5],
  [0, 6, 0],
];
const AXPY = {
  args: { n: "index", a: "value", x: "value[n]", y: "inout value[n]" },
  body: "for (index_t i = 0; i < n; i++) AT(y, i) = add(AT(y, i), mul(a, AT(x, i)));",
};

describe.skipIf(info().backend === "wasm")("a custom kernel", () => {
  it("goes by an array's real length, whatever it claims", () => {
    const whole = new Float64Array(4);
    const y = Object.defineProperty(whole.subarray(0, 2), "length", { value: 4 });
    expect(() => kernelOf(AXPY)({ n: 4, a: 1, x: [1, 1, 1, 1], y })).toThrow(NonzerosError);
    expect([...whole]).toEqual([0, 0, 0, 0]);
  });

  it("runs in every dtype and itype, with no warning from the compiler", () => {
    const rowSums = kernelOf({ ...ROW_SUMS, cflags: ["-Wall", "-Wextra", "-Werror"] });
    for (const dtype of dtypes) {
      for (const itype of itypes) {
        const { y } = rowSums({ A: fromDense(ROWS, { dtype, itype }) });
        expect([y.constructor, ...y]).toEqual([vector(dtype, 0).constructor, ...vector(dtype, [3, 0, 12, 6])]);
      }
    }
    expect(rowSums.backend).toBe("native");
  });

  it("keeps every bit of int64 and complex256", () => {
    const rowSums = kernelOf(ROW_SUMS);
    expect(rowSums({ A: fromDense([[2n ** 62n, 1n]]) }).y).toEqual(BigInt64Array.of(2n ** 62n + 1n));
    const tiny = 2 ** (4 - info().longDoubleBits);
    const A = fromDense([[{ re: 1, im: 2 }, tiny]], { dtype: "complex256" });
    const [{ re, im }] = rowSums({ A }).y;
    expect([re instanceof Float128, Number(re.sub(1)), Number(im)]).toEqual([true, tiny, 2]);
  });

  it("sees any matrix as general CSR", () => {
    const rowSums = kernelOf(ROW_SUMS);
    const A = fromDense(ROWS);
    const S = ll({ shape: [2, 2], symmetry: "symmetric" });
    S.set(1, 0, 7);
    S.set(1, 1, 1);
    const sums = (matrix: any) => [...rowSums({ A: matrix }).y];
    for (const other of [A.toCSC(), A.toCOO(), A.toLL()]) expect(sums(other)).toEqual([3, 0, 12, 6]);
    expect([sums(A.T), sums(S), sums(A.view([2, 0], [2])), sums(ll({ shape: [0, 3] }))]).toEqual([
      [4, 10, 7],
      [7, 8],
      [5, 2],
      [],
    ]);
  });

  it("takes scalars and vectors, and changes an inout one in place", () => {
    const axpy = kernelOf(AXPY);
    const y = Float64Array.of(1, 1, 1);
    expect(axpy({ n: 3, a: 0.5, x: Int32Array.of(2, 4, 6), y }).y).toBe(y);
    expect([...axpy({ n: 3n, a: -1, x: [1, 1, 1], y }).y]).toEqual([1, 2, 3]);
    const memory = Float64Array.of(1, 2, 3, 4);
    axpy({ n: 3, a: 1, x: memory.subarray(0, 3), y: memory.subarray(1) });
    expect([...memory]).toEqual([1, 3, 5, 7]);
  });

  it("takes the result type of its matrices and vectors, and the widest itype", () => {
    const probe = kernelOf({
      args: { A: "csr", x: "value[A.cols]", p: "index[2]", n: "index", y: "out value[A.nnz]", q: "out index[2]" },
      body: "q[0] = p[1]; q[1] = n;",
    });
    const given = { A: fromDense([[1, 2]], { dtype: "float32" }), x: [1, 2], p: [0, -5], n: 7 };
    expect(probe(given)).toEqual({ y: new Float32Array(2), q: Int32Array.of(-5, 7) });
    expect(probe({ ...given, x: new Int32Array(2) }).y).toEqual(new Float64Array(2));
    expect(probe({ ...given, p: BigInt64Array.of(0n, 1n) }).q).toEqual(BigInt64Array.of(1n, 7n));
    expect(probe({ ...given, n: 2 ** 40 }).q).toEqual(BigInt64Array.of(-5n, 2n ** 40n));
    expect(probe({ ...given, p: [0, 2 ** 31] }).q).toEqual(BigInt64Array.of(2n ** 31n, 7n));
    expect(probe({ ...given, A: fromDense([[1, 2]], { itype: "int64" }) }).q).toEqual(BigInt64Array.of(-5n, 7n));
  });

  it("is a template, with a header before it", () => {
    const header = "static {{ dtype | ctype }} twice(value_t x) { return x + x; }";
    expect(evaluate("twice(0{% for k in [1, 2, 3] %} + {{ k }}{% endfor %})", { header })).toBe(12);
    const kernel = kernelOf({ args: {}, body: "/* {{ dtype }} {{ itype }} */" });
    expect(kernel.source()).toContain("/* float64 int32 */");
    expect(kernel.source({ dtype: "complex64", itype: "int64" })).toContain("/* complex64 int64 */");
  });

  it("throws what it returns, unless that is 0", () => {
    const kernel = kernelOf({ args: { n: "index" }, body: "return n;" });
    expect(kernel({ n: 0 })).toEqual({});
    expect(expectError(() => kernel({ n: -3 }), "ERR_KERNEL", "k returned -3").status).toBe(-3);
  });

  it("checks AT, unless told not to", () => {
    const options = {
      args: { A: "csr", x: "value[2]", i: "index", j: "index", y: "out value[1]" },
      body: "y[0] = AT(x, i++);\ny[0] += AT(A->data, j) + i;",
    };
    const kernel = kernelOf(options);
    const given = { A: fromDense([[10, 20, 30]]), x: Float64Array.of(1, 2, 3).subarray(0, 2), i: 1, j: 2 };
    expectError(() => kernel({ ...given, i: 2 }), "ERR_INDEX", "body:1: the index 2 is outside x, which has 2");
    expectError(() => kernel({ ...given, i: -1 }), "ERR_INDEX", "index -1");
    expect(expectError(() => kernel({ ...given, j: 3 }), "ERR_INDEX", "A->data, which has 3").line).toBe(2);
    expect(kernel(given).y[0]).toBe(2 + 30 + 2);
    expect(kernelOf({ ...options, boundsCheck: false })({ ...given, i: 2 }).y[0]).toBe(3 + 30 + 3);
  });
});

it.each([
  [{ x: [1, 2] }, "ERR_SHAPE", "x has 2 elements, but must have 3"],
  [{ n: 2, x: [1, 2] }, "ERR_SHAPE", "y has 3 elements"],
  [{ n: -1 }, "ERR_ARGUMENT", "its length n"],
  [{ n: 1.5 }, "ERR_ARGUMENT", "k: n"],
  [{ a: undefined }, "ERR_ARGUMENT", "k: a"],
  [{ z: 1 }, "ERR_ARGUMENT", '"z"'],
  [{ x: "abc" }, "ERR_TYPE", "k: x"],
  [{ a: { re: 0, im: 1 } }, "ERR_TYPE", "k: a"],
  [{ y: [0, 0, 0] }, "ERR_TYPE", "changed in place"],
  [{ x: new Float64Array(3), y: new Float32Array(3) }, "ERR_TYPE", "a vector of float64"],
])("refuses the arguments %o", (change, code, message) => {
  const given = { n: 3, a: 1, x: [1, 2, 3], y: new Float64Array(3), ...change };
  expectError(() => kernelOf(AXPY)(given), code, message);
});

it("refuses a vector that is taken away while another is read", () => {
  const y = new Float64Array(1);
  const x = Object.defineProperty([0], 0, {
    get() {
      if (y.length > 0) detach(y);
      return 1;
    },
  });
  expectError(() => kernelOf(AXPY)({ n: 1, a: 1, x, y }), "ERR_TYPE", "detached");
});

it.each([
  [{ name: "a b" }, "C identifier"],
  [{ args: { "x; y": "value" } }, "C identifier"],
  [{ args: { for: "value" } }, "reserve"],
  [{ args: { x: "double[3]" } }, "args.x"],
  [{ args: { x: "out value" } }, "args.x"],
  [{ args: { x: "value[n]" } }, "args.x"],
  [{ args: { n: "value", x: "value[n]" } }, "args.x"],
  [{ args: { n: "index", x: "value[n.rows]" } }, "args.x"],
  [{ body: undefined }, "either body or file"],
  [{ file: "also.c" }, "either body or file"],
  [{ body: undefined, file: "absent.c" }, "cannot be read"],
  [{ defines: { "A B": 1 } }, "C identifier"],
  [{ defines: { A: "1\n2" } }, "one line"],
  [{ cflags: "-O3" }, "an array"],
  [{ fallback: 1 }, "a function"],
  [{ cflag: [] }, "unknown option"],
])("refuses the definition %o", (change, message) => {
  expectError(() => kernelOf({ args: {}, body: "", ...change }), "ERR_ARGUMENT", message);
});
