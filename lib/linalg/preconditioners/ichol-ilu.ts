// Incomplete factorizations, as preconditioners.

import { argumentError, checkNonNegative, checkOptions } from "../../arguments.js";
import type { FloatingType } from "../../dtype/promotion.js";
import type { DType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import { FAMILY } from "../../matrix/classes/formats.js";
import type { LinearOperator } from "../../matrix/classes/linear-operator.js";
import type { SparseMatrix } from "../../matrix/classes/sparse-matrix.js";
import { findEntry, valuesIn } from "../../matrix/csr.js";
import { checkSquare } from "../../matrix/shape.js";
import { checkMatrix } from "../checked-matrix.js";
import { toDoubles } from "../numbers.js";
import { checkOrdering, type Ordering } from "../ordering/fill-reducing.js";
import { matchDiagonal } from "../ordering/matching.js";
import { identityOrder } from "../ordering/permutations.js";
import { equilibrated } from "../scaling/equilibration.js";
import { scaleHermitian } from "../scaling/hermitian.js";
import { singularError } from "../singular.js";
import { factorByRecipe, type IncompleteRecipe } from "./incomplete-factors.js";
import { factorStably } from "./stable-ilu.js";

/** The settings of `ichol` and `ilu`. The matrix's own pattern is always kept. If the factors of `ilu` prove unstable, it
 * tries other values for the settings that are left out here. */
export interface IncompleteOptions {
  /** Fill below this is dropped, once the matrix is scaled to entries near 1. It is 1e-3 for `ichol`, and 1e-4 for `ilu`. */
  readonly dropTolerance?: number;
  /** The most fill in a row, as a multiple of its own entries. It is 2 for `ichol`, and 10 for `ilu`; 0 allows none. */
  readonly fill?: number;
  /** `"auto"` keeps the matrix's order, but for dense rows; or takes `"amd"` if rows had to be exchanged. */
  readonly ordering?: Exclude<Ordering, "nested-dissection">;
}

type Name = "ichol" | "ilu";

const DEFAULTS = { ichol: { dropTolerance: 1e-3, fill: 2 }, ilu: { dropTolerance: 1e-4, fill: 10 } };

/** A copy, so that each option is read once. */
function checkSettings(where: Name, given?: IncompleteOptions): IncompleteOptions {
  return { ...checkOptions(where, given, ["dropTolerance", "fill", "ordering"]) };
}

function recipeOf(where: Name, settings: IncompleteOptions, rowOf: Int32Array): IncompleteRecipe {
  const defaults = DEFAULTS[where];
  const dropTolerance = checkNonNegative(`${where}: dropTolerance`, settings.dropTolerance ?? defaults.dropTolerance);
  const fill = Math.min(checkNonNegative(`${where}: fill`, settings.fill ?? defaults.fill), Number.MAX_SAFE_INTEGER);

  const ordering = checkOrdering(where, settings.ordering, rowOf.length);
  if (ordering === "nested-dissection")
    throw argumentError(`${where}: ordering`, ordering, '"auto", "amd", "natural" or a permutation');
  return { isDefinite: where === "ichol", dropTolerance, fill, ordering, rowOf, shift: 0 };
}

/** Incomplete Cholesky, for `cg` and `minres`. On a pivot that is not positive, it shifts the diagonal and tries again. */
export function ichol<D extends DType>(
  A: SparseMatrix<D>,
  options?: IncompleteOptions,
): NoInfer<LinearOperator<FloatingType<D>>> {
  checkNoExtra("ichol", arguments, 2, AFTER_OPTIONS);
  const scaled = scaleHermitian(checkMatrix("ichol", A), "diagonal");
  const { a } = scaled;
  const values = toDoubles(valuesIn(a));
  for (let row = 0; row < a.rows; row++) {
    if (values[findEntry(a, row, row)] > 0) continue;
    const message = `ichol: the matrix is not positive definite: the diagonal entry of row ${row} is not positive`;
    throw new NonzerosError("ERR_NOT_POSITIVE_DEFINITE", message, { row, column: row });
  }
  const recipe = recipeOf("ichol", checkSettings("ichol", options), identityOrder(a.rows));
  return FAMILY.operator(factorByRecipe(scaled, recipe));
}

/**
 * Incomplete LU, for `gmres` and `bicgstab`. Rows are exchanged first, so the diagonal may have zeros. If the factors
 * would amplify a residual, it tries again with more fill, and then with a shifted diagonal.
 */
export function ilu<D extends DType>(
  A: SparseMatrix<D>,
  options?: IncompleteOptions,
): NoInfer<LinearOperator<FloatingType<D>>> {
  checkNoExtra("ilu", arguments, 2, AFTER_OPTIONS);
  const { a } = checkMatrix("ilu", A);
  checkSquare("ilu", [a.rows, a.cols]);
  const scaled = equilibrated(a, "rows-then-columns");
  const { rowOf, verdict } = matchDiagonal(scaled);
  if (verdict?.fault) throw singularError("ilu", verdict.fault);

  const settings = checkSettings("ilu", options);
  const freedom = { dropTolerance: settings.dropTolerance === undefined, fill: settings.fill === undefined };
  return FAMILY.operator(factorStably(scaled, recipeOf("ilu", settings, rowOf), freedom));
}
