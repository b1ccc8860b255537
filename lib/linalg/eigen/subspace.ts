// What the two Lanczos processes share: bases that never break down, and the small matrix between them.
import { transformValues } from "../../backend/generated/kernels.js";
import type { KernelArray, Raw } from "../../dtype/raw.js";
import type { DType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { Dense, DenseMatrix } from "../../matrix/dense-matrix.js";
import { uniformGenerator } from "../../matrix/makers/random.js";
import type { OperatorAction } from "../../matrix/operators/expression.js";
import { shapeOf } from "../../matrix/shape.js";
import {
  allocateRaw,
  allocateValues,
  repeatedValue,
  subValues,
  type Values,
  writeValues,
} from "../../vector/values.js";
import { Basis } from "../basis.js";
import { randomValues, toDoubles } from "../numbers.js";

/** The most vectors beside k locked ones. */
export function roomFor(k: number, n: number): number {
  return Math.min(n, Math.max(2 * k + 1, k + 30));
}

export class Subspace {
  readonly basis: Basis;
  /** The newest vector. */
  readonly vector: Raw;
  readonly arrays: readonly KernelArray[];
  readonly #draw: () => number = uniformGenerator(1);

  constructor(
    private readonly where: string,
    readonly dtype: DType,
    readonly n: number,
    capacity: number,
    metric?: OperatorAction,
  ) {
    const [columns, weighted] = [allocateRaw(dtype, n * Math.min(capacity, n)), allocateRaw(dtype, metric ? n : 0)];
    this.basis = new Basis(dtype, n, columns, metric && { action: metric, weighted });
    this.vector = allocateRaw(dtype, n);
    this.arrays = [columns, weighted, this.vector, ...(metric?.arrays ?? [])];
  }

  #project(column: number, recent: number): ReturnType<Basis["project"]> {
    const projected = this.basis.project(this.vector, column, recent);
    if (projected.left < 0)
      throw new NonzerosError("ERR_NOT_POSITIVE_DEFINITE", `${this.where}: M is not positive definite`);
    if (!Number.isFinite(projected.left))
      throw new NonzerosError("ERR_ARGUMENT", `${this.where}: a product with A is not finite`);
    return projected;
  }

  /** Puts a random vector in the column. False if those before it leave no space. */
  appendRandom(column: number): boolean {
    if (column >= this.n) return false;
    transformValues(this.dtype, this.n, 0, randomValues(this.dtype, this.n, this.#draw, -0.5).raw, this.vector);
    const { h, left } = this.#project(column, 0);
    if (left > 0) this.basis.append(this.vector, column, h);
    return left > 0;
  }

  /** Puts what is new of `vector` in the column, or if nothing is, a random one. Gives its coefficients in the basis. */
  append(column: number, recent: number): { h: Values; length?: number } {
    const { h, left } = this.#project(column, recent);
    if (left === 0 || column >= this.n) return { h, length: this.appendRandom(column) ? 0 : undefined };
    this.basis.append(this.vector, column, h);
    return { h, length: Math.sqrt(left) };
  }

  /** Replaces the columns from `first` on by the chosen ones of [I 0; 0 S], where S is size × size. */
  rotate(first: number, unchanged: number, size: number, small: Values, chosen: readonly number[]): void {
    const count = unchanged + size;
    const coefficients = allocateValues(this.dtype, count * chosen.length);
    for (const [k, at] of chosen.entries()) {
      const part =
        at < unchanged
          ? repeatedValue("one", 1, this.dtype, 1)
          : subValues(small, (at - unchanged) * size, (at - unchanged + 1) * size);
      writeValues(coefficients, k * count + Math.min(at, unchanged), part);
    }
    this.basis.combine(first, count, coefficients);
  }

  /** These columns, one after another. Restarts have let their lengths drift, so those are set again. */
  copyColumns(columns: readonly number[]): Values {
    const copy = allocateValues(this.dtype, this.n * columns.length);
    for (const [k, column] of columns.entries()) {
      const { raw } = subValues(copy, k * this.n, (k + 1) * this.n);
      this.basis.load(column, raw);
      this.basis.store(raw, column);
    }
    return copy;
  }
}

/** The upper triangle of the projected matrix, by columns. */
export class Projected {
  values: Values;

  constructor(
    private readonly dtype: DType,
    readonly stride: number,
  ) {
    this.values = allocateValues(dtype, stride * stride);
  }

  /** `h` has the coefficients of the locked vectors first. */
  setColumn(column: number, h: Values, locked: number): void {
    writeValues(this.values, column * this.stride, subValues(h, locked, locked + column + 1));
  }

  setDiagonal(diagonal: Values, chosen: readonly number[]): void {
    this.values = allocateValues(this.dtype, this.values.length);
    for (const [k, at] of chosen.entries())
      writeValues(this.values, k * (this.stride + 1), subValues(diagonal, at, at + 1));
  }
}

export function lastRowOf(small: Values, size: number): Float64Array {
  return toDoubles(small).filter((_, at) => at % size === size - 1);
}

/** In row order, as `dense` makes a matrix by default. */
export function matrixOfColumns<D extends DType>(values: Values, rows: number, cols: number): DenseMatrix<D> {
  return new DenseMatrix(new Dense(shapeOf(rows, cols), "column", values).inOrder("row"));
}
