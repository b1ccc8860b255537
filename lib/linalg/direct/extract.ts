// The factors as sparse matrices, of the user's matrix and not of the scaled one.

import { squareRoots } from "../../backend/generated/kernels.js";
import { CONJUGATE } from "../../backend/generated/shared.js";
import { type Csr, compress, dropZeros, makeCsr, rowIndices, sideOfTriangle, tripletsOf } from "../../matrix/csr.js";
import { transpose } from "../../matrix/operand.js";
import { scaleLines } from "../../matrix/operations/scale.js";
import { applyRealFunction } from "../../matrix/operations/unary.js";
import { castValues, concatenateValues, copyValues, subValues } from "../../vector/values.js";
import type { CheckedOrdering } from "../ordering/fill-reducing.js";
import { allocateInts, identityOrder, inOrder, inverseOrder } from "../ordering/permutations.js";
import { applyScaling, inverseScaling } from "../scaling/equilibration.js";
import { type Fronts, pivotsOf, triangleOf } from "./fronts.js";
import type { OrthogonalFactors } from "./qr/orthogonal.js";
import type { SquareFactors } from "./square.js";

export interface Extracted<Name extends string> {
  readonly matrices: Readonly<Record<Name, Csr>>;
  readonly rowOrder: Int32Array;
  readonly colOrder: Int32Array;
}

function blockDiagonal(fronts: Fronts): Csr {
  const { dtype, n } = fronts;
  const { diagonal, coupling } = pivotsOf(fronts);
  const [all, above] = [identityOrder(n), subValues(coupling, 0, Math.max(n - 1, 0))];
  const [early, late] = [all.subarray(0, above.length), all.subarray(1)];
  const [row, col] = [
    [all, early, late],
    [all, late, early],
  ].map(
    (parts) =>
      concatenateValues(
        "int32",
        parts.map((raw) => ({ dtype: "int32", raw, length: raw.length })),
      ).raw as Int32Array,
  );
  const data = concatenateValues(dtype, [diagonal, above, copyValues(above, CONJUGATE)]).raw;
  return dropZeros(compress({ dtype, itype: "int32", shape: [n, n], symmetry: "general", row, col, data }));
}

/** With Â = R·A·C = L̂·X̂, A = (R⁻¹·L̂·R)·(R⁻¹·X̂·C⁻¹). For Cholesky, R and C differ by one factor throughout. */
export function extractSquare({ fronts, scaled, rowOrder, colOrder }: SquareFactors): Extracted<string> {
  const scaling = { row: inOrder(scaled.row, rowOrder), col: inOrder(scaled.col, colOrder) };
  const undo = inverseScaling(scaling);
  const lower = triangleOf(fronts, false);
  if (fronts.kind === "cholesky") {
    const { diagonal } = pivotsOf(fronts);
    squareRoots(fronts.dtype, fronts.n, 2 ** (scaling.row[0] - scaling.col[0]) || 1, diagonal.raw);
    const L = applyScaling(scaleLines(lower, diagonal, "column"), { row: undo.row, col: allocateInts(fronts.n) });
    return { matrices: { L }, rowOrder, colOrder };
  }
  const L = applyScaling(lower, { row: undo.row, col: scaling.row });
  const other = applyScaling(fronts.kind === "lu" ? triangleOf(fronts, true) : blockDiagonal(fronts), undo);
  return { matrices: { L, [fronts.kind === "lu" ? "U" : "D"]: other }, rowOrder, colOrder };
}

/** R has a positive diagonal, and as many rows as the matrix has rows or columns, whichever is fewer. */
export function extractOrthogonal({ fronts, scaled, colOrder }: OrthogonalFactors): Extracted<"R"> {
  const { dtype, n } = fronts;
  const sizes = castValues(applyRealFunction("abs", pivotsOf(fronts).diagonal), dtype);
  const square = scaleLines(transpose(triangleOf(fronts, false), CONJUGATE), sizes, "row");
  const rows = Math.min(scaled.a.rows, n);
  const R = makeCsr(square, rows, n, { ...square, indptr: square.indptr.slice(0, rows + 1) });
  return {
    matrices: { R: applyScaling(R, inverseScaling({ row: allocateInts(rows), col: inOrder(scaled.col, colOrder) })) },
    rowOrder: identityOrder(scaled.a.rows),
    colOrder,
  };
}

/** The analysis reorders columns in ways that change nothing. That is undone for a user's own order, unless pivoting forbids. */
export function inGivenOrder<Name extends string>(
  extracted: Extracted<Name>,
  ordering: CheckedOrdering,
): Extracted<Name> {
  if (typeof ordering === "string") return extracted;
  const place = inOrder(inverseOrder(ordering), extracted.colOrder);
  const entries = Object.entries<Csr>(extracted.matrices);
  if (entries.some(([, a]) => a.rows !== a.cols)) return extracted;
  const moved = entries.map(
    ([name, a]) =>
      [
        name,
        compress({
          ...tripletsOf(a),
          row: inOrder(place, rowIndices(a) as Int32Array),
          col: inOrder(place, a.indices as Int32Array),
        }),
      ] as const,
  );
  if (moved.some(([, a], k) => !sideOfTriangle(a) || sideOfTriangle(a) !== sideOfTriangle(entries[k][1])))
    return extracted;
  const rowOrder = "R" in extracted.matrices ? extracted.rowOrder : inOrder(extracted.rowOrder, inverseOrder(place));
  return { matrices: Object.fromEntries(moved) as Record<Name, Csr>, rowOrder, colOrder: ordering };
}
