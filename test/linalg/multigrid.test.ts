import { amg, cg, dense, diags, eye, fromDense, gmres, rigidBodyModes, solve, vec } from "nonzeros";
import { describe, expect, it } from "vitest";
import { c, range } from "../support/dense.js";
import { elasticity, neumann, poisson, stretched } from "../support/elliptic.js";
import { seeded } from "../support/random.js";
import { expectError, FLOATING_DTYPES, isComplex } from "../support/values.js";

function noise(n: number, seed = 1) {
  const random = seeded(seed);
  return new Float64Array(n).map(() => random(2001) / 1000 - 1);
}

/** ‖b − A·x‖ / ‖b‖, by a plain loop over real entries. */
function residualOf(A: any, x: ArrayLike<number>, b: Float64Array) {
  const { row, col, data } = A.find();
  const r = b.slice();
  for (let k = 0; k < data.length; k++) r[row[k]] -= data[k] * x[col[k]];
  return Math.sqrt(r.reduce((sum, v) => sum + v * v, 0) / b.reduce((sum, v) => sum + v * v, 0));
}

function stepsFor(A: any, options = {}, solver: any = cg, b = A.matvec(noise(A.shape[0]))) {
  const M = amg(A, options);
  const { x, converged, iterations } = solver(A, b, { preconditioner: M, maxIterations: 60 });
  expect([converged, residualOf(A, x, b) < 2e-8]).toEqual([true, true]);
  expect(M.levels[0]).toEqual({ rows: A.shape[0], nnz: A.withSymmetry("general").nnz });
  expect(M.levels.reduce((sum, { nnz }) => sum + nnz, 0)).toBeLessThanOrEqual(2.1 * M.levels[0].nnz);
  return iterations;
}

it.each([
  [
    [30, 30],
    [215, 215],
  ],
  [
    [10, 10, 10],
    [37, 37, 37],
  ],
])("takes hardly more steps on fifty times the unknowns of %j", (small, large) => {
  const [few, many] = [small, large].map((sides) =>
    stepsFor(poisson(sides), {}, cg, noise(sides.reduce((a, b) => a * b))),
  );
  expect(many).toBeLessThanOrEqual(Math.min(few + 3, 12));
});

const checkered = (x: number, y: number) => ((Math.floor(x / 7) + Math.floor(y / 9)) % 2 ? 1e6 : 1);

it.each<[string, () => any]>([
  ["anisotropy", () => poisson([60, 60], [1, 1e-3])],
  ["stretched elements", () => stretched(60, 30)],
  ["a singular Neumann problem", () => neumann(60)],
  ["jumping coefficients", () => neumann(60, checkered)],
  ["many floating pieces, and unknowns with no equation", () => neumann(60, (x, y) => Number(x % 3 < 2 && y % 3 < 2))],
  ["a negative definite matrix", () => poisson([40, 40]).neg()],
  ["symmetric storage near the end of the range", () => poisson([40, 40]).scale(1e-140).withSymmetry("symmetric")],
])("handles %s", (name, make) => {
  expect(stepsFor(make(), {}, name.includes("negative") ? gmres : cg)).toBeLessThanOrEqual(14);
});

it("handles convection under gmres", () => {
  expect(stepsFor(poisson([60, 60], [1, 1], 0.5), {}, gmres)).toBeLessThanOrEqual(14);
});

it("does not fill in around the hubs of a graph", () => {
  const random = seeded(3);
  const n = 6000;
  const links = diags([1], [1], { shape: [n, n] }).toLL();
  for (const i of range(3 * n)) links.set(i % n, Math.floor(n * (random(1e6) / 1e6) ** 4), 1);
  const W = links.maximum(links.T).withDiagonal(0);
  expect(stepsFor(W.neg().withDiagonal(W.sum(1)))).toBeLessThanOrEqual(14);
});

describe("elasticity", () => {
  it.each([[[60, 10]], [[24, 5, 5]]])("of %j nodes needs the rigid-body modes", (sides) => {
    const { A, coordinates } = elasticity(sides);
    const [blockSize, load] = [sides.length, noise(A.shape[0])];
    const withModes = stepsFor(A, { blockSize, nullspace: rigidBodyModes(coordinates) }, cg, load);
    expect(withModes).toBeLessThanOrEqual(16);
    expect(stepsFor(A, { blockSize }, cg, load)).toBeGreaterThan(withModes);
  });

  it("has modes that strain nothing", () => {
    const { A, coordinates } = elasticity([4, 3, 3]);
    const forces = A.matmul(rigidBodyModes(coordinates));
    // The clamp holds the first node of each line.
    const free = range(A.shape[0]).filter((i) => Math.floor(i / 3) % 4 > 0);
    expect(forces.shape[1]).toBe(6);
    expect(Math.max(...free.map((i) => Number(vec.norm(forces.getRow(i)))))).toBeLessThan(1e-13);
  });
});

