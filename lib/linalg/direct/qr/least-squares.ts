// QR as users see it: of a matrix of any shape and rank. It factors the matrix or its adjoint, whichever is tall.

import { putScaled, takeScaled } from "../../../backend/generated/kernels.js";
import { CONJUGATE } from "../../../backend/generated/shared.js";
import { promote } from "../../../dtype/promotion.js";
import { DTYPE_TABLE, type DType } from "../../../dtype/table.js";
import { valuesIn, withDType, withValues } from "../../../matrix/csr.js";
import { ADJOINT, adjointOp, combineFlags, type Flags, transpose } from "../../../matrix/operand.js";
import { allocateValues, copyValues, subValues } from "../../../vector/values.js";
import type { CheckedMatrix } from "../../checked-matrix.js";
import { epsilonOf } from "../../numbers.js";
import type { CheckedOrdering } from "../../ordering/fill-reducing.js";
import { allocateInts } from "../../ordering/permutations.js";
import type { RightHandSides } from "../../right-hand-side.js";
import type { Analysis } from "../analysis.js";
import { type Refined, solveRefined } from "../refine.js";
import { factorForSolving, factorWithPlainRows } from "./choose-scaling.js";
import { type OrthogonalFactors, projectOntoRange, pseudoinverseOf } from "./orthogonal.js";

export class LeastSquares {
  readonly isWide: boolean;
  /** Of the adjoint, if the matrix is wide. */
  readonly tall: OrthogonalFactors;
  readonly matrix: CheckedMatrix;
  readonly ordering: CheckedOrdering;
  #other?: OrthogonalFactors;
  #wider?: LeastSquares;

  /** A permutation is of the matrix's columns, so it does not order a wide one's adjoint. `tall` may be known. */
  constructor(matrix: CheckedMatrix, ordering: CheckedOrdering, previous?: Analysis, tall?: OrthogonalFactors) {
    const { where, a } = matrix;
    this.isWide = a.rows < a.cols;
    this.matrix = { ...matrix, a: withValues(a, copyValues(valuesIn(a))) };
    this.ordering = ordering;
    this.tall =
      tall ??
      factorForSolving(
        {
          where,
          b: this.isWide ? transpose(a, CONJUGATE) : a,
          ordering: this.isWide && typeof ordering !== "string" ? "auto" : ordering,
        },
        previous,
      );
  }

  /** Of the adjoint of what `tall` factors. */
  get other(): OrthogonalFactors {
    const { where, a } = this.matrix;
    this.#other ??= factorWithPlainRows({
      where,
      b: this.isWide ? a : transpose(a, CONJUGATE),
      ordering: this.isWide ? this.ordering : "auto",
    });
    return this.#other;
  }

  /** Of the matrix itself, with no scaling of its rows, which R would show. */
  get withPlainRows(): OrthogonalFactors {
    const { where, a } = this.matrix;
    if (a.rows !== a.cols) return this.isWide ? this.other : this.tall;
    return factorWithPlainRows({ where, b: a, ordering: this.ordering }, this.tall.analysis);
  }

  #inDType(dtype: DType): LeastSquares {
    return new LeastSquares({ ...this.matrix, a: withDType(this.matrix.a, dtype) }, this.ordering, this.tall.analysis);
  }

  /** Refinement cannot make up for the rounding of a least-squares solution, so a more precise b gets its own factors. */
  #inPrecisionOf(dtype: DType): LeastSquares {
    const { a } = this.matrix;
    if (DTYPE_TABLE[dtype].bits <= DTYPE_TABLE[a.dtype].bits) return this;
    const wider = promote(a.dtype, dtype);
    if (this.#wider?.tall.fronts.dtype !== wider) this.#wider = this.#inDType(wider);
    return this.#wider;
  }

  /** The part of each column that the adjoint of the tall matrix can reach. */
  #projected({ values, count, isUnrefined }: RightHandSides, flags: Flags): RightHandSides {
    const { dtype } = values;
    const n = values.length / count;
    const op = adjointOp(flags);
    const { other } = dtype === this.tall.fronts.dtype ? this : this.#inDType(dtype);

    const projected = allocateValues(dtype, values.length);
    const shifts = allocateInts(1);
    for (let at = 0; at < values.length; at += n) {
      const given = subValues(values, at, at + n).raw;
      const column = subValues(projected, at, at + n).raw;
      takeScaled({ dtype, n, columns: 1, shifts, leeway: 0, lowering: 0, op, x: given, y: column });
      putScaled({ dtype, n, columns: 1, shifts, op, x: projectOntoRange(other, column), y: column });
    }
    return { values: projected, count, isUnrefined };
  }

  solve(b: RightHandSides, given: Flags): Refined {
    const solver = this.#inPrecisionOf(b.values.dtype);
    if (solver !== this) return solver.solve(b, given);
    const { tall } = this;
    const flags = this.isWide ? combineFlags(given, ADJOINT) : given;
    const solved = solveRefined(pseudoinverseOf(tall), tall.scaled, b, flags);
    // The least-norm solution ignores dependent equations, which is right only if they agree with the others.
    const hasIgnored =
      flags.transposed && tall.rank < tall.fronts.n && solved.error > epsilonOf(b.values.dtype) ** -0.2;
    return hasIgnored ? solveRefined(pseudoinverseOf(tall), tall.scaled, this.#projected(b, flags), flags) : solved;
  }
}
