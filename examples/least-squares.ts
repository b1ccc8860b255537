// Fits a cubic spline to noisy samples of a curve. A sample meets four B-splines, so each row has four entries.
import { coo, qr, vec } from "nonzeros";

const SAMPLES = 20_000;
const INTERVALS = 40;

const curve = (t: number): number => Math.sin(12 * t) * Math.exp(-t);
/** Spread evenly over ±0.1, and the same on every run. */
const noise = (k: number): number => 0.2 * (((k * k * Math.SQRT2) % 1) - 0.5);

/** The first B-spline that is not zero at t, and the values of the four from there. */
function splinesAt(t: number): { first: number; weights: number[] } {
  const first = Math.floor(t * INTERVALS);
  const u = t * INTERVALS - first;
  const v = 1 - u;
  return { first, weights: [v ** 3, 4 - 6 * u * u + 3 * u ** 3, 4 - 6 * v * v + 3 * v ** 3, u ** 3].map((w) => w / 6) };
}

const times = Array.from({ length: SAMPLES }, (_, k) => (k + 0.5) / SAMPLES);
const rows = times.map(splinesAt);
const A = coo({
  shape: [SAMPLES, INTERVALS + 3],
  row: rows.flatMap((_, k) => [k, k, k, k]),
  col: rows.flatMap(({ first }) => [first, first + 1, first + 2, first + 3]),
  data: rows.flatMap(({ weights }) => weights),
});
const samples = times.map((t, k) => curve(t) + noise(k));

const factor = qr(A);
const fitted = A.matvec(factor.solve(samples));

const distance = (values: Float64Array | number[]): string =>
  (vec.norm(vec.sub(values, times.map(curve))) / Math.sqrt(SAMPLES)).toExponential(2);
console.log(`${SAMPLES} samples, rank ${factor.rank}`);
console.log(`Root mean square distance from the curve: samples ${distance(samples)}, fit ${distance(fitted)}`);
