// Knyazev, "Toward the optimal preconditioned eigensolver: locally optimal block preconditioned conjugate gradient method"
// (2001). The basis [X, P, W] is kept orthonormal, so it cannot collapse: Hetmaniuk and Lehoucq, "Basis selection in
// LOBPCG" (2006).

import { checkpoint, enterPhase } from "../../backend/control.js";
import { CONJUGATE } from "../../backend/generated/shared.js";
import type { OperatorAction } from "../../matrix/operators/expression.js";
import * as vec from "../../vector/algebra/index.js";
import { allocateValues, copyValues, readValue, subValues, type Values, writeValues } from "../../vector/values.js";
import { ORDINARY_MEMORY, type Workspace } from "../../vector/workspace.js";
import { Basis } from "../basis.js";
import { epsilonOf, probeVector } from "../numbers.js";
import { Small } from "../small/matrix.js";
import { hermitianEigenpairs } from "../small/schur.js";
import type { SpectrumSettings } from "./options.js";
import { type Pencil, productOf } from "./pencil.js";
import type { Found } from "./searches.js";
import { NEAR_ZERO } from "./standing.js";
import { Subspace } from "./subspace.js";

/** Vectors beyond the k that are wanted. They speed up the last ones, whose gap to the next may be small. */
const GUARDS = 2;
/** The products A·V are updated, and so drift. They are computed afresh after so many iterations. */
const REFRESH_EVERY = 25;
/** It gives up after so many iterations in a row that lower neither the residuals nor the values. */
const MOST_IDLE = 20;
const SETTLED = 0.01;

/** The Ritz vectors X, and then the parts P of those that are still moving which lie outside the last X. */
function nextCoefficients(ritz: Small, moving: readonly number[]): Small {
  const { dtype, rows: size, cols: width } = ritz;
  const basis = new Basis(ORDINARY_MEMORY, dtype, size, 2 * width);
  for (let j = 0; j < width; j++) vec.copy(basis.column(j), ritz.column(j));

  let count = width;
  for (const j of moving) {
    const step = allocateValues(dtype, size);
    writeValues(step, width, subValues(ritz.column(j), width, size));
    const { h, left } = basis.project(step, count);
    if (left > 0 && count < size) {
      basis.append(step, count, h);
      count++;
    }
  }

  const coefficients = Small.zeros(dtype, size, count);
  for (let j = 0; j < count; j++) vec.copy(coefficients.column(j), basis.column(j));
  return coefficients;
}

export class Lobpcg {
  readonly #width: number;
  readonly #V: Subspace;
  /** A·V */
  readonly #products: Basis;
  readonly #residual: Values;
  /** Vᴴ·A·V, in a matrix with room for the whole basis. */
  #H: Small;
  #size = 0;

