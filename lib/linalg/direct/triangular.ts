// A triangular matrix is its own factor.
import { solveRows } from "../../backend/generated/kernels.js";
import type { Csr } from "../../matrix/csr.js";
import { diagonal } from "../../matrix/operations/read.js";
import { shapeOf } from "../../matrix/shape.js";
import { CompressedStore } from "../../matrix/stores/compressed.js";
import { allocateValues } from "../../vector/values.js";
import type { CheckedMatrix } from "../checked-matrix.js";
import type { Inverse } from "../inverse.js";
import { equilibrated, rescale, type Scaled } from "../scaling/equilibration.js";
import { dependent, emptyLine, REGULAR_TRIANGLE, singularError, type Verdict } from "../singular.js";
import { summarize } from "./fronts.js";

/** The diagonal, as the pivots that it would be. */
export function summarizeDiagonal(a: Csr): ReturnType<typeof summarize> {
  const values = diagonal("solve", new CompressedStore("csr", a), 0);
  return summarize({ diagonal: values, coupling: allocateValues(a.dtype, a.rows) });
}

function asFactor(scaled: Scaled, isUpper: boolean): { inverse: Inverse; scaled: Scaled; verdict: Verdict } {
  const { a } = scaled;
  const solve: Inverse["solve"] = (work, columns, adjoint) => {
    solveRows({ t: a, upper: isUpper, unit: false, adjoint, columns, x: work });
    return work;
  };
  const inverse = {
    dtype: a.dtype,
    shape: shapeOf(a.rows, a.rows),
    rowOrder: null,
    colOrder: null,
    arrays: [a.indptr, a.indices, a.data],
    solve,
  };
  const { smallest, place } = summarizeDiagonal(a);
  return {
    inverse,
    scaled,
    verdict: emptyLine(scaled) ?? (smallest > 0 ? REGULAR_TRIANGLE : dependent(place, place)),
  };
}

export function factorTriangular(
  { where, a }: CheckedMatrix,
  side: "lower" | "upper",
): { inverse: Inverse; scaled: Scaled } {
  const first = asFactor(equilibrated(a, "rows-then-columns"), side === "upper");
  const rescaled = first.verdict.fault && rescale(a, first.scaled, "rows-then-columns");
  const last = rescaled ? asFactor(rescaled, side === "upper") : first;
  if (last.verdict.fault) throw singularError(where, last.verdict.fault);
  return last;
}
