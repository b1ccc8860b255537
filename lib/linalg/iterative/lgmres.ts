// Baker, Jessup and Manteuffel, "A technique for accelerating the convergence of restarted GMRES" (2005). Each cycle also
// searches along the corrections of the last few. It keeps every preconditioned vector, as in Saad, "A flexible
// inner-outer preconditioned GMRES algorithm" (1993), so the preconditioner may vary.

import * as vec from "../../vector/algebra/index.js";
import { castValues, type Values } from "../../vector/values.js";
import { Basis } from "../basis.js";
import { epsilonOf } from "../numbers.js";
import { STAGNANT } from "./gmres.js";
import { HessenbergProblem } from "./hessenberg-problem.js";
import type { IterativeSystem, Method, RunEnd } from "./method.js";

const KEPT_CORRECTIONS = 3;

/** A·Z = V·H */
interface Bases {
  readonly V: Basis;
  readonly Z: Basis;
  readonly w: Values;
}

/** `isOver` if no further cycle should follow. */
function search(
  system: IterativeSystem,
  { V, Z, w }: Bases,
  earlier: readonly Values[],
): { small: HessenbergProblem; isOver: boolean } {
  const { dtype, restart, A, M, r, isDone } = system;
  const start = V.project(r, 0);
  V.append(r, 0, start.h);
  const small = new HessenbergProblem(Math.sqrt(start.left));

  while (small.size < restart + earlier.length) {
    const { size } = small;
    const z = Z.column(size);
    const isKrylov = size < restart;
    if (isKrylov && M) M.apply(V.column(size), z);
    else vec.copy(z, isKrylov ? V.column(size) : earlier[size - restart]);

    A.apply(z, w);
    const { h, left } = V.project(w, size + 1);
    if (left > 0) V.append(w, size + 1, h);

    // An earlier correction that adds nothing only ends this cycle.
    const canGoOn = small.add(h, epsilonOf(dtype)) && left > 0;
    if (isDone(small.residual)) return { small, isOver: true };
    if (!canGoOn) return { small, isOver: isKrylov };
  }
  return { small, isOver: false };
}

/** x += Z·y, for the y that solves the small problem. It leaves that correction in w. */
function advance({ dtype, x, best }: IterativeSystem, { Z, w }: Bases, small: HessenbergProblem): void {
  const correct = (columns: number): void => Z.combine(0, columns, castValues(small.solve(columns), dtype), w);

  // On a singular system, fewer columns may give a better x than all of them.
  const trusted = small.trustedSize(epsilonOf(dtype));
  if (trusted > 0 && trusted < small.size) {
    correct(trusted);
    vec.addScaled(w, 1, x);
    best.offer(w);
  }

  correct(small.size);
  best.save();
  vec.addScaled(x, 1, w);
}

function run(system: IterativeSystem): RunEnd {
  const { dtype, n, restart, space } = system;
  const most = restart + KEPT_CORRECTIONS;
  const bases = {
    V: new Basis(space, dtype, n, most + 1),
    Z: new Basis(space, dtype, n, most),
    w: space.vector(dtype, n),
  };
  const earlier: Values[] = [];

  let residualBefore = Infinity;
  for (;;) {
    const { small, isOver } = search(system, bases, earlier);
    if (small.size > 0) advance(system, bases, small);
    if (isOver || !(small.shareLeft < STAGNANT)) return "sound";

    const newest = (earlier.length === KEPT_CORRECTIONS && earlier.pop()) || space.vector(dtype, n);
    vec.assign(newest, [1 / vec.safeNorm(bases.w), bases.w], [0, newest]);
    earlier.unshift(newest);

    const residualNorm = system.refresh();
    if (!(residualNorm < residualBefore && residualNorm > 0)) return "sound";
    residualBefore = residualNorm;
  }
}

export const LGMRES: Method = { run };
