// The public classes of the factorizations.

import { checkChoice, checkFlag, checkOptions } from "../../arguments.js";
import { markClass } from "../../copies.js";
import type { FloatingType, ResultType } from "../../dtype/promotion.js";
import { type ComplexDType, type DType, isComplex } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { AFTER_OPTIONS, checkNoExtra } from "../../extra-arguments.js";
import type { CSRMatrix } from "../../matrix/classes/formats.js";
import type { SparseMatrix } from "../../matrix/classes/sparse-matrix.js";
import type { DenseMatrix } from "../../matrix/dense-matrix.js";
import { ADJOINT, AS_IS } from "../../matrix/operand.js";
import type { Expression } from "../../matrix/operators/expression.js";
import { checkSquare, formatShape, type Shape, shapeOf } from "../../matrix/shape.js";
import type { Complex } from "../../vector/element.js";
import type { PromotedBy, ScalarInput, Vector, VectorInput, VectorOf } from "../../vector/types.js";
import { checkRightHandSide } from "../right-hand-side.js";
import { Factored, type Orders, refactored } from "./factored.js";
import { inertiaOf } from "./inertia.js";
import type { QrSolver } from "./qr/qr-solver.js";
import type { SquareSolver } from "./square-solver.js";
import type { FactorStats } from "./stats.js";

/** The determinant is `sign · exp(logAbs)`. For a complex matrix, `sign` is on the unit circle. */
export interface LogDet<D extends DType = DType> {
  sign: { [P in DType]: P extends ComplexDType ? Complex : number }[D];
  logAbs: number;
}

/** How many eigenvalues there are of each sign. */
export interface Inertia {
  positive: number;
  negative: number;
  zero: number;
}

/** The settings of a factorization's `solve`. */
export interface FactorSolveOptions {
  /** The matrix itself, which is the default; its transpose; or its adjoint. */
  readonly system?: "A" | "T" | "H";
  /** `false` makes one pair of substitutions, and computes no residual. */
  readonly refine?: boolean;
}

const SOLVE_OPTIONS = ["system", "refine", "out"] as const;
const SYSTEMS = ["A", "T", "H"] as const;
const FLAGS_OF_SYSTEM = { A: AS_IS, T: { transposed: true, conjugated: false }, H: ADJOINT };

const CLASS_NAMES = {
  cholesky: "CholeskyFactorization",
  ldl: "LDLFactorization",
  lu: "LUFactorization",
  qr: "QRFactorization",
};

const SAME_SETTINGS = { advice: "it keeps the first factorization's options; for others, make a new factorization" };

let factoredOf: (value: object) => Factored | undefined;

/** The inverse that a factorization stands for, and `undefined` for anything else. */
export function operatorOfFactorization(where: string, value: unknown): Expression | undefined {
  return typeof value === "object" && value !== null ? factoredOf(value)?.solver.asOperator(where) : undefined;
}

export function stateOf(value: object): Factored | undefined {
  return factoredOf(value);
}

/** The factors of a matrix as it was when they were made. They can also serve as a preconditioner. */
export abstract class Factorization<out D extends DType = DType> {
  readonly #state: Factored;

