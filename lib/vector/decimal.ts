// Decimal text to and from binary floating point of any precision.
import {
  type Binary,
  bitLength,
  compare,
  divide,
  type FloatFormat,
  fromBigInt,
  fromNumber,
  isOrdinary,
  standIn,
} from "./binary-float.js";

const DECIMAL = /^([+-]?)(?:(inf|infinity)|(nan)|(?=\.?\d)(\d*)(?:\.(\d*))?(?:[ed]([+-]?\d+))?)$/i;
/** Past 10^±5000, every format overflows or underflows. */
const WIDEST_POWER = 5000;

interface Decimal {
  readonly negative: boolean;
  readonly digits: bigint;
  readonly power: number;
}

/** A decimal; a double for an infinity or a NaN; `undefined` for text that is no number. */
function scan(text: string): Decimal | number | undefined {
  const found = DECIMAL.exec(text.trim());
  if (!found) return undefined;
  const [, sign, infinity, nan, whole, fraction = "", power = "0"] = found;
  if (nan) return Number.NaN;
  if (infinity) return sign === "-" ? -Infinity : Infinity;
  const digits = whole + fraction;
  const limited = Math.max(-WIDEST_POWER - digits.length, Math.min(Number(power) - fraction.length, WIDEST_POWER));
  return { negative: sign === "-", digits: BigInt(digits), power: limited };
}

function asRatio(numerator: bigint, powerOfTen: number, powerOfTwo = 0): [bigint, bigint] {
  const factor = (sign: number): bigint =>
    (10n ** BigInt(Math.max(sign * powerOfTen, 0))) << BigInt(Math.max(sign * powerOfTwo, 0));
  return [numerator * factor(1), factor(-1)];
}

function roundDecimal({ negative, digits, power }: Decimal, format: FloatFormat): Binary {
  const [numerator, denominator] = asRatio(digits, power);
  return divide({ negative, significand: numerator, exponent: 0 }, fromBigInt(denominator), format);
}

/** The text's value, rounded once. */
export function parseDecimal(text: string, format: FloatFormat): Binary | undefined {
  const scanned = scan(text);
  if (scanned === undefined) return undefined;
  return typeof scanned === "number" ? fromNumber(scanned) : roundDecimal(scanned, format);
}

/** The text's value, if it is a whole number. */
export function parseWhole(text: string): bigint | undefined {
  const scanned = scan(text);
  if (typeof scanned !== "object") return undefined;
  const [numerator, denominator] = asRatio(scanned.negative ? -scanned.digits : scanned.digits, scanned.power);
  return numerator % denominator === 0n ? numerator / denominator : undefined;
}

/** The multiple of 10^power nearest to x that reads back as x, if there is one. */
function readableMultiple(x: Binary, power: number, format: FloatFormat): Decimal | undefined {
  const [numerator, denominator] = asRatio(x.significand, -power, x.exponent);
  const below = numerator / denominator;
  const excess = 2n * (numerator % denominator) - denominator;
  const isBelowNearer = excess < 0n || (excess === 0n && below % 2n === 0n);
  return (isBelowNearer ? [below, below + 1n] : [below + 1n, below])
    .map((digits) => ({ negative: x.negative, digits, power }))
    .find((decimal) => compare(roundDecimal(decimal, format), x) === 0);
}

/** Lays the digits out as `Number.prototype.toString` does. */
function layOut({ negative, digits, power }: Decimal): string {
  const text = String(digits);
  const point = text.length + power;
  const sign = negative ? "-" : "";
  if (point > 21 || point <= -6) {
    return `${sign}${text[0]}${text.length > 1 ? "." : ""}${text.slice(1)}e${point > 0 ? "+" : ""}${point - 1}`;
  }
  if (point <= 0) return `${sign}0.${"0".repeat(-point)}${text}`;
  return sign + (power >= 0 ? text.padEnd(point, "0") : `${text.slice(0, point)}.${text.slice(point)}`);
}

/** The shortest decimal that reads back as x: a binary search for the largest power of ten that has one. */
export function shortestDecimal(x: Binary, format: FloatFormat): string {
  if (!isOrdinary(x)) return Object.is(standIn(x), -0) ? "-0" : String(standIn(x));
  const top = x.exponent + bitLength(x.significand);
  let fine = Math.floor((top - format.precision - 1) * Math.log10(2)) - 1;
  let coarse = Math.ceil(top * Math.log10(2)) + 2;
  while (coarse - fine > 1) {
    const middle = (fine + coarse) >> 1;
    if (readableMultiple(x, middle, format)) fine = middle;
    else coarse = middle;
  }
  return layOut(readableMultiple(x, fine, format) as Decimal);
}
