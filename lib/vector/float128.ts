import { typeError } from "../arguments.js";
import { markClass } from "../copies.js";
import { checkNoExtra } from "../extra-arguments.js";
import * as binary from "./binary-float.js";
import { parseDecimal, shortestDecimal } from "./decimal.js";
import { longDouble } from "./long-double.js";

/** A real number in any of the forms that the library accepts. A string is a decimal. */
export type RealInput = number | bigint | string | Float128;

const PRIVATE = Symbol();

/** The nearest `Float128`. */
export let float128Of: (value: binary.Binary) => Float128;
let binaryOf: (value: object) => binary.Binary | undefined;

/** The input rounded once to the format, or `undefined` if it is no real number. */
export function roundInput(value: unknown, format: binary.FloatFormat): binary.Binary | undefined {
  if (typeof value === "string") return parseDecimal(value, format);
  if (typeof value === "number") return binary.round(binary.fromNumber(value), format);
  if (typeof value === "bigint") return binary.round(binary.fromBigInt(value), format);
  const exact = typeof value === "object" && value !== null ? binaryOf(value) : undefined;
  return exact && binary.round(exact, format);
}

function operand(method: string, value: RealInput): binary.Binary {
  const rounded = roundInput(value, longDouble());
  if (rounded) return rounded;
  throw typeError(`Float128.${method}: the value`, value, "a number, a bigint, a decimal string or a Float128");
}

/** One immutable `long double`, with the precision of `info().longDoubleBits`. Every operation rounds correctly. */
export class Float128 {
  readonly #value: binary.Binary;

  static {
    markClass(Float128);
    float128Of = (value) => new Float128(PRIVATE, binary.round(value, longDouble()));
    binaryOf = (value) => (#value in value ? value.#value : undefined);
  }

  private constructor(key: symbol, value: binary.Binary) {
    if (key !== PRIVATE) throw typeError("new Float128: the value", key, "given to Float128.from instead");
    this.#value = value;
  }

  /** The nearest `Float128`. `from("0.1")` rounds the decimal once; `from(0.1)` is the double's exact value. */
  static from(value: RealInput): Float128 {
    checkNoExtra("Float128.from", arguments, 1);
    return float128Of(operand("from", value));
  }

  /** `this + other` */
  add(other: RealInput): Float128 {
    checkNoExtra("Float128.add", arguments, 1);
    return float128Of(binary.add(this.#value, operand("add", other)));
  }

  /** `this − other` */
  sub(other: RealInput): Float128 {
    checkNoExtra("Float128.sub", arguments, 1);
    return float128Of(binary.add(this.#value, binary.negate(operand("sub", other))));
  }

  /** `this · other` */
  mul(other: RealInput): Float128 {
    checkNoExtra("Float128.mul", arguments, 1);
    return float128Of(binary.multiply(this.#value, operand("mul", other)));
  }

  /** `this / other` */
  div(other: RealInput): Float128 {
    checkNoExtra("Float128.div", arguments, 1);
    return float128Of(binary.divide(this.#value, operand("div", other), longDouble()));
  }

  /** The square root, which is NaN for a negative number. */
  sqrt(): Float128 {
    checkNoExtra("Float128.sqrt", arguments, 0);
    return float128Of(binary.squareRoot(this.#value, longDouble()));
  }

  /** The absolute value. */
  abs(): Float128 {
    checkNoExtra("Float128.abs", arguments, 0);
    return float128Of({ ...this.#value, negative: false });
  }

  /** `−this` */
  neg(): Float128 {
    checkNoExtra("Float128.neg", arguments, 0);
    return float128Of(binary.negate(this.#value));
  }

  /** −1, 0 or 1 as this is below, equal to or above `other`; NaN if either is NaN. */
  compare(other: RealInput): number {
    checkNoExtra("Float128.compare", arguments, 1);
    return binary.compare(this.#value, operand("compare", other));
  }

  /** The nearest double. */
  valueOf(): number {
    return binary.toNumber(this.#value);
  }

  /** The shortest decimal that reads back to the same value. */
  toString(): string {
    if (arguments[0] !== 10) checkNoExtra("Float128.toString", arguments, 0, { advice: "it prints only decimals" });
    return shortestDecimal(this.#value, longDouble());
  }

  /** As `toString`, so that JSON keeps every digit. */
  toJSON(): string {
    return this.toString();
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Float128(${this})`;
  }
}
