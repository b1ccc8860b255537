import type { FloatingType, SumType } from "../../dtype/promotion.js";
import type { DType, RealType } from "../../dtype/table.js";
import { checkLaterOptions, checkNoExtra } from "../../extra-arguments.js";
import type { ScalarOf, VectorOf } from "../../vector/types.js";
import { asVector } from "../../vector/vector.js";
import type { Positions } from "../indices.js";
import { placeOfExtreme } from "../operations/extremes.js";
import { lineNorms } from "../operations/line-norms.js";
import { checkAxis, countNonzero, extreme, mean, norm, type ReductionAxis, sum, trace } from "../operations/reduce.js";
import type { Store } from "../stores/store.js";
import type { Family } from "./formats.js";
import { ReadableMatrix } from "./readable-matrix.js";
import { NORM, reductionRefusal } from "./refusals.js";

/** See `SparseMatrix`. */
export abstract class ReducibleMatrix<out D extends DType = DType> extends ReadableMatrix<D> {
  readonly #store: Store;

  /** @internal */
  constructor(store: Store, family: Family) {
    super(store, family);
    this.#store = store;
  }

  /** The sum of all values, of each column (axis 0) or of each row (axis 1). That of 32-bit integers is `float64`. */
  sum(): ScalarOf<SumType<D>>;
  sum(axis: ReductionAxis): VectorOf<SumType<D>>;
  sum(axis?: ReductionAxis): unknown {
    checkNoExtra("sum", arguments, 1, reductionRefusal(arguments));
    return sum(this.#store, axis);
  }

  /** As `sum`, divided by the number of values, zeros included. That of integers is `float64`. */
  mean(): ScalarOf<FloatingType<D>>;
  mean(axis: ReductionAxis): VectorOf<FloatingType<D>>;
  mean(axis?: ReductionAxis): unknown {
    checkNoExtra("mean", arguments, 1, reductionRefusal(arguments));
    return mean(this.#store, axis);
  }

  /** The least value, zeros included; 0 if there is none. A NaN wins. Complex values go by real part first. */
  min(): ScalarOf<D>;
  min(axis: ReductionAxis): VectorOf<D>;
  min(axis?: ReductionAxis): unknown {
    checkNoExtra("min", arguments, 1, reductionRefusal(arguments));
    return extreme("min", this.#store, axis);
  }

  /** The greatest value, zeros included; 0 if there is none. A NaN wins. Complex values go by real part first. */
  max(): ScalarOf<D>;
  max(axis: ReductionAxis): VectorOf<D>;
  max(axis?: ReductionAxis): unknown {
    checkNoExtra("max", arguments, 1, reductionRefusal(arguments));
    return extreme("max", this.#store, axis);
  }

  /**
   * The first place of the least value, zeros included, or of a NaN: `[i, j]`, or its row in each column (axis 0), or its
   * column in each row (axis 1).
   */
  argmin(): [i: number, j: number];
  argmin(axis: ReductionAxis): Positions;
  argmin(axis?: ReductionAxis): unknown {
    checkNoExtra("argmin", arguments, 1, reductionRefusal(arguments));
    return placeOfExtreme("min", this.#store, axis);
  }

  /** As `argmin`, for the greatest value. */
  argmax(): [i: number, j: number];
  argmax(axis: ReductionAxis): Positions;
  argmax(axis?: ReductionAxis): unknown {
    checkNoExtra("argmax", arguments, 1, reductionRefusal(arguments));
    return placeOfExtreme("max", this.#store, axis);
  }

  /** How many values of the whole matrix are not zero: in all, in each column (axis 0) or in each row (axis 1). */
  countNonzero(): number;
  countNonzero(axis: ReductionAxis): VectorOf<"float64">;
  countNonzero(axis?: ReductionAxis): unknown {
    checkNoExtra("countNonzero", arguments, 1, reductionRefusal(arguments));
    return countNonzero(this.#store, axis);
  }

  /** The sum of diagonal `k`. That of 32-bit integers is `float64`. */
  trace(k = 0): ScalarOf<SumType<D>> {
    checkNoExtra("trace", arguments, 1);
    return trace(this.#store, k) as ScalarOf<SumType<D>>;
  }

  /**
   * The largest column sum of magnitudes (1), the largest row sum (`Infinity`), or the Frobenius norm (the default).
   * With an axis, the 1-norm, 2-norm or `Infinity`-norm of each column (axis 0) or of each row (axis 1).
   */
  norm(p: number | undefined, options: { axis: ReductionAxis }): VectorOf<RealType<FloatingType<D>>>;
  norm(kind?: number | "fro"): ScalarOf<RealType<FloatingType<D>>>;
  norm(kind?: number | "fro"): unknown {
    const axis = checkAxis("norm", checkLaterOptions("norm", arguments, 1, ["axis"], NORM).axis);
    if (axis !== undefined) return asVector(lineNorms(this.#store, kind, axis));
    return norm(this.#store, kind === undefined ? "fro" : kind);
  }
}
