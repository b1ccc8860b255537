// NumPy's promotion rules, once for values and once for the type checker.
import { checkNoExtra } from "../extra-arguments.js";
import {
  type ComplexDType,
  checkDType,
  DTYPE_TABLE,
  type DType,
  type DTypeWith,
  dtypeWith,
  type IntegerDType,
  isComplex,
  isInteger,
} from "./table.js";

type FloatBits<A, B> = [Extract<A | B, "float128" | "complex256">] extends [never]
  ? [A | B] extends ["float32" | "complex64"]
    ? 32
    : 64
  : 128;
type FloatKind<A, B> = [Extract<A | B, ComplexDType>] extends [never] ? "float" : "complex";
type IntegerResult<A, B> = [A] extends [B]
  ? A
  : "uint64" extends A | B
    ? [A | B] extends [DTypeWith<"uint">]
      ? "uint64"
      : "float64"
    : [Extract<A | B, "int64" | "uint32">] extends [never]
      ? "int32"
      : "int64";

type Promoted<A, B> = [A | B] extends [IntegerDType]
  ? IntegerResult<A, B>
  : DTypeWith<FloatKind<A, B>, FloatBits<A, B>>;

// Type-level functions of a dtype are look-ups in a table, since the checker knows those to be covariant.

/** The dtype that `resultType(A, B)` gives. */
export type ResultType<A extends DType, B extends DType> = { [P in DType]: { [Q in DType]: Promoted<P, Q> } }[A][B];

/** The dtype in which a `D` is solved or averaged: integers become `float64`. */
export type FloatingType<D extends DType> = { [P in DType]: P extends IntegerDType ? "float64" : P }[D];

/** `resultType` for names that are known to be valid. */
export function promote(a: DType, b: DType): DType {
  if (a === b) return a;
  const [first, second] = [DTYPE_TABLE[a], DTYPE_TABLE[b]];
  if (isInteger(a) && isInteger(b)) {
    if (first.kind === second.kind) return first.bits > second.bits ? a : b;
    const [unsigned, signed] = first.kind === "uint" ? [first, second] : [second, first];
    return unsigned.bits === 64 ? "float64" : dtypeWith("int", Math.max(2 * unsigned.bits, signed.bits));
  }
  const bits = Math.max(DTYPE_TABLE[floatingType(a)].bits, DTYPE_TABLE[floatingType(b)].bits);
  return dtypeWith(isComplex(a) || isComplex(b) ? "complex" : "float", bits);
}

/** The dtype of an operation on an `a` and a `b`, by NumPy's table: `resultType("int32", "float32")` is `"float64"`. */
export function resultType<A extends DType, B extends DType>(a: A, b: B): ResultType<A, B> {
  checkNoExtra("resultType", arguments, 2, { advice: "for more dtypes, use list.reduce(resultType)" });
  return promote(checkDType("resultType: a", a), checkDType("resultType: b", b)) as ResultType<A, B>;
}

export function floatingType(dtype: DType): DType {
  return isInteger(dtype) ? "float64" : dtype;
}

/** The dtype of a sum of `D`s: integers of under 64 bits become `float64`. */
export type SumType<D extends DType> = {
  [P in DType]: P extends Exclude<IntegerDType, DTypeWith<"int" | "uint", 64>> ? "float64" : P;
}[D];

/**
 * `D` if that is one dtype or a type parameter, and `never` for a union. Two matrices of such a dtype give a third, which
 * the checker cannot tell from `ResultType<D, D>`.
 */
export type SameDType<D extends DType> = { [P in D]: (() => D) extends () => P ? P : never }[D];
