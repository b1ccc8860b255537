// The panel in which one paints on a plate, and sees its temperature.
import { byId } from "./dom.js";
import { type Brush, blankDrawing, type Drawing, type Material, type Point, paint } from "./drawing.js";
import type { PlateReport } from "./messages.js";
import { openingDrawing } from "./opening-drawing.js";
import { plateQueue } from "./plate-queue.js";

/** In cells. */
const BRUSH_RADII: Record<Material, number> = { hot: 3.5, cold: 3.5, wall: 1.6, metal: 5 };

const canvas = byId<HTMLCanvasElement>("plate");
const solveLatest = plateQueue({ onSolved: showSolution, onFailed: showFailure });

/** Where each pointer that is down was last seen. Several fingers may paint at once. */
const strokeEnds = new Map<number, Point>();
let drawing = openingDrawing();
let temperatures: Float64Array | undefined;
let probedCell: number | undefined;

function showProbe(): void {
  const temperature = temperatures?.[probedCell ?? -1] ?? Number.NaN;
  // Rounding may leave a cold cell just below zero, which would read "-0.0".
  byId("probe").textContent = Number.isNaN(temperature) ? "–" : `${Math.max(temperature, 0).toFixed(1)} °C`;
}

function showSolution(report: PlateReport, isLatest: boolean): void {
  const { picture, unknowns, milliseconds } = report;
  if (canvas.width !== picture.width) Object.assign(canvas, { width: picture.width, height: picture.height });
  canvas.getContext("2d")?.putImageData(picture, 0, 0);
  canvas.ariaBusy = String(!isLatest);

  byId("unknowns").textContent = unknowns.toLocaleString("en");
  byId("solve-time").textContent = `${milliseconds.toFixed(0)} ms`;
  byId("plate-failure").textContent = "";

  temperatures = report.temperatures;
  showProbe();
}

function showFailure(message: string): void {
  canvas.ariaBusy = "false";
  byId("plate-failure").textContent = message;
}

function solveDrawing(): void {
  canvas.ariaBusy = "true";
  solveLatest(drawing);
}

function replaceDrawing(next: Drawing): void {
  drawing = next;
  solveDrawing();
}

function chosenBrush(): Brush {
  const material = (byId("brushes").querySelector(":checked") as HTMLInputElement).value as Material;
  return { material, radius: BRUSH_RADII[material] };
}

function pointOf({ clientX, clientY }: PointerEvent): Point {
  const { left, top, width, height } = canvas.getBoundingClientRect();
  return [((clientX - left) / width) * drawing.width, ((clientY - top) / height) * drawing.height];
}

function cellAt([x, y]: Point): number | undefined {
  const isOnPlate = x >= 0 && x < drawing.width && y >= 0 && y < drawing.height;
  return isOnPlate ? Math.floor(y) * drawing.width + Math.floor(x) : undefined;
}

function follow(event: PointerEvent): void {
  const point = pointOf(event);
  probedCell = cellAt(point);
  showProbe();

  const strokeEnd = strokeEnds.get(event.pointerId);
  if (!strokeEnd) return;
  paint(drawing, chosenBrush(), strokeEnd, point);
  strokeEnds.set(event.pointerId, point);
  solveDrawing();
}

canvas.addEventListener("pointerdown", (event) => {
  if (event.button !== 0) return;
  // The stroke goes on outside the canvas, so that a wall can be drawn right through the plate's edge.
  canvas.setPointerCapture(event.pointerId);
  strokeEnds.set(event.pointerId, pointOf(event));
  follow(event);
});
canvas.addEventListener("pointermove", follow);
for (const type of ["pointerup", "pointercancel"] as const)
  canvas.addEventListener(type, ({ pointerId }) => strokeEnds.delete(pointerId));

byId("reset").addEventListener("click", () => replaceDrawing(openingDrawing()));
byId("clear").addEventListener("click", () => replaceDrawing(blankDrawing(drawing.width, drawing.height)));

solveDrawing();
