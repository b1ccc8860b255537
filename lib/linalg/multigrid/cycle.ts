// One multigrid cycle. Its smoother is the Chebyshev iteration of the fourth kind, which needs only a bound on the largest
// eigenvalue: Lottes, "Optimal polynomial smoothers for multigrid V-cycles" (2023). It is the same before and after the
// coarse correction, so the cycle is definite if the matrix is.

import { CONJUGATE, UNCHANGED } from "../../backend/generated/shared.js";
import { type Csr, withDType } from "../../matrix/csr.js";
import { flip, operandOf } from "../../matrix/operand.js";
import { multiplyVector, planOf } from "../../matrix/operations/product.js";
import { prepare } from "../../matrix/operators/action.js";
import type { OperatorAction, Preparable, Setting } from "../../matrix/operators/expression.js";
import * as vec from "../../vector/algebra/index.js";
import { castValues, copyValues, ones, type Values } from "../../vector/values.js";
import type { Hierarchy } from "./hierarchy.js";

/** Improves x as a solution of a level's system. With `isZero`, x is not read. */
type Improvement = (b: Values, x: Values, isZero: boolean) => void;

const DEGREE = 2;
/** A coarse level is visited twice, as in a W-cycle, if it has at most this share of the entries of the one before. */
const CHEAP_LEVEL = 0.3;

/** y = A·x, or with `adds` y += A·x. */
function multiplierOf(a: Csr, { dtype, flags, space }: Setting, adds = false): OperatorAction["apply"] {
  const converted = withDType(a, dtype);
  planOf(converted);
  const kept = flip(operandOf(space.keep(converted)), flags);
  const beta = adds ? ones(dtype, 1).raw : null;
  return (x, y) => multiplyVector(kept, x.raw, y.raw, null, beta);
}

/** A polynomial for an interval could grow on the complex eigenvalues of an unsymmetric matrix, which gets damped Jacobi. */
function stepOf(k: number, isHermitian: boolean): { momentum: number; weight: number } {
  if (k === 0 || !isHermitian) return { momentum: 0, weight: 4 / 3 };
  return { momentum: (2 * k - 1) / (2 * k + 3), weight: (8 * k + 4) / (2 * k + 3) };
}

function improvementAt(hierarchy: Hierarchy, depth: number, setting: Setting): Improvement {
  const { dtype, flags, space } = setting;
  const { levels, transfers, solver, isHermitian } = hierarchy;
  const { a, radius } = levels[depth];
  const transfer = transfers.at(depth);
  if (!transfer && solver) return prepare(solver.asOperator("amg"), dtype, space, flags).apply;

  const multiply = multiplierOf(a, setting);
  const inverse = space.keep(
    copyValues(castValues(levels[depth].inverse, dtype), flags.conjugated ? CONJUGATE : UNCHANGED),
  );
  const [product, d] = [space.vector(dtype, a.rows), space.vector(dtype, a.rows)];
  const smooth: Improvement = (b, x, isZero) => {
    for (let k = 0; k < DEGREE; k++) {
      const isFirst = isZero && k === 0;
      if (!isFirst) multiply(x, product);
      const { momentum, weight } = stepOf(k, isHermitian);
      vec.smoothingStep({
        x,
        d,
        b,
        inverse,
        product: isFirst ? undefined : product,
        momentum,
        weight: weight / radius,
      });
    }
  };
  if (!transfer) {
    return (b, x, isZero) => {
      smooth(b, x, isZero);
      smooth(b, x, false);
    };
  }

  // In the transposed cycle, the transfers change places.
  const { prolongator, restrictor } = transfer;
  const restrict = multiplierOf(flags.transposed ? prolongator : restrictor, setting);
  const prolong = multiplierOf(flags.transposed ? restrictor : prolongator, setting, true);
  const coarse = levels[depth + 1].a;
  const improveCoarse = improvementAt(hierarchy, depth + 1, setting);
  const [coarseB, coarseX] = [space.vector(dtype, coarse.rows), space.vector(dtype, coarse.rows)];
  const visitsTwice = depth + 1 < transfers.length && coarse.indices.length <= CHEAP_LEVEL * a.indices.length;

  return (b, x, isZero) => {
    smooth(b, x, isZero);

    multiply(x, product);
    vec.subtractFrom(product, b);
    restrict(product, coarseB);
    improveCoarse(coarseB, coarseX, true);
    if (visitsTwice) improveCoarse(coarseB, coarseX, false);
    prolong(coarseX, x);

    smooth(b, x, false);
  };
}

export class Cycle implements Preparable {
  constructor(readonly hierarchy: Hierarchy) {}

  prepare(setting: Setting): OperatorAction {
    const { exponent } = this.hierarchy;
    const improve = improvementAt(this.hierarchy, 0, setting);
    return {
      apply(b, x) {
        improve(b, x, true);
        if (exponent !== 0) vec.shift(x, x, -exponent);
      },
    };
  }
}
