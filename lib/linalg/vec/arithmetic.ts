// Sums, products and quotients, entry by entry.

import { checkOptions } from "../../arguments.js";
import { type FloatingType, floatingType } from "../../dtype/promotion.js";
import type { DType } from "../../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import * as vec from "../../vector/algebra/index.js";
import { checkScalar, elementOf } from "../../vector/element.js";
import { checkVector, commonDType, defaultDType, type Given, valuesOf, widenFor } from "../../vector/given.js";
import type { CommonDType, DTypeOf, ScalarInput, VectorInput, WidenedBy } from "../../vector/types.js";
import type { Values } from "../../vector/values.js";
import { checkPair, type OutInput, ResultTarget, type Returned, type VecOptions } from "./operands.js";

/** The settings of `vec.add` and `vec.sub`. */
export interface VecAddOptions<Factor = ScalarInput, Out = undefined> extends VecOptions<Out> {
  /** Multiplies `y`; 1 by default. */
  readonly alpha?: Factor;
}

type WithFactor<D extends DType, S> = [S] extends [undefined] ? D : WidenedBy<D, Exclude<S, undefined>>;

/** The type of `vec.add` and `vec.sub`. */
export type VecAddition = <
  X extends VectorInput,
  Y extends VectorInput,
  S extends ScalarInput | undefined = undefined,
  Out extends OutInput = undefined,
>(
  x: X,
  y: Y,
  options?: VecAddOptions<S, Out>,
) => Returned<NoInfer<Out>, WithFactor<CommonDType<X, Y>, S>>;

/** `write` gets the result and both operands in one dtype. */
function entrywise(
  where: string,
  [x, y]: readonly [Given, Given],
  { out, dtype }: { out: unknown; dtype: DType },
  write: (z: Values, x: Values, y: Values) => void,
): unknown {
  const target = new ResultTarget(where, out, dtype, x.length);
  const first = valuesOf(`${where}: x`, x, target.dtype);
  const second = valuesOf(`${where}: y`, y, target.dtype);
  return target.compute([first, second], (z) => write(z, first, second));
}

function addition(where: string, isSubtraction: boolean): VecAddition {
  return function addOrSubtract(x, y, options) {
    checkNoExtra(where, arguments, 3, AFTER_OPTIONS);
    const { alpha = 1, out } = checkOptions(where, options, ["alpha", "out"]);
    const pair = checkPair(where, x, y);

    return entrywise(where, pair, { out, dtype: widenFor(commonDType(pair), alpha) }, (z, first, second) => {
      const factor = checkScalar(`${where}: alpha`, alpha, z.dtype);
      vec.add(z, first, isSubtraction ? elementOf(z.dtype).negate(factor) : factor, second);
    }) as never;
  };
}

/** `x + alpha·y` */
export const add: VecAddition = addition("vec.add", false);

/** `x − alpha·y` */
export const sub: VecAddition = addition("vec.sub", true);

/** `s·x` */
export function scale<X extends VectorInput, S extends ScalarInput, Out extends OutInput = undefined>(
  x: X,
  s: S,
  options?: VecOptions<Out>,
): Returned<NoInfer<Out>, WidenedBy<DTypeOf<X>, S>>;
export function scale(x: unknown, s: unknown, options?: VecOptions<unknown>): unknown {
  checkNoExtra("vec.scale", arguments, 3, AFTER_OPTIONS);
  const { out } = checkOptions("vec.scale", options, ["out"]);
  const given = checkVector("vec.scale: x", x);

  const target = new ResultTarget("vec.scale", out, widenFor(defaultDType(given), s), given.length);
  const factor = checkScalar("vec.scale: s", s, target.dtype);
  const values = valuesOf("vec.scale: x", given, target.dtype);
  return target.compute([values], (y) => vec.scale(y, factor, values));
}

/** `x[k]·y[k]` for each k. */
export function multiply<X extends VectorInput, Y extends VectorInput, Out extends OutInput = undefined>(
  x: X,
  y: Y,
  options?: VecOptions<Out>,
): Returned<NoInfer<Out>, CommonDType<X, Y>>;
export function multiply(x: unknown, y: unknown, options?: VecOptions<unknown>): unknown {
  checkNoExtra("vec.multiply", arguments, 3, AFTER_OPTIONS);
  const { out } = checkOptions("vec.multiply", options, ["out"]);
  const pair = checkPair("vec.multiply", x, y);
  return entrywise("vec.multiply", pair, { out, dtype: commonDType(pair) }, vec.multiply);
}

/** `x[k] / y[k]` for each k. Integers give `float64`, and a zero in `y` gives an infinity or a NaN. */
export function divide<X extends VectorInput, Y extends VectorInput, Out extends OutInput = undefined>(
  x: X,
  y: Y,
  options?: VecOptions<Out>,
): Returned<NoInfer<Out>, FloatingType<CommonDType<X, Y>>>;
export function divide(x: unknown, y: unknown, options?: VecOptions<unknown>): unknown {
  checkNoExtra("vec.divide", arguments, 3, AFTER_OPTIONS);
  const { out } = checkOptions("vec.divide", options, ["out"]);
  const pair = checkPair("vec.divide", x, y);
  return entrywise("vec.divide", pair, { out, dtype: floatingType(commonDType(pair)) }, vec.divide);
}
