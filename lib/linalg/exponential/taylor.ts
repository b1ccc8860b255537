// exp(t·A)·b by Taylor series over short steps: Al-Mohy and Higham, "Computing the action of the matrix exponential"
// (2011). Their steps are up to 2.5 times as long, which lets the terms grow to a thousand times their sum.

import { checkpoint } from "../../backend/control.js";
import { NonzerosError } from "../../errors.js";
import * as vec from "../../vector/algebra/index.js";
import { copyValues, readValue, type Values } from "../../vector/values.js";
import { withWorkspace } from "../../vector/workspace.js";
import { epsilonOf } from "../numbers.js";
import { exponentialOf } from "../small/exponential.js";
import { Small } from "../small/matrix.js";
import type { Generator } from "./generator.js";

/** The norm of one step's matrix. */
const STEP_NORM = 4;
/** The products with A that each unit of the norm takes, in double precision. */
export const PRODUCTS_PER_NORM = 7;
const MOST_TERMS = 200;
const MOST_STEPS = 1e7;
/** The vector is scaled back when its norm passes 2 to ± this power, so that the squares in the stopping test stay in range. */
const LEEWAY = 16;

/** How many steps a time of this size takes. */
function countSteps({ norm }: Generator, duration: number): number {
  const steps = Math.max(1, Math.ceil((norm * duration) / STEP_NORM));
  if (steps <= MOST_STEPS) return steps;
  const found = `the norm of t·A is ${(norm * duration).toExponential(1)}`;
  throw new NonzerosError("ERR_LIMIT", `expmMultiply: ${found}, which would take over ${MOST_STEPS} steps`);
}

/** `time` is one value of the dtype, and `duration` its magnitude. */
export function taylorPropagator(generator: Generator, time: Values, duration: number): (b: Values) => Values {
  const { dtype, n, action, shift } = generator;
  const steps = countSteps(generator, duration);
  const h = copyValues(time);
  vec.divideBy(h, steps);
  const hShift = new Small(1, 1, h).times(new Small(1, 1, shift));
  const growth = readValue(exponentialOf(hShift).values, 0);

  const factors: Values[] = [];
  function factorOf(j: number): Values {
    if (!factors[j]) {
      factors[j] = copyValues(h);
      vec.divideBy(factors[j], j);
    }
    return factors[j];
  }

  /** sum = exp(h·(A − μ·I))·sum */
  function addSeries(sum: Values, term: Values, product: Values): void {
    vec.copy(term, sum);
    let last = Infinity;
    for (let j = 1; j <= MOST_TERMS; j++) {
      action.apply(term, product);
      const norms = vec.taylorStep({ sum, term, product, factor: factorOf(j), shift });
      if (!(last + norms.term > epsilonOf(dtype) * norms.sum)) return;
      last = norms.term;
    }
    throw new NonzerosError("ERR_NOT_CONVERGED", "expmMultiply: the series did not converge; is the operator linear?");
  }

  return (b) =>
    withWorkspace((space) => {
      const [sum, term, product] = [0, 1, 2].map(() => space.vector(dtype, n));
      vec.copy(sum, b);

      let exponent = 0;
      for (let step = 0; step < steps; step++) {
        checkpoint(step, steps);
        const size = vec.exponentOf(sum);
        if (!Number.isFinite(size)) break;
        if (Math.abs(size) > LEEWAY) {
          vec.shift(sum, sum, -size);
          exponent += size;
        }

        addSeries(sum, term, product);
        vec.scale(sum, growth, sum);
      }
      return vec.shifted(sum, Math.max(-(2 ** 16), Math.min(exponent, 2 ** 16)));
    });
}
