// All that a public factorization holds.

import type { IndexArray } from "../../dtype/raw.js";
import type { DType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { CSRMatrix } from "../../matrix/classes/formats.js";
import { type Types, withIType } from "../../matrix/csr.js";
import { castIndices } from "../../matrix/indices.js";
import type { Flags } from "../../matrix/operand.js";
import { formatShape, type Shape, shapeError, shapeOf } from "../../matrix/shape.js";
import { CompressedStore } from "../../matrix/stores/compressed.js";
import { allocateOutput, type Values } from "../../vector/values.js";
import { type CheckedMatrix, checkMatrix } from "../checked-matrix.js";
import type { RightHandSides } from "../right-hand-side.js";
import type { inertiaOf } from "./inertia.js";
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

function checkSameShape({ where, a }: CheckedMatrix, shape: Shape): void {
  if (a.rows === shape[0] && a.cols === shape[1]) return;
  const found = formatShape([a.rows, a.cols]);
  throw shapeError(where, `A is ${found}, but the factorization is of a ${formatShape(shape)} matrix`);
}

/** What has been worked out from the factors, and lasts until they change. */
interface Remembered {
  nnz?: number;
  inertia?: ReturnType<typeof inertiaOf>;
}

export class Factored<S extends Solver = Solver> {
  remembered: Remembered = {};
  #scratch?: Values;

  constructor(
    public matrix: Described,
    public solver: S,
  ) {}

  static of<S extends Solver>({ a, itype }: CheckedMatrix, solver: S): Factored<S> {
    return new Factored({ shape: shapeOf(a.rows, a.cols), dtype: a.dtype, itype }, solver);
  }

  /** Nothing changes unless it succeeds. */
  update(A: unknown): void {
    const { shape, dtype, itype } = this.matrix;
    const matrix = checkMatrix("update", A, dtype);
    checkSameShape(matrix, shape);
    if (matrix.a.dtype !== dtype) {
      const cause = `A needs ${matrix.a.dtype} factors, but these are ${dtype}`;
      throw new NonzerosError("ERR_TYPE", `update: ${cause}; refactor makes new ones`);
    }

    this.solver = this.solver.update(matrix) as S;
    this.remembered = {};
    if (matrix.itype !== itype) this.matrix = { shape, dtype, itype: matrix.itype };
  }

  /** With `isCopiedOut`, the solution lasts only until the next call. */
  solveUnrefined(b: RightHandSides, flags: Flags, isCopiedOut: boolean): Values {
    const { dtype } = b.values;
    const length = this.matrix.shape[flags.transposed ? 0 : 1] * b.count;
    const usesScratch = isCopiedOut && b.count === 1;
    if (usesScratch && (this.#scratch?.dtype !== dtype || this.#scratch.length !== length))
      this.#scratch = allocateOutput(dtype, length);

    const x = (usesScratch && this.#scratch) || allocateOutput(dtype, length);
    this.solver.solveUnrefined("solve", b, flags, x);
    return x;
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
export function refactored<S extends Solver>({ matrix: old, solver }: Factored<S>, A: unknown): Factored<S> {
  const matrix = checkMatrix("refactor", A);
  checkSameShape(matrix, old.shape);
  return Factored.of(matrix, solver.refactor(matrix) as S);
}
