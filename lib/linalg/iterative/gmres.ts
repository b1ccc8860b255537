// Saad and Schultz, "GMRES: a generalized minimal residual algorithm for solving nonsymmetric linear systems" (1986).
// The preconditioner is on the right, so the residual that is minimised is the true one.

import * as vec from "../../vector/algebra/index.js";
import { castValues, type Values } from "../../vector/values.js";
import { Basis } from "../basis.js";
import { epsilonOf } from "../numbers.js";
import { HessenbergProblem } from "./hessenberg-problem.js";
import { type IterativeSystem, type Method, preconditioned, type RunEnd } from "./method.js";

/** A cycle that keeps more of the residual than this will be repeated for ever. */
export const STAGNANT = 1 - 1e-7;

/** What the cycles of one run share. */
interface Krylov {
  readonly basis: Basis;
  readonly w: Values;
  readonly z: Values;
}

/** Arnoldi's process from r, until the basis is full. `isOver` if no further cycle should follow. */
function arnoldi(system: IterativeSystem, { basis, w, z }: Krylov): { small: HessenbergProblem; isOver: boolean } {
  const { dtype, restart, A, M, r, isDone } = system;
  const start = basis.project(r, 0);
  basis.append(r, 0, start.h);
  const small = new HessenbergProblem(Math.sqrt(start.left));

  while (small.size < restart) {
    const next = small.size + 1;
    A.apply(preconditioned(M, basis.column(small.size), z), w);
    const { h, left } = basis.project(w, next);
    if (left > 0) basis.append(w, next, h);

    const canGoOn = small.add(h, epsilonOf(dtype)) && left > 0;
    if (isDone(small.residual) || !canGoOn) return { small, isOver: true };
  }
  return { small, isOver: false };
}

/** x += M·V·y, for the y that solves the small problem. */
function advance({ dtype, M, x, best }: IterativeSystem, { basis, w, z }: Krylov, small: HessenbergProblem): void {
  function correction(columns: number): Values {
    basis.combine(0, columns, castValues(small.solve(columns), dtype), w);
    return preconditioned(M, w, z);
  }

  // On a singular system, fewer columns may give a better x than all of them.
  const trusted = small.trustedSize(epsilonOf(dtype));
  if (trusted > 0 && trusted < small.size) {
    const earlier = correction(trusted);
    vec.addScaled(earlier, 1, x);
    best.offer(earlier);
  }

  if (small.size === 0) return;
  best.save();
  vec.addScaled(x, 1, correction(small.size));
}

function run(system: IterativeSystem): RunEnd {
  const { dtype, n, restart, space } = system;
  const krylov = {
    basis: new Basis(space, dtype, n, restart + 1),
    w: space.vector(dtype, n),
    z: space.vector(dtype, n),
  };

  let residualBefore = Infinity;
  for (;;) {
    const { small, isOver } = arnoldi(system, krylov);
    advance(system, krylov, small);
    if (isOver || !(small.shareLeft < STAGNANT)) return "sound";

    // Near rounding level, the true residual no longer follows the estimate.
    const residualNorm = system.refresh();
    if (!(residualNorm < residualBefore && residualNorm > 0)) return "sound";
    residualBefore = residualNorm;
  }
}

export const GMRES: Method = { run };