  constructor(
    private readonly pencil: Pencil,
    private readonly preconditioner: OperatorAction,
    private readonly settings: SpectrumSettings,
    space: Workspace,
  ) {
    const { dtype, n, m } = pencil;
    this.#width = Math.min(n, settings.k + GUARDS);
    const capacity = Math.min(n, 3 * this.#width);
    this.#V = new Subspace(space, { where: "eigsh", dtype, n, capacity, metric: m, start: settings.v0 });
    this.#products = new Basis(space, dtype, n, capacity);
    this.#residual = space.vector(dtype, n);
    this.#H = Small.zeros(dtype, capacity, capacity);
  }

  /** Takes in the vector that lies in the next column of V. */
  #admit(): void {
    const j = this.#size++;
    const product = this.#products.column(j);
    this.pencil.a.apply(this.#V.basis.column(j), product);

    const column = this.#V.basis.dots(product, j + 1);
    const row = copyValues(column, CONJUGATE);
    writeValues(this.#H.column(j), 0, column);
    for (let i = 0; i < j; i++) this.#H.set(j, i, readValue(row, i));
  }

  /** Shrinks the basis to X and P. Gives the Ritz values. */
  #rayleighRitz(moving: readonly number[]): number[] {
    const size = this.#size;
    const H = this.#H.resized(size, size);
    const { values, vectors } = hermitianEigenpairs(H);
    const order = [...values.keys()].sort((a, b) => values[a] - values[b]).slice(0, this.#width);

    const Q = nextCoefficients(vectors.pickColumns(order), moving);
    this.#V.basis.combine(0, size, Q.values);
    this.#products.combine(0, size, Q.values);
    this.#H = H.projectedOnto(Q).resized(this.#H.rows, this.#H.cols);
    this.#size = Q.cols;
    return order.map((at) => values[at]);
  }

  /** Makes the basis orthonormal again, and its products true. */
  #refresh(): void {
    const count = this.#size;
    for (this.#size = 0; this.#size < count; ) {
      vec.copy(this.#V.vector, this.#V.basis.column(this.#size));
      this.#V.append(this.#size, 0);
      this.#admit();
    }
  }

  /** Leaves A·x − λ·M·x in the residual. Gives its norm, and that of M·x, both over that of x. */
  #measure(j: number, value: number): { residual: number; weight: number } {
    const { m } = this.pencil;
    const x = this.#V.basis.column(j);
    if (m) m.apply(x, this.#residual);
    else vec.copy(this.#residual, x);

    const [length, weight] = m ? [vec.norm(x), vec.norm(this.#residual)] : [1, 1];
    const residual = vec.assign(this.#residual, [1, this.#products.column(j)], [-value, this.#residual]);
    return { residual: residual / length, weight: weight / length };
  }

  /** Adds a preconditioned residual for each vector that has not converged. Gives how far each is from its goal. */
  #addResiduals(values: readonly number[], leastTolerance: number): number[] {
    const { n } = this.pencil;
    return values.map((value, j) => {
      const { residual, weight } = this.#measure(j, value);
      const shortfall = residual / Math.max(this.settings.rtol * Math.abs(value) * weight, leastTolerance);
      if (shortfall > 1 && this.#size < n) {
        this.preconditioner.apply(this.#residual, this.#V.vector);
        if (this.#V.append(this.#size, 0).length !== undefined) this.#admit();
      }
      return shortfall || 0;
    });
  }

  /**
   * A user's start may be an eigenvector, but not of a smallest value. So the next vector, which began at random, must have
   * converged or settled beside its distance from the wanted ones. This is at most 1 once it has.
   */
  #unrestOfNext(values: readonly number[], shortfalls: readonly number[]): number {
    const { k, v0 } = this.settings;
    if (!v0 || k === values.length) return 0;
    const { residual, weight } = this.#measure(k, values[k]);
    return Math.min(shortfalls[k], residual / (SETTLED * weight * (values[k] - values[k - 1])) || 0);
  }

  /** Nothing if M's rank is too low for the block. */
  run(): Found | undefined {
    const { dtype, n, a, besidePenalties } = this.pencil;
    const { k, rtol, maxIterations } = this.settings;
    const probe = probeVector(dtype, n);
    const size = besidePenalties ?? vec.norm(productOf(a, probe)) / vec.norm(probe);
    const leastTolerance = Math.max(rtol * NEAR_ZERO, 100 * epsilonOf(dtype)) * size;

    enterPhase("iterating");
    while (this.#size < this.#width) {
      if (!this.#V.appendRandom(this.#size)) return undefined;
      this.#admit();
    }

    let moving: number[] = [];
    let least = { shortfall: Infinity, trace: Infinity, iteration: 0 };
    for (let iteration = 1; ; iteration++) {
      checkpoint(iteration, maxIterations);
      const fillsSpace = this.#size === n;
      const values = this.#rayleighRitz(moving);
      if (iteration % REFRESH_EVERY === 0) this.#refresh();
      const shortfalls = this.#addResiduals(values, leastTolerance);
      moving = [...values.keys()].filter((j) => shortfalls[j] > 1);

      const shortfall = Math.max(...shortfalls.slice(0, k), this.#unrestOfNext(values, shortfalls));
      const trace = values.slice(0, k + 1).reduce((sum, value) => sum + value, 0);
      if (shortfall < least.shortfall || trace < least.trace - 10 * k * epsilonOf(dtype) * size)
        least = { shortfall: Math.min(shortfall, least.shortfall), trace: Math.min(trace, least.trace), iteration };

      // At the level of rounding it can go no further, and the true residuals decide.
      const converged = shortfall <= 1 || fillsSpace || (iteration - least.iteration >= MOST_IDLE && shortfall < 100);
      if (converged || iteration >= maxIterations || iteration - least.iteration >= MOST_IDLE)
        return { vectors: this.#V.copyColumns([...values.keys()].slice(0, k)), converged };
    }
  }
}
