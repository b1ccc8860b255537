// From a vector, or two, to one value.

import { checkChoice } from "../../arguments.js";
import { type FloatingType, floatingType, type SumType } from "../../dtype/promotion.js";
import { DTYPE_TABLE, type RealType, realType } from "../../dtype/table.js";
import { checkNoExtra } from "../../extra-arguments.js";
import { shapeError } from "../../matrix/shape.js";
import * as vec from "../../vector/algebra/index.js";
import type { Scalar } from "../../vector/element.js";
import { commonDType, valuesOf } from "../../vector/given.js";
import type { CommonDType, DTypeOf, ScalarOf, VectorInput } from "../../vector/types.js";
import { castValues, readValue, type Values } from "../../vector/values.js";
import { fromDoubles } from "../numbers.js";
import { checkOne, checkPair } from "./operands.js";

const NO_AXIS = { advice: "a vector has one axis" };
const ONE_VECTOR = { advice: "it takes one vector" };

/** `xᴴ·y`: x is conjugated. That of 32-bit integers is a `float64`, as their sum is. */
export function dot<X extends VectorInput, Y extends VectorInput>(x: X, y: Y): ScalarOf<SumType<CommonDType<X, Y>>>;
export function dot(x: unknown, y: unknown): unknown {
  checkNoExtra("vec.dot", arguments, 2);
  const pair = checkPair("vec.dot", x, y);
  const dtype = vec.sumType(commonDType(pair));
  return readValue(vec.preciseDot(valuesOf("vec.dot: x", pair[0], dtype), valuesOf("vec.dot: y", pair[1], dtype)), 0);
}

function twoNorm(x: Values): Values {
  // The threaded sum gives a double, which has too few digits for a long double.
  if (DTYPE_TABLE[x.dtype].bits > 64) return vec.preciseNorm(x);
  return fromDoubles("float64", Float64Array.of(vec.safeNorm(x)));
}

/** The `p`-norm, for a `p` of 1, 2 or `Infinity`. Nothing overflows or underflows unless the result does. */
export function norm<X extends VectorInput>(x: X, p?: number): ScalarOf<RealType<FloatingType<DTypeOf<X>>>>;
export function norm(x: unknown, p: unknown = 2): unknown {
  checkNoExtra("vec.norm", arguments, 2, NO_AXIS);
  checkChoice<unknown>("vec.norm: p", p, [1, 2, Infinity]);
  const given = checkOne("vec.norm", x);
  const values = castValues(given, floatingType(given.dtype));
  const present = (result: Values): Scalar => readValue(castValues(result, realType(values.dtype)), 0);
  if (p === 2) return present(twoNorm(values));

  const magnitudes = vec.partOf("abs", values);
  return present(p === 1 ? vec.sum(magnitudes) : vec.reduce("max", magnitudes));
}

/** The sum. That of 32-bit integers is a `float64`. */
export function sum<X extends VectorInput>(x: X): ScalarOf<SumType<DTypeOf<X>>>;
export function sum(x: unknown): unknown {
  checkNoExtra("vec.sum", arguments, 1, NO_AXIS);
  return readValue(vec.sum(checkOne("vec.sum", x)), 0);
}

function findExtreme(where: string, how: "min" | "max", x: unknown): { place: number; value: Scalar } {
  const values = checkOne(where, x);
  if (values.length === 0) throw shapeError(where, "x is empty");

  const place = vec.placeOfExtreme(how, values);
  return { place, value: readValue(values, place) };
}

/** The least value, or a NaN if there is one. Complex values are ordered by real part, and then imaginary part. */
export function min<X extends VectorInput>(x: X): ScalarOf<DTypeOf<X>>;
export function min(x: unknown): unknown {
  checkNoExtra("vec.min", arguments, 1, ONE_VECTOR);
  return findExtreme("vec.min", "min", x).value;
}

/** The greatest value, or a NaN if there is one. Complex values are ordered by real part, and then imaginary part. */
export function max<X extends VectorInput>(x: X): ScalarOf<DTypeOf<X>>;
export function max(x: unknown): unknown {
  checkNoExtra("vec.max", arguments, 1, ONE_VECTOR);
  return findExtreme("vec.max", "max", x).value;
}

/** The first position of `min(x)`. */
export function argmin(x: VectorInput): number {
  checkNoExtra("vec.argmin", arguments, 1, NO_AXIS);
  return findExtreme("vec.argmin", "min", x).place;
}

/** The first position of `max(x)`. */
export function argmax(x: VectorInput): number {
  checkNoExtra("vec.argmax", arguments, 1, NO_AXIS);
  return findExtreme("vec.argmax", "max", x).place;
}
