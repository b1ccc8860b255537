// Binary floating point of any precision, on bigints, rounded to nearest with ties to even as IEEE 754 says.

/** ±significand · 2^exponent. The exponent is Infinity for an infinity and NaN for a NaN. */
export interface Binary {
  readonly negative: boolean;
  readonly significand: bigint;
  readonly exponent: number;
}

export interface FloatFormat {
  /** The bits of the significand, the leading one included. */
  readonly precision: number;
  /** The largest finite number is just below 2^(maxExponent + 1). */
  readonly maxExponent: number;
}

export const SINGLE: FloatFormat = { precision: 24, maxExponent: 127 };
export const DOUBLE: FloatFormat = { precision: 53, maxExponent: 1023 };

export function bitLength(value: bigint): number {
  const hex = value.toString(16);
  return hex.length * 4 - (Math.clz32(Number.parseInt(hex[0], 16)) - 28);
}

/** The exponent of the smallest subnormal number. */
export function leastExponent({ precision, maxExponent }: FloatFormat): number {
  return 2 - maxExponent - precision;
}

export function isOrdinary({ significand, exponent }: Binary): boolean {
  return significand !== 0n && Number.isFinite(exponent);
}

/** A double that behaves like `x` wherever a zero, an infinity or a NaN decides the result. */
export function standIn(x: Binary): number {
  const size = isOrdinary(x) ? 1 : Number.isFinite(x.exponent) ? 0 : x.exponent;
  return x.negative ? -size : size;
}

export function fromNumber(value: number): Binary {
  const negative = value < 0 || Object.is(value, -0);
  const size = Math.abs(value);
  if (size === 0 || !Number.isFinite(size)) return { negative, significand: 0n, exponent: size };
  const exponent = Math.max(Math.floor(Math.log2(size)) - DOUBLE.precision, leastExponent(DOUBLE));
  return { negative, significand: BigInt(timesPowerOfTwo(size, -exponent)), exponent };
}

export function fromBigInt(value: bigint): Binary {
  return { negative: value < 0n, significand: value < 0n ? -value : value, exponent: 0 };
}

/** In two steps, as the power itself may be beyond a double. */
function timesPowerOfTwo(value: number, exponent: number): number {
  const half = Math.trunc(exponent / 2);
  return value * 2 ** half * 2 ** (exponent - half);
}

export function toNumber(x: Binary): number {
  const rounded = round(x, DOUBLE);
  if (!isOrdinary(rounded)) return standIn(rounded);
  return timesPowerOfTwo(Number(rounded.significand), rounded.exponent) * standIn(rounded);
}

/** The nearest number of the format. Unless that is subnormal, its significand has exactly `precision` bits. */
export function round(x: Binary, format: FloatFormat): Binary {
  if (!isOrdinary(x)) return fromNumber(standIn(x));
  const { negative } = x;
  let exponent = Math.max(x.exponent + bitLength(x.significand) - format.precision, leastExponent(format));
  const dropped = BigInt(exponent - x.exponent);
  let significand = x.significand >> dropped;
  if (dropped > 0n) {
    const excess = ((x.significand - (significand << dropped)) << 1n) - (1n << dropped);
    if (excess > 0n || (excess === 0n && (significand & 1n) === 1n)) significand++;
    if (significand >> BigInt(format.precision) !== 0n) [significand, exponent] = [significand >> 1n, exponent + 1];
  }
  if (exponent + format.precision - 1 > format.maxExponent) return fromNumber(negative ? -Infinity : Infinity);
  return { negative, significand, exponent: significand === 0n ? 0 : exponent };
}

function signed({ negative, significand, exponent }: Binary, unit: number): bigint {
  return (negative ? -significand : significand) << BigInt(exponent - unit);
}

export function negate(x: Binary): Binary {
  return { ...x, negative: !x.negative };
}

/** Exact. */
export function add(a: Binary, b: Binary): Binary {
  const isSpecial = !Number.isFinite(a.exponent + b.exponent) || (!isOrdinary(a) && !isOrdinary(b));
  if (isSpecial) return fromNumber(standIn(a) + standIn(b));
  const exponent = Math.min(a.exponent, b.exponent);
  return { ...fromBigInt(signed(a, exponent) + signed(b, exponent)), exponent };
}

/** Exact. */
export function multiply(a: Binary, b: Binary): Binary {
  if (!isOrdinary(a) || !isOrdinary(b)) return fromNumber(standIn(a) * standIn(b));
  const significand = a.significand * b.significand;
  return { negative: a.negative !== b.negative, significand, exponent: a.exponent + b.exponent };
}

/** Appends a bit that says whether anything was cut off, so that a later rounding is that of the true value. */
function withStickyBit(negative: boolean, cut: bigint, exponent: number, isExact: boolean): Binary {
  return { negative, significand: (cut << 1n) | (isExact ? 0n : 1n), exponent: exponent - 1 };
}

export function divide(a: Binary, b: Binary, format: FloatFormat): Binary {
  if (!isOrdinary(a) || !isOrdinary(b)) return fromNumber(standIn(a) / standIn(b));
  const shift = Math.max(0, format.precision + 2 + bitLength(b.significand) - bitLength(a.significand));
  const dividend = a.significand << BigInt(shift);
  const quotient = dividend / b.significand;
  const isExact = quotient * b.significand === dividend;
  return round(withStickyBit(a.negative !== b.negative, quotient, a.exponent - b.exponent - shift, isExact), format);
}

export function squareRoot(x: Binary, format: FloatFormat): Binary {
  if (!isOrdinary(x) || x.negative) return fromNumber(Math.sqrt(standIn(x)));
  const shift = 2 * format.precision + 4 + (x.exponent & 1);
  const square = x.significand << BigInt(shift);
  // Newton's iteration, which descends to the integer root from above.
  let root = 1n << BigInt((bitLength(square) + 1) >> 1);
  for (let next = (root + square / root) >> 1n; next < root; next = (root + square / root) >> 1n) root = next;
  return round(withStickyBit(false, root, (x.exponent - shift) / 2, root * root === square), format);
}

/** −1, 0 or 1, and NaN if either is NaN. */
export function compare(a: Binary, b: Binary): number {
  if (a.exponent === Infinity && standIn(a) === standIn(b) && b.exponent === Infinity) return 0;
  return Math.sign(standIn(add(a, negate(b)))) + 0;
}

/** The value as a bigint, if it is a whole number. */
export function toBigInt(x: Binary): bigint | undefined {
  if (!Number.isFinite(x.exponent)) return undefined;
  const whole = signed(x, 0);
  return compare(fromBigInt(whole), x) === 0 ? whole : undefined;
}
