// Solves a drawing, and makes its picture.
import type { Drawing } from "./drawing.js";
import { type Heat, heatSolver } from "./heat.js";
import type { PlateReport } from "./messages.js";
import { pictureOf } from "./picture.js";

/** Made for the first drawing. The page's plate never changes its size. */
let solveHeat: ((drawing: Drawing) => Heat) | undefined;

export function solvePlate(drawing: Drawing): PlateReport {
  solveHeat ??= heatSolver(drawing.width, drawing.height);

  const start = performance.now();
  const heat = solveHeat(drawing);
  const milliseconds = performance.now() - start;

  return { ...heat, milliseconds, picture: pictureOf(drawing, heat.temperatures) };
}
