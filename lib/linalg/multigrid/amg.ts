// The public multigrid preconditioner.

import { checkInteger, checkOptions, typeError } from "../../arguments.js";
import { enterPhase } from "../../backend/control.js";
import type { FloatingType } from "../../dtype/promotion.js";
import { type DType, isComplex } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import { FAMILY } from "../../matrix/classes/formats.js";
import { LinearOperator } from "../../matrix/classes/linear-operator.js";
import type { SparseMatrix } from "../../matrix/classes/sparse-matrix.js";
import type { Csr } from "../../matrix/csr.js";
import { type DenseMatrix, denseOf } from "../../matrix/dense-matrix.js";
import { checkSquare, formatShape, shapeError, shapeOf } from "../../matrix/shape.js";
import * as vec from "../../vector/algebra/index.js";
import { castValues } from "../../vector/values.js";
import { checkMatrix } from "../checked-matrix.js";
import { checkFiniteVector } from "../finite.js";
import { fromDoubles } from "../numbers.js";
import type { NearNull } from "./aggregation.js";
import { Cycle } from "./cycle.js";
import { buildHierarchy } from "./hierarchy.js";

/** The settings of `amg`. */
export interface MultigridOptions {
  /** Vectors that `A` nearly annuls, as columns. By default, the constant for each unknown of a block. */
  readonly nullspace?: DenseMatrix;
  /** How many consecutive unknowns belong to one node, such as 3 in elasticity; 1 by default. */
  readonly blockSize?: number;
}

/** What `amg` gives: one multigrid cycle, which approximates the inverse of the matrix. */
export class Multigrid<out D extends DType = DType> extends LinearOperator<D> {
  readonly #cycle: Cycle;

  /** @internal */
  constructor(cycle: Cycle) {
    if (!(cycle instanceof Cycle)) throw new NonzerosError("ERR_ARGUMENT", "new Multigrid: use amg() instead");
    const { dtype, rows } = cycle.hierarchy.levels[0].a;
    super({ kind: "inverse", inverse: cycle, shape: shapeOf(rows, rows), dtype }, FAMILY);
    this.#cycle = cycle;
  }

  /** @internal */
  static cycleOf(value: object): Cycle | undefined {
    return #cycle in value ? value.#cycle : undefined;
  }

  /** The size of each level's matrix, from the given one down. */
  get levels(): { rows: number; nnz: number }[] {
    return this.#cycle.hierarchy.levels.map(({ a }) => ({ rows: a.rows, nnz: a.indices.length }));
  }
}

function checkNearNull({ dtype, rows }: Csr, { nullspace, blockSize = 1 }: MultigridOptions): NearNull {
  const block = checkInteger("amg: blockSize", blockSize, 1);
  if (rows % block !== 0)
    throw shapeError("amg", `the matrix has ${rows} rows, which is no multiple of the blockSize ${block}`);
  if (nullspace === undefined) {
    const constants = new Float64Array(rows * block);
    for (let i = 0; i < rows; i++) constants[i * block + (i % block)] = 1;
    return { values: fromDoubles(dtype, constants), modes: block, block };
  }

  const given = denseOf(nullspace);
  if (!given) throw typeError("amg: nullspace", nullspace, "a DenseMatrix, with one vector in each column");
  const { shape, values } = given.inOrder("row");
  if (shape[0] !== rows || shape[1] === 0)
    throw shapeError("amg", `nullspace is ${formatShape(shape)}, but must have ${rows} rows and at least one column`);
  if (isComplex(values.dtype) && !isComplex(dtype))
    throw new NonzerosError("ERR_TYPE", `amg: nullspace is complex, but the matrix is ${dtype}`);

  const held = castValues(values, dtype);
  checkFiniteVector("amg: nullspace.data", held);
  const exponent = vec.exponentOf(held);
  return { values: vec.shifted(held, Number.isFinite(exponent) ? -exponent : 0), modes: shape[1], block };
}

/**
 * An algebraic multigrid preconditioner, by smoothed aggregation, for diffusion, elasticity and their kin. It is definite
 * if `A` is, so `cg` takes it. It keeps a copy of `A`.
 */
export function amg<D extends DType>(
  A: SparseMatrix<D>,
  options?: MultigridOptions,
): NoInfer<Multigrid<FloatingType<D>>> {
  checkNoExtra("amg", arguments, 2, AFTER_OPTIONS);
  const settings = { ...checkOptions("amg", options, ["nullspace", "blockSize"]) };
  const { a } = checkMatrix("amg", A);
  checkSquare("amg", [a.rows, a.cols]);
  const near = checkNearNull(a, settings);

  enterPhase("factoring");
  return new Multigrid(new Cycle(buildHierarchy(a, near)));
}
