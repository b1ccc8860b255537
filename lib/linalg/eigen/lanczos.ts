// Lanczos's process with full reorthogonalization, for an operator that is self-adjoint in the subspace's inner product.
import type { DType } from "../../dtype/table.js";
import type { OperatorAction } from "../../matrix/operators/expression.js";
import type { Values } from "../../vector/values.js";
import type { Workspace } from "../../vector/workspace.js";
import { toDoubles } from "../numbers.js";
import { eigenpairsOf } from "../small/symmetric.js";
import type { Process } from "./restart.js";
import type { RitzValues } from "./standing.js";
import { lastRowOf, ProjectedMatrix, roomFor, Subspace } from "./subspace.js";

interface Ritz extends RitzValues {
  /** The values in the dtype. */
  readonly exact: Values;
  readonly vectors: Values;
}

interface LanczosOptions {
  readonly where: string;
  readonly dtype: DType;
  readonly n: number;
  readonly k: number;
  readonly operator: OperatorAction;
  readonly metric?: OperatorAction;
  readonly start?: Values;
}

/** A·v has large parts only along v and the vector before it. */
const RECURRENCE = 2;

export class Lanczos implements Process<Ritz> {
  readonly dtype: DType;
  readonly n: number;
  readonly room: number;
  readonly subspace: Subspace;
  readonly #operator: OperatorAction;
  readonly #projected: ProjectedMatrix;

  constructor(space: Workspace, { where, dtype, n, k, operator, metric, start }: LanczosOptions) {
    this.dtype = dtype;
    this.n = n;
    this.room = roomFor(k, n);
    this.subspace = new Subspace(space, { where, dtype, n, capacity: k + this.room + 1, metric, start });
    this.#operator = operator;
    this.#projected = new ProjectedMatrix(dtype, this.room);
  }

  #multiply(column: number): void {
    this.#operator.apply(this.subspace.basis.column(column), this.subspace.vector);
  }

  start(locked: number): boolean {
    return this.subspace.appendRandom(locked);
  }

  extend(locked: number, size: number): number | undefined {
    this.#multiply(locked + size);
    const { h, length } = this.subspace.append(locked + size + 1, RECURRENCE);
    this.#projected.setColumn(size, h, locked);
    return length;
  }

  project(size: number): Ritz {
    const { values: exact, vectors } = eigenpairsOf(this.#projected.leading(size));
    return { exact, vectors, values: toDoubles(exact), tails: lastRowOf(vectors, size) };
  }

  restart(locked: number, size: number, { exact, vectors }: Ritz, kept: readonly number[]): void {
    this.subspace.rotate(locked, { unchanged: 0, size, S: vectors, chosen: kept });
    this.subspace.basis.store(this.subspace.vector, locked + kept.length);
    this.#projected.setDiagonal(exact, kept);
  }

  lock(locked: number, size: number, { vectors }: Ritz, chosen: readonly number[]): void {
    this.subspace.rotate(0, { unchanged: locked, size, S: vectors, chosen });
  }

  /** Applies the operator once more to each of the first vectors, which clears them of what it all but annuls. */
  purify(count: number): void {
    for (let column = 0; column < count; column++) {
      this.#multiply(column);
      this.subspace.append(column, 0);
    }
  }
}
