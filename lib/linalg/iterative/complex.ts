// The scalars of the iterations. They are doubles in every dtype: restarts from the true residual go beyond that.
import { updateVector } from "../../backend/generated/kernels.js";
import type { Raw } from "../../dtype/raw.js";
import type { DType } from "../../dtype/table.js";
import type { Complex } from "../../vector/element.js";

export function complex(re: number, im = 0): Complex {
  return { re, im };
}

export function sizeOf({ re, im }: Complex): number {
  return Math.hypot(re, im);
}

export function conjugate({ re, im }: Complex): Complex {
  return { re, im: -im };
}

export function times(a: Complex, factor: Complex | number): Complex {
  const b = typeof factor === "number" ? complex(factor) : factor;
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function minus(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im };
}

export function over(a: Complex, b: Complex): Complex {
  const size = sizeOf(b);
  return times(times(a, complex(b.re / size, -b.im / size)), 1 / size);
}

export type Term = readonly [factor: Complex | number, vector: Raw];

/** Sets `z` to the sum of the terms, whose last is of `z` itself. Gives its norm, and its product with `probe`. */
export function update(
  dtype: DType,
  n: number,
  terms: readonly [Term, Term] | readonly [Term, Term, Term],
  probe: Raw | null = null,
): { norm: number; dot: Complex } {
  const [a, b, c] = (terms.length === 2 ? [terms[0][0], 0, terms[1][0]] : terms.map(([factor]) => factor)).map(
    (factor) => (typeof factor === "number" ? complex(factor) : factor),
  );
  const [x, y, z] = terms.length === 2 ? [terms[0][1], null, terms[1][1]] : terms.map(([, vector]) => vector);
  const { squared, re, im } = updateVector(dtype, n, a.re, a.im, x as Raw, b.re, b.im, y, c.re, c.im, z as Raw, probe);
  return { norm: Math.sqrt(squared), dot: { re, im } };
}
