// The type table. The generator, the binding and the library all read it.
import { checkChoice } from "../arguments.js";

/** What a dtype's values are. */
export type Kind = "int" | "uint" | "float" | "complex";

interface DTypeRow {
  readonly kind: Kind;
  /** The width of one real part. 128 stands for `long double`, whatever it is on the platform. */
  readonly bits: number;
  readonly ctype: string;
  /** The typed array that holds the values; a complex or long double value spans several of its elements. */
  readonly storage: string;
}

export const DTYPE_TABLE = {
  int32: { kind: "int", bits: 32, ctype: "int32_t", storage: "Int32Array" },
  uint32: { kind: "uint", bits: 32, ctype: "uint32_t", storage: "Uint32Array" },
  int64: { kind: "int", bits: 64, ctype: "int64_t", storage: "BigInt64Array" },
  uint64: { kind: "uint", bits: 64, ctype: "uint64_t", storage: "BigUint64Array" },
  float32: { kind: "float", bits: 32, ctype: "float", storage: "Float32Array" },
  float64: { kind: "float", bits: 64, ctype: "double", storage: "Float64Array" },
  float128: { kind: "float", bits: 128, ctype: "long double", storage: "Uint32Array" },
  complex64: { kind: "complex", bits: 32, ctype: "float complex", storage: "Float32Array" },
  complex128: { kind: "complex", bits: 64, ctype: "double complex", storage: "Float64Array" },
  complex256: { kind: "complex", bits: 128, ctype: "long double complex", storage: "Uint32Array" },
} as const satisfies Record<string, DTypeRow>;

type Table = typeof DTYPE_TABLE;

/** The name of an element type. */
export type DType = keyof Table;
/** The name of an index type. */
export type IType = "int32" | "int64";
/** The dtypes of the given kinds and widths. */
export type DTypeWith<K extends Kind, Bits = number> = {
  [D in DType]: [Table[D]["kind"], Table[D]["bits"]] extends [K, Bits] ? D : never;
}[DType];
export type IntegerDType = DTypeWith<"int" | "uint">;
/** The three complex dtypes. */
export type ComplexDType = DTypeWith<"complex">;
/** The dtype of the real part of a `D`. */
export type RealType<D extends DType> = {
  [P in DType]: P extends ComplexDType ? DTypeWith<"float", Table[P]["bits"]> : P;
}[D];

/** The ten element types. */
export const dtypes: readonly DType[] = Object.freeze(Object.keys(DTYPE_TABLE) as DType[]);
/** The two index types. */
export const itypes: readonly IType[] = Object.freeze(["int32", "int64"]);

export function checkDType(where: string, value: unknown): DType {
  return checkChoice(where, value, dtypes);
}

export function isComplex(dtype: DType): boolean {
  return DTYPE_TABLE[dtype].kind === "complex";
}

export function isInteger(dtype: DType): boolean {
  const { kind } = DTYPE_TABLE[dtype];
  return kind === "int" || kind === "uint";
}

export function dtypeWith(kind: Kind, bits: number): DType {
  return dtypes.find((dtype) => DTYPE_TABLE[dtype].kind === kind && DTYPE_TABLE[dtype].bits === bits) as DType;
}

export function realType(dtype: DType): DType {
  return isComplex(dtype) ? dtypeWith("float", DTYPE_TABLE[dtype].bits) : dtype;
}

/** The least and the greatest value of an integer dtype. */
export function integerRange(dtype: DType): readonly [bigint, bigint] {
  const { kind, bits } = DTYPE_TABLE[dtype];
  const span = 1n << BigInt(bits);
  return kind === "uint" ? [0n, span - 1n] : [-span / 2n, span / 2n - 1n];
}
