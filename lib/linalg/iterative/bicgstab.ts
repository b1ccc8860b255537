// Van der Vorst, "Bi-CGSTAB: a fast and smoothly converging variant of Bi-CG" (1992), with the bound on ω of Sleijpen and
// van der Vorst, "Maintaining convergence properties of BiCGstab methods in finite precision arithmetic" (1995).

import * as vec from "../../vector/algebra/index.js";
import type { Complex } from "../../vector/element.js";
import type { Values } from "../../vector/values.js";
import { complex, conjugateOf, modulus, over, times } from "../complex.js";
import { epsilonOf } from "../numbers.js";
import { type IterativeSystem, type Method, preconditioned, type RunEnd } from "./method.js";
import { restartWhileLost, type ShadowEnd } from "./shadow.js";

/** Where t and s are nearer to a right angle than this cosine, the ω that minimises would stall the next step. */
const LEAST_COSINE = 0.1;

/** The paper's vectors, with r̂ as `shadow`. Its s takes the place of r. */
type Vectors = Readonly<Record<"shadow" | "p" | "v" | "t" | "y" | "z", Values>>;

/** The ω that minimises ‖s − ω·t‖, from tᴴ·s and ‖t‖²; but no smaller than the least cosine allows. */
function chooseOmega(ts: Complex & { squared: number }, sNorm: number): Complex {
  const least = (LEAST_COSINE * sNorm) / Math.sqrt(ts.squared);
  let omega = times(ts, 1 / ts.squared);
  if (modulus(omega) < least) omega = modulus(omega) > 0 ? times(omega, least / modulus(omega)) : complex(least);
  return Number.isFinite(modulus(omega)) ? omega : complex(0);
}

/** ‖s − ω·t‖, from its square ‖s‖² − 2·Re(ω̄·tᴴ·s) + |ω|²·‖t‖². */
function predictedResidual(ts: Complex & { squared: number }, sNorm: number, omega: Complex): number {
  const squared = sNorm ** 2 - 2 * (omega.re * ts.re + omega.im * ts.im) + modulus(omega) ** 2 * ts.squared;
  return Math.sqrt(Math.max(squared, 0));
}

/** Iterates with the present residual as the shadow one. */
function runWithShadow(system: IterativeSystem, vectors: Vectors): ShadowEnd {
  const { dtype, A, M, x, r, best, isDone } = system;
  const { shadow, p, v, t } = vectors;
  vec.copy(shadow, r);
  vec.copy(p, r);

  let rho = complex(vec.dotAndSquare(r, r).squared);
  let pNorm = Math.sqrt(rho.re);
  const noise = epsilonOf(dtype) * pNorm;
  for (let steps = 0; ; steps++) {
    // The Bi-CG half: s = r − α·A·M·p.
    const y = preconditioned(M, p, vectors.y);
    A.apply(y, v);
    const vShadow = vec.dotAndSquare(v, shadow);
    if (!(modulus(vShadow) > noise * Math.sqrt(vShadow.squared))) return steps === 0 ? "stuck" : "lost";
    const alpha = over(rho, conjugateOf(vShadow));
    const s = r;
    const sNorm = vec.assign(s, [times(alpha, -1), v], [1, r]);

    // The stabilizing half: r = s − ω·A·M·s.
    const z = preconditioned(M, s, vectors.z);
    A.apply(z, t);
    const ts = vec.dotAndSquare(t, s);
    const omega = chooseOmega(ts, sNorm);

    best.beforeStep(predictedResidual(ts, sNorm, omega), modulus(alpha) * pNorm + modulus(omega) * sNorm);
    vec.assign(x, [alpha, y], [omega, z], [1, x]);
    const { norm: rNorm, dot: nextRho } = vec.assignAndDot(shadow, r, [times(omega, -1), t], [1, s]);
    if (isDone(rNorm)) return "done";
    if (!(modulus(omega) > 0)) return "stuck";
    if (!(modulus(nextRho) > noise * rNorm)) return "lost";

    // p = r + β·(p − ω·v)
    const beta = times(over(nextRho, rho), over(alpha, omega));
    pNorm = vec.assign(p, [1, r], [times(times(beta, omega), -1), v], [beta, p]);
    rho = nextRho;
  }
}

function run(system: IterativeSystem): RunEnd {
  const zeros = (): Values => system.space.vector(system.dtype, system.n);
  const vectors = { shadow: zeros(), p: zeros(), v: zeros(), t: zeros(), y: zeros(), z: zeros() };

  return restartWhileLost(system, () => runWithShadow(system, vectors));
}

export const BICGSTAB: Method = { run };
