// The benchmark's matrices. Values are random, so constant coefficients cannot be exploited.
import { type CSRMatrix, coo, csr, diags, laplacian as graphLaplacian } from "nonzeros";
import { type Point, tetrahedra } from "./delaunay.js";

export type Matrix = CSRMatrix<"float64">;

/** Uniform in [0, 1), by Marsaglia's xorshift128. */
export function seededRandom(seed: number): () => number {
  let [x, y, z, w] = [seed | 1, 362436069, 521288629, 88675123];
  return () => {
    const t = x ^ (x << 11);
    x = y;
    y = z;
    z = w;
    w = w ^ (w >>> 19) ^ t ^ (t >>> 8);
    return (w >>> 0) / 2 ** 32;
  };
}

export function randomVector(length: number, seed: number): Float64Array {
  const random = seededRandom(seed);
  return new Float64Array(length).map(() => random() + random() / 2 ** 32 - 0.5);
}

type Offset = readonly [number, number, number];

const CUBE: Offset[] = [-1, 0, 1].flatMap((z) => [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((x): Offset => [x, y, z])));
const STAR = CUBE.filter((offset) => offset.filter(Boolean).length <= 1);

/** A grid with `block` unknowns at each point, all coupled to those of the points at `offsets`. */
function grid([nx, ny, nz]: Offset, offsets: readonly Offset[], block = 1): Matrix {
  const n = nx * ny * nz * block;
  const indptr = new Int32Array(n + 1);
  const indices = new Int32Array(n * offsets.length * block);
  let count = 0;
  for (let row = 0; row < n; row++) {
    const point = Math.floor(row / block);
    const [x, y, z] = [point % nx, Math.floor(point / nx) % ny, Math.floor(point / (nx * ny))];
    for (const [dx, dy, dz] of offsets) {
      if (x + dx < 0 || x + dx >= nx || y + dy < 0 || y + dy >= ny || z + dz < 0 || z + dz >= nz) continue;
      for (let k = 0; k < block; k++) indices[count++] = (point + dx + nx * (dy + ny * dz)) * block + k;
    }
    indptr[row + 1] = count;
  }
  return csr({ shape: [n, n], indptr, indices: indices.subarray(0, count), data: randomVector(count, 1) });
}

/** The 7-point Laplacian, which is positive definite. */
function laplacian(size: number): Matrix {
  const A = grid([size, size, size], STAR);
  const { row, col } = A.find();
  for (let k = 0; k < row.length; k++) A.data[k] = row[k] === col[k] ? 6 : -1;
  return A;
}

/** The upper triangle of a mesh of random points. They are numbered box by box, about 64 in each, and at random within. */
export function meshEdges(n: number): Matrix {
  const random = seededRandom(9);
  const side = Math.cbrt(n / 64);
  const box = (point: Point): number => point.reduce((number, x) => number * 1024 + Math.floor(x * side), 0);
  const points = Array.from({ length: n }, (): Point => [random(), random(), random()]).sort((a, b) => box(a) - box(b));
  const cells = tetrahedra(points);
  const [row, col] = [new Int32Array(6 * cells.length), new Int32Array(6 * cells.length)];
  let count = 0;
  for (const corners of cells) {
    for (const i of corners) {
      for (const j of corners.filter((other) => other > i)) {
        row[count] = i;
        col[count] = j;
        count++;
      }
    }
  }

  const edges = coo({ shape: [n, n], row, col, data: new Float64Array(count) }).toCSR();
  edges.data.set(randomVector(edges.nnz, 1));
  return edges;
}

function gridEdges(size: Offset): Matrix {
  return grid(size, STAR).triu(1).toCSR();
}

/** Diffusion with random conductances, which is positive definite; and with a `wind`, upwind convection too. */
export function diffusion(pattern: Matrix, wind = 0): Matrix {
  const conductances = pattern.map((value) => 1 + value);
  const couplings = conductances.add(conductances.T).add(pattern.map((value) => wind * (1 + value)));
  const diagonal = couplings.sum(1).map((total) => total + 0.01);
  return diags([diagonal], [0]).sub(couplings).toCSR();
}

