// Least squares with a well-conditioned tall matrix B, by the normal equations and refinement: Björck, "Stability
// analysis of the method of seminormal equations" (1987). Each step multiplies the error by about κ²·ε, so while that is
// small, the solution ends as accurate as that of QR.
//
// A dense row would fill all of BᴴB. With the sparse rows S and the dense rows D, this factors [SᴴS Dᴴ; D −I] instead,
// whose Schur complement is BᴴB. S alone need not have full rank.

import type { Raw } from "../../../dtype/raw.js";
import { type Csr, valuesIn, withValues } from "../../../matrix/csr.js";
import { ADJOINT, AS_IS, flip, type Operand, operandOf, wholeRows } from "../../../matrix/operand.js";
import { matmulOperands } from "../../../matrix/operations/binary.js";
import { identityColumns } from "../../../matrix/operations/build.js";
import { multiplyVector } from "../../../matrix/operations/product.js";
import { stackOperands } from "../../../matrix/operations/stack.js";
import { submatrix } from "../../../matrix/operations/submatrix.js";
import { everything, toCoordinates } from "../../../matrix/selection.js";
import { shapeOf } from "../../../matrix/shape.js";
import * as vec from "../../../vector/algebra/index.js";
import { allocateValues, repeatedValue, subValues, type Values, writeValues } from "../../../vector/values.js";
import { type Inverse, inverseAction } from "../../inverse.js";
import { epsilonOf, probeVector } from "../../numbers.js";
import { identityOrder } from "../../ordering/permutations.js";
import { WELL_CONDITIONED } from "../retries.js";
import { factorIfHermitian } from "../square.js";

/** A row is dense if it alone would give BᴴB so many times the entries of B. */
const DENSE_FILL = 10;
const LONGEST_NEVER_DENSE = 64;
/** The border is multiplied by 2 to this power, or equilibration would shrink SᴴS until its pivots were all delayed. */
const BORDER_SHIFT = -30;
const PROBE_STEPS = 3;
/** The most of the error that a step of refinement may leave. */
const SLOWEST_CONVERGENCE = 0.01;
const MOST_STEPS = 12;

export function denseRowsOf(b: Csr): Int32Array {
  const indptr = b.indptr as Int32Array;
  const longest = Math.max(LONGEST_NEVER_DENSE, Math.sqrt(DENSE_FILL * b.indices.length));
  const rows: number[] = [];
  for (let i = 0; i < b.rows; i++) if (indptr[i + 1] - indptr[i] > longest) rows.push(i);
  return Int32Array.from(rows);
}

function gramOf(a: Operand): Operand {
  return matmulOperands(flip(a, ADJOINT), a, a.csr.dtype);
}

function borderedGram(b: Csr, denseRows: Int32Array): Csr {
  const { dtype, cols: n } = b;
  const k = denseRows.length;
  if (k === 0) return wholeRows(gramOf(operandOf(b)));

  const isDense = new Set(denseRows);
  const sparseRows = identityOrder(b.rows).filter((i) => !isDense.has(i));
  const sparse = submatrix(operandOf(b), toCoordinates(sparseRows), everything(n));
  const border = wholeRows(submatrix(operandOf(b), toCoordinates(denseRows), everything(n)));
  const dense = operandOf(withValues(border, vec.shifted(valuesIn(border), BORDER_SHIFT)));
  const corner = {
    ...identityColumns(b, k, everything(k)).csr,
    data: repeatedValue("solve", -(4 ** BORDER_SHIFT), dtype, k).raw,
  };

  const blocks = [
    { a: gramOf(sparse), top: 0, left: 0 },
    { a: flip(dense, ADJOINT), top: 0, left: n },
    { a: dense, top: n, left: 0 },
    { a: operandOf(corner), top: n, left: n },
  ];
  return wholeRows(stackOperands(shapeOf(n + k, n + k), b, blocks));
}

