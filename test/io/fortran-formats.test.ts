import { expect, it } from "vitest";
import { range } from "../support/dense.js";
import { pick, seeded } from "../support/random.js";
import { read } from "../support/text.js";
import { expectError } from "../support/values.js";

/** The values of a matrix of one column, from the lines of its last section. */
function valuesOf(format: string, lines: string, count: number) {
  const rows = range(count).map((k) => String(k + 1).padStart(3));
  const header = `T / 3 1 1 1 / RRA ${count} 1 ${count} 0 / (1X,2I3) (99(I2,1X)) ${format}`;
  return [...read(`${header} /    1 ${count + 1} / ${rows.join("").slice(1)} / ${lines}`).data];
}

it.each([
  ["(2(E15.8,1X))", " 0.15000000E+03 -0.30000000E+01 / -0.50000000E+00 ", [150, -3, -0.5]],
  ["(1X,2E15.8)", " -0.15000000E+03-0.30000000E+01 /  -0.50000000E+00", [-150, -3, -0.5]],
  ["(F4.1,2X,F3.2,I2)", "1234  56789 / -111", [123.4, 5.67, 89, -11.1]],
  ["(3X,2F3.1)", "001123456 / 002789", [12.3, 45.6, 78.9]],
  ["(3X,2F3.1)", "001123 56  ", [12.3, 5.6]],
  ["(2(F4.1,X))", " 1.5, 2.5, /  3.5,", [1.5, 2.5, 3.5]],
  ["(2(2(I1),1X))", "12 34 / 56", [1, 2, 3, 4, 5, 6]],
  ["(T3,I2,TR2,I2,TL1,1X,I1)", "xx12xx345", [12, 34, 5]],
  ["(2I1/3I2)", "12 / 101112 / 34", [1, 2, 10, 11, 12, 3, 4]],
  ["(SP,BN,2(F4.1,:,1X))", "+1.5 -2.5", [1.5, -2.5]],
  // A scale factor lasts into the next line.
  ["(F3.0,1P,F3.0)", "10.20. / 30.40.", [10, 2, 3, 4]],
  // Later lines begin at the last group.
  ["(1X,2(I2))", " 1011 / 1213", [10, 11, 12, 13]],
  // These do not keep to their formats.
  ["(2(1X,F3.1))", "-1.5-2.5", [-1.5, -2.5]],
  ["(2(E4.1,1X))", "1. Infinity / ", [1, Infinity]],
  ["(1X,2E15.8)", "1.5 -2 / 3 / ", [1.5, -2, 3]],
])("reads %s from %j", (format, lines, values) => {
  expect(valuesOf(format, lines, values.length)).toEqual(values);
});

it("reads what a random format prints", () => {
  const random = seeded(1);
  for (const _ of range(300)) {
    const [before, after, width, perLine] = [random(3), random(3), 2 + random(5), 1 + random(4)];
    const gap = (columns: number) => (columns === 0 ? [] : [pick(random, [`${columns}X`, `TR${columns}`])]);
    const group = [...gap(before), `F${width}.1`, ...gap(after)].join();
    const format = pick(random, [`(${perLine}(${group}))`, `(${Array(perLine).fill(group).join()})`]);

    const digits = range(1 + random(9)).map(() => random(10 ** (1 + random(width))) - 9);
    const fields = digits.map((number) => " ".repeat(before) + String(number).padStart(width) + " ".repeat(after));
    const lines = range(Math.ceil(fields.length / perLine))
      .map((line) => fields.slice(line * perLine, (line + 1) * perLine).join(""))
      .map((line) => pick(random, [line, line.trimEnd(), line.padEnd(80)]));
    expect(valuesOf(format, lines.join(" / "), digits.length), format).toEqual(digits.map((number) => number / 10));
  }
});

it("places a fault by the field of its line, and notices a last number that is cut short", () => {
  const error = expectError(() => valuesOf("(I1/3I1)", "1 / 23x", 4), "ERR_FORMAT", 'field 3 of the values is "x"');
  expect(error.line).toBe(8);
  expectError(() => valuesOf("(2X,2I3)", "  111222 /   33", 3), "ERR_FORMAT", "ends within the last of the values");
});

it.each(["(1X)", "(0I2)", "(I0)", "(BZ,I2)", "(I4,TL2,I4)", "(I2,2(1X))", "(9999(9999(9999(1X))),I1)", "(2(9999I1))"])(
  "refuses %s",
  (format) => {
    expectError(() => valuesOf(format, "1", 1), "ERR_FORMAT", `the format of the values is "${format}"`);
  },
);
