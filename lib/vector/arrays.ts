// The vectors that JavaScript lacks: complex and long double.

import { checkFunction, checkInteger, checkItems, typeError } from "../arguments.js";
import { counted } from "../counted.js";
import { bytesOf } from "../dtype/raw.js";
import { NonzerosError } from "../errors.js";
import { checkNoExtra } from "../extra-arguments.js";
import type { ArraySource } from "./array-source.js";
import { listOf, valuesFrom } from "./array-source.js";
import { type Complex, checkScalar, elementOf, formatScalar } from "./element.js";
import type { Float128 } from "./float128.js";
import { checkAttached, checkVector, valuesOf, WideStorage } from "./given.js";
import { fitsOnHeap } from "./heap.js";
import type { ScalarInput, VectorInput } from "./types.js";
import { allocateValues, copyValues, fillValues, readValue, subValues, type Values } from "./values.js";

/** One of the four classes of complex and long double arrays. */
export type WideArrayClass<T> = new (source: ArraySource, byteOffset?: number, length?: number) => T;

const VALUES_SHOWN = 20;
const NO_STEP = { advice: "a range has a start and an end, and no step", numbersMislead: true };

function wholePosition(position: unknown): number {
  if (typeof position !== "number") throw typeError("a position", position, "a number");
  return Math.trunc(position) || 0;
}

/** A position as typed arrays read it: a negative one counts from the end, and one out of range is clamped. */
function clamp(position: number, length: number): number {
  const whole = wholePosition(position);
  return whole < 0 ? Math.max(length + whole, 0) : Math.min(whole, length);
}

/** Behaves like a typed array, but for `array[i]`: read with `at(i)`, and write with `setAt(i, value)`. */
export abstract class WideArray<S> extends WideStorage implements Iterable<S> {
  abstract get [Symbol.toStringTag](): string;

  /** A copy of the values, each passed through `map` first if that is given, with `thisArg` as its `this`. */
  static from<T>(this: WideArrayClass<T>, values: VectorInput | Iterable<ScalarInput>): T;
  static from<T, V>(
    this: WideArrayClass<T>,
    values: Iterable<V> | ArrayLike<V>,
    map: (value: V, index: number) => ScalarInput,
    thisArg?: unknown,
  ): T;
  static from<T>(
    this: WideArrayClass<T>,
    values: Iterable<never>,
    map?: (value: never, index: number) => ScalarInput,
    thisArg?: unknown,
  ): T {
    const list = listOf("from: values", values) as Iterable<never>;
    const { length } = checkVector("from: values", list);
    if (map === undefined) return new this(list);
    checkFunction("from: map", map);
    const items = (Array.isArray(list) ? checkItems<never>("from: values", list as never[]) : list) as readonly never[];
    const mapped = new this(length);
    const { dtype, raw } = WideStorage.contents(mapped) as Values;
    // One at a time, since a list of the results might not fit on the heap.
    const { write } = elementOf(dtype);
    for (let k = 0; k < length; k++)
      write(raw, k, checkScalar(`from: map's result ${k}`, map.call(thisArg, items.at(k) as never, k), dtype));
    return mapped;
  }

