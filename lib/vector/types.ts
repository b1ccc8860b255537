// The type table at the type level, so that user code needs no casts.
import type { ResultType } from "../dtype/promotion.js";
import type { StorageOf } from "../dtype/raw.js";
import type { DType, IntegerDType } from "../dtype/table.js";
import type { Complex64Array, Complex128Array, Complex256Array, Float128Array } from "./arrays.js";
import type { Complex } from "./element.js";
import type { Float128, RealInput } from "./float128.js";

/** The dtypes that no typed array holds one to an element. */
interface WideTypes {
  float128: [Float128Array, Float128];
  complex64: [Complex64Array, Complex];
  complex128: [Complex128Array, Complex];
  complex256: [Complex256Array, Complex<Float128>];
}

// With this, a result can be assigned to a typed array of any kind of buffer, and such an array to a result.
// biome-ignore lint/suspicious/noExplicitAny: no other type is both a subtype and a supertype of ArrayBuffer
type AnyBuffer = any;

// biome-ignore lint/suspicious/noTsIgnore: it is for the declarations, in which only an older compiler finds an error
/** @ts-ignore Typed arrays have no type parameter before TypeScript 5.7, which then gets them as they are. */
type TypedArrays<B extends ArrayBufferLike> =
  Int32Array<B> | Uint32Array<B> | BigInt64Array<B> | BigUint64Array<B> | Float32Array<B> | Float64Array<B>;

type TypedArrayOf<D extends DType> = [TypedArrays<AnyBuffer>] extends [symbol]
  ? StorageOf<D>
  : Extract<TypedArrays<AnyBuffer>, StorageOf<D>>;

type TypeTable = { [D in DType]: D extends keyof WideTypes ? WideTypes[D] : [TypedArrayOf<D>, StorageOf<D>[number]] };

/** The vector class of a dtype. */
export type VectorOf<D extends DType> = TypeTable[D][0];
/** One value of a dtype. */
export type ScalarOf<D extends DType> = TypeTable[D][1];
/** A vector of any dtype. */
export type Vector = VectorOf<DType>;

/** One value, in any of the forms that the library accepts. A string is a decimal. */
export type ScalarInput = RealInput | Readonly<Complex<RealInput>>;
type NarrowArray = Int8Array | Uint8Array | Uint8ClampedArray | Int16Array | Uint16Array;
/** A vector, in any of the forms that the library accepts. */
export type VectorInput = Vector | NarrowArray | readonly ScalarInput[];

type Has<S, T> = [Extract<S, T>] extends [never] ? false : true;

// Each function of types below first names its operands' kinds, and then looks in a table. With conditional types nested
// in the table instead, a generic expression would cost the checker ten times as much for each call in it.

/** The dtype that JavaScript values have by themselves. */
interface OwnTypes {
  numbers: "float64";
  bigints: "int64";
  pairs: "complex128";
  longDoubles: "float128";
  longPairs: "complex256";
}

type Kind = DType | keyof OwnTypes;

type KindOfScalars<S> =
  Has<S, Complex<unknown>> extends true
    ? Has<S, Float128 | Complex<Float128>> extends true
      ? "longPairs"
      : "pairs"
    : Has<S, Float128> extends true
      ? "longDoubles"
      : [Exclude<S, bigint>, Has<S, bigint>] extends [never, true]
        ? "bigints"
        : "numbers";

type DTypeByClass = { [P in DType as VectorOf<P>[typeof Symbol.toStringTag]]: P };

type KindOfVector<V> = V extends { readonly [Symbol.toStringTag]: infer Name extends keyof DTypeByClass }
  ? DTypeByClass[Name]
  : V extends readonly (infer S)[]
    ? KindOfScalars<S>
    : "numbers";

type Widenings = {
  [P in DType]: { [Q in DType]: ResultType<P, Q> } & {
    numbers: P extends IntegerDType ? P | "float64" : P;
    bigints: P extends IntegerDType ? P | ResultType<P, "int64"> : P;
    pairs: ResultType<P, "complex64">;
    longDoubles: ResultType<P, "float128">;
    longPairs: "complex256";
  };
};

type OwnDTypes = { [K in Kind]: K extends keyof OwnTypes ? OwnTypes[K] : K };

type CommonDTypes = {
  [K in Kind]: {
    [L in Kind]: K extends DType
      ? Widenings[K][L]
      : L extends DType
        ? Widenings[L][K]
        : ResultType<OwnDTypes[K], OwnDTypes[L]>;
  };
};

/** The dtype of an operation on a `D` and JavaScript values `S`, which widen it only if they must. */
export type WidenedBy<D extends DType, S> = { [P in DType]: Widenings[P][KindOfScalars<S>] }[D];

/** The dtype that a vector has by itself. */
export type DTypeOf<V> = OwnDTypes[KindOfVector<V>];

/** The dtype of an operation on a `D` and a vector `V`. */
export type PromotedBy<D extends DType, V> = { [P in DType]: Widenings[P][KindOfVector<V>] }[D];

/** The dtype of an operation on two vectors. A plain array takes the dtype of a typed one, if that holds its values. */
export type CommonDType<X, Y> = CommonDTypes[Bounded<KindOfVector<X>>][Bounded<KindOfVector<Y>>];

/** `K` itself. If that is generic, the checker takes any kind for its bound, and does not try every pair of operands. */
type Bounded<K> = [K] extends [infer Found extends Kind] ? Found : never;
