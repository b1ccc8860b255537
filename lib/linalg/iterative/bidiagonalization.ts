// Golub and Kahan's process, on which LSQR and LSMR stand. A preconditioner M is on the right: it works on A·M.

import type { DType } from "../../dtype/table.js";
import * as vec from "../../vector/algebra/index.js";
import type { Values } from "../../vector/values.js";
import { recurrenceEpsilonOf } from "../numbers.js";
import type { IterativeSystem } from "./method.js";

/** Its vectors are kept unscaled: u has the length β, and v the length α. It starts from r, which becomes u. */
export class Bidiagonalization {
  alpha = 0;
  beta: number;
  /** M·v */
  readonly direction: Values;
  readonly #u: Values;
  readonly #v: Values;
  /** For the products with A·M, and with its adjoint. */
  readonly #forward: Values;
  readonly #backward: Values;

  constructor(private readonly system: IterativeSystem) {
    const { dtype, m, n, M, r, space } = system;
    this.#u = r;
    this.#v = space.vector(dtype, n);
    this.direction = M ? space.vector(dtype, n) : this.#v;
    this.#forward = space.vector(dtype, m);
    this.#backward = space.vector(dtype, n);

    this.beta = vec.norm(r);
    this.#makeV();
  }

  /** α·v = Mᴴ·Aᴴ·u − β·v, for unit u and v. */
  #makeV(): void {
    const { M, adjoints } = this.system;
    const v = this.#v;
    adjoints?.A.apply(this.#u, M ? this.direction : this.#backward);
    adjoints?.M?.apply(this.direction, this.#backward);

    const ofLastV = this.alpha && -this.beta / this.alpha;
    this.alpha = vec.assign(v, [1 / this.beta, this.#backward], [ofLastV, v]);
    M?.apply(v, this.direction);
  }

  /** β·u = A·M·v − α·u, for unit u and v; and then the next v. */
  advance(): void {
    const u = this.#u;
    this.system.A.apply(this.direction, this.#forward);
    this.beta = vec.assign(u, [1 / this.alpha, this.#forward], [-this.alpha / this.beta, u]);

    if (this.beta > 0) this.#makeV();
    else this.alpha = 0;
  }
}

/** The estimates of ‖Aᴴ·r‖ fall for ever, so a run also ends where they are far below what the vectors can follow. */
export function isSpent(dtype: DType, gradientShare: number): boolean {
  return !(gradientShare > recurrenceEpsilonOf(dtype) ** 1.5);
}
