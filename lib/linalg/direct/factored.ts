// All that a public factorization holds.

import type { IndexArray } from "../../dtype/raw.js";
import type { DType } from "../../dtype/table.js";
import { CSRMatrix } from "../../matrix/classes/formats.js";
import { type Types, withIType } from "../../matrix/csr.js";
import { castIndices } from "../../matrix/indices.js";
import { formatShape, isSameShape, type Shape, shapeError, shapeOf } from "../../matrix/shape.js";
import { CompressedStore } from "../../matrix/stores/compressed.js";
import { type CheckedMatrix, checkMatrix } from "../checked-matrix.js";
import type { Solver } from "./solver.js";

/** The factors are those of `A.permute(rowOrder, colOrder)`. */
export interface Orders {
  rowOrder: IndexArray;
  colOrder: IndexArray;
}

/** What is remembered of the user's matrix. The dtype is that of the factors. */
interface Described extends Types {
  readonly shape: Shape;
}

export class Factored<S extends Solver = Solver> {
  constructor(
    readonly matrix: Described,
    readonly solver: S,
  ) {}

  static of<S extends Solver>({ a, itype }: CheckedMatrix, solver: S): Factored<S> {
    return new Factored({ shape: shapeOf(a.rows, a.cols), dtype: a.dtype, itype }, solver);
  }

  /** The factors and their orders, with the user's index type. */
  present<D extends DType, Name extends string>(): Record<Name, CSRMatrix<D>> & Orders {
    const { itype } = this.matrix;
    const { matrices, rowOrder, colOrder } = this.solver.extract();

    const named: Record<string, CSRMatrix> = {};
    for (const [name, a] of Object.entries(matrices))
      named[name] = new CSRMatrix(new CompressedStore("csr", withIType(a, itype)));
    return {
      ...(named as Record<Name, CSRMatrix<D>>),
      rowOrder: castIndices(rowOrder.slice(), itype),
      colOrder: castIndices(colOrder.slice(), itype),
    };
  }
}

/** Another matrix of the same shape, factored with the same settings and, if its pattern fits, the same analysis. */
export function refactored<S extends Solver & { refactor(matrix: CheckedMatrix): S }>(
  { matrix: old, solver }: Factored<S>,
  A: unknown,
): Factored<S> {
  const matrix = checkMatrix("refactor", A);
  const shape = shapeOf(matrix.a.rows, matrix.a.cols);
  if (!isSameShape(shape, old.shape))
    throw shapeError(
      "refactor",
      `A is ${formatShape(shape)}, but the factorization is of a ${formatShape(old.shape)} matrix`,
    );
  return Factored.of(matrix, solver.refactor(matrix));
}
