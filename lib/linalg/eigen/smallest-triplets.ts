// The smallest singular triplets of a tall matrix.

import type { DType } from "../../dtype/table.js";
import { NonzerosError } from "../../errors.js";
import { FAMILY } from "../../matrix/classes/formats.js";
import { withValues } from "../../matrix/csr.js";
import { ADJOINT, AS_IS, type Flags, flip, type Operand, operandOf, wholeRows } from "../../matrix/operand.js";
import { identityColumns } from "../../matrix/operations/build.js";
import { stackOperands } from "../../matrix/operations/stack.js";
import { prepare } from "../../matrix/operators/action.js";
import { type Expression, flippedNode, productNode } from "../../matrix/operators/expression.js";
import { everything } from "../../matrix/selection.js";
import * as vec from "../../vector/algebra/index.js";
import { allocateValues, castValues, copyValues, repeatedValue, writeValues } from "../../vector/values.js";
import { type Workspace, withWorkspace } from "../../vector/workspace.js";
import { checkOperand } from "../checked-matrix.js";
import { QrSolver } from "../direct/qr/qr-solver.js";
import { formedOperand } from "../formed.js";
import { probeVector, recurrenceEpsilonOf, toDoubles } from "../numbers.js";
import { normalized, normalizedAdjoint } from "../scaling/exponent-range.js";
import { Small } from "../small/matrix.js";
import type { SpectrumSettings } from "./options.js";
import { checkPencil } from "./pencil.js";
import { searchSmallest } from "./searches.js";
import { byBidiagonalization, fromRightVectors, inDescendingOrder, type Triplets, type TwoWays } from "./triplets.js";

/** The expression is 2^exponent times this. */
type ScaledTwoWays = TwoWays & { readonly exponent: number };

export function twoWaysOf(node: Expression, dtype: DType, space: Workspace): ScaledTwoWays {
  const { shape } = node;
  const { action: A, exponent } = normalized(
    prepare(node, dtype, space),
    probeVector(dtype, shape[1]),
    shape[0],
    space,
  );
  return { dtype, shape, A, adjoint: normalizedAdjoint(node, dtype, exponent, space), exponent };
}

/** Nothing for a matrix of lower rank, or one too large to factor. */
function pseudoinverseOf(a: Operand, dtype: DType): Expression | undefined {
  try {
    const checked = checkOperand("svds", "A", a, dtype);
    const solver = QrSolver.of(checked, "auto", 0);
    return solver.rank === checked.a.cols ? solver.asOperator() : undefined;
  } catch (error) {
    if (error instanceof NonzerosError && error.code === "ERR_LIMIT") return undefined;
    throw error;
  }
}

/** They are the largest of the pseudoinverse's adjoint, which has the same vectors, and the reciprocal values. */
function byPseudoinverse(
  inverse: Expression,
  { dtype, exponent }: ScaledTwoWays,
  settings: SpectrumSettings,
): Triplets {
  return withWorkspace((space) => {
    const inverted = twoWaysOf(flippedNode(inverse, ADJOINT), dtype, space);
    const found = byBidiagonalization(inverted, settings, true);
    const s = copyValues(found.s);
    vec.invert(s, s);
    return { ...found, s: vec.shifted(s, -inverted.exponent - exponent) };
  });
}

/** The right singular vectors for the smallest values, with the least last. */
interface LeastVectors {
  readonly V: Small;
  /** The left ones too, if they are known. Those of the values near zero are zeros. */
  readonly U?: Small;
  readonly converged: boolean;
}

/** From [A; δ·I], which has full rank and A's singular vectors. Nothing if even that cannot be factored. */
function byRegularizing(
  a: Operand,
  matrix: ScaledTwoWays,
  delta: number,
  settings: SpectrumSettings,
): LeastVectors | undefined {
  const { dtype, exponent } = matrix;
  const top = wholeRows(a);
  const { rows: m, cols: n } = top;
  const deltas = vec.shifted(repeatedValue("svds", delta, dtype, n), exponent);
  const below = withValues(identityColumns({ dtype, itype: top.itype }, n, everything(n)).csr, deltas);
  const blocks = [top, below].map((block, k) => ({ a: operandOf(block), top: k * m, left: 0 }));
  const inverse = pseudoinverseOf(stackOperands([m + n, n], below, blocks), dtype);
  if (!inverse) return undefined;

  // The top of a left vector has the length s / √(s² + δ²), so for a value well below δ it is only rounding.
  const { U, V, converged } = inDescendingOrder(byPseudoinverse(inverse, matrix, settings));
  const tops = U.resized(m, U.cols);
  for (let j = 0; j < U.cols; j++) if (vec.norm(tops.column(j)) < 0.5) vec.scaleInPlace(tops.column(j), 0);
  return { U: tops, V, converged };
}

/** As eigenvectors of Aᴴ·A. */
function byGram(node: Expression, dtype: DType, settings: SpectrumSettings): LeastVectors {
  const gram = { ...productNode(flippedNode(node, ADJOINT), node), dtype };
  return withWorkspace((space) => {
    const pencil = checkPencil(FAMILY.operator(gram), undefined, space);
    const { vectors, converged } = searchSmallest(pencil, settings);
    return {
      V: new Small(pencil.n, settings.k, vectors).pickColumns([...Array(settings.k).keys()].reverse()),
      converged,
    };
  });
}

/** Scales U's columns to length 1. Each value is |uᴴ·A·v|, whose error is the product of those of the two vectors. */
function withQuotients({ dtype, A }: TwoWays, U: Small, V: Small): Omit<Triplets, "converged"> {
  const [s, product] = [allocateValues(dtype, U.cols), allocateValues(dtype, U.rows)];
  for (let j = 0; j < U.cols; j++) {
    const u = U.column(j);
    vec.scaleInPlace(u, 1 / (vec.norm(u) || 1));
    A.apply(V.column(j), product);
    writeValues(s, j, castValues(vec.partOf("abs", vec.preciseDot(u, product)), dtype));
  }
  return { U, s, V };
}

/** `size` is about the norm of `matrix`, which is the expression in its own scale. */
export function smallestTriplets(
  node: Expression,
  matrix: ScaledTwoWays,
  size: number,
  settings: SpectrumSettings,
): Triplets {
  const { dtype } = matrix;
  const a = formedOperand(node, dtype);
  const inverse = a && pseudoinverseOf(a, dtype);
  if (inverse) return byPseudoinverse(inverse, matrix, settings);

  const delta = size * recurrenceEpsilonOf(dtype) ** 0.75;
  const leastVectors = (flags: Flags, wanted: SpectrumSettings): LeastVectors =>
    (a && byRegularizing(flip(a, flags), matrix, delta, wanted)) ?? byGram(flippedNode(node, flags), dtype, wanted);
  const right = leastVectors(AS_IS, settings);
  const found = right.U ? withQuotients(matrix, right.U, right.V) : fromRightVectors(matrix, right.V, true);

  // A value near zero has no left vector in A's range, so those come from the adjoint.
  const noise = right.U ? 0 : size * recurrenceEpsilonOf(dtype) ** 0.6;
  const zeros = toDoubles(found.s).filter((value) => !(value > noise)).length;
  if (zeros === 0) return { ...found, converged: right.converged };

  const left = leastVectors(ADJOINT, { ...settings, k: zeros, v0: undefined });
  writeValues(found.U.values, (settings.k - zeros) * found.U.rows, left.V.values);
  return { ...withQuotients(matrix, found.U, found.V), converged: right.converged && left.converged };
}
