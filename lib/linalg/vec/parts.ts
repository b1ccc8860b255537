// The parts of complex values. Real vectors are taken as complex ones with no imaginary part.

import { checkOptions } from "../../arguments.js";
import { CONJUGATE, type ValuePart } from "../../backend/generated/shared.js";
import { type FloatingType, floatingType, promote, type ResultType } from "../../dtype/promotion.js";
import { isComplex, type RealType, realType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import * as vec from "../../vector/algebra/index.js";
import { commonDType, valuesOf } from "../../vector/given.js";
import type { CommonDType, DTypeOf, VectorInput } from "../../vector/types.js";
import { castValues, copyValues, type Values } from "../../vector/values.js";
import { checkOne, checkPair, type OutInput, ResultTarget, type Returned, type VecOptions } from "./operands.js";

/** The type of `vec.abs`, `vec.real` and `vec.imag`. */
export type VecRealPart = <X extends VectorInput, Out extends OutInput = undefined>(
  x: X,
  options?: VecOptions<Out>,
) => Returned<NoInfer<Out>, RealType<DTypeOf<X>>>;

/** `derive` gives a new vector. */
function derived(
  where: string,
  x: unknown,
  options: VecOptions<unknown> | undefined,
  derive: (x: Values) => Values,
): unknown {
  const { out } = checkOptions(where, options, ["out"]);
  const result = derive(checkOne(where, x));
  return new ResultTarget(where, out, result.dtype, result.length).deliver(result);
}

function realValued(which: ValuePart): VecRealPart {
  const where = `vec.${which}`;
  return function part(x, options) {
    checkNoExtra(where, arguments, 2, AFTER_OPTIONS);
    return derived(where, x, options, (values) => vec.partOf(which, values)) as never;
  };
}

/** The real parts. */
export const real: VecRealPart = realValued("real");

/** The imaginary parts. */
export const imag: VecRealPart = realValued("imag");

/** The magnitudes. */
export const abs: VecRealPart = realValued("abs");

/** The arguments, in radians from −π to π. */
export function angle<X extends VectorInput, Out extends OutInput = undefined>(
  x: X,
  options?: VecOptions<Out>,
): Returned<NoInfer<Out>, RealType<FloatingType<DTypeOf<X>>>>;
export function angle(x: unknown, options?: VecOptions<unknown>): unknown {
  checkNoExtra("vec.angle", arguments, 2, AFTER_OPTIONS);
  return derived("vec.angle", x, options, (values) => vec.anglesOf(castValues(values, floatingType(values.dtype))));
}

/** The complex conjugates. */
export function conj<X extends VectorInput, Out extends OutInput = undefined>(
  x: X,
  options?: VecOptions<Out>,
): Returned<NoInfer<Out>, DTypeOf<X>>;
export function conj(x: unknown, options?: VecOptions<unknown>): unknown {
  checkNoExtra("vec.conj", arguments, 2, AFTER_OPTIONS);
  return derived("vec.conj", x, options, (values) => copyValues(values, CONJUGATE));
}

/** `re[k] + i·im[k]` for each k, from two real vectors. */
export function complex<X extends VectorInput, Y extends VectorInput, Out extends OutInput = undefined>(
  re: X,
  im: Y,
  options?: VecOptions<Out>,
): Returned<NoInfer<Out>, ResultType<CommonDType<X, Y>, "complex64">>;
export function complex(re: unknown, im: unknown, options?: VecOptions<unknown>): unknown {
  const where = "vec.complex";
  checkNoExtra(where, arguments, 3, AFTER_OPTIONS);
  const { out } = checkOptions(where, options, ["out"]);
  const pair = checkPair(where, re, im, ["re", "im"]);
  const common = commonDType(pair);
  if (isComplex(common)) throw new NonzerosError("ERR_TYPE", `${where}: re and im must be real, but one is complex`);

  const target = new ResultTarget(where, out, promote(common, "complex64"), pair[0].length);
  const realParts = valuesOf(`${where}: re`, pair[0], realType(target.dtype));
  const imaginaryParts = valuesOf(`${where}: im`, pair[1], realType(target.dtype));
  return target.compute([realParts, imaginaryParts], (z) => vec.joinParts(z, realParts, imaginaryParts));
}
