import { inspect } from "node:util";
import { Complex64Array, Complex128Array, Complex256Array, Float128Array, vector } from "nonzeros";
import { describe, expect, it } from "vitest";
import { DTYPES, detach, expectError, fromVector } from "../support/values.js";

describe("vector", () => {
  it.each(DTYPES)("makes %s from a length, and from every form of value", (dtype) => {
    const reals = (values: any) => fromVector(dtype, values).map(({ re }) => re);
    expect(reals(vector(dtype, 2))).toEqual([0, 0]);
    expect(reals(vector(dtype, [1, 2n, "3", "0.4e1", { re: 5, im: 0 }]))).toEqual([1, 2, 3, 4, 5]);
    for (const source of DTYPES) expect(reals(vector(dtype, vector(source, [0, 7])))).toEqual([0, 7]);
  });

  it("rounds once, and keeps every digit of a long integer", () => {
    // Just above the middle of two floats, but its nearest double is the middle itself.
    expect(vector("float32", ["1.00000005960464477539062500001"])[0]).toBe(1 + 2 ** -23);
    expect(vector("float32", [2n ** 60n + 2n ** 36n + 1n])[0]).toBe(2 ** 60 + 2 ** 37);
    expect(vector("uint64", ["18446744073709551615"])[0]).toBe(2n ** 64n - 1n);
  });

  it.each([
    ["int32", 1.5, "float64"],
    ["int32", 2 ** 31, "float32"],
    ["int32", 2 ** 31, "uint32"],
    ["uint32", -1, "int32"],
    ["int64", 2 ** 63, "float64"],
    ["int64", 2n ** 63n, "uint64"],
    ["uint64", -1n, "int64"],
    ["uint64", 2 ** 64, "float128"],
    ["int64", Number.NaN, "float64"],
    ["float64", { re: 1, im: 1 }, "complex64"],
  ] as any)("refuses to store in %s the value %s, from a list or from %s", (dtype, value, source) => {
    for (const values of [[0, value], vector(source, [0, value])]) {
      expectError(
        () => vector(dtype, values),
        "ERR_TYPE",
        new RegExp(`values\\[1\\] is .*, which ${dtype} cannot hold`),
      );
    }
  });

  it("refuses a bad length", () => {
    expectError(() => vector("float64", -1), "ERR_ARGUMENT", "length is -1");
    expectError(() => vector("float64", 2 ** 40), "ERR_LIMIT", "at most 2^32");
  });
});

describe.each([
  ["float128", Float128Array],
  ["complex64", Complex64Array],
  ["complex128", Complex128Array],
  ["complex256", Complex256Array],
] as [string, any][])("the %s array", (dtype, Class) => {
  const reals = (values: any) => fromVector(dtype, values).map(({ re }) => re);

  it("does what a Float64Array does", () => {
    const steps = (a: any) => {
      a.fill(9, 1, -3);
      a.subarray(-3).set([7, 8], 1);
      a.set(a.subarray(0, 3), 1);
      a.slice(2).fill(0);
      return [a, a.slice(-2), a.slice(4, 2), a.subarray(1, 99), [a.at(-1), a.at(0)]];
    };
    const values = [1, 2, 3, 4, 5, 6];
    expect(steps(Class.from(values)).map(reals)).toEqual(steps(Float64Array.from(values)).map((a) => [...a]));
    expect(reals(Class.from(new Set([1, 2]), (value: number, k: number) => value * 10 + k))).toEqual([10, 21]);
    expect(new Class(2).at(2)).toBeUndefined();
  });

  it("views a buffer", () => {
    const whole = Class.from([1, 2, 3]);
    const size = whole.BYTES_PER_ELEMENT;
    const part = new Class(whole.buffer, size, 1).fill(5);
    expect([reals(whole), part.length, part.byteOffset, part.byteLength]).toEqual([[1, 5, 3], 1, size, size]);
    expectError(() => new Class(whole.buffer, 2), "ERR_ARGUMENT", "byteOffset is 2");
    expectError(() => new Class(whole.buffer, 0, 4), "ERR_SHAPE", "does not hold 4 values");
  });

  it("changes nothing when it refuses", () => {
    const a = Class.from([1, 2]);
    expectError(() => a.set([3, "x"]), "ERR_TYPE", 'values[1] is "x"');
    expectError(() => a.set([3, 4], 1), "ERR_SHAPE", "do not fit");
    expect(reals(a)).toEqual([1, 2]);
    detach(a);
    expectError(() => a.at(0), "ERR_TYPE", "detached");
  });
});

it("interleaves complex values, and prints them", () => {
  const z = Complex128Array.from([{ re: 1, im: -2 }, 3]);
  expect([...new Float64Array(z.buffer)]).toEqual([1, -2, 3, 0]);
  expect(inspect(z)).toBe("Complex128Array(2) [ 1-2i, 3+0i ]");
});

it("refuses JSON that would fill the heap, and names a value that a map gets wrong", () => {
  expectError(() => JSON.stringify(vector("complex128", 2e7)), "ERR_LIMIT", "20000000 values are too many");
  expectError(() => Complex128Array.from([1, 2], (value, k): any => (k ? null : value)), "ERR_TYPE", "map's result 1");
});
