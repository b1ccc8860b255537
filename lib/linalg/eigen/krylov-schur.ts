// Stewart, "A Krylov–Schur algorithm for large eigenproblems" (2001). It keeps A·V = V·H + v·bᴴ, and restarts from the
// invariant subspace of H's best eigenvalues. A real operator has a real basis, and only H's Schur form is complex.
//
// One start vector can show only one copy of a repeated value. So what has converged is deflated, and the search goes on
// from a new vector, until a round finds nothing better.

import { checkpoint, enterPhase } from "../../backend/control.js";
import { isComplex } from "../../dtype/table.js";
import type { OperatorAction } from "../../matrix/operators/expression.js";
import type { Complex } from "../../vector/element.js";
import { castValues, readValue, subValues, type Values, writeValues } from "../../vector/values.js";
import { complex, conjugateOf, minus, modulus, toComplexes } from "../complex.js";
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

/** The Schur form of H, with its eigenvalues from the best down. */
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
    const schur = new SchurForm(this.#H.resized(this.#size, this.#size));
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

  #tolerancesOf({ values }: Projection): number[] {
    const { rtol } = this.search;
    const least = Math.max(rtol * NEAR_ZERO, 4 * epsilonOf(this.subspace.dtype)) * Math.max(...values.map(modulus));
    return values.map((value) => Math.max(rtol * modulus(value), least));
  }

  /** Of the Ritz vectors that have these coefficients. */
  #residualsOf(coefficients: Small): number[] {
    return toComplexes(coefficients.row(this.#size - 1)).map((tail) => (this.#beta ?? 0) * modulus(tail));
  }

  /** Goes on from the first `count` Schur vectors; with `deflates`, as if they had converged, and from a new vector. */
  #restart({ schur }: Projection, count: number, deflates: boolean): void {
    const { subspace } = this;
    const size = this.#size;
    const leading = schur.Z.resized(size, count);
    const Q = this.#isReal ? realBasisOf(leading) : leading;
    const coupling = new Small(1, size, this.#H.resized(size + 1, size).row(size)).times(Q);

    this.#H = this.#H
      .resized(size, size)
      .projectedOnto(Q)
      .resized(this.#room + 1, this.#room);
    subspace.basis.combine(0, size, castValues(Q.values, subspace.dtype));
    this.#size = count;
    if (deflates) {
      subspace.appendRandom(count);
      return;
    }

    for (let j = 0; j < count; j++) this.#H.set(count, j, readValue(coupling.values, j));
    subspace.basis.store(subspace.vector, count);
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

  run(): RitzPairs {
    const { k, score, rtol } = this.search;
    enterPhase("iterating");
    this.subspace.appendRandom(0);

    let deflated: readonly Complex[] = [];
    for (let rounds = 0; ; ) {
      this.#expand();
      const projection = this.#project();
      if (this.#beta === undefined) return this.#result(projection, true);

      const { schur, values } = projection;
      const wanted = this.#closedCount(projection, k);
      const tolerances = this.#tolerancesOf(projection);
      const residuals = this.#residualsOf(schur.eigenvectors(Math.min(wanted + 1, this.#size), rtol));
      const ofSchurVectors = this.#residualsOf(schur.Z);
      const best = values.slice(0, k);
      const haveConverged = best.every((_, at) => Math.max(residuals[at], ofSchurVectors[at]) <= tolerances[at]);

      const isNew = best.some((value, at) => !deflated[at] || score(value) > score(deflated[at]) + 2 * tolerances[at]);
      const next = values.at(wanted) ?? complex(0);
      const isSettled =
        residuals[wanted] <= Math.max(tolerances[wanted], SETTLED * (score(values[k - 1]) - score(next)));
      if (haveConverged && ((!isNew && isSettled) || rounds > k)) return this.#result(projection, true);
      if (this.#isSpent) return this.#result(projection, false);

      const deflates = haveConverged && isNew;
      const kept = deflates
        ? wanted
        : this.#closedCount(projection, wanted + Math.ceil(KEPT_SHARE * (this.#size - wanted)));
      this.#restart(projection, Math.min(kept, this.#size - 1), deflates);
      if (deflates) [deflated, rounds] = [best, rounds + 1];
    }
  }
}
