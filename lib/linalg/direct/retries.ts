// What LDL and LU try, in turn, when a matrix resists: stricter pivoting, other scalings, and at last QR.

import type { Csr } from "../../matrix/csr.js";
import type { CheckedMatrix } from "../checked-matrix.js";
import { epsilonOf } from "../numbers.js";
import { rescale, type Scaled, withLiftedDiagonal } from "../scaling/equilibration.js";
import { emptyLine, singularError } from "../singular.js";
import { attempt, type Judged, type Plan } from "./attempt.js";
import { judge } from "./condition.js";
import { isBreakdown } from "./factors.js";
import { LeastSquares } from "./qr/least-squares.js";
import { pseudoinverseOf } from "./qr/orthogonal.js";

/** A matrix whose rcond is above ε to this power is not worth another scaling. */
const WELL_CONDITIONED = 2 / 3;

/** Each is made only when the one before has failed. */
function* scalingsToTry(a: Csr, { kind, scaled }: Plan, isStrict: boolean): Generator<Scaled> {
  if (isStrict || emptyLine(scaled)) return yield scaled;
  const rule = kind === "lu" ? "rows-then-columns" : "symmetric";

  const lifted = withLiftedDiagonal(a, scaled, rule);
  if (lifted) yield lifted;

  yield scaled;

  const fitted = rescale(a, scaled, rule);
  if (fitted) yield fitted;
}

function isBetter(next: Judged, best: Judged | undefined): boolean {
  if (!best || best.hasGrown) return true;
  return !next.hasGrown && next.verdict.rcond > best.verdict.rcond;
}

function isGoodEnough({ hasGrown, verdict, factors }: Judged): boolean {
  return !hasGrown && verdict.rcond >= epsilonOf(factors.dtype) ** WELL_CONDITIONED;
}

function withQr(matrix: CheckedMatrix, grown: Judged): Judged {
  const stable = new LeastSquares(matrix, "auto");
  const { rank, colOrder, scaled } = stable.tall;
  if (rank === colOrder.length) return { ...grown, stable, verdict: judge(pseudoinverseOf(stable.tall), scaled) };

  const column = colOrder[rank];
  const fault = { reason: `column ${column} depends on the others`, column };
  return { ...grown, stable, verdict: { rcond: 0, fault } };
}

/** The whole policy of retries. With `isStrict`, it pivots strictly from the start, and keeps the plan's scaling. */
export function factorWithRetries(matrix: CheckedMatrix, plan: Plan, isStrict = false): Judged {
  let best: Judged | undefined;
  for (const scaled of scalingsToTry(matrix.a, plan, isStrict)) {
    let latest = attempt({ ...plan, scaled }, isStrict ? "strict" : "loose");
    if (!isStrict && !isBreakdown(latest) && latest.isDoubtful) latest = attempt({ ...plan, scaled }, "strict");

    if (!isBreakdown(latest) && isBetter(latest, best)) best = latest;
    if (best && isGoodEnough(best)) break;
  }

  if (!best) throw singularError(matrix.where, { reason: "its elimination overflows" });
  return best.hasGrown ? withQr(matrix, best) : best;
}
