// Saad and Schultz, "GMRES: a generalized minimal residual algorithm for solving nonsymmetric linear systems" (1986).
// The preconditioner is on the right, so the residual that is minimised is the true one.
import { combine } from "../../backend/generated/kernels.js";
import type { Complex } from "../../vector/element.js";
import { castValues, type Values } from "../../vector/values.js";
import { Basis } from "../basis.js";
import { epsilonOf } from "../numbers.js";
import { complex, conjugate, minus, over, sizeOf, times } from "./complex.js";
import type { Method, System } from "./method.js";

/** A cycle that keeps more of the residual than this will be repeated for ever. */
const STAGNANT = 1 - 1e-7;

function toComplexes(values: Values): Complex[] {
  const parts = castValues(values, "complex128").raw as Float64Array;
  return Array.from({ length: values.length }, (_, k) => complex(parts[2 * k], parts[2 * k + 1]));
}

function fromComplexes(numbers: readonly Complex[]): Values {
  const raw = new Float64Array(2 * numbers.length);
  for (const [k, { re, im }] of numbers.entries()) [raw[2 * k], raw[2 * k + 1]] = [re, im];
  return { dtype: "complex128", raw, length: numbers.length };
}

/** min ‖β·e₁ − H·y‖ for a Hessenberg matrix that grows by columns, by Givens rotations. */
class SmallProblem {
  /** By columns. As objects, those of a long cycle would fill the heap. */
  readonly #triangle: Values[] = [];
  readonly #rotations: { cosine: Complex; sine: number }[] = [];
  readonly #right: Complex[];

  constructor(beta: number) {
    this.#right = [complex(beta)];
  }

  get size(): number {
    return this.#triangle.length;
  }

  get residual(): number {
    return sizeOf(this.#right[this.size]);
  }

  /** The last entry is real. False, with nothing added, if the column depends on the others. */
  add(column: Complex[], epsilon: number): boolean {
    const { size } = this;
    const length = Math.sqrt(column.reduce((sum, { re, im }) => sum + re * re + im * im, 0));
    for (const [k, { cosine, sine }] of this.#rotations.entries()) {
      const [top, bottom] = [column[k], column[k + 1]];
      column[k] = minus(times(conjugate(cosine), top), times(bottom, -sine));
      column[k + 1] = minus(times(cosine, bottom), times(top, sine));
    }
    const pivot = Math.hypot(sizeOf(column[size]), column[size + 1].re);
    if (!(pivot > epsilon * length)) return false;
    const [cosine, sine, last] = [times(column[size], 1 / pivot), column[size + 1].re / pivot, this.#right[size]];
    this.#rotations.push({ cosine, sine });
    this.#triangle.push(fromComplexes(column.with(size, complex(pivot))));
    this.#right.splice(size, 1, times(conjugate(cosine), last), times(last, -sine));
    return true;
  }

  solve(): Values {
    const y = this.#right.slice(0, this.size);
    for (let j = y.length - 1; j >= 0; j--) {
      const column = toComplexes(this.#triangle[j]);
      y[j] = over(y[j], column[j]);
      for (let i = 0; i < j; i++) y[i] = minus(y[i], times(column[i], y[j]));
    }
    return fromComplexes(y);
  }
}

/** Gives whether the run is over, and the share of the residual that is left. */
function cycle({ dtype, n, restart, matrix, preconditioner, x, r, scratch, isDone }: System): {
  isOver: boolean;
  share: number;
} {
  const basis = new Basis(dtype, n, scratch[0]);
  let [v, w, z] = [r, scratch[1], scratch[2]];
  const start = basis.project(v, 0);
  const small = new SmallProblem(Math.sqrt(start.left));
  basis.append(v, 0, start.h);
  let [isOver, canGoOn] = [false, true];
  while (canGoOn && !isOver && small.size < restart) {
    preconditioner?.apply(v, z);
    matrix.apply(preconditioner ? z : v, w);
    const { h, left } = basis.project(w, small.size + 1);
    if (left > 0) basis.append(w, small.size + 1, h);
    canGoOn = small.add(toComplexes(h), epsilonOf(dtype)) && left > 0;
    isOver = isDone(small.residual);
    [v, w] = [w, v];
  }
  if (small.size > 0) {
    basis.combine(0, small.size, castValues(small.solve(), dtype), w);
    preconditioner?.apply(w, z);
    combine(dtype, n, 1, preconditioner ? z : w, 1, x);
  }
  return { isOver: isOver || !canGoOn, share: small.residual / Math.sqrt(start.left) };
}

function run(system: System): boolean {
  for (let before = Infinity; ; ) {
    const { isOver, share } = cycle(system);
    if (isOver || !(share < STAGNANT)) return true;
    // Near rounding level, the true residual no longer follows the estimate.
    const after = system.refresh();
    if (!(after < before && after > 0)) return true;
    before = after;
  }
}

export const GMRES: Method = { scratch: ({ n, restart }) => [n * (restart + 1), n, n], run };
