// Lanczos's process with full reorthogonalization, for an operator that is self-adjoint in the subspace's inner product.
import { smallEigen, transformValues } from "../../backend/generated/kernels.js";
import type { KernelArray, Raw } from "../../dtype/raw.js";
import type { DType } from "../../dtype/table.js";
import type { OperatorAction } from "../../matrix/operators/expression.js";
import { allocateRaw, allocateValues, type Values } from "../../vector/values.js";
import { toDoubles } from "../numbers.js";
import type { Process, RitzValues } from "./restart.js";
import { lastRowOf, Projected, roomFor, Subspace } from "./subspace.js";

interface Ritz extends RitzValues {
  readonly exact: Values;
  readonly vectors: Values;
}

export class Lanczos implements Process<Ritz> {
  readonly room: number;
  readonly space: Subspace;
  readonly arrays: readonly KernelArray[];
  readonly #projected: Projected;
  readonly #last: Raw;

  constructor(
    readonly dtype: DType,
    readonly n: number,
    k: number,
    private readonly operator: OperatorAction,
    metric?: OperatorAction,
  ) {
    this.room = roomFor(k, n);
    this.space = new Subspace("eigsh", dtype, n, k + this.room + 1, metric);
    this.#projected = new Projected(dtype, this.room);
    this.#last = allocateRaw(dtype, n);
    this.arrays = [this.#last, ...this.space.arrays, ...operator.arrays];
  }

  start(locked: number): boolean {
    return this.space.appendRandom(locked);
  }

  extend(locked: number, size: number): number | undefined {
    transformValues(this.dtype, this.n, 0, this.space.vector, this.#last);
    this.operator.apply(this.#last, this.space.vector);
    const { h, length } = this.space.append(locked + size + 1, 2);
    this.#projected.setColumn(size, h, locked);
    return length;
  }

  project(size: number): Ritz {
    const [exact, vectors] = [allocateValues(this.dtype, size), allocateValues(this.dtype, size * size)];
    smallEigen(this.dtype, size, this.room, this.#projected.values.raw, exact.raw, vectors.raw);
    return { exact, vectors, values: toDoubles(exact), tails: lastRowOf(vectors, size) };
  }

  restart(locked: number, size: number, { exact, vectors }: Ritz, kept: readonly number[]): void {
    this.space.rotate(locked, 0, size, vectors, kept);
    this.space.basis.store(this.space.vector, locked + kept.length);
    this.#projected.setDiagonal(exact, kept);
  }

  lock(locked: number, size: number, { vectors }: Ritz, chosen: readonly number[]): void {
    this.space.rotate(0, locked, size, vectors, chosen);
  }

  /** Applies the operator once more to each of the first vectors, which clears them of what it all but annuls. */
  purify(count: number): void {
    for (let column = 0; column < count; column++) {
      this.space.basis.load(column, this.#last);
      this.operator.apply(this.#last, this.space.vector);
      this.space.append(column, 0);
    }
  }
}
