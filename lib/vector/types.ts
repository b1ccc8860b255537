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

type TypeTable = { [D in DType]: D extends keyof WideTypes ? WideTypes[D] : [StorageOf<D>, StorageOf<D>[number]] };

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

/** The dtype that the objects among the values `S` call for, if there are any. */
type CalledFor<S> =
  Has<S, Complex<unknown>> extends true
    ? Has<S, Float128 | Complex<Float128>> extends true
      ? "complex256"
      : "complex64"
    : Has<S, Float128> extends true
      ? "float128"
      : never;

type Widen<D extends DType, S> = [CalledFor<S>] extends [never]
  ? D extends IntegerDType
    ? D | ([S] extends [bigint] ? ResultType<D, "int64"> : "float64")
    : D
  : ResultType<D, CalledFor<S>>;

/** The dtype of an operation on a `D` and JavaScript values `S`, which widen it only if they must. */
export type WidenedBy<D extends DType, S> = Extract<{ [P in DType]: Widen<P, S> }, Record<DType, DType>>[D];

type ElementOf<V> = V extends readonly (infer S)[] ? S : number;
type OwnDType<V> = { [P in DType]: V extends VectorOf<P> ? P : never }[DType];

/** The dtype that a vector has by itself. */
export type DTypeOf<V> = Extract<
  V extends Vector
    ? OwnDType<V>
    : V extends readonly never[]
      ? "float64"
      : V extends readonly bigint[]
        ? "int64"
        : Widen<"float64", ElementOf<V>>,
  DType
>;

type Promote<D extends DType, V> = V extends Vector ? ResultType<D, DTypeOf<V>> : Widen<D, ElementOf<V>>;

/** The dtype of an operation on a `D` and a vector `V`. */
export type PromotedBy<D extends DType, V> = Extract<{ [P in DType]: Promote<P, V> }, Record<DType, DType>>[D];
