// Linear systems with whole-number entries and known properties, and their errors in exact arithmetic.
import fc from "fast-check";
import { info } from "nonzeros";
import { type C, c, conj, type Dense, denseFromEntries, type Entry, range } from "./dense.js";
import { cooFromEntries, type Random, seeded, smallValue, smallValues, vectorOf } from "./random.js";
import { FLOATING_DTYPES, fromScalar, ITYPES } from "./values.js";

export interface Problem {
  shape: number[];
  /** Duplicates mean their sum. */
  entries: Entry[];
}

export function epsilonOf(dtype: string) {
  const bits = { float32: 24, complex64: 24, float64: 53, complex128: 53 }[dtype] ?? info().longDoubleBits;
  return 2 ** (1 - bits);
}

export function shuffled(random: Random, n: number) {
  const order = range(n);
  for (let k = n - 1; k > 0; k--) {
    const other = random(k + 1);
    [order[k], order[other]] = [order[other], order[k]];
  }
  return order;
}

export const adjointEntries = (entries: Entry[]) =>
  entries.map(({ i, j, value }) => ({ i: j, j: i, value: conj(value) }));
export const adjointOf = ({ shape, entries }: Problem) => ({
  shape: shape.toReversed(),
  entries: adjointEntries(entries),
});
export const denseOf = ({ shape, entries }: Problem) => denseFromEntries(shape[0], shape[1], entries);
export const matrixOf = ({ shape, entries }: Problem, options: any) => cooFromEntries(shape, entries, options).toCSR();
export const renumbered = ({ shape, entries }: Problem, rows: number[], cols = rows) => ({
  shape,
  entries: entries.map(({ i, j, value }) => ({ i: rows[i], j: cols[j], value })),
});

export function scattered(random: Random, dtype: string, rows: number, cols: number, perRow = random(7)): Entry[] {
  return range(cols && rows * perRow).map(() => ({
    i: random(rows),
    j: random(cols),
    value: smallValue(random, dtype),
  }));
}

/** With a diagonal that outweighs each row and column. */
export function dominant(shape: number[], others: Entry[]): Problem {
  const weights = range(Math.max(...shape)).fill(2);
  for (const { i, j, value } of others)
    for (const line of [i, j]) weights[line] += Math.abs(value.re) + Math.abs(value.im);
  return { shape, entries: [...others, ...range(Math.min(...shape)).map((i) => ({ i, j: i, value: c(weights[i]) }))] };
}

const hermitian = (entries: Entry[]) => [...entries, ...adjointEntries(entries)];

export const definite = (random: Random, dtype: string, n: number, perRow?: number) =>
  dominant([n, n], hermitian(scattered(random, dtype, n, n, perRow)));

export function tall(random: Random, dtype: string, rows: number, cols: number, perRow?: number) {
  return renumbered(
    dominant([rows, cols], scattered(random, dtype, rows, cols, perRow)),
    shuffled(random, rows),
    shuffled(random, cols),
  );
}

/** [H B; Bᴴ 0], where B has full rank and H is definite, or zero if B is square. It has `constraints` negative eigenvalues. */
export function saddlePoint(random: Random, dtype: string, n: number, constraints: number, perRow?: number) {
  const free = n - constraints;
  const B = tall(random, dtype, free, constraints, perRow).entries.map((entry) => ({ ...entry, j: entry.j + free }));
  const H = free === constraints ? [] : definite(random, dtype, free, perRow).entries;
  return renumbered({ shape: [n, n], entries: [...H, ...hermitian(B)] }, shuffled(random, n));
}

/** The 5-point or 7-point Laplacian, times −1 between neighbours. With no `diagonal` added, its rows sum to zero. */
export function grid(sides: number[], diagonal = 1): Problem {
  const n = sides.reduce((a, b) => a * b);
  const entries = range(n).map((i) => ({ i, j: i, value: c(diagonal) }));
  for (let axis = 0, step = 1; axis < sides.length; step *= sides[axis++]) {
    for (const i of range(n).filter((point) => Math.floor(point / step) % sides[axis] > 0)) {
      const j = i - step;
      entries.push(
        { i, j, value: c(-1) },
        { i: j, j: i, value: c(-1) },
        { i, j: i, value: c(1) },
        { i: j, j, value: c(1) },
      );
    }
  }
  return { shape: [n, n], entries };
}

