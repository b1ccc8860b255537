// Vectors as callers give them: typed arrays of any realm, our own array classes, and plain arrays.
import { describe, typeError } from "../arguments.js";
import { markClass } from "../copies.js";
import { promote } from "../dtype/promotion.js";
import { isDetached, type Raw, trueLength, truthful, typedArrayName } from "../dtype/raw.js";
import { DTYPE_TABLE, type DType, dtypes, integerRange, isComplex, isInteger } from "../dtype/table.js";
import { NonzerosError } from "../errors.js";
import { elementOf, isComplexInput, wholeValueOf } from "./element.js";
import { Float128 } from "./float128.js";
import { allocateValues, copyValues, holdValues, type Values, writeList } from "./values.js";

/** A plain array, or a typed array of a class that no dtype has. It takes the dtype that its use calls for. */
export interface List {
  readonly dtype?: undefined;
  readonly list: ArrayLike<unknown>;
  readonly length: number;
}

export type Given = Values | List;

/** An assignment to a property that an object lacks reaches its prototypes. There, this one refuses `array[0] = value`. */
const REFUSING_INDICES = new Proxy(
  {},
  {
    set(target, key, value, array): boolean {
      if (typeof key === "symbol" || String(Number(key)) !== key) return Reflect.set(target, key, value, array);
      throw new NonzerosError(
        "ERR_TYPE",
        `${describe(array)} has no array[${key}] to assign to; use setAt(${key}, value)`,
      );
    },
  },
);

/** What the complex and long double arrays are built on. */
export class WideStorage {
  readonly #values: Values;

  static {
    markClass(WideStorage);
    Object.setPrototypeOf(WideStorage.prototype, REFUSING_INDICES);
  }

  /** @internal */
  constructor(values: Values) {
    this.#values = values;
  }

  /** @internal */
  static contents(value: unknown): Values | undefined {
    return typeof value === "object" && value !== null && #values in value ? value.#values : undefined;
  }
}

const DTYPE_OF_CLASS = new Map<string | undefined, DType>(
  dtypes
    .filter((dtype) => !isComplex(dtype) && DTYPE_TABLE[dtype].bits < 128)
    .map((dtype) => [DTYPE_TABLE[dtype].storage, dtype]),
);

export function checkAttached(where: string, { dtype, raw, length }: Values): void {
  if (trueLength(raw) >= length * elementOf(dtype).width && !isDetached(raw)) return;
  throw new NonzerosError("ERR_TYPE", `${where} has lost its memory: its buffer was detached or shrunk`);
}

export function isVector(value: unknown): boolean {
  return Array.isArray(value) || typedArrayName(value) !== undefined || WideStorage.contents(value) !== undefined;
}

export function checkVector(where: string, value: unknown): Given {
  const className = typedArrayName(value);
  if (className !== undefined) {
    const raw = truthful(value as Raw);
    const dtype = DTYPE_OF_CLASS.get(className);
    const { length } = raw;
    if (length === 0) checkAttached(where, { dtype: "int32", raw, length });
    return dtype ? { dtype, raw, length } : { list: raw, length };
  }
  if (Array.isArray(value)) return { list: value, length: value.length };
  const wide = WideStorage.contents(value);
  if (!wide) throw typeError(where, value, "a typed array or a plain array");
  checkAttached(where, wide);
  return wide;
}

/** The values in `dtype`, which must hold them. They may share the caller's memory. */
export function valuesOf(where: string, given: Given, dtype: DType): Values {
  if (given.dtype) return holdValues(where, given, dtype);
  const values = allocateValues(dtype, given.length);
  writeList(where, values, 0, given.list, given.length);
  return values;
}

/** As `valuesOf`, in memory of their own. */
export function ownValuesOf(where: string, given: Given, dtype: DType): Values {
  return given.dtype === dtype ? copyValues(given) : valuesOf(where, given, dtype);
}

/**
 * Writes the values to `target`, whose dtype must hold them, from `offset` on. This calls no kernel, since the call
 * would cost more than a small block does.
 */
export function writeGiven(where: string, target: Values, offset: number, given: Given): void {
  if (!given.dtype) {
    writeList(where, target, offset, given.list, given.length);
    return;
  }
  checkAttached(where, given);
  const { width } = elementOf(target.dtype);
  const { raw } = holdValues(where, given, target.dtype);
  const exact = raw.length === given.length * width ? raw : raw.subarray(0, given.length * width);
  (target.raw as Float64Array).set(exact as Float64Array, offset * width);
}

/** The smallest floating dtype that the kind of the input calls for. */
function leastFloatingType(input: unknown): DType {
  if (!isComplexInput(input)) return input instanceof Float128 ? "float128" : "float32";
  return input.re instanceof Float128 || input.im instanceof Float128 ? "complex256" : "complex64";
}

/** `dtype` if it can hold the input, and otherwise a wider one. So `2` keeps `int32`, and `0.5` makes it `float64`. */
export function widenFor(dtype: DType, input: unknown): DType {
  if (typeof input === "object") return promote(dtype, leastFloatingType(input));
  if (!isInteger(dtype) || elementOf(dtype).coerce(input) !== undefined) return dtype;
  const whole = typeof input === "bigint" ? wholeValueOf(input) : undefined;
  const holds = (wide: DType): boolean =>
    whole !== undefined && whole >= integerRange(wide)[0] && whole <= integerRange(wide)[1];
  return promote(dtype, (["int64", "uint64"] as const).find(holds) ?? "float64");
}

/** The dtype of an operation on a `dtype` and the vector. */
export function promoteWith(dtype: DType, given: Given): DType {
  if (given.dtype) return promote(dtype, given.dtype);
  let result = dtype;
  for (let k = 0; k < given.length; k++) {
    const input = given.list[k];
    if (input === undefined) break; // It will be refused, and an array of holes can be very long.
    if (typeof input !== "number" || isInteger(result)) result = widenFor(result, input);
  }
  return result;
}

/** The dtype of a vector by itself. A plain array's is `float64`, `int64` for bigints, or what its objects need. */
export function defaultDType(given: Given): DType {
  if (given.dtype) return given.dtype;
  let bigInts = 0;
  while (bigInts < given.length && typeof given.list[bigInts] === "bigint") bigInts++;
  return bigInts > 0 && bigInts === given.length ? "int64" : promoteWith("float64", given);
}

/** The dtype of several vectors together. Typed arrays decide if there are any, and plain arrays widen that only if they must. */
export function commonDType(vectors: readonly Given[]): DType {
  const typed = vectors.filter(({ dtype }) => dtype);
  const [first = "float64", ...others] = (typed.length > 0 ? typed : vectors).map(defaultDType);
  return vectors.reduce(promoteWith, others.reduce(promote, first));
}
