// Matrices on which code that is built for meshes does badly.
import { coo, eye } from "nonzeros";
import { type Matrix, seededRandom } from "./matrices.js";

type Stamp = (row: number, col: number, value: number) => void;

export function assemble(rows: number, cols: number, fill: (stamp: Stamp) => void): Matrix {
  const triplets = { row: [] as number[], col: [] as number[], data: [] as number[] };
  fill((row, col, value) => {
    triplets.row.push(row);
    triplets.col.push(col);
    triplets.data.push(value);
  });
  return coo({ shape: [rows, cols], ...triplets, data: Float64Array.from(triplets.data) }).toCSR();
}

/** Standard normal, by Box and Muller. */
export function normalDraws(random: () => number): () => number {
  return () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

function shuffled(length: number, random: () => number): Int32Array {
  const order = new Int32Array(length);
  for (let k = 0; k < length; k++) {
    const other = Math.floor(random() * (k + 1));
    order[k] = order[other];
    order[other] = k;
  }
  return order;
}

/**
 * Modified nodal analysis of a time step: resistors of 10 Ω to 100 kΩ between nearby nodes, a capacitor from each to
 * ground, a supply rail, transistors' transconductances, and voltage sources, whose rows have no diagonal entry.
 */
function circuit(nodes: number): Matrix {
  const random = seededRandom(11);
  const sources = Math.ceil(nodes / 50);
  const near = (node: number): number => Math.max(0, node - 1 - Math.floor(random() ** 3 * 30));

  return assemble(nodes + sources, nodes + sources, (stamp) => {
    function join(from: number, to: number): void {
      const conductance = 10 ** (-1 - 4 * random());
      stamp(from, from, conductance);
      stamp(to, to, conductance);
      stamp(from, to, -conductance);
      stamp(to, from, -conductance);
    }

    for (let node = 1; node < nodes; node++) {
      stamp(node, node, 1e-4 * (1 + random()));
      join(node, near(node));
      if (random() < 0.4) join(node, near(node));
      if (random() < 0.1) join(node, 0);
      if (random() < 0.005) join(node, Math.floor(random() * node));
      if (random() < 0.3) stamp(node, near(node), 1e-4 * random());
    }

    for (let source = 0; source < sources; source++) {
      const node = Math.floor((source * nodes) / sources);
      stamp(node, nodes + source, 1);
      stamp(nodes + source, node, 1);
    }
  });
}

/** Dense diagonal blocks of ten rows, with entries scattered above them; and then the rows and columns shuffled. */
function blockTriangular(blocks: number): Matrix {
  const size = 10;
  const n = blocks * size;
  const random = seededRandom(12);
  const normal = normalDraws(random);
  const rowOf = shuffled(n, random);
  const colOf = shuffled(n, random);

  return assemble(n, n, (stamp) => {
    for (let i = 0; i < n; i++) {
      const first = i - (i % size);
      for (let j = first; j < first + size; j++) stamp(rowOf[i], colOf[j], normal() + (i === j ? 6 : 0));
      for (let k = 0; k < 4; k++) {
        const j = Math.floor(random() * n);
        if (j >= i + size) stamp(rowOf[i], colOf[j], 0.3 * normal());
      }
    }
  });
}

/** The 5-point Laplacian of a square, whose entries above the diagonal are multiplied by `skew`. */
function stampGrid(side: number, skew: number, stamp: Stamp): void {
  for (let k = 0; k < side * side; k++) {
    stamp(k, k, 4);
    for (const before of [k % side > 0 ? k - 1 : -1, k - side].filter((other) => other >= 0)) {
      stamp(k, before, -1);
      stamp(before, k, -skew);
    }
  }
}

function smallGrid(side: number): Matrix {
  return assemble(side ** 2, side ** 2, (stamp) => stampGrid(side, 1.1, stamp));
}

/** [0 G; G 0] for a grid G: symmetric, with nothing on its diagonal. */
function zeroBlocks(side: number): Matrix {
  const n = side ** 2;
  return assemble(2 * n, 2 * n, (stamp) =>
    stampGrid(side, 1, (i, j, value) => {
      stamp(i, n + j, value);
      stamp(n + i, j, value);
    }),
  );
}

/** The trapezoid rule for y′ = F·y in eight unknowns, with a condition that joins both ends. */
function boundaryValue(steps: number): Matrix {
  const size = 8;
  const normal = normalDraws(seededRandom(13));
  const F = Array.from({ length: size * size }, () => 1e-3 * normal());
  const n = (steps + 1) * size;

  return assemble(n, n, (stamp) => {
    for (let row = 0; row < n - size; row++) {
      const i = row % size;
      for (let j = 0; j < size; j++) {
        stamp(row, row - i + j, -Number(i === j) - F[i * size + j]);
        stamp(row, row - i + j + size, Number(i === j) - F[i * size + j]);
      }
    }

    for (let i = 0; i < size; i++) {
      stamp(n - size + i, i, 1);
      stamp(n - size + i, n - size + i, 1);
    }
  });
}

/** Smoothing of a series, with one more equation for its sum. */
function denseRow(n: number): Matrix {
  return assemble(2 * n, n, (stamp) => {
    for (let j = 0; j < n; j++) {
      stamp(j, j, 1);
      stamp(2 * n - 1, j, 1);
      if (j < n - 1) stamp(n + j, j, 1);
      if (j > 0) stamp(n + j - 1, j, -1);
    }
  });
}

function tall(rows: number, cols: number): Matrix {
  const random = seededRandom(14);
  const normal = normalDraws(random);
  return assemble(rows, cols, (stamp) => {
    for (let k = 0; k < 5 * rows; k++) stamp(Math.floor(k / 5), Math.floor(random() * cols), normal());
  });
}

/** A graph of ones in which each vertex links to `perRow` others, most of them among the first. */
export function links(n: number, perRow: number): Matrix {
  const random = seededRandom(15);
  const counts = assemble(n, n, (stamp) => {
    for (let k = 0; k < perRow * n; k++) stamp(Math.floor(k / perRow), Math.floor(n * random() ** 3), 1);
  });
  return counts.withDiagonal(0).sign();
}

export const undirected = (A: Matrix): Matrix => A.maximum(A.T);

/** Each has about `size` times its usual entries. */
export const HARD_MATRICES: Readonly<Record<string, (size: number) => Matrix>> = {
  circuit20: (size) => circuit(Math.round(20 * size)),
  circuit200: (size) => circuit(Math.round(200 * size)),
  circuit2k: (size) => circuit(Math.round(2000 * size)),
  circuit20k: (size) => circuit(Math.round(20_000 * size)),
  blocks10k: (size) => blockTriangular(Math.round(1000 * size)),
  blocks200k: (size) => blockTriangular(Math.round(20_000 * size)),
  grid9: (size) => smallGrid(Math.round(3 * Math.sqrt(size))),
  grid100: (size) => smallGrid(Math.round(10 * Math.sqrt(size))),
  boundaryValue: (size) => boundaryValue(Math.round(20_000 * size)),
  zeroBlocks: (size) => zeroBlocks(Math.round(300 * Math.sqrt(size))),
  denseRow: (size) => denseRow(Math.round(4000 * size)),
  links: (size) => links(Math.round(200_000 * size), 8),
  friends: (size) => undirected(links(Math.round(200_000 * size), 8)),
  identity10M: (size) => eye(Math.round(1e7 * size)),
  tall: (size) => tall(Math.round(200_000 * size), 200),
};
