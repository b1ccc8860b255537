import { inspect } from "node:util";
import { coo, eye, fromDense, linearFill, random, spy } from "nonzeros";
import { expect, it } from "vitest";
import { forMatrices } from "../support/arbitraries.js";
import { detach, expectError } from "../support/values.js";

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

it("prints the shape, the types and the first entries", () => {
  const A = fromDense([
    [0, { re: 1, im: -2 }],
    [{ re: 1, im: 2 }, 0],
  ]).withSymmetry("hermitian");
  expect(inspect(A)).toBe(
    "CSRMatrix 2 × 2, complex128, int32 indices, hermitian, 1 stored entry\n  (0, 1)  1-2i\n  (1, 0)  1+2i",
  );
  expect(inspect(eye(30).toLL().view()).split("\n").slice(-2)).toEqual(["  (9, 9)  1", "  … 20 more"]);
  expect(inspect(linearFill([1, 7]).toDense())).toBe("DenseMatrix 1 × 7, float64\n  [ 1, 2, 3, 4, 5, 6, … ]");
  expect([`${eye(2).T}`, inspect(A.lazy())]).toEqual([
    "ProxyMatrix 2 × 2, float64, int32 indices, 2 stored entries",
    "LinearOperator 2 × 2, complex128",
  ]);
  detach(A.data);
  expect(inspect(A)).toContain("detached");
});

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
