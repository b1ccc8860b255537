import { inspect } from "node:util";
import { csr, Float128, info } from "nonzeros";
import { expect, it } from "vitest";
import { range } from "../support/dense.js";
import { expectError } from "../support/values.js";

const bits = info().longDoubleBits;
const one = Float128.from(1);

it("has exactly the back end's precision", () => {
  expect(Number(one.add(2 ** (1 - bits)).sub(1))).toBe(2 ** (1 - bits));
  expect(Number(one.add(2 ** -bits).sub(1))).toBe(0);
});

it("rounds a decimal once, and prints the shortest that reads back", () => {
  expect(String(Float128.from("0.1"))).toBe("0.1");
  expect(Float128.from("0.1").valueOf()).toBe(0.1);
  expect(Float128.from("0.1").compare(Float128.from(0.1))).toBe(bits > 53 ? -1 : 0);
  const third = one.div(3);
  expect(Float128.from(String(third)).compare(third)).toBe(0);
  expect(JSON.stringify([Float128.from(10n ** 15n)])).toBe('["1000000000000000"]');
  expect(inspect(Float128.from("-2.5"))).toBe("Float128(-2.5)");
});

it("takes roots and absolute values at full precision", () => {
  const root = Float128.from(2).sqrt();
  expect(root.compare("1.41421356237309504880168872420969807856967")).toBe(0);
  expect(root.neg().abs().compare(root)).toBe(0);
  expect(String(root.neg().sqrt())).toBe("NaN");
});

it("multiplies and adds to the same bits as the kernels' long double", () => {
  for (const k of range(200)) {
    const [a, b, x] = [one.div(k + 3), Float128.from(k + 2).sqrt(), one.div(-7 - k)];
    const y = csr({ shape: [1, 2], indptr: [0, 2], indices: [0, 1], data: [a, b] }).matvec([x, one]);
    expect(String(y.at(0))).toBe(String(a.mul(x).add(b)));
  }
});

it.each(["", "1.2.3", "0x10", "e5", null, {}])("refuses %j", (value) => {
  expectError(() => Float128.from(value as any), "ERR_TYPE", "Float128.from: the value is");
});
