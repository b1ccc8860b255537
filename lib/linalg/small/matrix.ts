// Small dense matrices, to which the Krylov methods reduce a large problem. They are stored by columns.

import { CONJUGATE } from "../../backend/generated/shared.js";
import { promote } from "../../dtype/promotion.js";
import type { DType } from "../../dtype/table.js";
import { Dense } from "../../matrix/dense-record.js";
import { multiplyDense } from "../../matrix/operations/dense.js";
import { shapeOf } from "../../matrix/shape.js";
import * as vec from "../../vector/algebra/index.js";
import { elementOf, type Scalar } from "../../vector/element.js";
import {
  allocateValues,
  castValues,
  copyValues,
  ones,
  subValues,
  type Values,
  writeValues,
} from "../../vector/values.js";

export class Small {
  constructor(
    readonly rows: number,
    readonly cols: number,
    readonly values: Values,
  ) {}

  static zeros(dtype: DType, rows: number, cols: number): Small {
    return new Small(rows, cols, allocateValues(dtype, rows * cols));
  }

  static identity(dtype: DType, n: number): Small {
    const identity = Small.zeros(dtype, n, n);
    identity.setDiagonal(ones(dtype, n));
    return identity;
  }

  #diagonalPlaces(): Float64Array {
    return new Float64Array(this.cols).map((_, k) => k * (this.rows + 1));
  }

  get dtype(): DType {
    return this.values.dtype;
  }

  /** The column itself, and not a copy. */
  column(j: number): Values {
    return subValues(this.values, j * this.rows, (j + 1) * this.rows);
  }

  row(i: number): Values {
    return vec.picked(
      this.values,
      new Float64Array(this.cols).map((_, j) => i + j * this.rows),
    );
  }

  diagonal(): Values {
    return vec.picked(this.values, this.#diagonalPlaces());
  }

  setDiagonal(diagonal: Values): void {
    vec.scatter(this.values, this.#diagonalPlaces(), diagonal);
  }

  addToDiagonal(terms: Values): void {
    const diagonal = this.diagonal();
    vec.addScaled(diagonal, 1, terms);
    this.setDiagonal(diagonal);
  }

  set(i: number, j: number, value: Scalar): void {
    elementOf(this.dtype).write(this.values.raw, i + j * this.rows, value);
  }

  /** A copy of the leading block, with zeros where this matrix is smaller. */
  resized(rows: number, cols: number): Small {
    const block = Small.zeros(this.dtype, rows, cols);
    for (let j = 0; j < Math.min(cols, this.cols); j++)
      writeValues(block.values, j * rows, subValues(this.column(j), 0, Math.min(rows, this.rows)));
    return block;
  }

  /** A copy without the first `count` rows and columns. */
  trailing(count: number): Small {
    const block = Small.zeros(this.dtype, this.rows - count, this.cols - count);
    for (let j = 0; j < block.cols; j++)
      writeValues(block.values, j * block.rows, subValues(this.column(count + j), count, this.rows));
    return block;
  }

  /** [I 0; 0 this], where I is count × count. */
  afterIdentity(count: number): Small {
    const whole = Small.identity(this.dtype, count).resized(count + this.rows, count + this.cols);
    for (let j = 0; j < this.cols; j++) writeValues(whole.column(count + j), count, this.column(j));
    return whole;
  }

  pickColumns(chosen: readonly number[]): Small {
    const picked = Small.zeros(this.dtype, this.rows, chosen.length);
    for (const [k, j] of chosen.entries()) writeValues(picked.values, k * this.rows, this.column(j));
    return picked;
  }

  withValues(values: Values): Small {
    return new Small(this.rows, this.cols, values);
  }

  /** Itself, if it has the dtype already. */
  astype(dtype: DType): Small {
    return this.withValues(castValues(this.values, dtype));
  }

  /** Of the transpose, which in row order has the same values. */
  get #transposedRecord(): Dense {
    return new Dense(shapeOf(this.cols, this.rows), "row", this.values);
  }

  adjoint(): Small {
    return new Small(this.cols, this.rows, copyValues(this.#transposedRecord.inOrder("column").values, CONJUGATE));
  }

  times(other: Small): Small {
    return new Small(this.rows, other.cols, multiplyDense(other.#transposedRecord, this.#transposedRecord).values);
  }

  /** Qᴴ·this·Q */
  projectedOnto(Q: Small): Small {
    return Q.adjoint().times(this.times(Q));
  }
}

/** Small problems are solved in at least double precision. */
export function smallType(dtype: DType): DType {
  return promote(dtype, "float64");
}
