// Patterns that reach each path of the product's plan, and ones that just miss it.
import { range } from "./dense.js";
import { seeded } from "./random.js";

export interface Pattern {
  rows: number;
  cols: number;
  columnsOf(row: number): number[];
}

const within = (cols: number, columns: number[]) => [...new Set(columns.filter((j) => j >= 0 && j < cols))];

function stencil(n: number, offsets: number[]): Pattern {
  return {
    rows: n,
    cols: n,
    columnsOf: (i) =>
      within(
        n,
        offsets.map((offset) => i + offset),
      ),
  };
}

/** `height` unknowns at each node, coupled to those of its neighbours. */
function mesh(nodes: number, height: number, neighboursOf: (node: number) => number[]): Pattern {
  const columnsOf = (i: number) =>
    within(nodes, neighboursOf(Math.floor(i / height))).flatMap((node) => range(height).map((k) => node * height + k));
  return { rows: nodes * height, cols: nodes * height, columnsOf };
}

function draws(seed: number, count: number, limit: number) {
  const random = seeded(seed);
  return within(
    limit,
    range(count).map(() => random(limit)),
  );
}

const band = (width: number) => range(2 * width + 1).map((k) => k - width);
const fivePoint = stencil(330, [-19, -1, 0, 1, 19]);

export const PATTERNS: Record<string, Pattern> = {
  "a stencil": fivePoint,
  "a wide stencil, in several chunks": stencil(400, band(65)),
  "a stencil with one entry moved in some rows": {
    ...fivePoint,
    columnsOf: (i) => fivePoint.columnsOf(i).map((j) => (i % 37 === 20 && j === i + 1 ? j + 1 : j)),
  },
  "a stencil with runs of every short length": {
    ...fivePoint,
    columnsOf: (i) => (Number.isInteger(Math.sqrt(8 * i + 1)) ? [] : fivePoint.columnsOf(i)),
  },
  "a stencil that steps by two": { rows: 100, cols: 204, columnsOf: (i) => [2 * i, 2 * i + 1, 2 * i + 3] },
  "a stencil that steps back": { rows: 100, cols: 104, columnsOf: (i) => [99 - i, 100 - i, 103 - i] },
  ...Object.fromEntries(
    [2, 3, 4, 5, 6].map((height) => [
      `a regular mesh of height ${height}`,
      mesh(30, height, (node) => band(3).map((k) => node + k)),
    ]),
  ),
  "an unstructured mesh, in several chunks": mesh(110, 3, (node) => draws(node, 45 + (node % 9), 110)),
  "a mesh whose groups differ in one column": {
    rows: 90,
    cols: 120,
    columnsOf: (i) => [...range(17).map((k) => i - (i % 3) + k), i % 7 === 0 ? 119 : 118],
  },
  "full rows": { rows: 23, cols: 41, columnsOf: () => range(41) },
  "irregular rows, in several chunks": { rows: 420, cols: 390, columnsOf: (i) => draws(i, (i * i) % 260, 390) },
  "an arrow with empty rows at the end": {
    rows: 200,
    cols: 150,
    columnsOf: (i) => (i === 0 ? range(150) : i < 150 ? [0, i] : []),
  },
};

/** Too wide for the cache in every dtype, with enough entries for the transposed product to use several threads. */
export const SCATTERED: Pattern = { rows: 30, cols: 270_000, columnsOf: (i) => draws(i, 19_000 + 100 * i, 270_000) };