function uniform(n: number, perRow: number): Matrix {
  const random = seededRandom(2);
  const row = new Int32Array(n * perRow).map((_, k) => k / perRow);
  return coo({ shape: [n, n], row, col: row.map(() => random() * n), data: randomVector(row.length, 3) }).toCSR();
}

/** Chakrabarti, Zhan and Faloutsos, "R-MAT: a recursive model for graph mining" (2004). */
function rmat(scale: number, edgesPerVertex: number): Matrix {
  const random = seededRandom(4);
  const n = 2 ** scale;
  const [row, col] = [new Int32Array(n * edgesPerVertex), new Int32Array(n * edgesPerVertex)];
  for (let k = 0; k < row.length; k++) {
    for (let bit = 1; bit < n; bit *= 2) {
      const draw = random(); // The quadrants have 0.57, 0.19, 0.19 and 0.05.
      if (draw >= 0.76) row[k] += bit;
      if ((draw >= 0.57 && draw < 0.76) || draw >= 0.95) col[k] += bit;
    }
  }
  return coo({ shape: [n, n], row, col, data: randomVector(row.length, 5) }).toCSR();
}

/** A count, or the side of a square or a cube, that gives `size` times the points. */
export const scaled = (usual: number, size: number, dimensions = 1): number =>
  Math.round(usual * size ** (1 / dimensions));
const square = (usual: number, size: number): Offset => [scaled(usual, size, 2), scaled(usual, size, 2), 1];
const cube = (usual: number, size: number): Offset => [
  scaled(usual, size, 3),
  scaled(usual, size, 3),
  scaled(usual, size, 3),
];

/** The tetrahedra are objects, and those of many more points would fill the heap. */
const MOST_POINTS = 600_000;

/** Each has about `size` times its usual entries, but for `mesh`, which stops at three times. */
export const MATRICES: Readonly<Record<string, (size: number) => Matrix>> = {
  tiny: (size) => grid(square(20, size), STAR),
  grid2d: (size) => grid(square(300, size), STAR),
  grid3d: (size) => grid(cube(128, size), STAR),
  fem: (size) => grid(cube(36, size), CUBE, 3),
  uniform: (size) => uniform(Math.round(1_000_000 * size), 10),
  powerlaw: (size) => rmat(19 + Math.round(Math.log2(size)), 16),
  mesh: (size) => diffusion(meshEdges(Math.min(Math.round(200_000 * size), MOST_POINTS))),
  ones: (size) =>
    rmat(19 + Math.round(Math.log2(size)), 16)
      .map(() => 1)
      .toCSR(),
  meshLaplacian: (size) =>
    graphLaplacian(
      meshEdges(Math.min(Math.round(200_000 * size), MOST_POINTS)).map(() => 1),
      { directed: false },
    ),
  laplacian100: (size) => laplacian(scaled(100, size, 3)),
  diffusion40: (size) => diffusion(gridEdges(cube(40, size))),
  diffusion500: (size) => diffusion(gridEdges(square(500, size))),
  diffusionMesh: (size) => diffusion(meshEdges(Math.round(30_000 * size))),
  convection40: (size) => diffusion(gridEdges(cube(40, size)), 2),
  convection500: (size) => diffusion(gridEdges(square(500, size)), 2),
  convectionMesh: (size) => diffusion(meshEdges(Math.round(30_000 * size)), 2),
  diffusion20: (size) => diffusion(gridEdges(cube(20, size))),
  diffusion150: (size) => diffusion(gridEdges(square(150, size))),
  diffusion300: (size) => diffusion(gridEdges(square(300, size))),
};

/** The matrices that the geometric means are over. */
export const LARGE = ["grid3d", "fem", "uniform", "powerlaw"];
