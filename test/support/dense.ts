// The plain reference that operations are held to: dense rows of complex numbers, and obvious loops.
// Test values are small integers, so every result is exact in every dtype, and comparisons are exact too.

export interface C {
  re: number;
  im: number;
}
export interface Dense {
  rows: number;
  cols: number;
  at: C[][];
}

export const c = (re: number, im = 0): C => ({ re, im });
export const ZERO = c(0);
export const plus = (a: C, b: C) => c(a.re + b.re, a.im + b.im);
export const times = (a: C, b: C) => c(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
export const conj = (a: C) => (a.im === 0 ? a : c(a.re, -a.im));
export const neg = (a: C) => c(-a.re, -a.im);
export const total = (values: C[]) => values.reduce(plus, ZERO);

export function range(n: number) {
  const numbers: number[] = [];
  for (let k = 0; k < n; k++) numbers.push(k);
  return numbers;
}

export function tabulate(rows: number, cols: number, entry: (i: number, j: number) => C): Dense {
  const columns = range(cols);
  return { rows, cols, at: range(rows).map((i) => columns.map((j) => entry(i, j))) };
}

function dot(a: C[], b: C[]) {
  let [re, im] = [0, 0];
  for (let k = 0; k < a.length; k++) {
    re += a[k].re * b[k].re - a[k].im * b[k].im;
    im += a[k].re * b[k].im + a[k].im * b[k].re;
  }
  return c(re, im);
}

export const mapDense = (a: Dense, f: (value: C, i: number, j: number) => C) =>
  tabulate(a.rows, a.cols, (i, j) => f(a.at[i][j], i, j));
export const transposeDense = (a: Dense) => tabulate(a.cols, a.rows, (i, j) => a.at[j][i]);
export const adjointDense = (a: Dense) => mapDense(transposeDense(a), conj);
export const multiplyDense = (a: Dense, x: C[]) => a.at.map((row) => dot(row, x));

export const MIRRORS: Record<string, (value: C) => C> = {
  symmetric: (value) => value,
  hermitian: conj,
  "skew-symmetric": neg,
};

export interface Entry {
  i: number;
  j: number;
  value: C;
}

export function denseFromEntries(rows: number, cols: number, entries: Entry[], symmetry = "general"): Dense {
  const a = tabulate(rows, cols, () => ZERO);
  for (const { i, j, value } of entries) {
    a.at[i][j] = plus(a.at[i][j], value);
    if (symmetry !== "general" && i !== j) a.at[j][i] = plus(a.at[j][i], MIRRORS[symmetry](value));
  }
  return a;
}

export const addDense = (a: Dense, b: Dense, alpha = c(1)) =>
  mapDense(a, (value, i, j) => plus(value, times(alpha, b.at[i][j])));

export function matmulDense(a: Dense, b: Dense) {
  const columns = transposeDense(b).at;
  return tabulate(a.rows, b.cols, (i, j) => dot(a.at[i], columns[j]));
}

export const isZero = ({ re, im }: C) => re === 0 && im === 0;
export const nonzerosIn = (a: Dense) => a.at.flat().filter((value) => !isZero(value)).length;