  get #values(): Values {
    const values = WideStorage.contents(this) as Values;
    checkAttached(this[Symbol.toStringTag], values);
    return values;
  }

  #view({ raw, length }: Values): this {
    return new (this.constructor as WideArrayClass<this>)(raw.buffer, raw.byteOffset, length);
  }

  #range(start = 0, end = Infinity): Values {
    const begin = clamp(start, this.length);
    return subValues(this.#values, begin, Math.max(begin, clamp(end, this.length)));
  }

  /** The number of values; 0 once the buffer is detached. */
  get length(): number {
    return this.byteLength / this.BYTES_PER_ELEMENT;
  }

  /** The memory. A complex value is its real part and then its imaginary part. */
  get buffer(): ArrayBufferLike {
    return (WideStorage.contents(this) as Values).raw.buffer;
  }

  /** Where the values begin in `buffer`. */
  get byteOffset(): number {
    return (WideStorage.contents(this) as Values).raw.byteOffset;
  }

  /** The size of the values. */
  get byteLength(): number {
    return (WideStorage.contents(this) as Values).raw.byteLength;
  }

  /** The size of one value. That of a long double depends on the platform. */
  get BYTES_PER_ELEMENT(): number {
    const { Storage, width } = elementOf((WideStorage.contents(this) as Values).dtype);
    return width * Storage.BYTES_PER_ELEMENT;
  }

  /** The value at `index`, counted from the end if negative; `undefined` if there is none. */
  at(index: number): S | undefined {
    if (arguments.length > 1) checkNoExtra("at", arguments, 1);
    const values = this.#values;
    const whole = wholePosition(index);
    const position = whole < 0 ? whole + values.length : whole;
    return position >= 0 && position < values.length ? (readValue(values, position) as S) : undefined;
  }

  /** Sets the value at `index`, counted from the end if negative. */
  setAt(index: number, value: ScalarInput): void {
    if (arguments.length > 2) checkNoExtra("setAt", arguments, 2);
    const scalar = checkScalar("setAt: value", value, this.#values.dtype);
    const { dtype, raw, length } = this.#values;
    if (typeof index !== "number") throw typeError("setAt: index", index, "a number");
    if (!Number.isInteger(index) || index < -length || index >= length)
      throw new NonzerosError(
        "ERR_INDEX",
        `setAt: index is ${index}, but must be a whole number within the ${counted(length, "value")}`,
      );
    elementOf(dtype).write(raw, index < 0 ? index + length : index, scalar);
  }

  /** A new array of this class, with `fn` of each value. */
  map(fn: (value: S, index: number, array: this) => ScalarInput, thisArg?: unknown): this {
    checkNoExtra("map", arguments, 2);
    checkFunction("map: fn", fn);
    const { dtype, length } = this.#values;
    const mapped = allocateValues(dtype, length);
    const { write } = elementOf(dtype);
    for (let k = 0; k < length; k++) {
      const result = fn.call(thisArg, readValue(this.#values, k) as S, k, this);
      write(mapped.raw, k, checkScalar(`map: fn's result ${k}`, result, dtype));
    }
    return this.#view(mapped);
  }

  /** Writes `values` from `offset` on. */
  set(values: VectorInput, offset = 0): void {
    checkNoExtra("set", arguments, 2);
    const source = valuesOf("set: values", checkVector("set: values", values), this.#values.dtype);
    if (checkInteger("set: offset", offset, 0) + source.length > this.length) {
      const found = `${source.length} values from offset ${offset}`;
      throw new NonzerosError("ERR_SHAPE", `set: ${found} do not fit in an array of ${this.length}`);
    }
    bytesOf(this.#range(offset).raw).set(bytesOf(source.raw));
  }

  /** Sets the values from `start` up to `end`. */
  fill(value: ScalarInput, start?: number, end?: number): this {
    checkNoExtra("fill", arguments, 3, NO_STEP);
    const scalar = checkScalar("fill: value", value, this.#values.dtype);
    fillValues(this.#range(start, end), scalar);
    return this;
  }

  /** A copy of the values from `start` up to `end`. */
  slice(start?: number, end?: number): this {
    checkNoExtra("slice", arguments, 2, NO_STEP);
    return this.#view(copyValues(this.#range(start, end)));
  }

  /** The values from `start` up to `end`, in the same memory. */
  subarray(start?: number, end?: number): this {
    checkNoExtra("subarray", arguments, 2, NO_STEP);
    return this.#view(this.#range(start, end));
  }

  *[Symbol.iterator](): IterableIterator<S> {
    for (let k = 0; k < this.#values.length; k++) yield readValue(this.#values, k) as S;
  }

  /** The values as a plain array, so that JSON keeps them. */
  toJSON(): S[] {
    const { dtype, length } = this.#values;
    if (fitsOnHeap(1, length, dtype)) return [...this];
    throw new NonzerosError("ERR_LIMIT", `toJSON: ${length} values are too many for a plain array`);
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    const shown = this.length === 0 ? [] : [...this.subarray(0, VALUES_SHOWN)].map(formatScalar);
    if (this.length > VALUES_SHOWN) shown.push(`… ${this.length - VALUES_SHOWN} more`);
    return `${this[Symbol.toStringTag]}(${this.length}) [ ${shown.join(", ")} ]`;
  }
}

/** A vector of C `long double`s. Make it from a length, values, or a buffer, as a typed array. */
export class Float128Array extends WideArray<Float128> {
  constructor(source: ArraySource = 0, byteOffset?: number, length?: number) {
    super(valuesFrom("Float128Array", "float128", source, byteOffset, length));
  }

  get [Symbol.toStringTag](): "Float128Array" {
    return "Float128Array";
  }
}

/** A vector of pairs of floats. Make it from a length, values, or a buffer, as a typed array. */
export class Complex64Array extends WideArray<Complex> {
  constructor(source: ArraySource = 0, byteOffset?: number, length?: number) {
    super(valuesFrom("Complex64Array", "complex64", source, byteOffset, length));
  }

  get [Symbol.toStringTag](): "Complex64Array" {
    return "Complex64Array";
  }
}

/** A vector of pairs of doubles. Make it from a length, values, or a buffer, as a typed array. */
export class Complex128Array extends WideArray<Complex> {
  constructor(source: ArraySource = 0, byteOffset?: number, length?: number) {
    super(valuesFrom("Complex128Array", "complex128", source, byteOffset, length));
  }

  get [Symbol.toStringTag](): "Complex128Array" {
    return "Complex128Array";
  }
}

/** A vector of pairs of C `long double`s. Make it from a length, values, or a buffer, as a typed array. */
export class Complex256Array extends WideArray<Complex<Float128>> {
  constructor(source: ArraySource = 0, byteOffset?: number, length?: number) {
    super(valuesFrom("Complex256Array", "complex256", source, byteOffset, length));
  }

  get [Symbol.toStringTag](): "Complex256Array" {
    return "Complex256Array";
  }
}
