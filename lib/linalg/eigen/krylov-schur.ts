// Stewart, "A Krylov–Schur algorithm for large eigenproblems" (2001). It keeps A·V = V·H + v·bᴴ, and restarts from the
// invariant subspace of H's best eigenvalues. A real operator has a real basis, and only H's Schur form is complex.
//
// One start vector can show only one copy of a repeated value. So what has converged is locked, and the search goes on
// from a new vector, until a round finds nothing better. That round works on H's trailing block alone: rounding moves the
// locked values of a matrix that is far from normal by more than the tolerance, and they would pass for new ones.

import { checkpoint, enterPhase } from "../../backend/control.js";
import { isComplex } from "../../dtype/table.js";
import type { OperatorAction } from "../../matrix/operators/expression.js";
import type { Complex } from "../../vector/element.js";
import { castValues, readValue, subValues, type Values, writeValues } from "../../vector/values.js";
import { conjugateOf, minus, modulus, toComplexes } from "../complex.js";
import { epsilonOf } from "../numbers.js";
import { Small, smallType } from "../small/matrix.js";
import { realBasisOf, SchurForm } from "../small/schur.js";
import { KEPT_SHARE } from "./restart.js";
import { NEAR_ZERO } from "./standing.js";
import { roomFor, type Subspace } from "./subspace.js";

export interface GeneralSearch {
  readonly k: number;
  /** Higher is better. Conjugates score alike. */
  score(value: Complex): number;
  readonly rtol: number;
  readonly maxIterations: number;
}

export interface RitzPairs {
  /** Complex, and the best first. */
  readonly values: Values;
  /** Whether each is a real eigenvalue of a real operator. */
  readonly isReal: readonly boolean[];
  /** The coefficients of each one's vector in the subspace. */
  readonly coefficients: Small;
  readonly converged: boolean;
}

/** The Schur form of H without its locked rows and columns, with its eigenvalues from the best down. */
interface Projection {
  readonly schur: SchurForm;
  readonly values: readonly Complex[];
  /** For a real operator, the place of each value's conjugate, which for a real value is its own. */
  readonly partners: readonly number[];
}

/** The next best value counts as settled when its residual is this share of its distance from those that are wanted. */
const SETTLED = 0.01;

/** Most of a product usually lies along so many of the last vectors. Taking those out first spares a second full pass. */
const RECENT = 2;

function partnersOf(values: readonly Complex[]): number[] {
  return values.map((value) => {
    const distances = values.map((other) => modulus(minus(other, conjugateOf(value))));
    return distances.indexOf(Math.min(...distances));
  });
}

export class KrylovSchur {
  readonly #room: number;
  readonly #isReal: boolean;
  /** H, with bᴴ in the row below it. */
  #H: Small;
  #size = 0;
  /** The first so many vectors span an invariant subspace, which restarts leave as it is. */
  #locked = 0;
  /** The length of the last step's new part: `undefined` once the basis fills the space. */
  #beta: number | undefined = 0;
  #iterations = 0;

  constructor(
    private readonly operator: OperatorAction,
    private readonly subspace: Subspace,
    private readonly search: GeneralSearch,
  ) {
    this.#room = roomFor(search.k + 1, subspace.n);
    this.#isReal = !isComplex(subspace.dtype);
    this.#H = Small.zeros(smallType(subspace.dtype), this.#room + 1, this.#room);
  }

