// Golub and Kahan's bidiagonalization of a tall matrix, with the restarts of Baglama and Reichel, "Augmented implicitly
// restarted Lanczos bidiagonalization methods" (2005). It keeps A·V = U·B, with B upper triangular.

import type { DType } from "../../dtype/table.js";
import type { OperatorAction } from "../../matrix/operators/expression.js";
import type { Shape } from "../../matrix/shape.js";
import * as vec from "../../vector/algebra/index.js";
import { allocateValues, concatenateValues, type Values } from "../../vector/values.js";
import type { Workspace } from "../../vector/workspace.js";
import { toDoubles } from "../numbers.js";
import { singularTripletsOf } from "../small/symmetric.js";
import type { Process } from "./restart.js";
import type { RitzValues } from "./standing.js";
import { lastRowOf, ProjectedMatrix, roomFor, Subspace } from "./subspace.js";

interface Ritz extends RitzValues {
  /** The values in the dtype. */
  readonly exact: Values;
  readonly left: Values;
  readonly right: Values;
}

interface GolubKahanOptions {
  readonly dtype: DType;
  readonly shape: Shape;
  readonly k: number;
  readonly A: OperatorAction;
  readonly adjoint: OperatorAction;
  readonly start?: Values;
}

/** A product has a large part only along the last vector of the other side. */
const RECURRENCE = 1;

export class GolubKahan implements Process<Ritz> {
  readonly dtype: DType;
  readonly n: number;
  readonly room: number;
  readonly U: Subspace;
  readonly V: Subspace;
  /** Of the locked vectors. */
  singularValues: Values;
  readonly #A: OperatorAction;
  readonly #adjoint: OperatorAction;
  readonly #B: ProjectedMatrix;

  constructor(space: Workspace, { dtype, shape: [m, n], k, A, adjoint, start }: GolubKahanOptions) {
    this.dtype = dtype;
    this.n = n;
    this.room = roomFor(k, n);
    this.U = new Subspace(space, { where: "svds", dtype, n: m, capacity: k + this.room });
    this.V = new Subspace(space, { where: "svds", dtype, n, capacity: k + this.room + 1, start });
    this.singularValues = allocateValues(dtype, 0);
    this.#A = A;
    this.#adjoint = adjoint;
    this.#B = new ProjectedMatrix(dtype, this.room);
  }

  start(locked: number): boolean {
    return this.V.appendRandom(locked);
  }

  extend(locked: number, size: number): number | undefined {
    const { U, V } = this;
    this.#A.apply(V.vector, U.vector);
    const { h } = U.append(locked + size, RECURRENCE);
    this.#B.setColumn(size, h, locked);

    this.#adjoint.apply(U.vector, V.vector);
    return V.append(locked + size + 1, RECURRENCE).length;
  }

  project(size: number): Ritz {
    const { values: exact, left, right } = singularTripletsOf(this.#B.leading(size));
    return { exact, left, right, values: toDoubles(exact), tails: lastRowOf(left, size) };
  }

  restart(locked: number, size: number, ritz: Ritz, kept: readonly number[]): void {
    this.U.rotate(locked, { unchanged: 0, size, S: ritz.left, chosen: kept });
    this.V.rotate(locked, { unchanged: 0, size, S: ritz.right, chosen: kept });
    this.V.basis.store(this.V.vector, locked + kept.length);
    this.#B.setDiagonal(ritz.exact, kept);
  }

  lock(locked: number, size: number, ritz: Ritz, chosen: readonly number[]): void {
    this.U.rotate(0, { unchanged: locked, size, S: ritz.left, chosen });
    this.V.rotate(0, { unchanged: locked, size, S: ritz.right, chosen });
    this.singularValues = vec.picked(concatenateValues(this.dtype, [this.singularValues, ritz.exact]), chosen);
  }
}
