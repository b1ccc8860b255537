// The scalars of the iterations. They are doubles in every dtype: restarts from the true residual go beyond that.

import type { Complex } from "../vector/element.js";
import { castValues, type Values } from "../vector/values.js";

export function complex(re: number, im = 0): Complex {
  return { re, im };
}

export function modulus({ re, im }: Complex): number {
  return Math.hypot(re, im);
}

export function conjugateOf({ re, im }: Complex): Complex {
  return { re, im: -im };
}

export function times(a: Complex, factor: Complex | number): Complex {
  const b = typeof factor === "number" ? complex(factor) : factor;
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function plus(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im };
}

export function minus(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im };
}

export function over(a: Complex, b: Complex): Complex {
  const size = modulus(b);
  return times(times(a, complex(b.re / size, -b.im / size)), 1 / size);
}

export function toComplexes(values: Values): Complex[] {
  const parts = castValues(values, "complex128").raw as Float64Array;
  return Array.from({ length: values.length }, (_, k) => complex(parts[2 * k], parts[2 * k + 1]));
}

export function fromComplexes(numbers: readonly Complex[]): Values {
  const raw = new Float64Array(2 * numbers.length);
  for (const [k, { re, im }] of numbers.entries()) {
    raw[2 * k] = re;
    raw[2 * k + 1] = im;
  }
  return { dtype: "complex128", raw, length: numbers.length };
}
