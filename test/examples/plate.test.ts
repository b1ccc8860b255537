// The numerics of the example page's plate, against answers that need no solver.
import { expect, it } from "vitest";
import { blankDrawing, CELL, type Drawing, paint } from "../../examples/browser/drawing.js";
import { heatSolver } from "../../examples/browser/heat.js";

const [WIDTH, HEIGHT] = [21, 12];
// One solver takes every drawing, as on the page, so each must leave no trace in the next.
const solveHeat = heatSolver(WIDTH, HEIGHT);

const grid = (valueAt: (x: number, y: number) => number) =>
  Array.from({ length: WIDTH * HEIGHT }, (_, i) => valueAt(i % WIDTH, Math.floor(i / WIDTH)));

function drawingOf(cellAt: (x: number, y: number) => number | undefined): Drawing {
  return { width: WIDTH, height: HEIGHT, cells: Uint8Array.from(grid((x, y) => cellAt(x, y) ?? CELL.metal)) };
}

function expectTemperatures(drawing: Drawing, unknowns: number, temperatureAt: (x: number, y: number) => number) {
  const found = solveHeat(drawing);
  const expected = grid(temperatureAt).map((value) => (Number.isNaN(value) ? value : expect.closeTo(value, 10)));
  expect([...found.temperatures]).toEqual(expected);
  expect(found.unknowns).toBe(unknowns);
}

it("falls linearly from a hot edge to a cold one", () => {
  const across = drawingOf((x) => ({ 0: CELL.hot, 20: CELL.cold })[x]);
  expectTemperatures(across, 19 * HEIGHT, (x) => 100 - 5 * x);
  const down = drawingOf((_, y) => ({ 0: CELL.hot, 11: CELL.cold })[y]);
  expectTemperatures(down, 10 * WIDTH, (_, y) => 100 - (100 * y) / 11);
});

it("lets no heat through a wall, and gives no temperature to a sealed region", () => {
  const drawing = drawingOf((x) => ({ 0: CELL.hot, 8: CELL.wall, 12: CELL.wall, 20: CELL.cold })[x]);
  expectTemperatures(drawing, 14 * HEIGHT, (x) => (x < 8 ? 100 : x > 12 ? 0 : Number.NaN));
});

it.each([
  ["metal", Number.NaN],
  ["wall", Number.NaN],
  ["hot", 100],
  ["cold", 0],
] as const)("has no unknowns in a plate that is all %s", (material, temperature) => {
  const drawing = drawingOf(() => CELL[material]);
  expectTemperatures(drawing, 0, () => temperature);
});

it("balances the heat of every cell in random drawings", () => {
  let seed = 1;
  const random = () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };

  for (const wallShare of [0.5, 0, 0.4, 0.1, 0.7, 0.3]) {
    const spotOrMetal = () => [CELL.hot, CELL.cold][Math.floor(random() * 30)];
    const { cells } = drawingOf(() => (random() < wallShare ? CELL.wall : spotOrMetal()));
    const { temperatures, unknowns } = solveHeat({ width: WIDTH, height: HEIGHT, cells });

    const residuals = grid((x, y) => {
      const i = y * WIDTH + x;
      if (cells[i] === CELL.wall) return Number(!Number.isNaN(temperatures[i]));
      if (cells[i] !== CELL.metal) return temperatures[i] - (cells[i] === CELL.hot ? 100 : 0);

      const neighbours = [x > 0 && i - 1, x < WIDTH - 1 && i + 1, y > 0 && i - WIDTH, y < HEIGHT - 1 && i + WIDTH]
        .filter((j) => j !== false)
        .filter((j) => cells[j] !== CELL.wall);
      // A cell may lack a temperature only if all its neighbours do.
      if (Number.isNaN(temperatures[i])) return neighbours.filter((j) => !Number.isNaN(temperatures[j])).length;
      return neighbours.reduce((inflow, j) => inflow + temperatures[j] - temperatures[i], 0);
    });
    expect(unknowns).toBeGreaterThan(0);
    expect(Math.max(...residuals.map(Math.abs))).toBeLessThan(1e-10);
  }
});

it("seals the plate with one stroke that starts and ends outside it", () => {
  const drawing = blankDrawing(WIDTH, HEIGHT);
  paint(drawing, { material: "wall", radius: 1.6 }, [-10, -20], [30, 32]);
  paint(drawing, { material: "hot", radius: 1 }, [0.5, 11.5]);
  paint(drawing, { material: "cold", radius: 1 }, [20.5, 0.5]);

  const { temperatures } = solveHeat(drawing);
  expect([temperatures[0], temperatures.at(-1)]).toEqual([expect.closeTo(100, 10), expect.closeTo(0, 10)]);
});
