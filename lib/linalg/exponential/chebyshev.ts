// exp(t·A)·b for a Hermitian A, by its Chebyshev series: Tal-Ezer and Kosloff, "An accurate and efficient scheme for
// propagating the time dependent Schrödinger equation" (1984). With A = centre·I + radius·X and z = t·radius,
//
//   exp(z·(X − I)) = e^−z · (I₀(z) + 2 Σ Iₖ(z)·Tₖ(X)),   where Iₖ are the modified Bessel functions.
//
// That takes about 9·√z products for a real z, and |z| for an imaginary one.

import { checkpoint } from "../../backend/control.js";
import { firstAsymmetry } from "../../matrix/operations/compare.js";
import * as vec from "../../vector/algebra/index.js";
import type { Complex } from "../../vector/element.js";
import type { Values } from "../../vector/values.js";
import { withWorkspace } from "../../vector/workspace.js";
import { complex, modulus, over, plus, times } from "../complex.js";
import { epsilonOf } from "../numbers.js";
import type { Generator } from "./generator.js";

/** Below this |z|, Taylor's series costs no more than this one and the test for symmetry. */
const LEAST_SIZE = 4;
/** A longer time goes in steps of at most this |z|. */
const STEP_SIZE = 1e4;
const MOST_STEPS = 4000;
/** The rounding is relative to the vector before a step, so one that shrinks by more than this loses too many digits. */
const MOST_SHRINKING = 256;
/** The exponential of a number up to this size is in range. */
const LARGEST_EXPONENT = 600;

/** The series' coefficients, for Re z ≥ 0. They add up to 1, which saves knowing I₀. */
function coefficientsFor(z: Complex): Complex[] {
  // Iₖ / Iₖ₋₁ = 1 / (2k / z + Iₖ₊₁ / Iₖ) is stable downwards, from where the terms are negligible.
  const size = modulus(z);
  const ratios: Complex[] = [];
  let ratio = complex(0);
  for (let k = Math.ceil(size + 15 * Math.cbrt(size) + 30); k >= 1; k--) {
    ratio = over(complex(1), plus(over(complex(2 * k), z), ratio));
    ratios.push(ratio);
  }

  const terms = [complex(1)];
  let term = complex(2);
  for (const next of ratios.reverse()) {
    term = times(term, next);
    terms.push(term);
  }

  const total = terms.reduce(plus);
  const coefficients = terms.map((each) => over(each, total));
  const last = coefficients.findLastIndex((each) => !(modulus(each) < Number.EPSILON / MOST_SHRINKING));
  return coefficients.slice(0, last + 1);
}

/** Nothing if the method does not suit the matrix. What it gives returns nothing if the method does not suit the vector. */
export function chebyshevPropagator(generator: Generator, t: Complex): ((b: Values) => Values | undefined) | undefined {
  const { dtype, n, action, matrix, reach } = generator;
  if (!matrix || !reach || epsilonOf(dtype) < Number.EPSILON) return undefined;

  // X is 1 at the end of the spectrum that grows fastest.
  const [slowest, fastest] = t.re < 0 ? reach.toReversed() : reach;
  const centre = (fastest + slowest) / 2;
  const radius = (fastest - slowest) / 2;
  const size = modulus(times(t, radius));
  const steps = Math.ceil(size / STEP_SIZE);
  const growth = times(t, fastest);
  const isInRange = Math.abs(growth.re) < LARGEST_EXPONENT && Math.abs(Math.log(Math.abs(radius))) < LARGEST_EXPONENT;
  if (!(size >= LEAST_SIZE && steps <= MOST_STEPS && isInRange) || firstAsymmetry(matrix, "hermitian"))
    return undefined;

  const coefficients = coefficientsFor(times(t, radius / steps));
  const factor = times(complex(Math.cos(growth.im), Math.sin(growth.im)), Math.exp(growth.re));

  /** sum = exp(z·(X − I))·sum, by Tₖ₊₁ = 2·X·Tₖ − Tₖ₋₁. Returns the new norm. */
  function applySeries(step: number, [sum, product, ...pair]: Values[]): number {
    let [current, previous] = pair;
    vec.copy(current, sum);
    let norm = vec.assign(sum, [coefficients[0], current], [0, sum]);

    for (let k = 1; k < coefficients.length; k++) {
      checkpoint(step * coefficients.length + k, steps * coefficients.length);
      action.apply(current, product);
      const gain = (k === 1 ? 1 : 2) / radius;
      vec.assign(previous, [gain, product], [-gain * centre, current], [k === 1 ? 0 : -1, previous]);
      [current, previous] = [previous, current];
      norm = vec.assign(sum, [coefficients[k], current], [1, sum]);
    }
    return norm;
  }

  return (b) =>
    withWorkspace((space) => {
      const vectors = [0, 1, 2, 3].map(() => space.vector(dtype, n));
      const [sum, result] = vectors;
      vec.copy(sum, b);

      let exponent = 0;
      for (let step = 0; step < steps; step++) {
        const shift = vec.exponentOf(sum);
        if (!Number.isFinite(shift)) return undefined;
        vec.shift(sum, sum, -shift);
        exponent += shift;

        const before = vec.norm(sum);
        if (!(applySeries(step, vectors) * MOST_SHRINKING >= before)) return undefined;
      }

      vec.assign(result, [factor, sum], [0, result]);
      return vec.shifted(result, exponent);
    });
}
