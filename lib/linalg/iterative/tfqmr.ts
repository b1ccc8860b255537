// Freund, "A transpose-free quasi-minimal residual algorithm for non-Hermitian linear systems" (1993). An iteration is one
// of its half steps, with one product. The preconditioner is on the right. Beside the paper's vectors it updates the
// residual itself, since the paper's bound on that is loose.

import * as vec from "../../vector/algebra/index.js";
import type { Values } from "../../vector/values.js";
import { complex, modulus, over, times } from "../complex.js";
import { epsilonOf } from "../numbers.js";
import { type IterativeSystem, type Method, preconditioned, type RunEnd } from "./method.js";
import { restartWhileLost, type ShadowEnd } from "./shadow.js";

/** The paper's vectors, with r̃ as `shadow`. `z` is M·y, `u` is A·z, and `product` is A·d. */
type Vectors = Readonly<Record<"shadow" | "w" | "y" | "z" | "u" | "v" | "d" | "product", Values>>;

/** Iterates with the present residual as the shadow one. */
function runWithShadow(system: IterativeSystem, vectors: Vectors): ShadowEnd {
  const { dtype, A, M, x, r, best, isDone } = system;
  const { shadow, w, y, u, v, d, product } = vectors;
  for (const vector of [shadow, w, y]) vec.copy(vector, r);
  let z = preconditioned(M, y, vectors.z);
  A.apply(z, u);
  vec.copy(v, u);

  let tau = vec.norm(r);
  let rho = complex(tau * tau);
  let carried = complex(0); // θ²·η
  let largest = tau;
  const noise = epsilonOf(dtype) * tau;
  for (let steps = 0; ; steps++) {
    const sigma = vec.dotAndSquare(shadow, v);
    if (!(modulus(sigma) > noise * vec.norm(v))) return steps === 0 ? "stuck" : "lost";
    const alpha = over(rho, sigma);

    let latest = { norm: tau, dot: rho };
    for (const half of [0, 1]) {
      if (half === 1) {
        vec.assign(y, [times(alpha, -1), v], [1, y]);
        z = preconditioned(M, y, vectors.z);
        A.apply(z, u);
      }

      latest = vec.assignAndDot(shadow, w, [times(alpha, -1), u], [1, w]);
      const dNorm = vec.assign(d, [1, z], [over(carried, alpha), d]);
      vec.assign(product, [1, u], [over(carried, alpha), product]);

      // The rotation that minimizes the quasi-residual.
      const theta = latest.norm / tau;
      const cosine = 1 / Math.hypot(1, theta);
      const eta = times(alpha, cosine ** 2);
      tau *= theta * cosine;
      carried = times(alpha, (theta * cosine) ** 2);
      if (!Number.isFinite(theta + dNorm)) return "stuck";

      const rNorm = vec.assign(r, [times(eta, -1), product], [1, r]);
      best.beforeStep(rNorm, modulus(eta) * dNorm);
      vec.assign(x, [eta, d], [1, x]);
      if (isDone(rNorm)) return "done";

      // The residual can fall no further than the rounding of the largest w.
      largest = Math.max(largest, latest.norm);
      if (tau <= epsilonOf(dtype) * largest) return "done";
    }
    if (!(modulus(latest.dot) > noise * latest.norm)) return "lost";

    // y = w + β·y, and v = A·M·y + β·(the last A·M·y + β·v).
    const beta = over(latest.dot, rho);
    rho = latest.dot;
    vec.assign(y, [1, w], [beta, y]);
    vec.assign(v, [1, u], [beta, v]);
    z = preconditioned(M, y, vectors.z);
    A.apply(z, u);
    vec.assign(v, [1, u], [beta, v]);
  }
}

function run(system: IterativeSystem): RunEnd {
  const zeros = (): Values => system.space.vector(system.dtype, system.n);
  const vectors = {
    shadow: zeros(),
    w: zeros(),
    y: zeros(),
    z: zeros(),
    u: zeros(),
    v: zeros(),
    d: zeros(),
    product: zeros(),
  };

  return restartWhileLost(system, () => runWithShadow(system, vectors));
}

export const TFQMR: Method = { run };
