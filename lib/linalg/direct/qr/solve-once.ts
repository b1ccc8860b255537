// Least squares and least norm for a single `solve`, where a QR that could be kept would take far more memory than the
// matrix: when there are dense rows, or very many more rows than columns.

import { CONJUGATE } from "../../../backend/generated/shared.js";
import { promote } from "../../../dtype/promotion.js";
import { type Csr, withDType } from "../../../matrix/csr.js";
import { ADJOINT, AS_IS, transpose } from "../../../matrix/operand.js";
import { shapeOf } from "../../../matrix/shape.js";
import { allocateValues, type Values } from "../../../vector/values.js";
import type { CheckedMatrix } from "../../checked-matrix.js";
import { type Inverse, inverseAction } from "../../inverse.js";
import type { RightHandSides } from "../../right-hand-side.js";
import { equilibrated, type Scaled } from "../../scaling/equilibration.js";
import { analyseColumns, leadingColumnsOf } from "../analysis.js";
import { COLUMNS_AT_ONCE, solveRefined } from "../refine.js";
import { arePlainRowsEnough } from "./choose-scaling.js";
import { denseRowsOf, pseudoinverseByGram } from "./normal-equations.js";
import { type OrthogonalFactors, predictedEntries, pseudoinverseOf, remainderTolerance } from "./orthogonal.js";
import { reduceRows, type Stream } from "./streaming.js";

/** A matrix is very tall with so many rows for each column, if it would also have so many entries as a dense one. */
const ROWS_PER_COLUMN = 8;
const LEAST_AREA = 2 ** 21;
/** The normal equations leave the rank to QR unless the least singular value is so many times its tolerance. */
const CLEAR_OF_RANK = 10;
/** The reflectors of one batch of rows may have this many entries, or as many as the matrix and R together. */
const LEAST_BATCH_ENTRIES = 2 ** 18;
const FEWEST_BATCHES = 2;

function isVeryTall({ rows, cols }: Csr): boolean {
  return rows >= ROWS_PER_COLUMN * cols && rows * cols >= LEAST_AREA;
}

/** Nothing if the reflectors are few enough to keep. */
function planStream(where: string, plain: Scaled): Stream | undefined {
  const { a } = plain;
  const analysis = analyseColumns(where, { ...plain }, "auto");
  const inReflectors = predictedEntries(analysis, leadingColumnsOf(a, analysis.colOrder));
  const batches = inReflectors / Math.max(LEAST_BATCH_ENTRIES, a.indices.length / 2 + 2 * analysis.entries);
  if (batches < FEWEST_BATCHES) return undefined;
  return { where, analysis, batchRows: Math.max(Math.ceil(a.rows / batches), 2 * a.cols) };
}

function solveByStream(where: string, b: Csr, sides: RightHandSides): Values | undefined {
  const plain = equilibrated(b, "columns", true);
  const stream = sides.count <= COLUMNS_AT_ONCE ? planStream(where, plain) : undefined;
  if (!stream) return undefined;

  // The factors are made while the right-hand sides go through.
  const { dtype, rows, cols } = b;
  let factors: OrthogonalFactors | undefined;
  const inverse: Inverse = {
    dtype,
    shape: shapeOf(rows, cols),
    rowOrder: null,
    colOrder: null,
    solve(raw, columns) {
      const reduced = reduceRows(stream, plain, { dtype, raw, length: rows * columns }, columns);
      factors = reduced.factors;

      const x = allocateValues(dtype, cols * columns);
      const given = { dtype, raw: reduced.sides, length: factors.scaled.a.rows * columns };
      inverseAction(pseudoinverseOf(factors), { dtype, flags: AS_IS, columns }).apply(given, x);
      return x.raw;
    },
    keptIn: () => inverse,
  };
  const { x } = solveRefined(inverse, plain, sides, AS_IS);

  const rankOf = (scaled: Scaled): number => reduceRows(stream, scaled, allocateValues(dtype, 0), 0).factors.rank;
  return factors && arePlainRowsEnough(b, factors, rankOf) ? x : undefined;
}

/** Nothing if an ordinary QR is as good, or is needed. */
export function solveWithoutReflectors({ where, a }: CheckedMatrix, given: RightHandSides): Values | undefined {
  const isWide = a.rows < a.cols;
  const b = isWide ? transpose(a, CONJUGATE) : a;
  const denseRows = denseRowsOf(b);
  if (denseRows.length === 0 && !isVeryTall(b)) return undefined;

  // Both ways give a solution that no further step would improve.
  const sides = { values: given.values, count: given.count, isUnrefined: true };
  const precise = equilibrated(withDType(b, promote(b.dtype, "float64")), "columns", true);
  const inverse = pseudoinverseByGram(where, precise.a, denseRows, CLEAR_OF_RANK * remainderTolerance(b));
  if (inverse) return solveRefined(inverse, precise, sides, isWide ? ADJOINT : AS_IS).x;

  return isWide || denseRows.length > 0 ? undefined : solveByStream(where, b, sides);
}
