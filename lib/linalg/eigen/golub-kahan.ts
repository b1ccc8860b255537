// Golub and Kahan's bidiagonalization of a tall matrix, with the restarts of Baglama and Reichel, "Augmented implicitly
// restarted Lanczos bidiagonalization methods" (2005). It keeps A·V = U·B, with B upper triangular.
import { smallSvd } from "../../backend/generated/kernels.js";
import type { KernelArray } from "../../dtype/raw.js";
import type { DType } from "../../dtype/table.js";
import type { OperatorAction } from "../../matrix/operators/expression.js";
import type { Shape } from "../../matrix/shape.js";
import { allocateValues, concatenateValues, subValues, type Values } from "../../vector/values.js";
import { toDoubles } from "../numbers.js";
import type { Process, RitzValues } from "./restart.js";
import { lastRowOf, Projected, roomFor, Subspace } from "./subspace.js";

interface Ritz extends RitzValues {
  readonly exact: Values;
  readonly left: Values;
  readonly right: Values;
}

export class GolubKahan implements Process<Ritz> {
  readonly n: number;
  readonly room: number;
  readonly left: Subspace;
  readonly right: Subspace;
  readonly arrays: readonly KernelArray[];
  /** Of the locked vectors. */
  singularValues: Values;
  readonly #projected: Projected;

  constructor(
    readonly dtype: DType,
    [m, n]: Shape,
    k: number,
    private readonly matrix: OperatorAction,
    private readonly adjoint: OperatorAction,
  ) {
    this.n = n;
    this.room = roomFor(k, n);
    this.left = new Subspace("svds", dtype, m, k + this.room);
    this.right = new Subspace("svds", dtype, n, k + this.room + 1);
    this.singularValues = allocateValues(dtype, 0);
    this.#projected = new Projected(dtype, this.room);
    this.arrays = [this.left, this.right, matrix, adjoint].flatMap(({ arrays }) => arrays);
  }

  start(locked: number): boolean {
    return this.right.appendRandom(locked);
  }

  extend(locked: number, size: number): number | undefined {
    const { left, right } = this;
    this.matrix.apply(right.vector, left.vector);
    this.#projected.setColumn(size, left.append(locked + size, 1).h, locked);
    this.adjoint.apply(left.vector, right.vector);
    return right.append(locked + size + 1, 1).length;
  }

  project(size: number): Ritz {
    const [exact, left, right] = [size, size * size, size * size].map((length) => allocateValues(this.dtype, length));
    smallSvd(this.dtype, size, this.room, this.#projected.values.raw, exact.raw, left.raw, right.raw);
    return { exact, left, right, values: toDoubles(exact), tails: lastRowOf(left, size) };
  }

  restart(locked: number, size: number, ritz: Ritz, kept: readonly number[]): void {
    for (const side of ["left", "right"] as const) this[side].rotate(locked, 0, size, ritz[side], kept);
    this.right.basis.store(this.right.vector, locked + kept.length);
    this.#projected.setDiagonal(ritz.exact, kept);
  }

  lock(locked: number, size: number, ritz: Ritz, chosen: readonly number[]): void {
    for (const side of ["left", "right"] as const) this[side].rotate(0, locked, size, ritz[side], chosen);
    const all = concatenateValues(this.dtype, [this.singularValues, ritz.exact]);
    this.singularValues = concatenateValues(
      this.dtype,
      chosen.map((at) => subValues(all, at, at + 1)),
    );
  }
}
