// An orthonormal basis that grows one vector at a time, for GMRES and the Lanczos methods.

import { appendToBasis, combineBasis, orthogonalize } from "../backend/generated/kernels.js";
import type { DType } from "../dtype/table.js";
import type { OperatorAction } from "../matrix/operators/expression.js";
import * as vec from "../vector/algebra/index.js";
import { allocateValues, subValues, type Values } from "../vector/values.js";
import type { Workspace } from "../vector/workspace.js";
import { epsilonOf } from "./numbers.js";

const MOST_PASSES = 3;

/** What Gram–Schmidt found in a vector. */
export interface Projection {
  /** Its coefficients in the basis, with room for one more. */
  readonly h: Values;
  /** The square of the length that is left: 0 if that is only rounding. */
  readonly left: number;
}

export class Basis {
  /** n × capacity, by columns. */
  readonly #columns: Values;
  /** M·w for the latest vector w, if there is a metric. */
  readonly #weighted?: Values;

  /** With a `metric` M, the inner product is xᴴ·M·y. */
  constructor(
    space: Workspace,
    readonly dtype: DType,
    readonly n: number,
    capacity: number,
    private readonly metric?: OperatorAction,
  ) {
    this.#columns = space.vector(dtype, n * capacity);
    this.#weighted = metric && space.vector(dtype, n);
  }

  #weigh(w: Values): void {
    if (this.#weighted) this.metric?.apply(w, this.#weighted);
  }

  /** One pass of classical Gram–Schmidt, against the columns first … end. Gives the squares of what went and what stays. */
  #takeOut(w: Values, first: number, end: number, h: Values): { removed: number; left: number } {
    const { removed, left } = orthogonalize({
      dtype: this.dtype,
      n: this.n,
      first,
      count: end - first,
      basis: this.#columns.raw,
      weighted: this.#weighted?.raw,
      onlyMeasures: false,
      w: w.raw,
      h: subValues(h, first, end).raw,
    });

    this.#weigh(w);
    return { removed, left: this.#weighted ? vec.realDot(w, this.#weighted) : left };
  }

  /**
   * Takes the first `count` columns out of w, and again while that removes much of it (Daniel, Gragg, Kaufman and
   * Stewart, 1976). The last `recent` of them get a pass of their own first, where they are known to hold nearly all.
   */
  project(w: Values, count: number, recent = 0): Projection {
    const h = allocateValues(this.dtype, count + 1);
    const starts: number[] = Array(MOST_PASSES).fill(0);
    if (recent > 0 && recent < count) starts.unshift(count - recent);

    this.#weigh(w);
    let totalRemoved = 0;
    for (const first of starts) {
      const { removed, left } = this.#takeOut(w, first, count, h);
      totalRemoved += removed;
      if (Math.abs(left) <= totalRemoved * epsilonOf(this.dtype) ** 2) break;

      const hasCancelled = Math.abs(left) < removed;
      if (first === 0 && !hasCancelled) return { h, left };
    }
    return { h, left: 0 };
  }

  /** The plain products of the first `count` columns with w. */
  dots(w: Values, count: number): Values {
    const { dtype, n } = this;
    const h = allocateValues(dtype, count);
    orthogonalize({ dtype, n, first: 0, count, basis: this.#columns.raw, onlyMeasures: true, w: w.raw, h: h.raw });
    return h;
  }

  #normalizeInto(column: number, w: Values, length: Values): void {
    appendToBasis(this.dtype, this.n, column, this.#columns.raw, this.#weighted?.raw ?? null, w.raw, length.raw);
  }

  /** Scales w to length 1 and stores it. Its length goes to `h[column]`. It must be as `project` left it. */
  append(w: Values, column: number, h: Values): void {
    this.#normalizeInto(column, w, subValues(h, column, column + 1));
  }

  /** Scales w to length 1, which it nearly has, and stores it. */
  store(w: Values, column: number): void {
    this.#weigh(w);
    this.#normalizeInto(column, w, allocateValues(this.dtype, 1));
  }

  /** `count` columns from `first` on, times the coefficients. That goes to `result`, or replaces the first of them. */
  combine(first: number, count: number, coefficients: Values, result?: Values): void {
    if (count === 0) return;
    combineBasis({
      dtype: this.dtype,
      n: this.n,
      first,
      count,
      width: coefficients.length / count,
      coefficients: coefficients.raw,
      basis: this.#columns.raw,
      result: result?.raw,
    });
  }

  /** The column itself, and not a copy. */
  column(k: number): Values {
    return subValues(this.#columns, k * this.n, (k + 1) * this.n);
  }
}
