// The factors as sparse matrices, of the user's matrix and not of the scaled one.

import { squareRoots } from "../../backend/generated/kernels.js";
import { CONJUGATE } from "../../backend/generated/shared.js";
import { type Csr, compress, dropZeros, makeCsr, sideOfTriangle } from "../../matrix/csr.js";
import { transpose } from "../../matrix/operand.js";
import { scaleLines } from "../../matrix/operations/scale.js";
import * as vec from "../../vector/algebra/index.js";
import { castValues, concatenateValues, copyValues, subValues } from "../../vector/values.js";
import type { CheckedOrdering } from "../ordering/fill-reducing.js";
import {
  allocateInts,
  identityOrder,
  inOrder,
  inverseOrder,
  joinOrders,
  moveEntries,
} from "../ordering/permutations.js";
import { applyScaling, inverseScaling, type Scaling } from "../scaling/equilibration.js";
import type { Judged } from "./attempt.js";
import { pivotsOfFronts, triangleOfFronts } from "./fronts.js";
import type { Pivots } from "./pivots.js";
import type { OrthogonalFactors } from "./qr/orthogonal.js";
import { trianglesOf } from "./triangles.js";

export interface Extracted {
  /** By their names, such as L and U. */
  readonly matrices: Readonly<Record<string, Csr>>;
  readonly rowOrder: Int32Array;
  readonly colOrder: Int32Array;
}

function blockDiagonal({ diagonal, coupling }: Pivots): Csr {
  const { dtype, length: n } = diagonal;
  const above = subValues(coupling, 0, Math.max(n - 1, 0));
  const all = identityOrder(n);
  const early = all.subarray(0, above.length);
  const late = all.subarray(1);

  // The diagonal, the entries above it, and those below it.
  const row = joinOrders(all, early, late);
  const col = joinOrders(all, late, early);
  const data = concatenateValues(dtype, [diagonal, above, copyValues(above, CONJUGATE)]).raw;
  return dropZeros(compress({ dtype, itype: "int32", shape: [n, n], symmetry: "general", row, col, data }));
}

/** L̂·√D̂, unscaled. The scalings of the rows and of the columns differ by one factor throughout. */
function choleskyFactor(lower: Csr, { diagonal }: Pivots, scaling: Scaling): Csr {
  squareRoots(diagonal.dtype, diagonal.length, 2 ** (scaling.row[0] - scaling.col[0]) || 1, diagonal.raw);

  const scaledL = scaleLines(lower, diagonal, "column");
  return applyScaling(scaledL, { row: inverseScaling(scaling).row, col: allocateInts(diagonal.length) });
}

/** With Â = R·A·C = L̂·X̂, A = (R⁻¹·L̂·R)·(R⁻¹·X̂·C⁻¹). */
export function extractSquare(judged: Judged): Extracted {
  const { factors, scaled } = judged;
  const { kind } = factors;
  const triangles = trianglesOf(judged);
  const { rowOrder, colOrder } = triangles;
  const lower = triangles.triangle("lower");
  const scaling = { row: inOrder(scaled.row, rowOrder), col: inOrder(scaled.col, colOrder) };
  if (kind === "cholesky")
    return { matrices: { L: choleskyFactor(lower, factors.pivots(), scaling) }, rowOrder, colOrder };

  const undo = inverseScaling(scaling);
  const L = applyScaling(lower, { row: undo.row, col: scaling.row });
  if (kind === "lu") return { matrices: { L, U: applyScaling(triangles.triangle("upper"), undo) }, rowOrder, colOrder };
  return { matrices: { L, D: applyScaling(blockDiagonal(factors.pivots()), undo) }, rowOrder, colOrder };
}

/** R has a positive diagonal, and as many rows as the matrix has rows or columns, whichever is fewer. */
export function extractOrthogonal({ fronts, scaled, colOrder }: OrthogonalFactors): Extracted {
  const { dtype, n } = fronts;
  const sizes = castValues(vec.partOf("abs", pivotsOfFronts(fronts).diagonal), dtype);
  const square = scaleLines(transpose(triangleOfFronts(fronts, "lower"), CONJUGATE), sizes, "row");

  const rows = Math.min(scaled.a.rows, n);
  const scaledR = makeCsr(square, rows, n, { ...square, indptr: square.indptr.slice(0, rows + 1) });
  const R = applyScaling(scaledR, inverseScaling({ row: allocateInts(rows), col: inOrder(scaled.col, colOrder) }));
  return { matrices: { R }, rowOrder: identityOrder(scaled.a.rows), colOrder };
}

/**
 * The analysis postorders the elimination tree, which moves columns but changes no entry of the factors. That is undone
 * for a user's own order, unless pivoting has moved them too, so that the factors would no longer be triangles.
 */
export function inGivenOrder(extracted: Extracted, ordering: CheckedOrdering): Extracted {
  if (typeof ordering === "string") return extracted;
  const place = inOrder(inverseOrder(ordering), extracted.colOrder);

  const matrices: Record<string, Csr> = {};
  for (const [name, a] of Object.entries(extracted.matrices)) {
    if (a.rows !== a.cols) return extracted;
    matrices[name] = moveEntries(a, place, place);
    const side = sideOfTriangle(matrices[name]);
    if (!side || side !== sideOfTriangle(a)) return extracted;
  }

  const rowOrder = "R" in matrices ? extracted.rowOrder : inOrder(extracted.rowOrder, inverseOrder(place));
  return { matrices, rowOrder, colOrder: ordering };
}
