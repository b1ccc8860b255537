// What BiCGSTAB and TFQMR share: they iterate against a shadow residual, and take a new one when that fails.
import type { IterativeSystem, RunEnd } from "./method.js";

/** `"lost"` if the residual has become orthogonal to the shadow one, and `"stuck"` if a new shadow would not help. */
export type ShadowEnd = "done" | "lost" | "stuck";

/** Starts again from the true residual each time that the shadow is lost. */
export function restartWhileLost(system: IterativeSystem, runWithShadow: () => ShadowEnd): RunEnd {
  let outcome = runWithShadow();
  while (outcome === "lost" && Number.isFinite(system.refresh())) outcome = runWithShadow();
  return outcome === "done" ? "sound" : "broken";
}
