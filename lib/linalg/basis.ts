// An orthonormal basis that grows one vector at a time, for GMRES and the Lanczos methods.
import { appendToBasis, combineBasis, orthogonalize, realDot } from "../backend/generated/kernels.js";
import type { Raw } from "../dtype/raw.js";
import type { DType } from "../dtype/table.js";
import type { OperatorAction } from "../matrix/operators/expression.js";
import { allocateValues, repeatedValue, subValues, type Values } from "../vector/values.js";
import { epsilonOf } from "./numbers.js";

const MOST_PASSES = 3;

/** Its arrays may be resident. */
export class Basis {
  /** `columns` is n × some, by columns. With `metric`, the inner product is xᴴ·M·y, and `weighted` is scratch for M·y. */
  constructor(
    readonly dtype: DType,
    readonly n: number,
    readonly columns: Raw,
    private readonly metric?: { readonly action: OperatorAction; readonly weighted: Raw },
  ) {}

  #weigh(w: Raw): Raw | null {
    this.metric?.action.apply(w, this.metric.weighted);
    return this.metric?.weighted ?? null;
  }

  /**
   * Takes the first `count` columns out of w, and again while that removes much of it (Daniel, Gragg, Kaufman and
   * Stewart, 1976). The last `recent` of them go first, where they are known to hold nearly all.
   * Gives their coefficients, with room for one more, and the square of what is left: 0 if that is only rounding.
   */
  project(w: Raw, count: number, recent = 0): { h: Values; left: number } {
    const { dtype, n, columns, metric } = this;
    const h = allocateValues(dtype, count + 1);
    let [weighted, total] = [this.#weigh(w), 0];
    for (let pass = recent > 0 && recent < count ? -1 : 0; pass < MOST_PASSES; pass++) {
      const first = pass < 0 ? count - recent : 0;
      const sizes = orthogonalize({
        dtype,
        n,
        first,
        count: count - first,
        basis: columns,
        weighted,
        w,
        h: subValues(h, first, count).raw,
      });
      weighted = this.#weigh(w);
      const left = metric ? realDot(dtype, n, w, metric.weighted) : sizes.left;
      total += sizes.removed;
      if (Math.abs(left) <= total * epsilonOf(dtype) ** 2) break;
      if (pass >= 0 && !(Math.abs(left) < sizes.removed)) return { h, left };
    }
    return { h, left: 0 };
  }

  /** Scales w to length 1 and stores it. Its length goes to `h[column]`. It must be as `project` left it. */
  append(w: Raw, column: number, h: Values): void {
    appendToBasis(
      this.dtype,
      this.n,
      column,
      this.columns,
      this.metric?.weighted ?? null,
      w,
      subValues(h, column, column + 1).raw,
    );
  }

  /** Scales w to length 1, which it nearly has, and stores it. */
  store(w: Raw, column: number): void {
    appendToBasis(this.dtype, this.n, column, this.columns, this.#weigh(w), w, allocateValues(this.dtype, 1).raw);
  }

  /** `count` columns from `first` on, times the coefficients. That goes to `result`, or replaces the first of them. */
  combine(first: number, count: number, coefficients: Values, result: Raw | null = null): void {
    if (count > 0)
      combineBasis({
        dtype: this.dtype,
        n: this.n,
        first,
        count,
        width: coefficients.length / count,
        coefficients: coefficients.raw,
        basis: this.columns,
        result,
      });
  }

  load(column: number, into: Raw): void {
    this.combine(column, 1, repeatedValue("one", 1, this.dtype, 1), into);
  }
}
