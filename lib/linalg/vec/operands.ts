// The vectors that a function of `vec` is given, and the one that it gives.

import { counted } from "../../counted.js";
import { promote } from "../../dtype/promotion.js";
import { mayOverlap } from "../../dtype/raw.js";
import type { DType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { shapeError } from "../../matrix/shape.js";
import * as vec from "../../vector/algebra/index.js";
import { checkVector, defaultDType, type Given, valuesOf } from "../../vector/given.js";
import type { ScalarInput, Vector, VectorOf } from "../../vector/types.js";
import { allocateOutput, castValues, readValue, type Values } from "../../vector/values.js";
import { asVector } from "../../vector/vector.js";

/** The settings of a function of `vec` that gives a vector. */
export interface VecOptions<Out = undefined> {
  /** Gets the result, and is returned. It may be an operand. Its dtype must be at least as wide as the result's. */
  readonly out?: Out;
}

/** What a function gives: `out` if there is one, and otherwise a new vector. */
export type Returned<Out, D extends DType> = [Out] extends [undefined] ? VectorOf<D> : Exclude<Out, undefined>;

/** A vector that can be written. */
export type OutInput = Vector | ScalarInput[] | undefined;

/** The vector in its own dtype. */
export function checkOne(where: string, x: unknown): Values {
  const given = checkVector(`${where}: x`, x);
  return valuesOf(`${where}: x`, given, defaultDType(given));
}

export function checkPair(where: string, x: unknown, y: unknown, names = ["x", "y"]): [Given, Given] {
  const first = checkVector(`${where}: ${names[0]}`, x);
  const second = checkVector(`${where}: ${names[1]}`, y);
  if (first.length === second.length) return [first, second];
  throw shapeError(where, `${names[0]} has ${counted(first.length, "entry")}, but ${names[1]} has ${second.length}`);
}

/** Where a result goes. */
export class ResultTarget {
  /** The result's own dtype, or that of `out` if it is wider. */
  readonly dtype: DType;
  readonly #typed?: Values;

  constructor(
    where: string,
    private readonly out: unknown,
    own: DType,
    private readonly length: number,
  ) {
    this.dtype = own;
    if (out === undefined) return;

    const target = checkVector(`${where}: out`, out);
    if (target.length !== length)
      throw shapeError(where, `out has ${counted(target.length, "entry")}, but the result has ${length}`);
    if (Array.isArray(out)) {
      checkWritable(`${where}: out`, out);
      return;
    }

    if (!target.dtype || promote(own, target.dtype) !== target.dtype)
      throw new NonzerosError("ERR_TYPE", `${where}: out is ${target.dtype ?? "too narrow"}, but the result is ${own}`);
    this.dtype = target.dtype;
    this.#typed = target;
  }

  /** `write` may read entry k of the operands just before it writes entry k, so `out` may be one of them. */
  compute(operands: readonly Values[], write: (result: Values) => void): unknown {
    const typed = this.#typed;
    if (typed && !operands.some((operand) => isOffset(operand, typed))) {
      write(typed);
      return this.out;
    }

    const result = allocateOutput(this.dtype, this.length);
    write(result);
    return this.deliver(result);
  }

  /** For a result that is in new memory. */
  deliver(result: Values): unknown {
    const { out } = this;
    if (this.#typed) vec.copy(this.#typed, castValues(result, this.dtype));
    if (Array.isArray(out)) for (let k = 0; k < result.length; k++) out[k] = readValue(result, k);
    return out ?? asVector(result);
  }
}

export function checkWritable(where: string, list: readonly unknown[]): void {
  if (Object.isFrozen(list) && list.length > 0) throw new NonzerosError("ERR_TYPE", `${where} is a frozen array`);
}

/** Whether two vectors share memory, but not entry for entry. */
function isOffset(a: Values, b: Values): boolean {
  const isAligned = a.raw.buffer === b.raw.buffer && a.raw.byteOffset === b.raw.byteOffset && a.dtype === b.dtype;
  return !isAligned && mayOverlap(a.raw, b.raw);
}
