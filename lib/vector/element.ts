// One value at a time, in JavaScript: `get`, `set` and `addAt` cost less than a call into C would.
import { describe } from "../arguments.js";
import { ARRAY_CLASSES, type ArrayClass, type Raw } from "../dtype/raw.js";
import { DTYPE_TABLE, type DType, integerRange, isComplex, realType } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { type Binary, DOUBLE, SINGLE, toBigInt, toNumber } from "./binary-float.js";
import { parseWhole } from "./decimal.js";
import { Float128, float128Of, roundInput } from "./float128.js";
import { decodeLongDouble, encodeLongDouble, LONG_DOUBLE_LAYOUTS, longDouble } from "./long-double.js";

/** A complex number. */
export interface Complex<Part = number> {
  re: Part;
  im: Part;
}

type Real = number | bigint | Float128;
/** A value of any dtype. */
export type Scalar = Real | Complex<number> | Complex<Float128>;

export interface Element<S = Scalar> {
  readonly Storage: ArrayClass<Raw>;
  /** The elements of `Storage` in one value. */
  readonly width: number;
  read(raw: Raw, index: number): S;
  write(raw: Raw, index: number, value: S): void;
  /** The input as a value of this dtype, or `undefined` if the dtype cannot hold it. */
  coerce(input: unknown): S | undefined;
  add(a: S, b: S): S;
  negate(a: S): S;
  isZero(a: S): boolean;
}

export function isComplexInput(value: unknown): value is Complex<unknown> {
  return typeof value === "object" && value !== null && "re" in value && "im" in value;
}

const WIDEST = LONG_DOUBLE_LAYOUTS[113];

/** The real part of a complex input whose imaginary part is zero, and any other input as it is. */
function withoutZeroImaginary(input: unknown): unknown {
  if (!isComplexInput(input)) return input;
  const imaginary = roundInput(input.im, WIDEST);
  return imaginary && toBigInt(imaginary) === 0n ? input.re : undefined;
}

/** The input's value, if it is a whole number. */
export function wholeValueOf(input: unknown): bigint | undefined {
  const real = withoutZeroImaginary(input);
  if (typeof real === "bigint") return real;
  if (typeof real === "number") return Number.isInteger(real) ? BigInt(real) : undefined;
  if (typeof real === "string") return parseWhole(real);
  const value = roundInput(real, WIDEST);
  return value && toBigInt(value);
}

function plainAccess<S extends number | bigint>(
  dtype: DType,
): Pick<Element<S>, "Storage" | "width" | "read" | "write"> {
  return {
    Storage: ARRAY_CLASSES[DTYPE_TABLE[dtype].storage],
    width: 1,
    read: (raw, index) => raw[index] as S,
    write: (raw, index, value) => {
      raw[index] = value;
    },
  };
}

function longInteger(dtype: DType): Element<bigint> {
  const [least, greatest] = integerRange(dtype);
  const wrap = least < 0n ? BigInt.asIntN : BigInt.asUintN;
  return {
    ...plainAccess<bigint>(dtype),
    coerce(input) {
      const value = wholeValueOf(input);
      return value !== undefined && value >= least && value <= greatest ? value : undefined;
    },
    add: (a, b) => wrap(64, a + b),
    negate: (a) => wrap(64, -a),
    isZero: (a) => a === 0n,
  };
}

function shortInteger(dtype: DType): Element<number> {
  const { kind, bits } = DTYPE_TABLE[dtype];
  const spare = 32 - bits;
  const wrap =
    kind === "int" ? (a: number): number => (a << spare) >> spare : (a: number): number => (a << spare) >>> spare;
  return {
    ...plainAccess<number>(dtype),
    coerce(input) {
      const value = typeof input === "number" ? input : Number(wholeValueOf(input));
      return wrap(value) === value ? wrap(value) : undefined;
    },
    add: (a, b) => wrap(a + b),
    negate: (a) => wrap(-a),
    isZero: (a) => a === 0,
  };
}

function shortFloat(dtype: DType): Element<number> {
  const isSingle = DTYPE_TABLE[dtype].bits === 32;
  const round = isSingle ? Math.fround : (a: number): number => a;
  return {
    ...plainAccess<number>(dtype),
    coerce(input) {
      if (typeof input === "number") return round(input);
      const value = roundInput(withoutZeroImaginary(input), isSingle ? SINGLE : DOUBLE);
      return value && toNumber(value);
    },
    add: (a, b) => round(a + b),
    negate: (a) => -a,
    isZero: (a) => a === 0,
  };
}

