// The smallest singular triplets of a tall matrix.

import { NonzerosError } from "../../errors.js";
import { FAMILY } from "../../matrix/classes/formats.js";
import { ADJOINT } from "../../matrix/operand.js";
import { prepare } from "../../matrix/operators/action.js";
import { type Expression, flippedNode, productNode } from "../../matrix/operators/expression.js";
import * as vec from "../../vector/algebra/index.js";
import { allocateValues, copyValues, subValues, writeValues } from "../../vector/values.js";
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
import { byBidiagonalization, fromRightVectors, type Triplets, type TwoWays } from "./triplets.js";

/** The expression is 2^exponent times what this gives. */
export function twoWaysOf(node: Expression, dtype: TwoWays["dtype"], space: Workspace): TwoWays & { exponent: number } {
  const { shape } = node;
  const { action: A, exponent } = normalized(
    prepare(node, dtype, space),
    probeVector(dtype, shape[1]),
    shape[0],
    space,
  );
  return { dtype, shape, A, adjoint: normalizedAdjoint(node, dtype, exponent, space), exponent };
}

/** Nothing for an operator, a matrix of lower rank, or one too large to factor. */
function pseudoinverseOf(node: Expression, dtype: TwoWays["dtype"]): Expression | undefined {
  const operand = formedOperand(node, dtype);
  try {
    const solver = operand && QrSolver.of(checkOperand("svds", "A", operand, dtype), "auto", 0);
    return solver?.rank === node.shape[1] ? solver.asOperator() : undefined;
  } catch (error) {
    if (error instanceof NonzerosError && error.code === "ERR_LIMIT") return undefined;
    throw error;
  }
}

/** They are the largest of the pseudoinverse's adjoint, which has the same vectors, and the reciprocal values. */
function byPseudoinverse(
  inverse: Expression,
  { dtype, exponent }: TwoWays & { exponent: number },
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

/** The eigenvectors of Aᴴ·A for its smallest eigenvalues, with the least last. */
function leastVectors(
  node: Expression,
  dtype: TwoWays["dtype"],
  settings: SpectrumSettings,
): { vectors: Small; converged: boolean } {
  const gram = { ...productNode(flippedNode(node, ADJOINT), node), dtype };
  return withWorkspace((space) => {
    const pencil = checkPencil(FAMILY.operator(gram), undefined, space);
    const { vectors, converged } = searchSmallest(pencil, settings);
    const found = new Small(pencil.n, settings.k, vectors);
    return { vectors: found.pickColumns([...Array(settings.k).keys()].reverse()), converged };
  });
}

/** By Aᴴ·A. A value of zero has no left vector in A's range, so those come from A·Aᴴ. */
function byGram(node: Expression, matrix: TwoWays, size: number, settings: SpectrumSettings): Triplets {
  const { dtype } = matrix;
  const right = leastVectors(node, dtype, settings);
  const found = fromRightVectors(matrix, right.vectors, right.converged);

  const noise = size * recurrenceEpsilonOf(dtype) ** 0.6;
  const zeros = toDoubles(found.s).filter((value) => value <= noise).length;
  if (zeros === 0) return found;

  const left = leastVectors(flippedNode(node, ADJOINT), dtype, { ...settings, k: zeros, v0: undefined });
  writeValues(found.U.values, (settings.k - zeros) * found.U.rows, left.vectors.values);
  vec.copy(subValues(found.s, settings.k - zeros, settings.k), allocateValues(dtype, zeros));
  return { ...found, converged: found.converged && left.converged };
}

/** `size` is about the norm of `matrix`, which is the expression in its own scale. */
export function smallestTriplets(
  node: Expression,
  matrix: TwoWays & { exponent: number },
  size: number,
  settings: SpectrumSettings,
): Triplets {
  const inverse = pseudoinverseOf(node, matrix.dtype);
  return inverse ? byPseudoinverse(inverse, matrix, settings) : byGram(node, matrix, size, settings);
}
