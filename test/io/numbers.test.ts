// The C parser against exact arithmetic on bigints, which `vector` uses for decimal strings.

import { vector } from "nonzeros";
import { expect, it } from "vitest";
import { range } from "../support/dense.js";
import { randomDigits, seeded } from "../support/random.js";
import { read } from "../support/text.js";

const random = seeded(11);
const digits = (count: number) => randomDigits(random, count);

/** The exact decimal of the point halfway between two neighbours of this precision, and the texts just beside it. */
function aroundHalfway(precision: number) {
  const odd = (1n << BigInt(precision)) + ((BigInt(`1${digits(40)}`) % (1n << BigInt(precision))) | 1n);
  const places = random(90);
  const exact = odd * 5n ** BigInt(places);
  return [
    `${exact}e-${places}`,
    `${exact}.${"0".repeat(random(30))}1e-${places}`,
    `${exact - 1n}.${"9".repeat(30)}e-${places}`,
  ];
}

const TEXTS = [
  ...[
    "0",
    "-0.0",
    "0e999999999999999999999",
    "1e400",
    "-1e-400",
    "1e5000",
    "inf",
    "-Infinity",
    "NaN",
    "5.",
    "000012.5",
  ],
  ...[
    "4.9e-324",
    "2.4703282292062327e-324",
    "2.2250738585072011e-308",
    "1.7976931348623158e308",
    "1.7976931348623159e308",
  ],
  ...["1.4e-45", "7e-46", "3.4028235e38", "3.4028236e38", "1e-4940", "1.1e4932", "9007199254740993", "1e23"],
  `9007199254740993.${"0".repeat(13_000)}1`,
  `0.${"0".repeat(400)}15e401`,
  ...range(3000).map(() => `${random(2) ? "-" : ""}${digits(1 + random(4))}.${digits(random(26))}e${random(80) - 40}`),
  ...range(600).map(() => `0.${"0".repeat(random(8))}${digits(15 + random(8))}`),
  ...range(1500).map(() => `${digits(1 + random(21))}E${random(680) - 350}`),
  ...[24, 53, 64, 113].flatMap((precision) => range(150).flatMap(() => aroundHalfway(precision))),
];

it.each(["float32", "float64", "float128"] as const)("rounds every decimal correctly to %s", (dtype) => {
  const actual: any[] = [...read(`MM array real general / ${TEXTS.length} 1 / ${TEXTS.join("\n")}`, { dtype }).data];
  const expected: any[] = [...vector(dtype, TEXTS)];
  const isSame = (a: any, b: any) => Object.is(Number(a), Number(b)) && !a.compare?.(b);
  expect(TEXTS.filter((_, k) => !isSame(actual[k], expected[k]))).toEqual([]);
  if (dtype === "float64") expect(actual).toEqual(TEXTS.map((text) => Number(text.replace(/^inf$/, "Infinity"))));
});
