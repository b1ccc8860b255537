// At 53 bits, the arithmetic must equal the processor's own; at more, it is held to exact rationals.
import fc from "fast-check";
import { expect, it } from "vitest";
import * as binary from "../../lib/vector/binary-float.js";
import { parseDecimal, shortestDecimal } from "../../lib/vector/decimal.js";
import { decodeLongDouble, encodeLongDouble, LONG_DOUBLE_LAYOUTS } from "../../lib/vector/long-double.js";

const { DOUBLE, fromNumber, toNumber } = binary;
const settings = { seed: 1, numRuns: 3000 };
const doubles = fc.oneof(
  fc.double(),
  fc.noBias(fc.double()),
  fc.integer({ min: -3, max: 3 }),
  fc.constantFrom(Infinity, -Infinity, -0),
);

it("adds, multiplies, divides, takes roots and compares as doubles do", () => {
  const property = fc.property(doubles, doubles, (a, b) => {
    const [x, y] = [fromNumber(a), fromNumber(b)];
    const results = [
      binary.add(x, y),
      binary.multiply(x, y),
      binary.divide(x, y, DOUBLE),
      binary.squareRoot(x, DOUBLE),
    ];
    expect(results.map(toNumber)).toEqual([a + b, a * b, a / b, Math.sqrt(a)]);
    expect(binary.compare(x, y)).toBe(a < b ? -1 : a > b ? 1 : a === b ? 0 : Number.NaN);
    expect(toNumber(binary.round(x, binary.SINGLE))).toBe(Math.fround(a));
  });
  fc.assert(property, settings);
});

it("prints and parses as doubles do", () => {
  const property = fc.property(doubles, fc.integer({ min: 0, max: 30 }), (a, digits) => {
    expect(shortestDecimal(fromNumber(a), DOUBLE)).toBe(Object.is(a, -0) ? "-0" : String(a));
    const text = a.toExponential(digits);
    expect(toNumber(parseDecimal(text, DOUBLE) as binary.Binary)).toBe(Number(text));
  });
  fc.assert(property, settings);
  for (let e = -1074; e < 1024; e += 7) expect(shortestDecimal(fromNumber(2 ** e), DOUBLE)).toBe(String(2 ** e));
});

it.each([
  [53, "3fb999999999999a"],
  [64, "0000000000003ffbcccccccccccccccd"],
  [113, "3ffb999999999999999999999999999a"],
])("lays out 0.1 with a mantissa of %i bits", (bits, hex) => {
  const layout = LONG_DOUBLE_LAYOUTS[bits];
  const words = new Uint32Array(layout.words);
  encodeLongDouble(words, 0, parseDecimal("0.1", layout) as binary.Binary, layout);
  expect(Buffer.from(words.buffer).reverse().toString("hex")).toBe(hex);
  for (const text of [
    "0.1",
    "-0",
    "Infinity",
    "-Infinity",
    "NaN",
    "-1.5e+300",
    "5e-324",
    ...(bits > 53 ? ["1e-4940", "1e+4932"] : []),
  ]) {
    encodeLongDouble(words, 0, parseDecimal(text, layout) as binary.Binary, layout);
    const printed = shortestDecimal(decodeLongDouble(words, 0, layout), layout);
    expect(printed).toBe(text);
  }
});