const ONE = 10n ** 70n;

function fixedPoint(value: unknown): bigint {
  const [, whole, fraction = "", exponent = "0"] = /^(-?\d+)(?:\.(\d+))?(?:e(.+))?$/.exec(String(value)) ?? [];
  if (whole === undefined) throw new Error(`${value} is not finite`);
  const [digits, power] = [BigInt(whole + fraction) * ONE, Number(exponent) - fraction.length];
  return power < 0 ? digits / 10n ** BigInt(-power) : digits * 10n ** BigInt(power);
}

type Exact = [re: bigint, im: bigint];

/** The values to 70 decimals, as they print. */
const exactly = (values: Iterable<any>): Exact[] =>
  Array.from(values, (value) =>
    value.re === undefined ? [fixedPoint(value), 0n] : [fixedPoint(value.re), fixedPoint(value.im)],
  );
const largestOf = (values: Exact[]) =>
  values.reduce((most, [re, im]) => Math.max(most, Math.hypot(Number(re), Number(im))), 0) / Number(ONE);

/** b − A·x */
function exactResidual({ shape, entries }: Problem, x: Exact[], b = exactly(range(shape[0]).fill(0))): Exact[] {
  const r = b.map(([re, im]): Exact => [re, im]);
  for (const { i, j, value } of entries) {
    const [re, im] = [BigInt(value.re), BigInt(value.im)];
    r[i][0] -= re * x[j][0] - im * x[j][1];
    r[i][1] -= re * x[j][1] + im * x[j][0];
  }
  return r;
}

export function sizeOf({ shape, entries }: Problem) {
  const sums = range(shape[0]).fill(0);
  for (const { i, value } of entries) sums[i] += Math.hypot(value.re, value.im);
  return sums.reduce((a, b) => Math.max(a, b), 0);
}

/** ‖b − A·x‖ / (‖A‖·‖x‖ + ‖b‖), in the infinity norm. With `normal`, of the normal equations, over ‖A‖ once more. */
export function backwardError(problem: Problem, x: Iterable<unknown>, b: Iterable<unknown>, normal = false) {
  const [solution, given, adjoint] = [exactly(x), exactly(b), adjointOf(problem)];
  if (solution.length !== problem.shape[1]) throw new Error(`x has ${solution.length} entries`);
  const r = exactResidual(problem, solution, given);
  const size = normal ? largestOf(exactResidual(adjoint, r)) / (sizeOf(adjoint) || 1) : largestOf(r);
  return size && size / (sizeOf(problem) * largestOf(solution) + largestOf(given));
}

export const denseOfMatrix = (A: any): Dense => ({
  rows: A.shape[0],
  cols: A.shape[1],
  at: A.toArray().map((row: any[]) => row.map((value) => fromScalar(A.dtype, value))),
});
export const distance = (a: C[], b: C[]) =>
  a.reduce(
    (most, { re, im }, k) => Math.max(most, Math.hypot(re - b[k].re, im - b[k].im)),
    a.length === b.length ? 0 : Infinity,
  );
export const randomVector = (random: Random, dtype: string, n: number) =>
  vectorOf(dtype, smallValues(random, dtype, n));

export interface Trial {
  dtype: any;
  itype: any;
  n: number;
  random: Random;
  epsilon: number;
}

/** Checks the property in each floating dtype and each itype, on sizes up to `largest`. */
export function forSystems(property: (trial: Trial) => void, runs = 10, largest = 45, smallest = 0) {
  for (const [k, { dtype, itype }] of FLOATING_DTYPES.flatMap((dtype) =>
    ITYPES.map((itype) => ({ dtype, itype })),
  ).entries()) {
    const check = fc.property(fc.integer({ min: smallest, max: largest }), fc.noBias(fc.nat(1e5)), (n, seed) => {
      property({ dtype, itype, n, random: seeded(seed), epsilon: epsilonOf(dtype) });
    });
    fc.assert(check, {
      seed: 2026 + k,
      numRuns: runs * Number(process.env.NONZEROS_TEST_EFFORT ?? 1),
      endOnFailure: true,
    });
  }
}
