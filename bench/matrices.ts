// The benchmark's matrices. Values are random, so constant coefficients cannot be exploited.
import { type CSRMatrix, coo, csr, diags } from "nonzeros";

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
export function laplacian(size: number): Matrix {
  const A = grid([size, size, size], STAR);
  const { row, col } = A.find();
  for (let k = 0; k < row.length; k++) A.data[k] = row[k] === col[k] ? 6 : -1;
  return A;
}

/** Diffusion with random conductances, which is positive definite; and with a `wind`, upwind convection too. */
function diffusion(size: Offset, wind = 0): Matrix {
  const pattern = grid(size, STAR).triu(1);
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

export const MATRICES: Readonly<Record<string, () => Matrix>> = {
  tiny: () => grid([20, 20, 1], STAR),
  grid2d: () => grid([300, 300, 1], STAR),
  grid3d: () => grid([128, 128, 128], STAR),
  fem: () => grid([36, 36, 36], CUBE, 3),
  uniform: () => uniform(1_000_000, 10),
  powerlaw: () => rmat(19, 16),
  laplacian100: () => laplacian(100),
  diffusion40: () => diffusion([40, 40, 40]),
  diffusion500: () => diffusion([500, 500, 1]),
  convection40: () => diffusion([40, 40, 40], 2),
  convection500: () => diffusion([500, 500, 1], 2),
  diffusion300: () => diffusion([300, 300, 1]),
};

/** The matrices that the geometric means are over. */
export const LARGE = ["grid3d", "fem", "uniform", "powerlaw"];
