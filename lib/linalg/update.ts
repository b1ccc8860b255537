import { updateVector } from "../backend/generated/kernels.js";
import type { Raw } from "../dtype/raw.js";
import type { DType } from "../dtype/table.js";
import type { Complex } from "../vector/element.js";
import { complex } from "./iterative/complex.js";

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
  const { squared, re, im } = updateVector({
    dtype,
    n,
    aRe: a.re,
    aIm: a.im,
    x: x as Raw,
    bRe: b.re,
    bIm: b.im,
    y,
    cRe: c.re,
    cIm: c.im,
    z: z as Raw,
    probe,
  });
  return { norm: Math.sqrt(squared), dot: { re, im } };
}
