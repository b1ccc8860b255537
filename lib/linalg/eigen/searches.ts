// Which Lanczos search finds the largest eigenvalues of a pencil, the smallest, or those near a shift.

import { argumentError } from "../../arguments.js";
import { NonzerosError } from "../../errors.js";
import { prepare } from "../../matrix/operators/action.js";
import type { Expression, OperatorAction } from "../../matrix/operators/expression.js";
import type { Values } from "../../vector/values.js";
import { withWorkspace } from "../../vector/workspace.js";
import { predictFactorization } from "../direct/prediction.js";
import type { SquareSolver } from "../direct/square-solver.js";
import { probeVector, recurrenceEpsilonOf } from "../numbers.js";
import { normalized } from "../scaling/exponent-range.js";
import { Lanczos } from "./lanczos.js";
import { Lobpcg } from "./lobpcg.js";
import type { SpectrumSettings } from "./options.js";
import type { Pencil } from "./pencil.js";
import { findBest } from "./restart.js";
import type { Search } from "./standing.js";
import { factorShifted, invertedOperator, plainOperator } from "./transforms.js";

export interface Found {
  /** k columns, the best first. */
  readonly vectors: Values;
  readonly converged: boolean;
}

type Settings = SpectrumSettings;

/** The steps after which it pays to find out what a factorization would cost. */
const PATIENCE = 200;
/** About the steps that a search through a factorization takes, beside four for each value. */
const INVERSE_STEPS = 50;
/** In the pencil's scale, in which the largest entries of A and M are near 1. */
const LOWEST_SHIFT = -1e12;
const MOST_SHIFTS = 40;

function search(
  { dtype, n, m, besidePenalties }: Pencil,
  operator: OperatorAction,
  settings: Search & Settings,
): Found {
  const { k, isGraded, v0: start } = settings;
  return withWorkspace((space) => {
    const lanczos = new Lanczos(space, { where: "eigsh", dtype, n, k, operator, metric: m, start });
    const { values, converged } = findBest(lanczos, settings);
    if (values.length < k) throw argumentError("eigsh: k", k, `at most ${values.length}, the rank of M`);

    // The vectors may hold a little of what the inverse annuls. A singular M hides that from the inner product, and a
    // penalty entry would magnify it in the residual.
    if (isGraded && (m || besidePenalties)) lanczos.purify(k);
    return { vectors: lanczos.subspace.copyColumns([...values.keys()]), converged };
  });
}

/** The eigenvalues nearest the shift are the largest, by size, of the inverse. */
function searchInverse(pencil: Pencil, shifted: SquareSolver, settings: Settings): Found {
  return search(pencil, invertedOperator(pencil, shifted), { ...settings, score: Math.abs, isGraded: true });
}

/** Zero; and for a matrix with penalty entries, on which the plain search is of no use, ever lower shifts too. */
function shiftsToTry({ besidePenalties }: Pencil): number[] {
  if (!besidePenalties) return [0];
  const lower = Array.from({ length: MOST_SHIFTS }, (_, j) => -besidePenalties * 8 ** (j - 1));
  return [0, ...lower.filter((sigma) => sigma >= LOWEST_SHIFT)];
}

/** If A − σ·M is positive semidefinite, the smallest eigenvalues are those nearest σ. */
function searchFromBelow(pencil: Pencil, settings: Settings): Found | undefined {
  const matrix = pencil.matrix();
  if (!matrix) return undefined;

  try {
    for (const sigma of shiftsToTry(pencil)) {
      const shifted = factorShifted(pencil, matrix, sigma);
      if (shifted.kind === "cholesky") return searchInverse(pencil, shifted, settings);
    }
    return undefined;
  } catch (error) {
    if (error instanceof NonzerosError && error.code === "ERR_LIMIT") return undefined;
    throw error;
  }
}

export function searchLargest(pencil: Pencil, settings: Settings, score = (value: number): number => value): Found {
  return search(pencil, plainOperator(pencil), { ...settings, score });
}

/** The steps of the plain search that cost as much as one through a factorization would. */
function stepsWorthFactoring(pencil: Pencil, k: number): number {
  const matrix = pencil.matrix();
  if (!matrix) return Infinity;

  const { factoring, solving } = predictFactorization(matrix, 1);
  const orthogonalizing = pencil.n * (k + 15);
  return (
    (factoring + (INVERSE_STEPS + 4 * k) * (solving + orthogonalizing)) / (matrix.indices.length + orthogonalizing)
  );
}

/** It goes on plainly until that has cost what factoring would, so it takes at most about twice the better way's time. */
export function searchSmallest(pencil: Pencil, settings: Settings): Found {
  const searchPlainly = (givesUp?: Search["givesUp"]): Found =>
    search(pencil, plainOperator(pencil), { ...settings, score: (value) => -value, givesUp });

  // A penalty entry such as 1e20 inflates the norm, so the plain search would take any small value for converged.
  if (!pencil.m && !pencil.besidePenalties) {
    let budget: number | undefined;
    let hasGivenUp = false;
    const first = searchPlainly((iterations, lowest) => {
      // Below a negative eigenvalue, there is no known shift to factor at.
      if (iterations < PATIENCE || lowest < -Math.sqrt(recurrenceEpsilonOf(pencil.dtype))) return false;
      budget ??= stepsWorthFactoring(pencil, settings.k);
      hasGivenUp = iterations >= budget;
      return hasGivenUp;
    });
    if (!hasGivenUp) return first;
  }
  return searchFromBelow(pencil, settings) ?? searchPlainly();
}

export function searchPreconditioned(pencil: Pencil, preconditioner: Expression, settings: Settings): Found {
  const { dtype, n } = pencil;
  const found = withWorkspace((space) => {
    const { action } = normalized(prepare(preconditioner, dtype, space), probeVector(dtype, n), n, space);
    return new Lobpcg(pencil, action, settings, space).run();
  });
  if (found) return found;
  throw new NonzerosError(
    "ERR_NOT_POSITIVE_DEFINITE",
    "eigsh: M is singular, but with a preconditioner it must be definite",
  );
}

export function searchNear(pencil: Pencil, sigma: number, settings: Settings): Found {
  const matrix = pencil.matrix();
  if (!matrix)
    throw new NonzerosError("ERR_ARGUMENT", "eigsh: sigma needs a matrix to factor, but A is made of functions");

  // σ goes to the pencil's scale in two factors, since the whole power of two may be out of range.
  const half = (2 * pencil.massExponent - pencil.exponent) / 2;
  const scaledSigma = sigma && sigma * 2 ** Math.floor(half) * 2 ** Math.ceil(half);
  return searchInverse(pencil, factorShifted(pencil, matrix, scaledSigma), settings);
}
