import { coo, eye, random, spy } from "nonzeros";
import { expect, it } from "vitest";
import { forMatrices } from "../support/arbitraries.js";
import { expectError } from "../support/values.js";

/** The cells that the SVG's paths cover, as "row,column". */
function drawnCells(svg: string) {
  return [...svg.matchAll(/ d="M0 \.5([^"]*)"/g)].flatMap(([, steps]) => {
    let [x, y] = [0, 0];
    return [...steps.matchAll(/m(-?\d+) (-?\d+)h(\d+)/g)].flatMap(([, dx, dy, run]) => {
      [x, y] = [x + Number(dx), y + Number(dy)];
      return Array.from({ length: Number(run) }, () => `${y},${x++}`);
    });
  });
}

it("draws each entry of a small matrix", () => {
  forMatrices(
    ({ A }) => expect(drawnCells(spy(A))).toEqual([...A.entries()].map(([i, j]) => `${i},${j}`)),
    ["float64"],
  );
});

it("stays small for a large matrix, and still shows a lone entry", () => {
  for (const density of [1e-6, 2e-6, 4e-6, 1e-4])
    expect(spy(random([100_000, 100_000], { density, seed: 1 })).length).toBeLessThan(100_000);
  const lone = coo({ shape: [2 ** 40, 2 ** 40], row: [2 ** 40 - 1], col: [0], data: [1] });
  expect(drawnCells(spy(lone))).toEqual(["127,0"]);
});

it("keeps a title and a colour as text", () => {
  const svg = spy(eye(1), { title: "<script>&\u0000", color: '"/><x' });
  expect(svg).toContain("<title>&#60;script&#62;&#38; </title>");
  expect(svg).not.toContain("<x");
  expectError(() => spy(eye(1), { resolution: 1e6 }), "ERR_ARGUMENT", "at most 2048");
});