  static {
    markClass(Factorization);
    factoredOf = (value) => (#state in value ? value.#state : undefined);
  }

  /** @internal */
  constructor(state: Factored) {
    if (!(state instanceof Factored))
      throw new NonzerosError("ERR_ARGUMENT", "new Factorization: use cholesky(), ldl(), lu() or qr() instead");
    this.#state = state;
  }

  /** Which factorization this is. */
  get method(): "cholesky" | "ldl" | "lu" | "qr" {
    return this.#state.solver.kind;
  }

  /** Of the matrix. */
  get shape(): Shape {
    return this.#state.matrix.shape;
  }

  /** Of the factors: the matrix's, or `float64` for integers. */
  get dtype(): D {
    return this.#state.matrix.dtype as D;
  }

  /** The entries of L or R. For LU, those of L and U, with the diagonal counted once. */
  get nnz(): number {
    const { remembered, solver } = this.#state;
    remembered.nnz ??= solver.countEntries();
    return remembered.nnz;
  }

  /** What was done to make the factors. */
  get stats(): FactorStats {
    return this.#state.solver.stats();
  }

  /** Solves with the matrix, and refines the solution. That goes to `out`, if it is given, which may be `b` itself. */
  solve<Out extends Vector | ScalarInput[] | DenseMatrix>(
    b: VectorInput | DenseMatrix,
    options: FactorSolveOptions & { readonly out: Out },
  ): Out;
  solve<E extends DType>(
    b: DenseMatrix<E>,
    options?: FactorSolveOptions,
  ): NoInfer<DenseMatrix<ResultType<D, FloatingType<E>>>>;
  solve<B extends VectorInput>(b: B, options?: FactorSolveOptions): VectorOf<PromotedBy<D, B>>;
  solve(b: unknown, options?: FactorSolveOptions & { readonly out?: unknown }): unknown {
    checkNoExtra("solve", arguments, 2, AFTER_OPTIONS);
    const { system, refine, out } = checkOptions("solve", options, SOLVE_OPTIONS);
    const flags = FLAGS_OF_SYSTEM[checkChoice("solve: system", system ?? "A", SYSTEMS)];
    const refines = checkFlag("solve: refine", refine, true);

    const state = this.#state;
    const { shape, dtype } = state.matrix;
    const columns = checkRightHandSide("solve", b, flags.transposed ? shapeOf(shape[1], shape[0]) : shape, dtype, out);
    const x = refines
      ? state.solver.solve("solve", columns, flags)
      : state.solveUnrefined(columns, flags, out !== undefined);
    return columns.present(x);
  }

  /**
   * Makes these the factors of another matrix of this shape, as `refactor` would. Where they went by rows and the pattern
   * is the same, it keeps the pivots and the storage while they are stable. If it throws, they are those of the old one.
   */
  update(A: SparseMatrix): this {
    checkNoExtra("update", arguments, 1, SAME_SETTINGS);
    this.#state.update(A);
    return this;
  }

  /** Factors another matrix of this shape, by the same method. The analysis is used again, unless the pattern has grown. */
  abstract refactor<E extends DType>(A: SparseMatrix<E>): NoInfer<Factorization<FloatingType<E>>>;

  /** An estimate of 1 / (‖A‖₁·‖A⁻¹‖₁). With `equilibrated`, it is of the scaled matrix, by which singularity is judged. */
  rcond(options?: { equilibrated?: boolean }): number {
    checkNoExtra("rcond", arguments, 1, AFTER_OPTIONS);
    return this.#state.solver.rcond(
      checkFlag("rcond: equilibrated", checkOptions("rcond", options, ["equilibrated"]).equilibrated, false),
    );
  }

  /** The determinant, in a form that cannot overflow. */
  logDet(): LogDet<D> {
    checkNoExtra("logDet", arguments, 0);
    checkSquare("logDet", this.shape);
    const { sign, logAbs } = this.#state.solver.logDet();
    return { sign: isComplex(this.dtype) ? sign : sign.re, logAbs } as LogDet<D>;
  }

  get [Symbol.toStringTag](): string {
    return CLASS_NAMES[this.method];
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    // Counting the entries of a block triangular matrix's factors can cost as much as making them.
    const { blocks } = this.stats;
    const size = blocks > 1 ? `${blocks} diagonal blocks` : `${this.nnz} entries`;
    return `Factorization (${this.method}) ${formatShape(this.shape)}, ${this.dtype}, ${size}`;
  }
}

/** What `cholesky` gives. */
export class CholeskyFactorization<out D extends DType = DType> extends Factorization<D> {
  readonly #state: Factored<SquareSolver>;

  /** @internal */
  constructor(state: Factored<SquareSolver>) {
    super(state);
    this.#state = state;
  }

  /** `L·Lᴴ` */
  factors(): { L: CSRMatrix<D> } & Orders {
    checkNoExtra("factors", arguments, 0);
    return this.#state.present();
  }

