// The levels of smoothed aggregation: Vaněk, Mandel and Brezina, "Algebraic multigrid by smoothed aggregation for second
// and fourth order elliptic problems" (1996). An unsymmetric matrix gets its restriction from its adjoint, as in Sala and
// Tuminaro, "A new Petrov-Galerkin smoothed aggregation preconditioner for nonsymmetric linear systems" (2008).

import { checkpoint } from "../../backend/control.js";
import { jacobiMatrix, productBounds } from "../../backend/generated/kernels.js";
import { CONJUGATE } from "../../backend/generated/shared.js";
import { NonzerosError } from "../../errors.js";
import { type Csr, makeCsr, valuesIn, withValues } from "../../matrix/csr.js";
import { overlay, transpose } from "../../matrix/operand.js";
import { firstAsymmetry } from "../../matrix/operations/compare.js";
import { entriesAt } from "../../matrix/operations/diagonal.js";
import { everything } from "../../matrix/selection.js";
import * as vec from "../../vector/algebra/index.js";
import { allocateOutput, copyValues } from "../../vector/values.js";
import { SquareSolver } from "../direct/square-solver.js";
import { epsilonOf } from "../numbers.js";
import { harmful } from "../scaling/exponent-range.js";
import { type Aggregation, aggregate, type NearNull, product } from "./aggregation.js";
import { type Level, levelOf } from "./level.js";

/** Between a level and the next. */
export interface Transfer {
  readonly prolongator: Csr;
  readonly restrictor: Csr;
}

export interface Hierarchy {
  /** The matrix is 2^exponent times that of the first level. */
  readonly exponent: number;
  readonly isHermitian: boolean;
  readonly levels: readonly Level[];
  readonly transfers: readonly Transfer[];
  /** Of the last level. With none, that is only smoothed. */
  readonly solver?: SquareSolver;
}

/** A level of at most so many rows is factored. */
const COARSEST = 400;
const MOST_LEVELS = 25;
/** A coarse level must have at most these shares of the rows and of the entries of the one before. */
const MOST_COARSE_ROWS = 0.8;
const MOST_COARSE_ENTRIES = 1;
/** The multiplications of one Galerkin product, for each entry of the level and each near-null vector. */
const MOST_WORK_PER_ENTRY = 40;
const NEGLIGIBLE_WORK = 1e6;

function smoothed({ a, inverse, radius }: Level, { tentative, strength }: Aggregation, near: NearNull): Csr {
  const arrays = jacobiMatrix(a, inverse.raw, 4 / (3 * radius), strength ?? null, strength ? near.values.raw : null);
  return product(makeCsr(a, a.rows, a.cols, arrays), tentative);
}

function smoothedTransfer(level: Level, aggregation: Aggregation, near: NearNull, isHermitian: boolean): Transfer {
  const prolongator = smoothed(level, aggregation, near);
  if (isHermitian) return { prolongator, restrictor: transpose(prolongator, CONJUGATE) };

  const adjoint = { ...level, a: transpose(level.a, CONJUGATE), inverse: copyValues(level.inverse, CONJUGATE) };
  return {
    prolongator,
    restrictor: transpose(smoothed(adjoint, { ...aggregation, strength: undefined }, near), CONJUGATE),
  };
}

/** R·A·P, or nothing if that would cost or hold far more than A does. */
function galerkinProduct(a: Csr, { prolongator, restrictor }: Transfer, modes: number): Csr | undefined {
  const budget = MOST_WORK_PER_ENTRY * modes * a.indices.length + NEGLIGIBLE_WORK;
  const isAffordable = (left: Csr, right: Csr): boolean =>
    right.itype === "int32" && productBounds(left, right).work <= budget;
  if (!isAffordable(a, prolongator)) return undefined;

  const half = product(a, prolongator);
  const coarse = isAffordable(restrictor, half) ? product(restrictor, half) : undefined;
  return coarse && coarse.indices.length <= Math.max(MOST_COARSE_ENTRIES * a.indices.length, COARSEST ** 2)
    ? coarse
    : undefined;
}

