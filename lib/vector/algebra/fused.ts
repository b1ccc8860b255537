// Several steps of an iteration in one pass over memory, which is what bounds their speed.

import * as kernels from "../../backend/generated/kernels.js";
import type { Complex } from "../element.js";
import type { Values } from "../values.js";

export type Term = readonly [factor: Complex | number, vector: Values];

/** The terms of a sum that is assigned to z. The last is of z itself, which is not read if its factor is 0. */
export type Terms = readonly [Term, Term] | readonly [Term, Term, Term];

function partsOf(factor: Complex | number): Complex {
  return typeof factor === "number" ? { re: factor, im: 0 } : factor;
}

function update(z: Values, terms: Terms, probe: Values | undefined): Complex & { squared: number } {
  const [first, second, own] = terms.length === 3 ? terms : [terms[0], undefined, terms[1]];
  if (own[1] !== z) throw new TypeError("the last term of a sum must be of the vector that it is assigned to");

  const a = partsOf(first[0]);
  const b = partsOf(second?.[0] ?? 0);
  const c = partsOf(own[0]);
  return kernels.updateVector({
    dtype: z.dtype,
    n: z.length,
    aRe: a.re,
    aIm: a.im,
    x: first[1].raw,
    bRe: b.re,
    bIm: b.im,
    y: second?.[1].raw,
    cRe: c.re,
    cIm: c.im,
    z: z.raw,
    probe: probe?.raw,
  });
}

/** z = a·x + b·y + c·z, as `assign(z, [a, x], [b, y], [c, z])`. Gives the new ‖z‖. */
export function assign(z: Values, ...terms: Terms): number {
  return Math.sqrt(update(z, terms, undefined).squared);
}

/** As `assign`, and it also gives probeᴴ·z. */
export function assignAndDot(probe: Values, z: Values, ...terms: Terms): { norm: number; dot: Complex } {
  const { squared, re, im } = update(z, terms, probe);
  return { norm: Math.sqrt(squared), dot: { re, im } };
}

/** z = factor·z. Gives the new ‖z‖. */
export function scaleInPlace(z: Values, factor: number): number {
  return assign(z, [factor, z], [0, z]);
}

/** r −= α·q. Gives rᴴ·r and rᴴ·W·r, where W is the diagonal matrix of `weights`, or the identity. */
export function stepResidual(
  r: Values,
  alpha: number,
  q: Values,
  weights?: Values,
): { squaredNorm: number; weightedNorm: number } {
  return kernels.cgResidual(r.dtype, r.length, alpha, q.raw, weights?.raw ?? null, r.raw);
}

interface DirectionStep {
  readonly x: Values;
  readonly alpha: number;
  readonly p: Values;
  readonly beta: number;
  readonly z: Values;
  readonly weights?: Values;
}

/** x += α·p, and then p = W·z + β·p. W is as for `stepResidual`. */
export function stepSolutionAndDirection({ x, alpha, p, beta, z, weights }: DirectionStep): void {
  kernels.cgAdvance({ dtype: x.dtype, n: x.length, alpha, beta, weights: weights?.raw, z: z.raw, p: p.raw, x: x.raw });
}

interface SmoothingStep extends Readonly<Record<"x" | "d" | "b" | "inverse", Values>> {
  /** A·x. With none, x starts from zero. */
  readonly product?: Values;
  readonly momentum: number;
  readonly weight: number;
}

/** d = momentum·d + weight·diag(inverse)·(b − A·x), and then x += d. */
export function smoothingStep({ x, d, b, inverse, product, momentum, weight }: SmoothingStep): void {
  const vectors = { inverse: inverse.raw, b: b.raw, product: product?.raw, d: d.raw, x: x.raw };
  kernels.smoothingStep({ dtype: x.dtype, n: x.length, momentum, weight, ...vectors });
}

type TaylorStep = Readonly<Record<"sum" | "term" | "product" | "factor" | "shift", Values>>;

/** term = factor·(product − shift·term), for one value each of `factor` and `shift`; and sum += term. Gives their norms. */
export function taylorStep({ sum, term, product, factor, shift }: TaylorStep): { term: number; sum: number } {
  const { termSquare, sumSquare } = kernels.taylorStep(
    sum.dtype,
    sum.length,
    factor.raw,
    shift.raw,
    product.raw,
    term.raw,
    sum.raw,
  );
  return { term: Math.sqrt(termSquare), sum: Math.sqrt(sumSquare) };
}