  /** Factors another matrix of this shape. The analysis is used again, unless the pattern has grown. */
  refactor<E extends DType>(A: SparseMatrix<E>): NoInfer<CholeskyFactorization<FloatingType<E>>> {
    checkNoExtra("refactor", arguments, 1, SAME_SETTINGS);
    return new CholeskyFactorization(refactored(this.#state, A));
  }
}

/** What `ldl` gives. */
export class LDLFactorization<out D extends DType = DType> extends Factorization<D> {
  readonly #state: Factored<SquareSolver>;

  /** @internal */
  constructor(state: Factored<SquareSolver>) {
    super(state);
    this.#state = state;
  }

  /** `L·D·Lᴴ`, where L has a unit diagonal and D has 1 × 1 and 2 × 2 blocks. */
  factors(): { L: CSRMatrix<D>; D: CSRMatrix<D> } & Orders {
    checkNoExtra("factors", arguments, 0);
    return this.#state.present();
  }

  /** The signs of the eigenvalues. One within rounding of zero counts as zero. Near singularity, counting takes two more factorizations. */
  get inertia(): Inertia {
    const { remembered, solver } = this.#state;
    remembered.inertia ??= inertiaOf(solver.judged);
    return { ...remembered.inertia };
  }

  /** Factors another matrix of this shape, pivoting afresh. The analysis is used again, unless the pattern has grown. */
  refactor<E extends DType>(A: SparseMatrix<E>): NoInfer<LDLFactorization<FloatingType<E>>> {
    checkNoExtra("refactor", arguments, 1, SAME_SETTINGS);
    return new LDLFactorization(refactored(this.#state, A));
  }
}

/** What `lu` gives. */
export class LUFactorization<out D extends DType = DType> extends Factorization<D> {
  readonly #state: Factored<SquareSolver>;

  /** @internal */
  constructor(state: Factored<SquareSolver>) {
    super(state);
    this.#state = state;
  }

  /** `L·U`, where L has a unit diagonal. */
  factors(): { L: CSRMatrix<D>; U: CSRMatrix<D> } & Orders {
    checkNoExtra("factors", arguments, 0);
    return this.#state.present();
  }

  /** Factors another matrix of this shape, pivoting afresh. The analysis is used again, unless the pattern has grown. */
  refactor<E extends DType>(A: SparseMatrix<E>): NoInfer<LUFactorization<FloatingType<E>>> {
    checkNoExtra("refactor", arguments, 1, SAME_SETTINGS);
    return new LUFactorization(refactored(this.#state, A));
  }
}

/** What `qr` gives. */
export class QRFactorization<out D extends DType = DType> extends Factorization<D> {
  readonly #state: Factored<QrSolver>;

  /** @internal */
  constructor(state: Factored<QrSolver>) {
    super(state);
    this.#state = state;
  }

  /** The R of `Q·R`, with a positive diagonal. Its rows from `rank` on are empty, and dependent columns come last. */
  factors(): { R: CSRMatrix<D> } & Orders {
    checkNoExtra("factors", arguments, 0);
    return this.#state.present();
  }

  /** The number of independent columns, to within rounding. */
  get rank(): number {
    return this.#state.solver.rank;
  }

  /** Factors another matrix of this shape. The analysis is used again, unless the pattern has grown. */
  refactor<E extends DType>(A: SparseMatrix<E>): NoInfer<QRFactorization<FloatingType<E>>> {
    checkNoExtra("refactor", arguments, 1, SAME_SETTINGS);
    return new QRFactorization(refactored(this.#state, A));
  }
}

/** The public object for a state, which may have come from another thread. */
export function factorizationOf({
  matrix,
  solver,
}: Pick<Factored, "matrix"> & { solver: SquareSolver | QrSolver }): Factorization {
  if (solver.kind === "qr") return new QRFactorization(new Factored(matrix, solver));
  const Class = { cholesky: CholeskyFactorization, ldl: LDLFactorization, lu: LUFactorization }[solver.kind];
  return new Class(new Factored(matrix, solver));
}