it.each(FLOATING_DTYPES)("is definite and Hermitian, and has true transposes, in %s", (dtype) => {
  const n = 22 * 22;
  const twist = isComplex(dtype) ? c(0, 0.2) : 0;
  const base = poisson([22, 22]).astype(dtype);
  const hermitian = base.add(base.triu(1).sub(base.tril(-1)), { alpha: twist }).add(eye(n, { dtype }), { alpha: 0.1 });
  const [x, y] = [1, 2].map((seed) => fromDense([noise(n, seed)], { dtype, storeZeros: true }).data as any);
  const tolerance = /32|x64/.test(dtype) ? 1e-4 : 1e-12;
  const distance = (a: any, b: any) => Number(vec.norm(vec.sub([a], [b]))) / Number(vec.norm([a]));

  const M = amg(hermitian);
  expect([M.dtype, M.levels.length]).toEqual([dtype, 2]);
  expect(distance(vec.dot(x, M.matvec(y)), vec.dot(M.matvec(x), y))).toBeLessThan(tolerance);
  expect(Number(vec.real([vec.dot(x, M.matvec(x))]).at(0))).toBeGreaterThan(0);
  expect(cg(hermitian, x, { preconditioner: M, maxIterations: 16 }).converged).toBe(true);

  const N = amg(hermitian.add(base.tril(), { alpha: 0.5 }));
  expect(distance(vec.dot(x, N.matvec(y)), vec.dot(N.H.matvec(x), y))).toBeLessThan(tolerance);
  expect(distance(vec.dot(x, N.matvec(y)), vec.dot(vec.conj(N.T.matvec(x)), y))).toBeLessThan(tolerance);
});

it("solves what has nothing to coarsen", () => {
  const dominant = diags([-1, 1002, -1], [-1, 0, 1], { shape: [900, 900] });
  for (const A of [dominant, diags(range(900).map((k) => k + 1)), fromDense([[5]])])
    expect(stepsFor(A)).toBeLessThanOrEqual(6);
  expect(amg(eye(0)).matvec([])).toHaveLength(0);
});

it("gives no NaN for a matrix that it cannot help", () => {
  const random = seeded(5);
  const wild = poisson([30, 30]).map((value: number) => value * (random(7) - 3.5) * 10 ** random(5));
  for (const A of [wild, wild.add(wild.T), poisson([30, 30]).withDiagonal(1.3)])
    expect(amg(A).matvec(noise(900)).every(Number.isFinite)).toBe(true);

  const dependent = dense(range(900).map(() => [1, 2, 0]));
  expect(stepsFor(poisson([30, 30]), { nullspace: dependent })).toBeLessThanOrEqual(14);
});

it("keeps a copy of the matrix, and can be named", () => {
  const [A, b] = [poisson([25, 25]), noise(625)];
  const M = amg(A);
  const before = M.matvec(b);
  expect(residualOf(A, solve(A, b, { method: "cg", preconditioner: "amg", maxIterations: 12 }), b)).toBeLessThan(2e-8);
  A.data.fill(0);
  expect(M.matvec(b)).toEqual(before);
});

it("refuses what it cannot use", () => {
  const A = poisson([4, 4]);
  expectError(() => amg(A.withDiagonal(0)), "ERR_SINGULAR", "the diagonal entry of row 0 is zero");
  expectError(() => amg(A, { blockSize: 3 }), "ERR_SHAPE", "no multiple of the blockSize 3");
  expectError(() => amg(A, { nullspace: dense([[1]]) }), "ERR_SHAPE", "must have 16 rows");
  expectError(() => amg(A, { nullspace: dense(range(16).map(() => [Number.NaN])) }), "ERR_ARGUMENT", "must be finite");
  expectError(() => rigidBodyModes(dense([[1]])), "ERR_SHAPE", "2 or 3 columns");
  expectError(() => cg(A.lazy().scale(2), noise(16), { preconditioner: "amg" }), "ERR_TYPE", "needs entries");
});