/** Gives x ↦ (BᴴB)⁻¹·x, unless the factors are in doubt. */
function factorGram(where: string, b: Csr, denseRows: Int32Array): ((x: Values) => Values) | undefined {
  const { dtype, cols: n } = b;
  const a = borderedGram(b, denseRows);
  if (a.itype !== "int32") return undefined;

  const judged = factorIfHermitian({ where, a, itype: "int32" }, { ordering: "auto", allowSingular: true }, true);
  if (!judged || judged.verdict.fault || judged.stable) return undefined;

  const action = inverseAction(judged.factors, { dtype, flags: AS_IS, scaling: judged.scaled });
  const bordered = allocateValues(dtype, a.rows);
  return (x) => {
    const solved = allocateValues(dtype, a.rows);
    writeValues(bordered, 0, x);
    action.apply(bordered, solved);
    return subValues(solved, 0, n);
  };
}

function times(a: Operand, x: Values): Values {
  const y = allocateValues(x.dtype, a.transposed ? a.csr.cols : a.csr.rows);
  multiplyVector(a, x.raw, y.raw);
  return y;
}

/** Whether BᴴB has no eigenvalue below `least`, and its factors are accurate enough for refinement to converge. */
function isClearlyRegular(b: Csr, solveGram: (x: Values) => Values, least: number): boolean {
  // Inverse iteration finds the direction in which the factors are the least accurate.
  let x = probeVector(b.dtype, b.cols);
  for (let step = 0; step < PROBE_STEPS; step++) {
    x = solveGram(x);
    vec.scaleInPlace(x, 1 / vec.norm(x));
  }

  // B itself is the judge, since the rounding of BᴴB may be all that keeps that from being singular.
  const image = times(operandOf(b), x);
  const error = solveGram(times(flip(operandOf(b), ADJOINT), image));
  vec.subtractFrom(error, x);
  return vec.norm(image) ** 2 >= least && vec.norm(error) <= SLOWEST_CONVERGENCE;
}

/** Corrects x, from zero, for as long as the corrections shrink. `a` is B for least squares, or Bᴴ for the least norm. */
function refined(a: Operand, solveGram: (x: Values) => Values, b: Values): Values {
  const adjoint = flip(a, ADJOINT);
  const correctionFor = (r: Values): Values =>
    a.transposed ? times(adjoint, solveGram(r)) : solveGram(times(adjoint, r));

  const x = correctionFor(b);
  let last = vec.norm(x);
  const negligible = epsilonOf(x.dtype) * last;
  for (let step = 0; step < MOST_STEPS && last > negligible; step++) {
    const residual = times(a, x);
    vec.subtractFrom(residual, b);
    const correction = correctionFor(residual);
    vec.addScaled(x, 1, correction);

    const size = vec.norm(correction);
    if (!(size < last / 2)) break;
    last = size;
  }
  return x;
}

/**
 * The pseudoinverse of B, whose columns have lengths near 1. Nothing if B is too ill-conditioned, or if it has a singular
 * value below `leastSingularValue`.
 */
export function pseudoinverseByGram(
  where: string,
  b: Csr,
  denseRows: Int32Array,
  leastSingularValue: number,
): Inverse | undefined {
  const { dtype, rows, cols } = b;
  const solveGram = factorGram(where, b, denseRows);

  // Each entry of BᴴB is a sum, whose rounding can reach rows·ε.
  const epsilon = epsilonOf(dtype);
  const least = Math.max(epsilon ** WELL_CONDITIONED, (rows * epsilon) / SLOWEST_CONVERGENCE, leastSingularValue ** 2);
  if (!solveGram || !isClearlyRegular(b, solveGram, least)) return undefined;

  const inverse: Inverse = {
    dtype,
    shape: shapeOf(rows, cols),
    rowOrder: null,
    colOrder: null,
    solve(work: Raw, columns: number, adjoint: boolean): Raw {
      const a = adjoint ? flip(operandOf(b), ADJOINT) : operandOf(b);
      const [given, sought] = adjoint ? [cols, rows] : [rows, cols];
      const sides = { dtype, raw: work, length: given * columns };
      const solutions = allocateValues(dtype, sought * columns);
      for (let j = 0; j < columns; j++)
        writeValues(solutions, j * sought, refined(a, solveGram, subValues(sides, j * given, (j + 1) * given)));
      return solutions.raw;
    },
    keptIn: () => inverse,
  };
  return inverse;
}
