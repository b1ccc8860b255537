// What the two Lanczos processes share: bases that never break down, and the small matrix between them.

import type { DType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { DenseMatrix } from "../../matrix/dense-matrix.js";
import { Dense } from "../../matrix/dense-record.js";
import { uniformGenerator } from "../../matrix/makers/random.js";
import type { OperatorAction } from "../../matrix/operators/expression.js";
import { shapeOf } from "../../matrix/shape.js";
import * as vec from "../../vector/algebra/index.js";
import { allocateValues, ones, subValues, type Values, writeValues } from "../../vector/values.js";
import type { Workspace } from "../../vector/workspace.js";
import { Basis, type Projection } from "../basis.js";
import { randomValues, toDoubles } from "../numbers.js";
import type { SmallTriangle } from "../small/symmetric.js";

/** The most vectors beside k locked ones. */
export function roomFor(k: number, n: number): number {
  return Math.min(n, Math.max(2 * k + 1, k + 30));
}

interface SubspaceOptions {
  /** Such as "eigsh", for messages. */
  readonly where: string;
  readonly dtype: DType;
  readonly n: number;
  readonly capacity: number;
  /** The M of the inner product xᴴ·M·y. */
  readonly metric?: OperatorAction;
  /** It takes the place of the first random vector. */
  readonly start?: Values;
}

/** Some columns of [I 0; 0 S], where I is unchanged × unchanged, and S is size × size. */
interface Rotation {
  readonly unchanged: number;
  readonly size: number;
  readonly S: Values;
  readonly chosen: readonly number[];
}

export class Subspace {
  readonly dtype: DType;
  readonly n: number;
  readonly basis: Basis;
  /** The newest vector. */
  readonly vector: Values;
  readonly #where: string;
  #start?: Values;
  readonly #draw: () => number = uniformGenerator(1);

  constructor(space: Workspace, { where, dtype, n, capacity, metric, start }: SubspaceOptions) {
    this.#start = start;
    this.#where = where;
    this.dtype = dtype;
    this.n = n;
    this.basis = new Basis(space, dtype, n, Math.min(capacity, n), metric);
    this.vector = space.vector(dtype, n);
  }

  #project(column: number, recent: number): Projection {
    const projection = this.basis.project(this.vector, column, recent);
    if (projection.left < 0)
      throw new NonzerosError("ERR_NOT_POSITIVE_DEFINITE", `${this.#where}: M is not positive definite`);
    if (!Number.isFinite(projection.left))
      throw new NonzerosError("ERR_ARGUMENT", `${this.#where}: a product with A is not finite`);
    return projection;
  }

  /** Puts a random vector in the column. False if those before it leave no space. */
  appendRandom(column: number): boolean {
    if (column >= this.n) return false;
    const start = this.#start;
    this.#start = undefined;
    vec.copy(this.vector, start ?? randomValues(this.dtype, this.n, this.#draw, -0.5));

    const { h, left } = this.#project(column, 0);
    if (left > 0) this.basis.append(this.vector, column, h);
    return left > 0 || (start !== undefined && this.appendRandom(column));
  }

  /**
   * Puts what is new of `vector` in the column, or if nothing is, a random vector. Gives its coefficients in the basis,
   * and the length of what was new: `undefined` if the basis fills the space.
   */
  append(column: number, recent: number): { h: Values; length?: number } {
    const { h, left } = this.#project(column, recent);
    if (left === 0 || column >= this.n) return { h, length: this.appendRandom(column) ? 0 : undefined };

    this.basis.append(this.vector, column, h);
    return { h, length: Math.sqrt(left) };
  }

  /** Replaces the basis from column `first` on by its product with the rotation. */
  rotate(first: number, { unchanged, size, S, chosen }: Rotation): void {
    const height = unchanged + size;
    const one = ones(this.dtype, 1);
    const coefficients = allocateValues(this.dtype, height * chosen.length);
    for (const [k, column] of chosen.entries()) {
      const inS = column - unchanged;
      if (inS < 0) writeValues(coefficients, k * height + column, one);
      else writeValues(coefficients, k * height + unchanged, subValues(S, inS * size, (inS + 1) * size));
    }
    this.basis.combine(first, height, coefficients);
  }

  /** These columns, one after another. Restarts have let their lengths drift, so those are set again. */
  copyColumns(columns: readonly number[]): Values {
    const copies = allocateValues(this.dtype, this.n * columns.length);
    for (const [k, column] of columns.entries()) {
      const copy = subValues(copies, k * this.n, (k + 1) * this.n);
      vec.copy(copy, this.basis.column(column));
      this.basis.store(copy, column);
    }
    return copies;
  }
}

/** The upper triangle of the matrix that the operator is in the basis, without the locked vectors. */
export class ProjectedMatrix {
  #entries: Values;

  constructor(
    dtype: DType,
    private readonly stride: number,
  ) {
    this.#entries = allocateValues(dtype, stride * stride);
  }

  leading(size: number): SmallTriangle {
    return { entries: this.#entries, stride: this.stride, size };
  }

  /** `h` has the coefficients of the locked vectors first. */
  setColumn(column: number, h: Values, locked: number): void {
    writeValues(this.#entries, column * this.stride, subValues(h, locked, locked + column + 1));
  }

  /** Starts again as the diagonal matrix of the chosen values. */
  setDiagonal(diagonal: Values, chosen: readonly number[]): void {
    this.#entries = allocateValues(diagonal.dtype, this.#entries.length);
    for (const [k, at] of chosen.entries())
      writeValues(this.#entries, k * (this.stride + 1), subValues(diagonal, at, at + 1));
  }
}

export function lastRowOf(small: Values, size: number): Float64Array {
  return toDoubles(small).filter((_, at) => at % size === size - 1);
}

/** In row order, as `dense` makes a matrix by default. */
export function matrixOfColumns<D extends DType>(values: Values, rows: number, cols: number): DenseMatrix<D> {
  return new DenseMatrix(new Dense(shapeOf(rows, cols), "column", values).inOrder("row"));
}