interface Coarsening {
  readonly transfer: Transfer;
  readonly level: Level;
  readonly near: NearNull;
}

/** Nothing where a coarser level would not help. */
function coarsen(level: Level, near: NearNull, isHermitian: boolean): Coarsening | undefined {
  const { a } = level;
  const aggregation = aggregate(level, near);
  if (!aggregation || aggregation.tentative.cols > MOST_COARSE_ROWS * a.rows) return undefined;

  // Around the hubs of a graph, smoothing would fill the coarse matrix in.
  let transfer = smoothedTransfer(level, aggregation, near, isHermitian);
  let coarse = galerkinProduct(a, transfer, near.modes);
  if (!coarse) {
    transfer = { prolongator: aggregation.tentative, restrictor: transpose(aggregation.tentative, CONJUGATE) };
    coarse = galerkinProduct(a, transfer, near.modes);
  }
  if (!coarse || vec.firstNonfinite(valuesIn(coarse)) >= 0) return undefined;

  const next = levelOf(coarse, isHermitian);
  const isUsable = next.bareRow < 0 && Number.isFinite(next.radius) && vec.firstNonfinite(next.inverse) < 0;
  return isUsable ? { transfer, level: next, near: aggregation.coarse } : undefined;
}

/** Nothing for a singular level. An empty row, which a dependent near-null vector leaves, gets the smoother's 1. */
function factorCoarsest({ a, inverse }: Level): SquareSolver | undefined {
  const diagonal = allocateOutput(a.dtype, a.rows);
  vec.invert(diagonal, inverse);
  const all = everything(a.rows);
  const whole = overlay(entriesAt(a, [a.rows, a.rows], all, all, diagonal), a);
  try {
    return SquareSolver.of(
      "lu",
      { where: "amg", a: whole, itype: "int32" },
      { ordering: "auto", allowSingular: false, minRcond: 0 },
    );
  } catch (error) {
    if (error instanceof NonzerosError && error.code === "ERR_SINGULAR") return undefined;
    throw error;
  }
}

function finestLevel(a: Csr, isHermitian: boolean): Level {
  // A slightly raised diagonal makes every level of a singular Neumann problem definite, beyond the rounding of its products.
  const { bareRow, ...level } = levelOf(a, isHermitian, epsilonOf(a.dtype) ** 0.75);
  const row = bareRow >= 0 ? bareRow : vec.firstNonfinite(level.inverse);
  if (row < 0 && Number.isFinite(level.radius)) return level;

  const fault =
    row < 0 ? "a diagonal entry is tiny beside its row" : `the diagonal entry of row ${row} is zero or tiny`;
  throw new NonzerosError("ERR_SINGULAR", `amg: ${fault}, so there is no smoother; try ilu`, row < 0 ? {} : { row });
}

export function buildHierarchy(given: Csr, finest: NearNull): Hierarchy {
  const largest = vec.exponentOf(valuesIn(given));
  const exponent = harmful(given.dtype, largest);
  const a = withValues(given, exponent === 0 ? copyValues(valuesIn(given)) : vec.shifted(valuesIn(given), -exponent));
  const rounding = epsilonOf(a.dtype) ** 0.75;
  const isHermitian = !firstAsymmetry(a, "hermitian", { rtol: 0, atol: rounding * 2 ** (largest - exponent) });

  const levels = [finestLevel(a, isHermitian)];
  const transfers: Transfer[] = [];
  let [last, near] = [levels[0], finest];
  while (last.a.rows > COARSEST && levels.length < MOST_LEVELS) {
    checkpoint(a.rows - last.a.rows, a.rows);
    const next = coarsen(last, near, isHermitian);
    if (!next) return { exponent, isHermitian, levels, transfers };

    [last, near] = [next.level, next.near];
    levels.push(last);
    transfers.push(next.transfer);
  }
  return {
    exponent,
    isHermitian,
    levels,
    transfers,
    solver: last.a.rows <= COARSEST ? factorCoarsest(last) : undefined,
  };
}