function longFloat(): Element<Float128> {
  const layout = longDouble();
  return {
    Storage: Uint32Array,
    width: layout.words,
    read: (raw, index) => float128Of(decodeLongDouble(raw as Uint32Array, index, layout)),
    write: (raw, index, value) =>
      encodeLongDouble(raw as Uint32Array, index, roundInput(value, layout) as Binary, layout),
    coerce(input) {
      const value = roundInput(withoutZeroImaginary(input), layout);
      return value && float128Of(value);
    },
    add: (a, b) => a.add(b),
    negate: (a) => a.neg(),
    isZero: (a) => a.compare(0) === 0,
  };
}

function complexOf<S>(part: Element<S>): Element<Complex<S>> {
  return {
    Storage: part.Storage,
    width: 2 * part.width,
    read: (raw, index) => ({ re: part.read(raw, 2 * index), im: part.read(raw, 2 * index + 1) }),
    write(raw, index, { re, im }) {
      part.write(raw, 2 * index, re);
      part.write(raw, 2 * index + 1, im);
    },
    coerce(input) {
      const given = isComplexInput(input) ? input : { re: input, im: 0 };
      const [re, im] = [part.coerce(given.re), part.coerce(given.im)];
      return re === undefined || im === undefined ? undefined : { re, im };
    },
    add: (a, b) => ({ re: part.add(a.re, b.re), im: part.add(a.im, b.im) }),
    negate: (a) => ({ re: part.negate(a.re), im: part.negate(a.im) }),
    isZero: (a) => part.isZero(a.re) && part.isZero(a.im),
  };
}

function createElement(dtype: DType): Element<unknown> {
  const { kind, bits } = DTYPE_TABLE[dtype];
  if (kind === "complex") return complexOf(elementOf(realType(dtype)));
  if (kind === "float") return bits === 128 ? longFloat() : shortFloat(dtype);
  return bits === 64 ? longInteger(dtype) : shortInteger(dtype);
}

const elements: Partial<Record<DType, Element>> = {};

export function elementOf(dtype: DType): Element {
  elements[dtype] ??= createElement(dtype) as Element;
  return elements[dtype];
}

export function zeroOf(dtype: DType): Scalar {
  return elementOf(dtype).coerce(0) as Scalar;
}

export function oneOf(dtype: DType): Scalar {
  return elementOf(dtype).coerce(1) as Scalar;
}

export function isReal(dtype: DType, value: Scalar): boolean {
  return !isComplex(dtype) || elementOf(realType(dtype)).isZero((value as Complex<Real>).im);
}

export function conjugate(dtype: DType, value: Scalar): Scalar {
  if (!isComplex(dtype)) return value;
  const { re, im } = value as Complex<Real>;
  return { re, im: elementOf(realType(dtype)).negate(im) } as Scalar;
}

/** A value as messages and printed matrices show it, such as `1.5` or `3-4i`. */
export function formatScalar(value: unknown): string {
  if (value instanceof Float128 || typeof value === "bigint") return String(value);
  if (!isComplexInput(value)) return describe(value);
  const imaginary = formatScalar(value.im);
  return `${formatScalar(value.re)}${imaginary.startsWith("-") ? "" : "+"}${imaginary}i`;
}

export function notHeldError(where: string, value: unknown, dtype: DType): NonzerosError {
  const isNumeric = elementOf("complex128").coerce(value) !== undefined;
  const needsComplex = isNumeric && !isComplex(dtype) && withoutZeroImaginary(value) === undefined;
  const reason = isNumeric
    ? `which ${dtype} cannot hold${needsComplex ? '; make the matrix or vector with dtype: "complex128"' : ""}`
    : "but must be a number, a bigint, { re, im } or a decimal string";
  return new NonzerosError("ERR_TYPE", `${where} is ${formatScalar(value)}, ${reason}`);
}

export function checkScalar(where: string, value: unknown, dtype: DType): Scalar {
  const scalar = elementOf(dtype).coerce(value);
  if (scalar === undefined) throw notHeldError(where, value, dtype);
  return scalar;
}
