// Van der Vorst, "Bi-CGSTAB: a fast and smoothly converging variant of Bi-CG" (1992), with the bound on ω of Sleijpen and
// van der Vorst, "Maintaining convergence properties of BiCGstab methods in finite precision arithmetic" (1995).

import { innerProduct, transformValues } from "../../backend/generated/kernels.js";
import type { Raw } from "../../dtype/raw.js";
import { epsilonOf } from "../numbers.js";
import { update } from "../update.js";
import { complex, modulus, over, times } from "./complex.js";
import type { IterativeSystem, Method, RunEnd } from "./method.js";

/** Where t and s are nearer to a right angle than this cosine, the ω that minimises would stall the next step. */
const LEAST_COSINE = 0.1;

/** Iterates with the present residual as the shadow one. Gives "lost" when the two have become orthogonal. */
function runWithShadow(system: IterativeSystem): "done" | "lost" | "stuck" {
  const { dtype, n, matrix, preconditioner, x, r, scratch, best, isDone } = system;
  const [shadow, p, v, t, ...preconditioned] = scratch;
  function multiply(given: Raw, k: number, product: Raw): Raw {
    preconditioner?.apply(given, preconditioned[k]);
    matrix.apply(preconditioner ? preconditioned[k] : given, product);
    return preconditioner ? preconditioned[k] : given;
  }
  for (const copy of [shadow, p]) transformValues(dtype, n, 0, r, copy);
  let rho = complex(innerProduct(dtype, n, r, r).squared);
  let directionNorm = Math.sqrt(rho.re);
  const noise = epsilonOf(dtype) * directionNorm;
  for (let steps = 0; ; steps++) {
    const direction = multiply(p, 0, v);
    const { squared, re, im } = innerProduct(dtype, n, v, shadow);
    if (!(Math.hypot(re, im) > noise * Math.sqrt(squared))) return steps === 0 ? "stuck" : "lost";
    const alpha = over(rho, complex(re, -im));
    const halfway = update(dtype, n, [
      [times(alpha, -1), v],
      [1, r],
    ]).norm;
    const second = multiply(r, 1, t);
    const ts = innerProduct(dtype, n, t, r);
    const least = (LEAST_COSINE * halfway) / Math.sqrt(ts.squared);
    let omega = times(ts, 1 / ts.squared);
    if (modulus(omega) < least) omega = modulus(omega) > 0 ? times(omega, least / modulus(omega)) : complex(least);
    if (!Number.isFinite(modulus(omega))) omega = complex(0);

    // ‖s − ω·t‖² = ‖s‖² − 2·Re(ω̄·tᴴs) + |ω|²·‖t‖²
    const nextSquared = halfway ** 2 - 2 * (omega.re * ts.re + omega.im * ts.im) + modulus(omega) ** 2 * ts.squared;
    best.beforeStep(Math.sqrt(Math.max(nextSquared, 0)), modulus(alpha) * directionNorm + modulus(omega) * halfway);
    update(dtype, n, [
      [alpha, direction],
      [omega, second],
      [1, x],
    ]);
    const { norm, dot } = update(
      dtype,
      n,
      [
        [times(omega, -1), t],
        [1, r],
      ],
      shadow,
    );
    if (isDone(norm)) return "done";
    if (!(modulus(omega) > 0)) return "stuck";
    if (!(modulus(dot) > noise * norm)) return "lost";
    const beta = times(over(dot, rho), over(alpha, omega));
    directionNorm = update(dtype, n, [
      [1, r],
      [times(times(beta, omega), -1), v],
      [beta, p],
    ]).norm;
    rho = dot;
  }
}

function run(system: IterativeSystem): RunEnd {
  let outcome = runWithShadow(system);
  while (outcome === "lost" && Number.isFinite(system.refresh())) outcome = runWithShadow(system);
  return outcome === "done" ? "sound" : "broken";
}

export const BICGSTAB: Method = { scratch: ({ n }) => [n, n, n, n, n, n], run };
