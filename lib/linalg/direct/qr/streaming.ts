// QR of a very tall matrix that keeps no reflectors: George and Heath, "Solution of sparse linear least squares problems
// using Givens rotations" (1980), with batches of rows in place of single ones.
//
// The right-hand sides ride along as further columns. Each batch of [B C] is stacked under the [R QᴴC] of those before
// it, and the stack is reduced again. What is left at the end is the same problem, with no more rows than columns.

import type { Raw } from "../../../dtype/raw.js";
import { type Csr, makeCsr } from "../../../matrix/csr.js";
import { Dense } from "../../../matrix/dense-record.js";
import { type Operand, operandOf, wholeRows } from "../../../matrix/operand.js";
import { multiplyVector } from "../../../matrix/operations/product.js";
import { type Placed, stackOperands } from "../../../matrix/operations/stack.js";
import { submatrix } from "../../../matrix/operations/submatrix.js";
import { everything, type Range } from "../../../matrix/selection.js";
import { shapeOf } from "../../../matrix/shape.js";
import { allocateValues, subValues, type Values } from "../../../vector/values.js";
import { fromDoubles } from "../../numbers.js";
import { allocateInts, identityOrder, joinOrders, moveEntries } from "../../ordering/permutations.js";
import type { Scaled } from "../../scaling/equilibration.js";
import { type Analysis, analyseColumns } from "../analysis.js";
import { extractOrthogonal } from "../extract.js";
import { type OrthogonalFactors, reflect } from "./orthogonal.js";
import { factorOrthogonally } from "./rank.js";

export interface Stream {
  readonly where: string;
  readonly analysis: Analysis;
  readonly batchRows: number;
}

export interface Reduced {
  /** Of the reduced matrix, which has the singular values of B. */
  readonly factors: OrthogonalFactors;
  /** The right-hand sides of the reduced problem, one after another. */
  readonly sides: Raw;
}

function span(start: number, length: number): Range {
  return { ...everything(length), start };
}

/** For a matrix that has been scaled already. */
function asScaled(a: Csr): Scaled {
  const exponents = allocateInts(0);
  return { a, row: allocateInts(a.rows), col: allocateInts(a.cols), exponents, emptyRow: -1, emptyCol: -1 };
}

/** Some rows of values that lie row by row, as a sparse matrix. */
function denseRows(values: Values, width: number, { start, length }: Range): Operand {
  const indptr = identityOrder(length + 1).map((i) => i * width);
  const indices = identityOrder(length * width).map((k) => k % width);
  const data = subValues(values, start * width, (start + length) * width).raw;
  return operandOf(makeCsr({ dtype: values.dtype, itype: "int32" }, length, width, { indptr, indices, data }));
}

/** The R of the stack, in its own order of columns. The `riders` get no reflectors. */
function triangleOf({ where, analysis }: Stream, stack: Csr, riders: Int32Array): Csr {
  const scaled = asScaled(stack);
  const factors = reflect(where, scaled, analyseColumns(where, scaled, joinOrders(analysis.colOrder, riders)), [
    ...riders,
  ]);

  const { matrices, colOrder } = extractOrthogonal(factors);
  return moveEntries(matrices.R, identityOrder(matrices.R.rows), colOrder);
}

/** Columns first … first + count − 1, one after another. */
function columnsOf(a: Csr, first: number, count: number): Raw {
  const columns = allocateValues(a.dtype, a.rows * count);
  for (let j = 0; j < count; j++) {
    const unit = fromDoubles(a.dtype, new Float64Array(a.cols).fill(1, first + j, first + j + 1));
    multiplyVector(operandOf(a), unit.raw, subValues(columns, j * a.rows, (j + 1) * a.rows).raw);
  }
  return columns.raw;
}

/** `sides` has `count` right-hand sides, one after another. */
export function reduceRows(stream: Stream, { a: b, col }: Scaled, sides: Values, count: number): Reduced {
  const { rows: m, cols: n } = b;
  const riders = identityOrder(n + count).subarray(n);
  const sidesByRows = new Dense(shapeOf(m, count), "column", sides).inOrder("row").values;

  let triangle: Csr | undefined;
  for (let first = 0; first < m; first += stream.batchRows) {
    const batch = span(first, Math.min(stream.batchRows, m - first));
    const top = triangle?.rows ?? 0;
    const blocks: Placed[] = [
      { a: submatrix(operandOf(b), batch, everything(n)), top, left: 0 },
      { a: denseRows(sidesByRows, count, batch), top, left: n },
    ];
    if (triangle) blocks.unshift({ a: operandOf(triangle), top: 0, left: 0 });
    triangle = triangleOf(stream, wholeRows(stackOperands(shapeOf(top + batch.length, n + count), b, blocks)), riders);
  }

  const whole = triangle ?? b;
  const a = wholeRows(submatrix(operandOf(whole), everything(whole.rows), everything(n)));
  const scaled = { ...asScaled(a), col };
  const factors = factorOrthogonally(stream.where, scaled, stream.analysis.colOrder, undefined, m);
  return { factors, sides: columnsOf(whole, n, count) };
}
