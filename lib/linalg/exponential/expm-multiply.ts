import { checkOptions } from "../../arguments.js";
import { enterPhase } from "../../backend/control.js";
import { type FloatingType, floatingType, promote, type ResultType } from "../../dtype/promotion.js";
import { DTYPE_TABLE, type DType, isComplex } from "../../dtype/table.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import { expressionOf, type MatrixOrOperator } from "../../matrix/classes/linear-operator.js";
import type { DenseMatrix } from "../../matrix/dense-matrix.js";
import type { Expression } from "../../matrix/operators/expression.js";
import { checkSquare } from "../../matrix/shape.js";
import * as vec from "../../vector/algebra/index.js";
import type { Complex } from "../../vector/element.js";
import { checkVector, defaultDType, isVector, ownValuesOf } from "../../vector/given.js";
import type { PromotedBy, ScalarInput, VectorInput, VectorOf, WidenedBy } from "../../vector/types.js";
import { allocateValues, castValues, copyValues, subValues, type Values } from "../../vector/values.js";
import { withWorkspace } from "../../vector/workspace.js";
import { conjugateOf, modulus, times as product, toComplexes } from "../complex.js";
import { checkFiniteVector } from "../finite.js";
import { checkRightHandSide } from "../right-hand-side.js";
import { Small, smallType } from "../small/matrix.js";
import { generatorOf } from "./generator.js";
import { propagatorFor } from "./propagator.js";

/** The settings of `expmMultiply`. */
export interface ExponentialOptions<T = ScalarInput | VectorInput> {
  /** The time, real or complex; 1 by default. A list of times gives a list of results. */
  readonly t?: T;
}

/** What `expmMultiply` gives for a matrix of the dtype `D`, a vector or `DenseMatrix` `B`, and a time `S`. */
export type Evolved<D extends DType, B, S> =
  B extends DenseMatrix<infer E extends DType>
    ? DenseMatrix<WidenedBy<ResultType<FloatingType<D>, FloatingType<E>>, S>>
    : VectorOf<WidenedBy<PromotedBy<FloatingType<D>, B>, S>>;

/** The type of one time in the list `T`. */
export type TimeIn<T> = T extends Iterable<infer S> ? S : never;

function liesOnTheWay(earlier: Complex, later: Complex): boolean {
  const { re, im } = product(conjugateOf(earlier), later);
  return im === 0 && re > 0;
}

/**
 * `exp(t·A)·start` for each of the times, up to the first result that overflows. Each time goes on from the last one
 * that lies between it and zero, so a list costs what its longest time does.
 */
function evolve(node: Expression, start: Small, times: Values): Values[] {
  const { dtype, rows: n, cols } = start;
  const list = toComplexes(times);
  const results = list.map(() => start.withValues(copyValues(start.values)));
  if (n === 0) return results.map(({ values }) => values);

  withWorkspace((space) => {
    const generator = generatorOf(node, dtype, space);
    const done: number[] = [];
    enterPhase("iterating");
    for (const k of [...list.keys()].sort((a, b) => modulus(list[a]) - modulus(list[b]))) {
      const earlier = done.findLast((other) => liesOnTheWay(list[other], list[k]));
      const from = earlier === undefined ? start : results[earlier];
      const time =
        earlier === undefined ? allocateValues(dtype, 1) : copyValues(subValues(times, earlier, earlier + 1));
      vec.subtractFrom(time, subValues(times, k, k + 1));

      const propagate = propagatorFor(generator, time, cols);
      for (let j = 0; j < cols; j++) vec.copy(results[k].column(j), propagate(from.column(j)));
      if (vec.firstNonfinite(results[k].values) >= 0) break;
      done.push(k);
    }
  });
  return results.map(({ values }) => values);
}

/** `exp(t·A)·b`, which solves `x′ = A·x` from `x(0) = b`, without forming the exponential. */
export function expmMultiply<D extends DType, B extends VectorInput | DenseMatrix, T extends VectorInput>(
  A: MatrixOrOperator<D>,
  b: B,
  options: ExponentialOptions<T> & { readonly t: T },
): Evolved<D, B, TimeIn<T>>[];
export function expmMultiply<D extends DType, B extends VectorInput | DenseMatrix, S extends ScalarInput = number>(
  A: MatrixOrOperator<D>,
  b: B,
  options?: ExponentialOptions<S>,
): NoInfer<Evolved<D, B, S>>;
export function expmMultiply(A: unknown, b: unknown, options?: ExponentialOptions): unknown {
  checkNoExtra("expmMultiply", arguments, 3, AFTER_OPTIONS);
  const { t = 1 } = checkOptions("expmMultiply", options, ["t"]);
  const node = expressionOf("expmMultiply: A", A);
  const n = checkSquare("expmMultiply", node.shape);

  // Times decide whether the result is complex, but a Float64Array of them does not widen single precision.
  const givenTimes = checkVector("expmMultiply: t", isVector(t) ? t : [t]);
  const timeType = defaultDType(givenTimes);
  const least = DTYPE_TABLE[timeType].bits > 64 ? timeType : isComplex(timeType) ? "complex64" : "float32";
  const { values, count, present } = checkRightHandSide(
    "expmMultiply",
    b,
    node.shape,
    promote(floatingType(node.dtype), least),
  );

  // The error is about ε·‖t·A‖, which in single precision would leave no digit of a long time.
  const dtype = smallType(values.dtype);
  const times = ownValuesOf("expmMultiply: t", givenTimes, dtype);
  checkFiniteVector("expmMultiply: t", times);

  const results = evolve(node, new Small(n, n === 0 ? 0 : count, values).astype(dtype), times).map((x) =>
    present(castValues(x, values.dtype)),
  );
  return isVector(t) ? results : results[0];
}