  get #isSpent(): boolean {
    return this.#iterations >= this.search.maxIterations && this.#size >= this.search.k;
  }

  /** Arnoldi's process, for at least one step. */
  #expand(): void {
    const { operator, subspace } = this;
    do {
      operator.apply(subspace.basis.column(this.#size), subspace.vector);
      const { h, length } = subspace.append(this.#size + 1, RECENT);
      writeValues(this.#H.column(this.#size), 0, castValues(h, this.#H.dtype));
      this.#beta = length;
      this.#size++;
      this.#iterations++;
      checkpoint(this.#iterations, this.search.maxIterations);
    } while (this.#size < this.#room && this.#beta !== undefined && !this.#isSpent);
  }

  #project(): Projection {
    const schur = new SchurForm(this.#H.resized(this.#size, this.#size).trailing(this.#locked));
    const found = toComplexes(schur.T.diagonal());
    const partnersIn = (values: readonly Complex[]): number[] =>
      this.#isReal ? partnersOf(values) : [...values.keys()];

    // A pair gets one score, so that rounding does not part it.
    const scores = partnersIn(found).map((other, at) => this.search.score(found[at]) + this.search.score(found[other]));
    const order = [...found.keys()].sort((a, b) => scores[b] - scores[a] || found[b].im - found[a].im);
    schur.reorder(order);

    const values = order.map((at) => found[at]);
    return { schur, values, partners: partnersIn(values) };
  }

  /** At least `least`, and so many that no conjugate pair is split. */
  #closedCount({ partners }: Projection, least: number): number {
    let count = Math.min(least, partners.length);
    for (let at = 0; at < count; at++) count = Math.max(count, partners[at] + 1);
    return count;
  }

  #tolerancesOf(values: readonly Complex[]): number[] {
    const { rtol } = this.search;
    const least = Math.max(rtol * NEAR_ZERO, 4 * epsilonOf(this.subspace.dtype)) * Math.max(...values.map(modulus));
    return values.map((value) => Math.max(rtol * modulus(value), least));
  }

  /** Of the Ritz vectors that have these coefficients. */
  #residualsOf(coefficients: Small): number[] {
    return toComplexes(coefficients.row(coefficients.rows - 1)).map((tail) => (this.#beta ?? 0) * modulus(tail));
  }

  /** Keeps the locked vectors, and the first `count` Schur vectors. Gives their new row bᴴ. */
  #shrink({ schur }: Projection, count: number): Small {
    const { subspace } = this;
    const [locked, size] = [this.#locked, this.#size];
    const leading = schur.Z.resized(size - locked, count);
    const rotation = this.#isReal ? realBasisOf(leading) : leading;
    const Q = rotation.afterIdentity(locked);
    const coupling = new Small(1, size, this.#H.resized(size + 1, size).row(size)).times(Q);

    this.#H = this.#H
      .resized(size, size)
      .projectedOnto(Q)
      .resized(this.#room + 1, this.#room);
    subspace.basis.combine(locked, size - locked, castValues(rotation.values, subspace.dtype));
    this.#size = locked + count;
    return coupling;
  }

  /** Goes on from the `wanted` best Schur vectors, and a share of the others. */
  #restart(projection: Projection, wanted: number): void {
    const active = projection.values.length;
    const kept = this.#closedCount(projection, wanted + Math.ceil(KEPT_SHARE * (active - wanted)));
    const coupling = this.#shrink(projection, Math.min(kept, active - 1));

    for (let j = 0; j < this.#size; j++) this.#H.set(this.#size, j, readValue(coupling.values, j));
    this.subspace.basis.store(this.subspace.vector, this.#size);
    this.#expand();
  }

  #result({ schur, partners }: Projection, converged: boolean): RitzPairs {
    const { k, rtol } = this.search;
    return {
      values: subValues(schur.T.diagonal(), 0, k),
      isReal: partners.slice(0, k).map((other, at) => this.#isReal && other === at),
      coefficients: schur.eigenvectors(k, rtol),
      converged,
    };
  }

  /** Restarts until the best k values have converged, or the search can go no further. */
  #converge(): { projection: Projection; converged: boolean } {
    const { k, rtol } = this.search;
    for (;;) {
      const projection = this.#project();
      if (this.#beta === undefined) return { projection, converged: true };

      const { schur, values } = projection;
      const wanted = this.#closedCount(projection, k);
      const residuals = this.#residualsOf(schur.eigenvectors(wanted, rtol));
      const ofSchurVectors = this.#residualsOf(schur.Z);

      const converged = this.#tolerancesOf(values)
        .slice(0, k)
        .every((tolerance, at) => Math.max(residuals[at], ofSchurVectors[at]) <= tolerance);
      if (converged || this.#isSpent) return { projection, converged };
      this.#restart(projection, wanted);
    }
  }

  /** Restarts beside the locked vectors, until the best value there is known to beat the last of `found`, or not to. */
  #lookBeyond(found: readonly Complex[]): "better" | "nothing" | "spent" {
    const { score, rtol } = this.search;
    while (this.#beta !== undefined) {
      const projection = this.#project();
      const [best] = projection.values;
      const [residual] = this.#residualsOf(projection.schur.eigenvectors(1, rtol));
      const [tolerance] = this.#tolerancesOf([best, ...found]);

      const distance = score(found[found.length - 1]) - score(best);
      if (residual <= Math.max(tolerance, SETTLED * distance)) return distance < -2 * tolerance ? "better" : "nothing";
      if (this.#isSpent) return "spent";
      this.#restart(projection, 1);
    }

    // The basis fills the space, so H has every value.
    return "better";
  }

  run(): RitzPairs {
    const { k } = this.search;
    enterPhase("iterating");
    this.subspace.appendRandom(0);
    this.#expand();

    for (let round = 0; ; round++) {
      const { projection, converged } = this.#converge();
      if (!converged || this.#beta === undefined || round > k) return this.#result(projection, converged);
      if (this.#isSpent) return this.#result(projection, false);

      // Lock what has converged, and start again from a new vector.
      const wanted = this.#closedCount(projection, k);
      this.#shrink(projection, wanted);
      this.#locked = wanted;
      this.subspace.appendRandom(wanted);
      this.#expand();

      const outcome = this.#lookBeyond(projection.values.slice(0, k));
      this.#locked = 0;
      if (outcome === "better") continue;

      this.#size = wanted;
      return this.#result(this.#project(), outcome === "nothing");
    }
  }
}
