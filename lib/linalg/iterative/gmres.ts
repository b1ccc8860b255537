// Saad and Schultz, "GMRES: a generalized minimal residual algorithm for solving nonsymmetric linear systems" (1986).
// The preconditioner is on the right, so the residual that is minimised is the true one.
import { combine } from "../../backend/generated/kernels.js";
import type { Raw } from "../../dtype/raw.js";
import { castValues } from "../../vector/values.js";
import { Basis } from "../basis.js";
import { epsilonOf } from "../numbers.js";
import { HessenbergProblem } from "./hessenberg-problem.js";
import type { IterativeSystem, Method, RunEnd } from "./method.js";

/** A cycle that keeps more of the residual than this will be repeated for ever. */
const STAGNANT = 1 - 1e-7;

/** Gives whether the run is over, and the share of the residual that is left. */
function cycle(system: IterativeSystem): { isOver: boolean; share: number } {
  const { dtype, n, restart, matrix, preconditioner, x, r, scratch, best, isDone } = system;
  const basis = new Basis(dtype, n, scratch[0]);
  let [v, w, z] = [r, scratch[1], scratch[2]];
  const start = basis.project(v, 0);
  const small = new HessenbergProblem(Math.sqrt(start.left));
  basis.append(v, 0, start.h);
  let [isOver, canGoOn] = [false, true];
  while (canGoOn && !isOver && small.size < restart) {
    preconditioner?.apply(v, z);
    matrix.apply(preconditioner ? z : v, w);
    const { h, left } = basis.project(w, small.size + 1);
    if (left > 0) basis.append(w, small.size + 1, h);
    canGoOn = small.add(h, epsilonOf(dtype)) && left > 0;
    isOver = isDone(small.residual);
    [v, w] = [w, v];
  }

  /** M·V·y, for the first `count` vectors of the basis. */
  function correction(count: number): Raw {
    basis.combine(0, count, castValues(small.solve(count), dtype), w);
    preconditioner?.apply(w, z);
    return preconditioner ? z : w;
  }

  const trusted = small.trustedSize(epsilonOf(dtype));
  if (trusted > 0 && trusted < small.size) {
    const earlier = correction(trusted);
    combine(dtype, n, 1, x, 1, earlier);
    best.offer(earlier);
  }
  if (small.size > 0) {
    best.save();
    combine(dtype, n, 1, correction(small.size), 1, x);
  }
  return { isOver: isOver || !canGoOn, share: small.residual / Math.sqrt(start.left) };
}

function run(system: IterativeSystem): RunEnd {
  for (let before = Infinity; ; ) {
    const { isOver, share } = cycle(system);
    if (isOver || !(share < STAGNANT)) return "sound";
    // Near rounding level, the true residual no longer follows the estimate.
    const after = system.refresh();
    if (!(after < before && after > 0)) return "sound";
    before = after;
  }
}

export const GMRES: Method = { scratch: ({ n, restart }) => [n * (restart + 1), n, n], run };
